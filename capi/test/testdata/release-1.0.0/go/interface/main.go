// Command interface uses every public name of fdfs/core 1.0.0, on the problem of c/problem.h.
package main

import (
	"errors"
	"fmt"
	"log"
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core"
)

var (
	inf    = math.Inf(1)
	answer = []float64{0.6, 0.8, 1, 0.5}
)

func cost(x []float64) float64 {
	return math.Pow(x[0]-3, 2) + math.Pow(x[1]-4, 2) + math.Pow(x[2]-2, 2) + math.Pow(x[3]-2, 2)
}

func constrain(x, c []float64) { c[0], c[1] = x[0]*x[0]+x[1]*x[1], x[0]-x[1]*x[1] }

func differentiate(x, rows []float64) {
	copy(rows, []float64{2 * x[0], 2 * x[1], 0, 0, 1, -2 * x[1], 0, 0})
}

var functions = core.Functions{Objective: cost, Constraints: constrain}

func unconstrained() core.Problem { return core.Problem{X0: []float64{0.25, 0.25, 0.25, 0.25}} }

func problem() core.Problem {
	p := unconstrained()
	p.Lower, p.Upper = []float64{-5, -5, -5, -5}, []float64{5, 5, 1, 5}
	p.Linear = []core.Linear{{Coefficients: []float64{0, 0, 0, 2}, Limits: core.Limits{Lower: -inf, Upper: 1}}}
	p.Nonlinear = []core.Limits{{Lower: -inf, Upper: 1}, {Lower: -4, Upper: inf}}
	return p
}

func expect(holds bool, evidence ...any) {
	if !holds {
		log.Output(2, fmt.Sprintf("false: %+v", evidence))
		log.Fatal("a promise of 1.0.0 is broken")
	}
}

func near(got, want []float64, tolerance float64) bool {
	return slices.EqualFunc(got, want, func(a, b float64) bool { return math.Abs(a-b) <= tolerance })
}

func foundAnswer(r core.Result) bool {
	return r.Status == core.Converged && near(r.X, answer, 1e-2) && math.Abs(r.F-19.25) <= 1e-3 && r.Violation <= 1e-6
}

func minimize(p core.Problem, f core.Functions, o core.Options) core.Result {
	r, err := core.Minimize(p, f, o)
	expect(err == nil, err)
	return r
}

func results() {
	var last core.Iteration
	var best core.Point
	p, f := problem(), functions
	p.Nonlinear[0].KeepFeasible = true
	f.Objective = func(x []float64) float64 {
		expect(x[0]*x[0]+x[1]*x[1] <= 1+1e-15, x)
		return cost(x)
	}
	f.Jacobian = differentiate
	f.Progress = func(record core.Iteration, point core.Point) bool {
		last, best = record, point
		return false
	}
	r := minimize(p, f, core.Options{})
	expect(foundAnswer(r) && r.Message != "" && r.Failures == 0 && r.Noise < 1e-6 && r.Iterations > 0, r)
	expect(r.Evaluations >= r.ObjectiveCalls && r.ObjectiveCalls > 0 && r.ConstraintCalls > 0 && r.JacobianCalls <= r.Evaluations, r)
	expect(slices.Equal(r.Active, []bool{false, false, true, false, true, true, false}), r)
	expect(near(r.Multipliers, []float64{0, 0, 2, 0, 1.5, 4, 0}, 0.1), r)
	expect(slices.Equal(best.X, r.X) && best.F == r.F && slices.Equal(best.C, r.C) && best.Violation == r.Violation, best, r)
	expect(last.Evaluations == r.Evaluations && last.F == r.F && last.Violation == r.Violation, last, r)
	expect(last.Best >= 0 && last.FrameSize > 0 && last.Kind.String() != "", last)
}

func values(request core.Request) core.Values {
	v := core.Values{F: cost(request.X), C: make([]float64, 2), Jacobian: make([]float64, 8)}
	constrain(request.X, v.C)
	differentiate(request.X, v.Jacobian)
	return v
}

func newSolver(p core.Problem, o core.Options) *core.Solver {
	solver, err := core.NewSolver(p, o)
	expect(err == nil, err)
	return solver
}

func askAndTell() {
	p := problem()
	p.Combined, p.HasJacobian = true, true
	solver := newSolver(p, core.Options{BatchSize: 3, Display: true})
	for solver.Status() == core.Running {
		batch, err := solver.AskInIteration()
		expect(err == nil && len(batch) <= 3, err, batch)
		for _, request := range slices.Backward(batch) {
			expect(request.Want == core.Objective|core.Constraints || request.Want == core.Jacobian, request)
			err := solver.Tell(request.ID, values(request))
			expect(err == nil, err)
		}
	}
	err, table := solver.Close(), solver.Log()
	expect(err == nil && table != "" && foundAnswer(solver.Result()), err, solver.Result())
	records := solver.Iterations(0)
	last, found := solver.Iteration(len(records) - 1)
	best, known := solver.Point(last.Best)
	expect(found && known && best.F == solver.Result().F, last, best)
	indexes := solver.Filter()
	for _, record := range records {
		indexes = append(indexes, record.Frame...)
	}
	expect(slices.Min(indexes) >= 0 && slices.Max(indexes) < solver.HistoryLen(), indexes)

	solver = newSolver(problem(), core.Options{})
	defer solver.Close()
	batch, err := solver.Ask()
	expect(err == nil && len(batch) == 1, err, batch)
	for _, part := range []core.Parts{core.Constraints, core.Objective} {
		if batch[0].Want&part != 0 {
			err = solver.TellPart(batch[0].ID, part, values(batch[0]))
			expect(err == nil, err)
		}
	}
	err = solver.Tell(batch[0].ID, values(batch[0]))
	expect(errors.Is(err, core.ErrState), err)
	solver.Stop()
	batch, err = solver.Ask()
	expect(err == nil && len(batch) == 0 && solver.Status() == core.Stopped, err, batch)
}

func options() {
	for _, o := range []core.Options{
		{FeasibilityTol: 1e-7, InitialRadius: 0.25, FinalRadius: 1e-7, Scale: []float64{1, 1, 2, 2}, Seed: 7},
		{CheapConstraints: true, ConstraintNoise: []float64{0, 0}},
		{Journal: "stored/interrupted.csv"},
	} {
		r := minimize(problem(), functions, o)
		expect(foundAnswer(r), o, r)
	}
	r := minimize(unconstrained(), core.Functions{Objective: cost}, core.Options{NoModelSearch: true, MaxEvaluations: 100_000})
	expect(r.Status == core.Converged && near(r.X, []float64{3, 4, 2, 2}, 1e-2), r)

	p := problem()
	p.Known = []core.Known{{X: answer, F: 19.25, C: []float64{1, -0.04}}}
	r = minimize(p, functions, core.Options{MaxEvaluations: 1})
	expect(near(r.X, answer, 1e-6), r)

	var o core.Options
	err := errors.Join(o.Set("maxfev", 9), o.Set("x_scale", 1, 2), o.Set("model_search", 0), o.SetText("journal", "run.csv"))
	expect(err == nil && o.MaxEvaluations == 9 && slices.Equal(o.Scale, []float64{1, 2}) && o.NoModelSearch && o.Journal == "run.csv", err, o)
}

func statuses() {
	target, random, outOfReach := 22.0, rand.New(rand.NewPCG(1, 2)), problem()
	outOfReach.Nonlinear[0].Upper = -1
	simulation := core.Functions{Simulation: func(x, c []float64) float64 { constrain(x, c); return cost(x) }}
	noisy := core.Functions{Objective: func(x []float64) float64 { return cost(x) + 0.001*random.NormFloat64() }}
	slope := core.Functions{Objective: func(x []float64) float64 { return x[0] + x[1] + x[2] + x[3] }}
	failing := core.Functions{Objective: func([]float64) float64 { return math.NaN() }}
	impatient := functions
	impatient.Progress = func(core.Iteration, core.Point) bool { return true }
	for want, r := range map[core.Status]core.Result{
		core.Converged:        minimize(problem(), simulation, core.Options{}),
		core.TargetReached:    minimize(problem(), functions, core.Options{Target: &target}),
		core.NoiseFloor:       minimize(unconstrained(), noisy, core.Options{Noise: 0.001}),
		core.Stopped:          minimize(problem(), impatient, core.Options{}),
		core.Infeasible:       minimize(outOfReach, functions, core.Options{}),
		core.OutOfEvaluations: minimize(problem(), functions, core.Options{MaxEvaluations: 3}),
		core.OutOfIterations:  minimize(problem(), functions, core.Options{MaxIterations: 1}),
		core.OutOfTime:        minimize(problem(), functions, core.Options{MaxSeconds: 1e-9}),
		core.Unbounded:        minimize(unconstrained(), slope, core.Options{}),
		core.NothingEvaluated: minimize(unconstrained(), failing, core.Options{}),
	} {
		expect(r.Status == want, want, r)
	}
}

func faults() {
	_, err := core.NewSolver(problem(), core.Options{Journal: "absent/run.csv"})
	expect(errors.Is(err, core.ErrJournal) && !errors.Is(err, core.ErrInternal), err)
	err = new(core.Options).Set("no_such_option", 1)
	expect(errors.Is(err, core.ErrUnknownOption), err)
	expect(problem().Validate() == nil && errors.Is(core.Problem{}.Validate(), core.ErrInvalid))
	expect(core.CheckSize(5000, 2000) == nil && errors.Is(core.CheckSize(math.MaxInt32, math.MaxInt32), core.ErrTooLarge))
}

func tables() {
	names := []string{
		"running", "converged", "target_reached", "noise_floor", "stopped", "infeasible", "out_of_evaluations",
		"out_of_iterations", "out_of_time", "unbounded", "nothing_evaluated", "internal_error",
	}
	for i, status := range []core.Status{
		core.Running, core.Converged, core.TargetReached, core.NoiseFloor, core.Stopped, core.Infeasible, core.OutOfEvaluations,
		core.OutOfIterations, core.OutOfTime, core.Unbounded, core.NothingEvaluated, core.InternalError,
	} {
		expect(int(status) == i-1 && status.String() == names[i] && status.Success() == (1 <= i && i <= 3), names[i])
		expect(slices.ContainsFunc(core.StatusTable(), func(info core.StatusInfo) bool {
			return info.Status == status && info.Name == names[i] && info.Success == status.Success() && info.Message != ""
		}), names[i])
	}
	names = []string{"start", "model", "kink", "extend", "frame", "filtered", "end"}
	for i, kind := range []core.StepKind{
		core.StepStart, core.StepModel, core.StepKink, core.StepExtend, core.StepFrame, core.StepFiltered, core.StepEnd,
	} {
		expect(int(kind) == i && kind.String() == names[i], names[i])
	}
	expect(slices.ContainsFunc(core.OptionTable(), func(info core.OptionInfo) bool {
		return info.Name == "maxfev" && info.Kind == "integer" && info.Default != "" && info.Doc != ""
	}))
	const version string = core.Version
	expect(version != "" && core.Objective == 1 && core.Constraints == 2 && core.Jacobian == 4)
}

func main() {
	log.SetFlags(log.Lshortfile)
	tables()
	results()
	askAndTell()
	options()
	statuses()
	faults()
	fmt.Println("all holds")
}
