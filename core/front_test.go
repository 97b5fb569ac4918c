package core_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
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

// frontCase is a problem of two variables in [-2, 3], and by default twoBowls.
type frontCase struct {
	problem   core.Problem
	functions core.Functions
	options   core.Options
}

func (c frontCase) filled() frontCase {
	if c.problem.X0 == nil {
		c.problem.X0, c.problem.Lower, c.problem.Upper = []float64{2, -1}, []float64{-2, -2}, []float64{3, 3}
	}
	if c.functions.Objectives == nil {
		c.functions.Objectives = twoBowls
	}
	c.problem.Objectives, c.options.MaxEvaluations = cmp.Or(c.problem.Objectives, 2), cmp.Or(c.options.MaxEvaluations, 100)
	return c
}

// solve checks the front against its definition, and returns every point that f was asked for as well.
func (c frontCase) solve(t *testing.T) (result core.Result, history []core.Point) {
	t.Helper()
	c = c.filled()
	solver, err := core.NewSolver(c.problem, c.options)
	journalMust(t, err)
	defer solver.Close()
	c.answer(t, solver, math.MaxInt)
	for i := range solver.HistoryLen() {
		if p, _ := solver.Point(i); !math.IsNaN(p.F) {
			history = append(history, p)
		}
	}
	feasible := slices.DeleteFunc(slices.Clone(history), func(p core.Point) bool { return p.Violation > 1e-8 })
	want := slices.DeleteFunc(slices.Clone(feasible), func(p core.Point) bool {
		return !nowhereWorse(p.Objectives, c.options.Worst) || slices.ContainsFunc(feasible, func(q core.Point) bool {
			return nowhereWorse(q.Objectives, p.Objectives) && !slices.Equal(q.Objectives, p.Objectives)
		})
	})
	slices.SortStableFunc(want, func(p, q core.Point) int { return slices.Compare(p.Objectives, q.Objectives) })
	result = solver.Result()
	if fmt.Sprint(result.Front) != fmt.Sprint(want) || len(solver.Front()) != len(want) || result.Status.Success() && len(want) == 0 {
		t.Errorf("%v with %d points on the front, and the history has %d", result.Status, len(result.Front), len(want))
	}
	return result, history
}

// answer tells up to so many values of f, one between asks, in a scrambled order that depends on x alone.
func (c frontCase) answer(t *testing.T, solver *core.Solver, most int) (told int) {
	t.Helper()
	for told < most {
		requests, err := solver.Ask()
		journalMust(t, err)
		if len(requests) == 0 {
			break
		}
		solver.Front() // watching must change nothing
		request := slices.MinFunc(requests, func(a, b core.Request) int {
			return cmp.Compare(a.ID+int(math.Float64bits(a.X[0])%7), b.ID+int(math.Float64bits(b.X[0])%7))
		})
		values := core.Values{Objectives: make([]float64, c.problem.Objectives), C: make([]float64, len(c.problem.Nonlinear))}
		if request.Want&core.Objective != 0 {
			c.functions.Objectives(request.X, values.Objectives)
			told++
		}
		if c.functions.Constraints != nil {
			c.functions.Constraints(request.X, values.C)
		}
		journalMust(t, solver.Tell(request.ID, values))
	}
	return told
}

func nowhereWorse(f, limits []float64) bool {
	for k, limit := range limits {
		if f[k] > limit {
			return false
		}
	}
	return true
}

// expectAlong checks that a front has a point within a distance of each place on a curve, in the first two variables.
func expectAlong(t *testing.T, result core.Result, distance float64, curve func(s float64) (x, y float64)) {
	t.Helper()
	if result.Status != core.FrontFound {
		t.Fatalf("%v: %s", result.Status, result.Message)
	}
	for step := range 41 {
		x, y := curve(float64(step) / 40)
		if !slices.ContainsFunc(result.Front, func(p core.Point) bool { return math.Hypot(p.X[0]-x, p.X[1]-y) <= distance }) {
			t.Fatalf("none of the %d points is within %g of (%.3f, %.3f)", len(result.Front), distance, x, y)
		}
	}
}

func diagonal(s float64) (x, y float64) { return s, s }

func changed(change func(x, f []float64)) core.Functions {
	return core.Functions{Objectives: func(x, f []float64) { twoBowls(x, f); change(x, f) }}
}

func TestFrontReachesItsEndsAndFillsEvenly(t *testing.T) {
	for name, c := range map[string]frontCase{
		"plain":        {},
		"no bounds":    {problem: core.Problem{X0: []float64{40, -7}}},
		"wide bounds":  {problem: core.Problem{X0: []float64{2, -1}, Lower: []float64{-1e3, -1e3}, Upper: []float64{1e3, 1e3}}},
		"unlike sizes": {functions: changed(func(_, f []float64) { f[0], f[1] = 1e-9*f[0], 1e12*f[1]-3e13 })},
		"concave":      {functions: changed(func(_, f []float64) { f[0], f[1] = math.Pow(f[0]+0.1, 0.25), math.Pow(f[1]+0.1, 0.25) })},
		"batches":      {options: core.Options{BatchSize: 8}},
		"asynchronous": {options: core.Options{BatchSize: 8, Asynchronous: true}},
		"failed start": {functions: changed(func(x, f []float64) { f[1] += 0 * math.Sqrt(x[1]-x[0]+0.5) })},
		"sentinels": {functions: changed(func(x, f []float64) {
			if x[0] > 1.2 || x[1] < -0.2 {
				f[1] = 1e20
			}
		})},
		"scattered failures": {functions: changed(func(_, f []float64) {
			if math.Float64bits(f[0])%5 == 0 {
				f[1] = math.Inf(1)
			}
		})},
	} {
		t.Run(name, func(t *testing.T) {
			result, _ := c.solve(t)
			expectAlong(t, result, 0.08, diagonal)
		})
	}
}

func TestFrontInPieces(t *testing.T) {
	c := frontCase{problem: core.Problem{Nonlinear: []core.Limits{{Lower: 0.25, Upper: math.Inf(1)}}}}
	c.functions.Constraints = func(x, c []float64) { c[0] = (x[0] + x[1] - 1) * (x[0] + x[1] - 1) }
	result, _ := c.solve(t)
	expectAlong(t, result, 0.05, func(s float64) (x, y float64) { return diagonal(s / 4) })
	expectAlong(t, result, 0.05, func(s float64) (x, y float64) { return diagonal(1 - s/4) })
}

// Each constraint moves the Pareto set to the segment from (0.25, -0.25) to (1.25, 0.75).
func TestFrontUnderEachKindOfConstraint(t *testing.T) {
	above, kept, equal := core.Limits{Lower: 0.5, Upper: math.Inf(1)}, core.Limits{Lower: 0.5, Upper: math.Inf(1), KeepFeasible: true}, core.Limits{Lower: 0.5, Upper: 0.5}
	curved := core.Functions{Constraints: func(x, c []float64) { c[0] = math.Exp(x[0]-x[1]-0.5) - 0.5 }}
	nonlinear := func(limits core.Limits, cheap bool) frontCase {
		return frontCase{core.Problem{Nonlinear: []core.Limits{limits}}, curved, core.Options{CheapConstraints: cheap}}
	}
	linear := func(limits core.Limits) frontCase {
		return frontCase{problem: core.Problem{Linear: []core.Linear{{Coefficients: []float64{1, -1}, Limits: limits}}}}
	}
	yesNo := nonlinear(above, false)
	yesNo.functions.Constraints = func(x, c []float64) { c[0] = math.Copysign(1, x[0]-x[1]-0.5) }
	for name, c := range map[string]struct {
		frontCase
		neverViolated bool
	}{
		"linear": {linear(above), true}, "linear equality": {linear(equal), true},
		"nonlinear": {nonlinear(above, false), false}, "equality": {nonlinear(equal, false), false},
		"cheap": {nonlinear(above, true), false}, "cheap equality": {nonlinear(equal, true), false},
		"kept": {nonlinear(kept, false), true}, "cheap and kept": {nonlinear(kept, true), true},
		"yes or no": {yesNo, false},
		"failing":   {frontCase{functions: changed(func(x, f []float64) { f[0] += 0 * math.Sqrt(x[0]-x[1]-0.5) })}, true},
	} {
		t.Run(name, func(t *testing.T) {
			result, history := c.solve(t)
			expectAlong(t, result, 0.12, func(s float64) (x, y float64) { return s + 0.25, s - 0.25 })
			if c.neverViolated && slices.ContainsFunc(history, func(p core.Point) bool { return p.X[0]-p.X[1] < 0.5-1e-12 }) {
				t.Error("f was asked for beyond the constraint")
			}
		})
	}
}

// Every infeasible point beats the whole front here, so one in flight must not pass for a part of it.
func TestWorkersAreNotLuredBeyondAConstraint(t *testing.T) {
	for seed := range 3 {
		result, _ := frontCase{
			core.Problem{X0: []float64{2, 1.5}, Lower: []float64{0, 0}, Upper: []float64{3, 3}, Nonlinear: []core.Limits{{Lower: 1, Upper: math.Inf(1)}}},
			core.Functions{Objectives: func(x, f []float64) { copy(f, x) }, Constraints: func(x, c []float64) { c[0] = math.Hypot(x[0], x[1]) }},
			core.Options{BatchSize: 8, Asynchronous: true, Seed: seed},
		}.solve(t)
		expectAlong(t, result, 0.12, func(s float64) (x, y float64) { return math.Sincos(s * math.Pi / 2) })
	}
}

func TestFrontKeepsWithinTheWorstValues(t *testing.T) {
	worst := []float64{0.08, math.Inf(1)}
	result, history := frontCase{options: core.Options{Worst: worst}}.solve(t)
	expectAlong(t, result, 0.02, func(s float64) (x, y float64) { return diagonal(0.2 * s) })
	if beyond := slices.DeleteFunc(history[30:], func(p core.Point) bool { return nowhereWorse(p.Objectives, worst) }); len(beyond) > 10 {
		t.Errorf("%d of the last 70 points lie beyond f_worst", len(beyond))
	}
}

func TestFrontUnderNoise(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	noisy := changed(func(_, f []float64) { f[0], f[1] = f[0]+0.01*random.NormFloat64(), f[1]+0.01*random.NormFloat64() })
	result, _ := frontCase{functions: noisy, options: core.Options{Stochastic: true}}.solve(t)
	expectAlong(t, result, 0.15, diagonal)
}

func TestFrontOfMoreObjectives(t *testing.T) {
	for _, count := range []int{3, 4, 8} {
		corner := func(s float64) (x, y float64) {
			return math.Sincos(2 * math.Pi * math.Floor(s*float64(count)) / float64(count))
		}
		c := frontCase{problem: core.Problem{Objectives: count}}
		c.functions.Objectives = func(x, f []float64) {
			for k := range f {
				a, b := corner((float64(k) + 0.5) / float64(count))
				f[k] = (x[0]-a)*(x[0]-a) + (x[1]-b)*(x[1]-b)
			}
		}
		result, _ := c.solve(t)
		expectAlong(t, result, 0.25, corner)
		expectAlong(t, result, 0.25, func(s float64) (x, y float64) { return 0, s })
	}
}

func TestFrontOnAGridEndsWithIt(t *testing.T) {
	result, _ := frontCase{options: core.Options{Granularity: []float64{0.5}, MaxEvaluations: 500}}.solve(t)
	expectAlong(t, result, 0, func(s float64) (x, y float64) { return diagonal(math.Round(2*s) / 2) })
	if result.Evaluations != 11*11 || !strings.Contains(result.Message, "no new point") {
		t.Errorf("after %d evaluations: %s", result.Evaluations, result.Message)
	}
}

func TestFrontTakesEachPartFromItsBestChoice(t *testing.T) {
	costs := [][2]float64{{0.3, 0.3}, {0.3, -0.3}, {1, 0}, {0.2, 0.4}, {-0.3, 0.3}, {0.1, 0.9}}
	result, _ := frontCase{
		core.Problem{X0: []float64{2, -1, 0}, Lower: []float64{-2, -2, 0}, Upper: []float64{3, 3, 5}},
		changed(func(x, f []float64) { f[0], f[1] = f[0]+costs[int(x[2])][0], f[1]+costs[int(x[2])][1] }),
		core.Options{Categorical: []bool{false, false, true}},
	}.solve(t)
	if first, last := result.Front[0], result.Front[len(result.Front)-1]; first.F > -0.29 || last.Objectives[1] > -0.29 {
		t.Errorf("the ends are %v and %v", first, last)
	}
}

func TestFrontWithoutSuccess(t *testing.T) {
	never := core.Functions{Constraints: func(x, c []float64) { c[0] = 1 + x[0]*x[0] }}
	calls := 0
	for name, c := range map[string]struct {
		frontCase
		status core.Status
		words  string
	}{
		"infeasible": {frontCase{problem: core.Problem{Nonlinear: []core.Limits{{Lower: -1}}}, functions: never}, core.OutOfEvaluations, "No feasible point was found"},
		"refused for nothing": {
			frontCase{core.Problem{Nonlinear: []core.Limits{{Lower: -1, KeepFeasible: true}}}, never, core.Options{CheapConstraints: true}},
			core.Infeasible, "No feasible point was found",
		},
		"inconsistent": {
			frontCase{problem: core.Problem{Linear: []core.Linear{{Coefficients: []float64{1, 1}, Limits: core.Limits{Lower: 7, Upper: 8}}}}},
			core.Infeasible, "admit no point",
		},
		"beyond f_worst": {frontCase{options: core.Options{Worst: []float64{0.1, 0.1}}}, core.OutOfEvaluations, "within f_worst"},
		"no values":      {frontCase{functions: changed(func(_, f []float64) { f[1] = math.NaN() })}, core.NothingEvaluated, "No point could be evaluated"},
		"iterations":     {frontCase{options: core.Options{MaxIterations: 9}}, core.OutOfIterations, "Points on the front"},
		"unbounded": {
			frontCase{core.Problem{X0: []float64{1, 1}}, changed(func(x, f []float64) { f[0], f[1] = x[0], x[1] }), core.Options{MaxEvaluations: 300}},
			core.Unbounded, "Add bounds",
		},
		"dead simulator": {frontCase{functions: changed(func(_, f []float64) {
			if calls++; calls > 20 {
				f[0] = math.NaN()
			}
		})}, core.Stalled, "stopped giving values"},
	} {
		if result, _ := c.solve(t); result.Status != c.status || !strings.Contains(result.Message, c.words) {
			t.Errorf("%s: %v: %s", name, result.Status, result.Message)
		}
	}
}

func TestFrontGoesOnFromKnownPoints(t *testing.T) {
	_, history := frontCase{options: core.Options{MaxEvaluations: 20}}.solve(t)
	c := frontCase{options: core.Options{MaxEvaluations: 10}}
	for _, p := range history {
		c.problem.Known = append(c.problem.Known, core.Known{X: p.X, Objectives: p.Objectives})
	}
	_, history = c.solve(t)
	if len(history) != 30 {
		t.Fatalf("the history has %d points", len(history))
	}
	if off := slices.DeleteFunc(history[20:], func(p core.Point) bool { return math.Abs(p.X[0]-p.X[1]) < 0.05 }); len(off) > 2 {
		t.Errorf("%d of the 10 new points lie off the front", len(off))
	}
}

func TestFrontWithKnownPointsOutsideTheBounds(t *testing.T) {
	c := frontCase{problem: core.Problem{X0: []float64{2, 1}, Lower: []float64{0.1, 0.1}, Upper: []float64{3, 3}}}
	for _, x := range [][]float64{{-1, 2}, {0, 3}, {2, -2}} {
		c.problem.Known = append(c.problem.Known, core.Known{X: x, Objectives: make([]float64, 2)})
		twoBowls(x, c.problem.Known[len(c.problem.Known)-1].Objectives)
	}
	result, _ := c.solve(t)
	expectAlong(t, result, 0.05, func(s float64) (x, y float64) { return diagonal(0.1 + 0.9*s) })
}

func TestFrontResumesExactly(t *testing.T) {
	for name, options := range map[string]core.Options{
		"plain": {}, "batches": {BatchSize: 3}, "asynchronous": {BatchSize: 3, Asynchronous: true}, "cheap": {CheapConstraints: true},
	} {
		options.MaxEvaluations = 40
		c := frontCase{core.Problem{Nonlinear: []core.Limits{{Lower: 1, Upper: 1}}}, core.Functions{Constraints: func(x, c []float64) { c[0] = x[0]*x[0] + x[1] }}, options}.filled()
		var outcomes []string
		for _, stretch := range []int{40, 11} {
			file, told := journalCase{c.problem, c.options}.inNewFile(t), 0
			for {
				solver := file.open(t)
				told += c.answer(t, solver, stretch+1)
				ended := solver.Status() != core.Running
				journalMust(t, solver.Close())
				if ended {
					outcomes = append(outcomes, fmt.Sprint(told, solver.Result().Front, "\n", journalHistory(solver)))
					break
				}
			}
		}
		journalExpectSame(t, name, outcomes[1], outcomes[0])
	}
}

func TestFrontGoesOnUnderALargerBudget(t *testing.T) {
	whole, _ := frontCase{options: core.Options{MaxEvaluations: 40}}.solve(t)
	options := journalCase{options: core.Options{MaxEvaluations: 15}}.inNewFile(t).options
	frontCase{options: options}.solve(t)
	options.MaxEvaluations = 40
	resumed, _ := frontCase{options: options}.solve(t)
	journalExpectSame(t, "the front", fmt.Sprint(resumed.Front), fmt.Sprint(whole.Front))
}

// Python and Julia learn the number of objectives from the first value.
func TestFirstPointsDoNotDependOnTheNumberOfObjectives(t *testing.T) {
	asked := func(count int) string {
		var xs [][]float64
		_, err := core.Minimize(core.Problem{X0: []float64{1, 2}, Objectives: count},
			core.Functions{Objectives: func(x, _ []float64) { xs = append(xs, x) }}, core.Options{BatchSize: 4, MaxEvaluations: 60})
		journalMust(t, err)
		return fmt.Sprint(xs)
	}
	journalExpectSame(t, "the points", asked(5), asked(2))
}

// BenchmarkFront gives the solver's own time with three objectives, after so many points of which all are on the front.
func BenchmarkFront(b *testing.B) {
	const evaluations = 300
	objectives := func(x, f []float64) {
		for k := range f {
			f[k] = math.Sqrt(1 + math.Pow(x[k]-1, 2) + math.Pow(x[(k+1)%3], 2) + math.Pow(x[(k+2)%3], 2) + math.Pow(x[3]-x[4]*x[5], 2))
		}
	}
	for _, count := range []int{1000, 10000} {
		problem, random := core.Problem{X0: make([]float64, 6), Objectives: 3}, rand.New(rand.NewPCG(1, 0))
		for range count {
			u, v, p, q := random.Float64(), random.Float64(), random.Float64(), random.Float64()
			known := core.Known{X: []float64{min(u, v), math.Abs(u - v), 1 - max(u, v), p * q, p, q}, Objectives: make([]float64, 3)}
			objectives(known.X, known.Objectives)
			problem.Known = append(problem.Known, known)
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) {
			calls := 0
			_, err := core.Minimize(problem, core.Functions{Objectives: func(x, f []float64) {
				if calls++; calls == 2 {
					b.ResetTimer() // the known points have been sorted
				}
				objectives(x, f)
			}}, core.Options{MaxEvaluations: evaluations*b.N + 2})
			if err != nil {
				b.Fatal(err)
			}
			b.ReportMetric(b.Elapsed().Seconds()*1e3/float64(evaluations*b.N), "ms/evaluation")
		})
	}
}
