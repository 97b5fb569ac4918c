package core_test

import (
	"math"
	"testing"

	"fdfs/core"
)

// twoBowls has the segment from (0, 0) to (1, 1) as its Pareto set.
func twoBowls(x, f []float64) {
	f[0], f[1] = x[0]*x[0]+x[1]*x[1], (x[0]-1)*(x[0]-1)+(x[1]-1)*(x[1]-1)
}

func TestFrontRefusesWhatMakesNoSense(t *testing.T) {
	target := 1.0
	for words, c := range map[string]struct {
		problem core.Problem
		options core.Options
	}{
		"at least 2 objectives":       {problem: core.Problem{Objectives: 1}},
		"cannot be negative":          {problem: core.Problem{Objectives: -2}},
		"residuals and several":       {problem: core.Problem{Objectives: 2, Residuals: 3}},
		"f_target has no meaning":     {core.Problem{Objectives: 2}, core.Options{Target: &target}},
		"f_worst has 3 values for 2":  {core.Problem{Objectives: 2}, core.Options{Worst: []float64{1, 2, 3}}},
		"f_worst is NaN":              {core.Problem{Objectives: 2}, core.Options{Worst: []float64{1, math.NaN()}}},
		"f_worst needs several":       {options: core.Options{Worst: []float64{1}}},
		"point 0 has 0 objectives":    {problem: core.Problem{Objectives: 2, Known: []core.Known{{X: []float64{1, 2}}}}},
		"one name for 2 objectives":   {problem: core.Problem{Objectives: 2, Names: core.Names{Objective: "mass"}}},
		"are 1 names for 2 objective": {problem: core.Problem{Objectives: 2, Names: core.Names{Objectives: []string{"mass"}}}},
	} {
		c.problem.X0 = []float64{0, 0}
		_, err := core.NewSolver(c.problem, c.options)
		expectError(t, err, core.ErrInvalid, words)
	}
	expectError(t, core.Problem{X0: []float64{0}, Objectives: 9}.Validate(), core.ErrTooLarge, "9 objectives; the limit is 8")

	_, err := core.Minimize(core.Problem{X0: []float64{0, 0}}, core.Functions{Objectives: twoBowls}, core.Options{})
	expectError(t, err, core.ErrInvalid, "set the problem's Objectives")
	_, err = core.Minimize(core.Problem{X0: []float64{0}, Objectives: 2}, core.Functions{Objective: func([]float64) float64 { return 0 }}, core.Options{})
	expectError(t, err, core.ErrInvalid, "give Objectives or ObjectiveSimulation")

	solver, err := core.NewSolver(core.Problem{X0: []float64{0}, Objectives: 2}, core.Options{})
	journalMust(t, err)
	defer solver.Close()
	requests, err := solver.Ask()
	journalMust(t, err)
	expectError(t, solver.Tell(requests[0].ID, core.Values{Objectives: []float64{1, 2, 3}}), core.ErrInvalid, "3 objectives were told")
}

func TestFrontIsFound(t *testing.T) {
	result, err := core.Minimize(core.Problem{X0: []float64{2, -1}, Objectives: 2}, core.Functions{Objectives: twoBowls}, core.Options{MaxEvaluations: 100})
	if err != nil || result.Status != core.FrontFound || len(result.Front) < 5 || result.Evaluations != 100 {
		t.Errorf("%v, %v", result, err)
	}
}
