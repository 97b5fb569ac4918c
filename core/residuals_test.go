package core_test

import (
	"errors"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fdfs/core"
)

func valleyResiduals(x, r []float64) { r[0], r[1], r[2] = 1-x[0], 2*(x[1]-x[0]*x[0]), 0.5 }

func expectError(t *testing.T, err, kind error, words string) {
	t.Helper()
	if !errors.Is(err, kind) || !strings.Contains(err.Error(), words) {
		t.Errorf("got the error %v, want %v with %q", err, kind, words)
	}
}

func TestResidualsAreFittedUnderAConstraint(t *testing.T) {
	problem := core.Problem{X0: []float64{-1, 1}, Residuals: 3, Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 0.25}}}
	constraint := func(x, c []float64) { c[0] = x[0] * x[0] }
	for name, functions := range map[string]core.Functions{
		"apart":    {Residuals: valleyResiduals, Constraints: constraint},
		"together": {ResidualSimulation: func(x, r, c []float64) { valleyResiduals(x, r); constraint(x, c) }},
	} {
		result, err := core.Minimize(problem, functions, core.Options{})
		journalMust(t, err)
		want := make([]float64, 3)
		valleyResiduals(result.X, want)
		if !result.Status.Success() || math.Abs(result.F-0.5) > 1e-6 || !slices.Equal(result.Residuals, want) {
			t.Errorf("%s: got %+v", name, result)
		}
	}
}

func TestOneFailedResidualFailsThePoint(t *testing.T) {
	x := []float64{3, 4}
	known := []core.Known{{X: x, Residuals: []float64{1, math.NaN()}}, {X: []float64{1, 2}, F: -1, Residuals: x}}
	solver, err := core.NewSolver(core.Problem{X0: x, Residuals: 2, Known: known}, core.Options{})
	journalMust(t, err)
	defer solver.Close()
	failed, _ := solver.Point(0)
	if !math.IsNaN(failed.F) || len(failed.Residuals) != 2 || !math.IsNaN(failed.Residuals[0]) {
		t.Errorf("got %+v", failed)
	}
	if result := solver.Result(); result.F != 25 || !slices.Equal(result.Residuals, x) {
		t.Errorf("got %+v", result)
	}
}

func TestWrongNumbersOfResidualsAreRefused(t *testing.T) {
	x, path := []float64{1, 2}, filepath.Join(t.TempDir(), "run.csv")
	solver, err := core.NewSolver(core.Problem{X0: x, Residuals: 3}, core.Options{Journal: path})
	journalMust(t, err)
	requests, err := solver.Ask()
	journalMust(t, err)
	expectError(t, solver.Tell(requests[0].ID, core.Values{Residuals: x}), core.ErrInvalid, "2 residuals were told; the problem has 3")
	journalMust(t, solver.Tell(requests[0].ID, core.Values{Residuals: []float64{1, 2, 3}}))
	journalMust(t, solver.Close())
	if header, err := core.ReadJournalHeader(path); err != nil || header.Residuals != 3 {
		t.Errorf("got %+v and %v", header, err)
	}
	for _, count := range []int{0, 4} {
		_, err = core.NewSolver(core.Problem{X0: x, Residuals: count}, core.Options{Journal: path})
		expectError(t, err, core.ErrJournal, "and 3 residuals, where")
	}
	expectError(t, core.Problem{X0: x, Residuals: 3, Known: []core.Known{{X: x}}}.Validate(), core.ErrInvalid, "has 0 residuals")
	expectError(t, core.Problem{X0: x, Residuals: -1}.Validate(), core.ErrInvalid, "negative")
	expectError(t, core.Problem{X0: x, Residuals: 100_001}.Validate(), core.ErrTooLarge, "100001 residuals")
	expectError(t, core.Problem{X0: make([]float64, 101), Residuals: 100_000}.Validate(), core.ErrTooLarge, "product")
	_, err = core.Minimize(core.Problem{X0: x}, core.Functions{Residuals: valleyResiduals}, core.Options{})
	expectError(t, err, core.ErrInvalid, "set the problem's Residuals")
	_, err = core.Minimize(core.Problem{X0: x, Residuals: 3}, core.Functions{Objective: slices.Max[[]float64]}, core.Options{})
	expectError(t, err, core.ErrInvalid, "give Residuals")
}
