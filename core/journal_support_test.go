package core_test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"fdfs/core"
)

// journalCase is a problem and options, for runs that share a journal.
type journalCase struct {
	problem core.Problem
	options core.Options
}

// journalCases cover each way in which a point can be split over records.
func journalCases() map[string]journalCase {
	cases := map[string]journalCase{}
	for name, change := range map[string]func(*journalCase){
		"plain":         func(*journalCase) {},
		"batches":       func(c *journalCase) { c.options.BatchSize = 4 },
		"Jacobian":      func(c *journalCase) { c.problem.HasJacobian = true },
		"kept feasible": func(c *journalCase) { c.problem.Nonlinear[0].KeepFeasible, c.options.BatchSize = true, 3 },
		"cheap": func(c *journalCase) {
			c.options.CheapConstraints, c.problem.HasJacobian, c.options.MaxEvaluations = true, true, 16
		},
		"residuals": func(c *journalCase) {
			c.problem.Residuals, c.problem.Nonlinear[0].KeepFeasible, c.options.BatchSize = 3, true, 2
		},
		"no models": func(c *journalCase) { c.options.NoModelSearch = true },
		"warm start": func(c *journalCase) {
			x := []float64{0.5, 0.5, 0.25}
			values := journalValues(x)
			c.problem.Known = []core.Known{{X: x, F: values.F, C: values.C}}
		},
	} {
		c := journalCase{
			core.Problem{
				X0:        []float64{-1, 1, 0.5},
				Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 3}, {Lower: -0.5, Upper: math.Inf(1)}},
			},
			core.Options{MaxEvaluations: 40},
		}
		change(&c)
		cases[name] = c
	}
	return cases
}

// journalValues is Rosenbrock's valley with two constraints, and f fails at scattered points.
func journalValues(x []float64) core.Values {
	square := func(v float64) float64 { return v * v }
	values := core.Values{
		F:        square(1-x[0]) + 100*square(x[1]-x[0]*x[0]) + square(x[2]-2),
		C:        []float64{square(x[0]) + square(x[1]) + square(x[2]), x[0]*x[1] - x[2]},
		Jacobian: []float64{2 * x[0], 2 * x[1], 2 * x[2], x[1], x[0], -1},
	}
	if hash := math.Float64bits(values.F) % 37; hash < 3 {
		values.F = []float64{math.NaN(), math.Inf(1), 1e300}[hash]
	}
	return values
}

// values gives f as residuals if the problem has them. One of them fails where f does.
func (c journalCase) values(x []float64) core.Values {
	values := journalValues(x)
	if c.problem.Residuals > 0 {
		values.Residuals = []float64{1 - x[0], 10 * (x[1] - x[0]*x[0]), x[2] - 2}
		if !(values.F < 1e100) {
			values.Residuals[1] = values.F
		}
	}
	return values
}

func (c journalCase) in(path string) journalCase {
	c.options.Journal = path
	return c
}

func (c journalCase) inNewFile(t *testing.T) journalCase {
	return c.in(filepath.Join(t.TempDir(), "run.csv"))
}

func (c journalCase) inCopy(t *testing.T) journalCase {
	copied := c.inNewFile(t)
	journalWrite(t, copied.options.Journal, journalText(t, c.options.Journal))
	return copied
}

func (c journalCase) open(t *testing.T) *core.Solver {
	t.Helper()
	solver, err := core.NewSolver(c.problem, c.options)
	journalMust(t, err)
	t.Cleanup(func() { _ = solver.Close() })
	return solver
}

// extend resumes from the text, answers one request, and gives the closed solver.
func (c journalCase) extend(t *testing.T, text string, values core.Values) *core.Solver {
	t.Helper()
	journalWrite(t, c.options.Journal, text)
	solver := c.open(t)
	requests, err := solver.Ask()
	journalMust(t, err)
	journalMust(t, solver.Tell(requests[0].ID, values))
	journalMust(t, solver.Close())
	return solver
}

// journalRun is what a user sees of one run.
type journalRun struct {
	core.Result
	// told names each part of each point that this run paid for, in order.
	told []string
	// outcome spells out the result, history, filter and iterations, with exact floats.
	outcome string
}

// run solves to the end, and tells each part on its own.
func (c journalCase) run(t *testing.T) journalRun {
	t.Helper()
	return c.runWatched(t, func(string, string) bool { return true })
}

// runWatched shows watch each paid part when it is "asked" and when it is "told", and gives up the run
// if watch says false. It tells each batch backwards, so that the journal has another order.
func (c journalCase) runWatched(t *testing.T, watch func(event, part string) bool) (run journalRun) {
	t.Helper()
	solver := c.open(t)
	defer func() {
		journalMust(t, solver.Close())
		run.Result, run.outcome = solver.Result(), journalOutcome(solver)
	}()
	for {
		requests, err := solver.Ask()
		journalMust(t, err)
		if len(requests) == 0 {
			return run
		}
		for i := len(requests) - 1; i >= 0; i-- {
			for _, part := range []core.Parts{core.Constraints, core.Objective, core.Jacobian} {
				if requests[i].Want&part == 0 {
					continue
				}
				name := fmt.Sprint(part, requests[i].X)
				paid := part == core.Objective || !c.options.CheapConstraints
				if paid && !watch("asked", name) {
					return run
				}
				journalMust(t, solver.TellPart(requests[i].ID, part, c.values(requests[i].X)))
				if paid {
					run.told = append(run.told, name)
					watch("told", name)
				}
			}
		}
	}
}

// runFor gives up after this many parts, as a crash would.
func (c journalCase) runFor(t *testing.T, parts int) journalRun {
	t.Helper()
	return c.runWatched(t, func(event, _ string) bool {
		if event == "asked" {
			parts--
		}
		return parts >= 0
	})
}

func journalHistory(solver *core.Solver) string {
	var history strings.Builder
	for i := range solver.HistoryLen() {
		point, _ := solver.Point(i)
		fmt.Fprintln(&history, point.X, point.F, point.C)
	}
	return history.String()
}

func journalOutcome(solver *core.Solver) string {
	var text strings.Builder
	for i := range solver.HistoryLen() {
		point, _ := solver.Point(i)
		fmt.Fprintf(&text, "point %d %v\n", i, point)
	}
	for i, record := range solver.Iterations(0) {
		fmt.Fprintf(&text, "iteration %d %v\n", i, record)
	}
	fmt.Fprintf(&text, "filter %v\nresult %+v\n", solver.Filter(), untimed(solver.Result()))
	return text.String()
}

// untimed drops the one part of a result that depends on the clock: the advice on idle workers.
func untimed(r core.Result) core.Result {
	r.Message = regexp.MustCompile(` The \d+ workers were idle .*`).ReplaceAllString(r.Message, "")
	return r
}

func journalExpectSame(t *testing.T, what, got, want string) {
	t.Helper()
	gotLines, wantLines := strings.Split(got+"\nend", "\n"), strings.Split(want+"\nend", "\n")
	for i := range min(len(gotLines), len(wantLines)) {
		if gotLines[i] != wantLines[i] {
			t.Fatalf("%s:\ngot  %s\nwant %s", what, gotLines[i], wantLines[i])
		}
	}
}

func journalText(t *testing.T, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	journalMust(t, err)
	return string(text)
}

func journalWrite(t *testing.T, path, text string) {
	t.Helper()
	journalMust(t, os.WriteFile(path, []byte(text), 0o600))
}

func journalMust(t *testing.T, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}
