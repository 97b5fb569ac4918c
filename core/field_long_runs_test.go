package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdfs/core"
)

func (r *auditedRun) knownPoints() (points []core.Known) {
	for _, v := range r.visits {
		points = append(points, core.Known{X: v.x, F: v.f, C: v.c})
	}
	return points
}

// The audit counts a call at a known point as a repeat, and a known point as a rival for the best.
func TestWarmStartSavesEvaluations(t *testing.T) {
	box := inBall(-1.2, 1, 0.5)
	box.f = bananaValley
	cold := box.minimize(t, core.Options{}).wantStatus(core.Converged)
	box.known = cold.knownPoints()[:cold.Evaluations*2/3]
	for _, box.x0 = range []vec{box.x0, {3, 3, 3}} {
		warm := box.minimize(t, core.Options{}).wantConvergedTo(cold.X...)
		if warm.Evaluations >= cold.Evaluations {
			t.Errorf("from %v: %d evaluations with known points, and %d without", box.x0, warm.Evaluations, cold.Evaluations)
		}
	}
}

func TestKnownPointCanBeTheResult(t *testing.T) {
	box := inBall(2, 1)
	box.known = []core.Known{{X: vec{-0.5, -0.75}, F: -1.25, C: vec{0.8125}}}
	box.minimize(t, core.Options{MaxEvaluations: 1}).wantStatus(core.OutOfEvaluations).wantX(0, -0.5, -0.75)
}

func TestAwkwardKnownPoints(t *testing.T) {
	box := inBall(0.5, 0.5)
	box.lower = vec{-0.6, -1}
	box.known = []core.Known{
		{X: box.x0, F: failed, C: vec{failed}},
		{X: vec{0, 0}, F: 0, C: vec{0}},
		{X: vec{0, 0}, F: 0, C: vec{0}},
		{X: vec{0, 0.5}, F: 0.5, C: vec{failed}},
		{X: vec{-0.7, -0.71}, F: -1.41, C: vec{0.9941}}, // better than the solution, but out of bounds
	}
	box.minimize(t, core.Options{}).wantConvergedTo(-0.6, -0.8)
}

// inBatches evaluates each batch, and tells the answers in an order drawn from the seed. It also
// gives the size of each batch, and the history that the solver kept.
func (b blackBox) inBatches(t *testing.T, options core.Options, seed uint64) (r *auditedRun, sizes []int, history string) {
	t.Helper()
	solver, err := core.NewSolver(b.problem(), options)
	if err != nil {
		t.Fatal(err)
	}
	defer solver.Close()
	r = b.begin(t, options)
	for order := rand.New(rand.NewPCG(seed, 0)); solver.Status() == core.Running; {
		requests, err := solver.Ask()
		if err != nil {
			t.Fatal(err)
		}
		answers := make([]core.Values, len(requests))
		for i, request := range requests {
			answers[i] = r.answer(request)
		}
		for _, i := range order.Perm(len(requests)) {
			if err := solver.Tell(requests[i].ID, answers[i]); err != nil {
				t.Fatal(err)
			}
		}
		sizes = append(sizes, len(requests))
	}
	if largest := slices.Max(sizes); largest > max(1, options.BatchSize) {
		t.Errorf("a batch held %d points; batch_size is %d", largest, options.BatchSize)
	}
	for i := range solver.HistoryLen() {
		point, _ := solver.Point(i)
		history += bitsOf(point.X...)
	}
	r.end(solver.Result()).auditLastFrame(solver)
	return r, sizes, history
}

// inFlight runs by ask and tell with asynchronous workers, of which a random one finishes at each turn.
func (b blackBox) inFlight(t *testing.T, options core.Options, seed uint64) *auditedRun {
	t.Helper()
	solver, err := core.NewSolver(b.problem(), options)
	journalMust(t, err)
	defer solver.Close()
	r := b.begin(t, options)
	for order := rand.New(rand.NewPCG(seed, 0)); ; {
		requests, err := solver.Ask()
		journalMust(t, err)
		if len(requests) == 0 {
			break
		}
		if len(requests) > options.BatchSize {
			t.Fatalf("%d points are in flight; batch_size is %d", len(requests), options.BatchSize)
		}
		request := requests[order.IntN(len(requests))]
		journalMust(t, solver.Tell(request.ID, r.answer(request)))
	}
	r.end(solver.Result()).auditLastFrame(solver)
	return r
}

func (r *auditedRun) answer(request core.Request) core.Values {
	values := core.Values{C: make(vec, len(r.box.limits))}
	if request.Want&core.Constraints != 0 {
		r.constraints(request.X, values.C)
	}
	if request.Want&core.Objective != 0 {
		values.F = r.objective(request.X)
	}
	if request.Want&core.Jacobian != 0 {
		r.call(request.X, core.Jacobian)
		values.Jacobian = r.box.jacobian(request.X)
	}
	return values
}

func TestRunDoesNotDependOnTheOrderOfAnswers(t *testing.T) {
	keptBall, ties := inBall(0.5, 0.1, 0), inBall(2, 1, 0)
	keptBall.limits[0].KeepFeasible = true
	ties.f = func(x vec) float64 { return math.Floor(coordinateSum(x)) }
	for name, box := range map[string]blackBox{
		"smooth": inBall(2, 1, 0), "kept": keptBall, "ties": ties,
		"failing": inBall(2, 1, 0).failing(core.Objective|core.Constraints, failed, atRate(0.2)),
	} {
		for _, size := range []int{3, 8} {
			t.Run(fmt.Sprint(name, " in batches of ", size), func(t *testing.T) {
				first, _, firstHistory := box.inBatches(t, core.Options{BatchSize: size}, 1)
				second, _, secondHistory := box.inBatches(t, core.Options{BatchSize: size}, 2)
				if first.transcript() != second.transcript() || firstHistory != secondHistory {
					t.Error("the order of the answers changed the run")
				}
				if name != "ties" {
					first.wantBallSolution()
				}
			})
		}
	}
}

func TestBatchesTakeFewerRounds(t *testing.T) {
	box := inBall(0.2, -0.5, 0.5, 0) // far from the second minimum, where x[0] is negative
	box.f = bananaValley
	alone, sequential, _ := box.inBatches(t, core.Options{}, 1)
	together, parallel, _ := box.inBatches(t, core.Options{BatchSize: 4}, 1)
	together.wantStatus(core.Converged).wantF(1e-6, alone.F)
	if 4*len(parallel) > 3*len(sequential) {
		t.Errorf("%d rounds in batches of 4, and %d one by one", len(parallel), len(sequential))
	}
}

func TestLastBatchIsCutToTheBudget(t *testing.T) {
	for budget := 1; budget <= 12; budget++ {
		r, _, _ := inBall(2, 1, 0).inBatches(t, core.Options{BatchSize: 5, MaxEvaluations: budget}, 1)
		if r.wantStatus(core.OutOfEvaluations); r.Evaluations != budget {
			t.Errorf("stopped after %d of %d evaluations", r.Evaluations, budget)
		}
	}
}
