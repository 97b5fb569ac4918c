package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fdfs/core"
	"fdfs/core/internal/device"
)

func repeated(value float64, n int) vec { return slices.Repeat(vec{value}, n) }

// fourWells has a minimum near each (±1, ±1). The lowest is the one near (-1, -1).
func fourWells(x vec) float64 {
	return math.Pow(x[0]*x[0]-1, 2) + math.Pow(x[1]*x[1]-1, 2) + 0.2*x[0] + 0.1*x[1]
}

const lowestWell = -0.30306

func wellsInBox() blackBox {
	return blackBox{x0: vec{1.2, 0.9}, lower: vec{-2, -2}, upper: vec{2, 2}, f: fourWells}
}

// eggBox has a local minimum at about every whole distance from its lowest, 0 at x = 1.3.
func eggBox(x vec) (sum float64) {
	for _, value := range x {
		sum += math.Pow(value-1.3, 2) + 2*(1-math.Cos(2*math.Pi*(value-1.3)))
	}
	return sum
}

func globally(budget, seed int) core.Options {
	return core.Options{GlobalSearch: true, MaxEvaluations: budget, Seed: seed}
}

func TestGlobalSearchListsTheSolutionsBestFirst(t *testing.T) {
	if local := wellsInBox().minimize(t, core.Options{}); local.F < 0 || local.Solutions != nil {
		t.Fatalf("a local run reached %g and listed %v", local.F, local.Solutions)
	}
	for seed := range 3 {
		r := wellsInBox().minimize(t, globally(800, seed)).wantStatus(core.Converged).wantF(1e-4, lowestWell)
		if len(r.Solutions) != 4 || !slices.Equal(r.Solutions[0].X, r.X) {
			t.Fatalf("seed %d: returned %v with the solutions %v", seed, r.X, r.Solutions)
		}
		for i, corner := range []vec{{-1, -1}, {-1, 1}, {1, -1}, {1, 1}} {
			if distanceFrom(corner...)(r.Solutions[i].X) > 0.01 {
				t.Errorf("seed %d: solution %d is %v; want one near %v", seed, i, r.Solutions[i].X, corner)
			}
		}
		if r.Evaluations < 700 || strings.Contains(strings.ToLower(r.Message), "global") || !strings.Contains(r.Message, "better one may exist") {
			t.Errorf("seed %d: ended after %d evaluations with %q", seed, r.Evaluations, r.Message)
		}
	}
}

func TestGlobalSearchNeedsNoBounds(t *testing.T) {
	blackBox{x0: vec{1.2, 0.9}, f: fourWells}.minimize(t, globally(600, 0)).wantStatus(core.Converged).wantF(1e-4, lowestWell)
}

func TestGlobalSearchFollowsTheTrend(t *testing.T) {
	solved := 0
	for seed := range 6 {
		box := blackBox{x0: repeated(-3.7, 4), lower: repeated(-6, 4), upper: repeated(6, 4), f: eggBox}
		if r := box.minimize(t, globally(1500, seed)); r.Status == core.Converged && r.F < 1e-6 {
			solved++
		}
	}
	if solved < 4 {
		t.Errorf("%d of 6 runs found the lowest of some 10,000 minima", solved)
	}
}

func TestVariablesThatDoNotInteractAreSearchedOneByOne(t *testing.T) {
	const n = 8
	deepWells := func(x vec) float64 { return 5*eggBox(x) - 4*distanceFrom(repeated(1.3, n)...)(x) }
	box := blackBox{x0: repeated(-1.7, n), lower: repeated(-2, n), upper: repeated(4.4, n), f: deepWells}
	for _, options := range []core.Options{{}, {BatchSize: 4}, {BatchSize: 4, Asynchronous: true}} {
		options.GlobalSearch, options.MaxEvaluations = true, 1000
		box.minimize(t, options).wantF(1e-3, 0)
	}
	device.Off[device.Profiles] = true
	defer delete(device.Off, device.Profiles)
	if r := box.minimize(t, globally(1000, 0)); r.F < 0.5 {
		t.Errorf("the other strategies reach %g by themselves", r.F)
	}
}

func TestGlobalSearchKeepsToEveryKindOfConstraint(t *testing.T) {
	// The third variable follows the others, and the lowest well is cut off.
	box := blackBox{
		x0: vec{1.2, 0.9, 2.1}, lower: repeated(-3, 3), upper: repeated(3, 3), f: fourWells,
		linear: []core.Linear{linearRow(exactly(0), 1, 1, -1), linearRow(kept(atMost(2.5)), 0, 0, 1)},
		c:      func(x vec) vec { return vec{distanceFrom(-1, -1)(x[:2])} }, limits: []core.Limits{kept(atLeast(1))},
	}
	for _, cheap := range []bool{false, true} {
		options := globally(600, 0)
		options.CheapConstraints = cheap
		r := box.minimize(t, options).wantStatus(core.Converged).wantX(0.05, -1, 1, 0)
		for _, v := range r.visits {
			if math.Abs(v.x[0]+v.x[1]-v.x[2]) > 1e-4 {
				t.Fatalf("evaluated at %v, off the equality", v.x)
			}
		}
	}
}

func TestGlobalSearchLeavesALocallyInfeasibleStart(t *testing.T) {
	box := wellsInBox()
	box.f, box.c, box.limits = coordinateSum, func(x vec) vec { return vec{fourWells(x)} }, []core.Limits{atMost(-0.2)}
	box.minimize(t, core.Options{}).wantStatus(core.Infeasible)
	box.minimize(t, globally(600, 0)).wantStatus(core.Converged).wantX(0.2, -1, -1)
}

func TestKnownPointsHelpAndDoNotTrap(t *testing.T) {
	box := wellsInBox()
	for _, v := range box.minimize(t, core.Options{}).visits {
		box.known = append(box.known, core.Known{X: v.x, F: v.f})
	}
	box.minimize(t, globally(400, 0)).wantStatus(core.Converged).wantF(1e-4, lowestWell)
	box.known = append(box.known, core.Known{X: vec{-1, -1.1}, F: fourWells(vec{-1, -1.1})})
	box.minimize(t, globally(60, 0)).wantF(1e-4, lowestWell)
}

func TestGlobalSearchEndsAtItsLimits(t *testing.T) {
	target, options := -0.3, globally(5000, 0)
	options.Target = &target
	if r := wellsInBox().minimize(t, options).wantStatus(core.TargetReached); r.Evaluations > 500 {
		t.Errorf("the target took %d evaluations", r.Evaluations)
	}
	options.Target, options.MaxIterations = nil, 70
	if r := wellsInBox().minimize(t, options).wantStatus(core.OutOfIterations); r.Iterations > 71 {
		t.Errorf("%d iterations", r.Iterations)
	}
	for budget := 1; budget < 90; budget += 4 {
		wellsInBox().minimize(t, globally(budget, 0)).wantStatus(core.OutOfEvaluations, core.Converged)
	}
	blackBox{x0: vec{1}, f: coordinateSum}.minimize(t, globally(5000, 0)).wantStatus(core.Unbounded)
	blackBox{x0: vec{1, 2}, lower: vec{1, 2}, upper: vec{1, 2}, f: coordinateSum}.minimize(t, globally(500, 0)).wantStatus(core.Converged)
	blackBox{x0: vec{1, 2}, f: func(vec) float64 { return failed }}.minimize(t, globally(400, 0)).wantStatus(core.NothingEvaluated)
}

// slowly makes each evaluation take a second, of the false clock in a synctest bubble.
func slowly(box blackBox) blackBox {
	f := box.f
	box.f = func(x vec) float64 {
		time.Sleep(time.Second)
		return f(x)
	}
	return box
}

func TestTheClockOnlyEndsARun(t *testing.T) {
	for _, random := range []bool{false, true} {
		synctest.Test(t, func(t *testing.T) {
			var longest []*visit
			for _, seconds := range []float64{2900, 2300, 1700, 1100} {
				options, box := globally(math.MaxInt32, 0), wellsInBox()
				options.MaxSeconds = seconds
				var r *auditedRun
				if random {
					box.f = withNoise(fourWells, 0.01, 1)
					r = slowly(box).averaged(t, options)
				} else {
					r = slowly(box).minimize(t, options)
				}
				if longest == nil {
					longest = r.visits
				}
				if !slices.EqualFunc(r.visits, longest[:int(seconds)+1], func(v, w *visit) bool { return slices.Equal(v.x, w.x) }) {
					t.Errorf("random %t: %d points in %g s are not the first of a longer run", random, len(r.visits), seconds)
				}
				// Averaging may be unsettled at any moment, and takes up a new well only at the next horizon.
				late := random && len(r.visits) < len(longest)
				if !r.Status.Success() && !(r.FStdErr > 0) || !late && fourWells(r.X) > lowestWell+0.01 {
					t.Errorf("random %t: after %g s, %v at %g", random, seconds, r.Status, fourWells(r.X))
				}
			}
		})
	}
}

func TestNoEvaluationOfABatchStartsLate(t *testing.T) {
	synctest.Test(t, func(t *testing.T) {
		for _, seconds := range []float64{0.5, 10.5} {
			r := slowly(wellsInBox()).minimize(t, core.Options{BatchSize: 8, MaxSeconds: seconds}).wantStatus(core.OutOfTime)
			if r.Evaluations != int(seconds)+1 {
				t.Errorf("%d evaluations began within %g s", r.Evaluations, seconds)
			}
		}
	})
}

func TestGlobalSearchExhaustsASmallGrid(t *testing.T) {
	options := globally(5000, 0)
	options.Integrality = []bool{true}
	if r := wellsInBox().minimize(t, options).wantX(0, -1, -1); r.Evaluations > 25 {
		t.Errorf("%d evaluations on a grid of 25", r.Evaluations)
	}
}

func TestGlobalSearchFillsItsBatches(t *testing.T) {
	const size = 8
	options := globally(1000, 0)
	options.BatchSize = size
	transcripts := map[string]bool{}
	for _, backwards := range []bool{false, true} {
		solver, err := core.NewSolver(wellsInBox().problem(), options)
		journalMust(t, err)
		rounds := 0
		for ; solver.Status() == core.Running; rounds++ {
			requests, err := solver.Ask()
			journalMust(t, err)
			if backwards {
				slices.Reverse(requests)
			}
			for _, request := range requests {
				journalMust(t, solver.Tell(request.ID, core.Values{F: fourWells(request.X)}))
			}
		}
		r := solver.Result()
		if r.Status != core.Converged || r.F > lowestWell+1e-4 || float64(r.Evaluations) < 0.9*size*float64(rounds) {
			t.Errorf("%v at %g, with %d evaluations in %d rounds", r.Status, r.F, r.Evaluations, rounds)
		}
		transcripts[bitsOf(append(r.X, float64(r.Evaluations))...)] = true
	}
	if len(transcripts) > 1 {
		t.Error("the order of the answers changed the run")
	}
}

// resumeWithMore runs on one journal with each budget in turn.
func resumeWithMore(t *testing.T, box blackBox, options core.Options, budgets ...int) core.Result {
	t.Helper()
	var runs []core.Options
	for _, budget := range budgets {
		options.MaxEvaluations = budget
		runs = append(runs, options)
	}
	return resumeWithEach(t, box, runs...)
}

func TestGlobalSearchResumes(t *testing.T) {
	if r := resumeWithMore(t, wellsInBox(), globally(0, 0), 150, 150, 500, 500); r.Status != core.Converged || r.F > lowestWell+1e-4 {
		t.Errorf("%v at %g", r.Status, r.F)
	}
}

// TestStressTheSearches is TestStress with a global search, a random f or both, and a larger budget.
// It runs one case for each five of -stress.cases.
func TestStressTheSearches(t *testing.T) {
	for seed := range *stressCases / 5 {
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			box, options := hostile{rand.New(rand.NewPCG(uint64(seed), 1))}.draw()
			options.MaxEvaluations, options.GlobalSearch = 100+7*(seed%50), seed%3 > 0
			if seed%3 < 2 {
				f := box.f
				box.f = func(x vec) float64 { return f(x) * (1 + 0.01*chanceAt(x, 1).NormFloat64()) }
				box.averaged(t, options)
				return
			}
			r := box.minimize(t, options)
			if again, _, _ := box.inBatches(t, options, uint64(seed)); again.transcript() != r.transcript() {
				t.Errorf("the run did not repeat:\n%+v\n%+v", r.Result, again.Result)
			}
		})
	}
}

// behindARefusal has its minimum, 0, at x[0] = 1. A yes/no constraint allows x[0] > 0.5 only in a corner
// of two variables that f ignores, far from the start.
func behindARefusal() blackBox {
	c := func(x vec) vec {
		if x[0] > 0.5 && (x[1] < 0.5 || x[2] < 0.5) {
			return vec{1}
		}
		return vec{0}
	}
	return blackBox{
		x0: vec{0.2, 0.1, 0.1, 0.9, 0.9, 0.9}, lower: repeated(0, 6), upper: repeated(1, 6), c: c, limits: []core.Limits{atMost(0)}, combined: true,
		f: func(x vec) float64 { return 1 - x[0] + 5*distanceFrom(0.3, 0.4, 0.5)(x[3:]) },
	}
}

func TestADetourGetsRoundAYesOrNoConstraint(t *testing.T) {
	// Restarts and infill would find the corner too.
	device.Off[device.Restarts], device.Off[device.Infill] = true, true
	defer delete(device.Off, device.Restarts)
	defer delete(device.Off, device.Infill)
	defer delete(device.Off, device.Detours)
	passed := map[bool]int{}
	for _, off := range []bool{false, true} {
		device.Off[device.Detours] = off
		for seed := range 10 {
			if behindARefusal().minimize(t, globally(800, seed)).F < 0.1 {
				passed[off]++
			}
		}
	}
	t.Logf("%d of 10 runs got round, and %d without the detour", passed[false], passed[true])
	if passed[false] < passed[true]+3 {
		t.Fail()
	}
}

// The fit of a sine has a local minimum at about every second frequency.
func TestGlobalSearchFitsResiduals(t *testing.T) {
	residuals := func(x, r []float64) {
		for j := range r {
			time := 0.15 * float64(j)
			r[j] = x[0]*math.Sin(x[1]*time) - 2*math.Sin(7*time) - 0.01*math.Cos(float64(j*j))
		}
	}
	problem := core.Problem{X0: vec{1, 1}, Lower: vec{0.5, 0.5}, Upper: vec{4, 12}, Residuals: 25}
	for _, global := range []bool{false, true} {
		r, err := core.Minimize(problem, core.Functions{Residuals: residuals}, core.Options{GlobalSearch: global, MaxEvaluations: 400})
		journalMust(t, err)
		want := make(vec, problem.Residuals)
		residuals(r.X, want)
		if !r.Status.Success() || !slices.Equal(r.Residuals, want) || (distanceFrom(2, 7)(r.X) < 1e-4) != global {
			t.Errorf("global %v: %v at %v with the residuals %v", global, r.Status, r.X, r.Residuals)
		}
		if global {
			wantJacobianOf(t, residuals, r, 1e-3)
			if len(r.Solutions) < 2 || !slices.Equal(r.Solutions[0].Residuals, want) {
				t.Errorf("the solutions are %v", r.Solutions)
			}
		}
	}
}

// wantJacobianOf compares a fit's Jacobian with differences at the point returned.
func wantJacobianOf(t *testing.T, residuals func(x, r []float64), r core.Result, tolerance float64) {
	t.Helper()
	n, m := len(r.X), len(r.Residuals)
	if len(r.Fit.Jacobian) != m*n {
		t.Fatalf("the fit is %+v", r.Fit)
	}
	const step = 1e-7
	for i := range n {
		x, here, there := slices.Clone(r.X), make(vec, m), make(vec, m)
		residuals(x, here)
		x[i] += step
		residuals(x, there)
		for j := range m {
			if got, want := r.Fit.Jacobian[j*n+i], (there[j]-here[j])/step; !(math.Abs(got-want) <= tolerance*(1+math.Abs(want))) {
				t.Errorf("residual %d has the slope %g in variable %d; want %g", j, got, i, want)
			}
		}
	}
}

// The yes/no constraint allows x[0] > 0.5 only in a window of x[1], far from the start, that opens as x[0] grows.
func TestADetourFindsANarrowWindow(t *testing.T) {
	const runs = 10
	defer delete(device.Off, device.Restarts)
	device.Off[device.Restarts] = true
	box, passed := behindARefusal(), 0
	box.c = func(x vec) vec {
		if x[0] > 0.5 && math.Abs(x[1]-0.8) > 0.25*(x[0]-0.8) {
			return vec{1}
		}
		return vec{0}
	}
	for seed := range runs {
		if box.minimize(t, globally(800, seed)).F < 0.1 {
			passed++
		}
	}
	if passed < runs-1 {
		t.Errorf("%d of %d runs got through", passed, runs)
	}
}
