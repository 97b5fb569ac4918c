package core_test

import (
	"math"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"fdfs/core"
)

// dying fails for good from a given call on.
func dying(f func(vec) float64, from int) func(vec) float64 {
	calls := 0
	return func(x vec) float64 {
		calls++
		if calls >= from {
			return failed
		}
		return f(x)
	}
}

func TestSimulatorThatDiesIsNoSuccessAndItsLostPointsAreTriedAgain(t *testing.T) {
	healthy := blackBox{x0: vec{-1.2, -1.2}, f: bananaValley}.minimize(t, core.Options{})
	each(t, []int{2, 5, 21, healthy.Evaluations / 2, healthy.Evaluations - 5}, func(t *testing.T, from int) {
		options := core.Options{Journal: filepath.Join(t.TempDir(), "run.csv")}
		run := func(f func(vec) float64) (core.Result, int) {
			calls := 0
			counted := func(x vec) float64 {
				calls++
				return f(x)
			}
			result, err := core.Minimize(core.Problem{X0: vec{-1.2, -1.2}}, core.Functions{Objective: counted}, options)
			if err != nil {
				t.Fatal(err)
			}
			return result, calls
		}
		for _, from := range []int{from, 1} {
			if dead, calls := run(dying(bananaValley, from)); dead.Status != core.Stalled || !strings.Contains(dead.Message, "stopped giving values") || calls > from+200 {
				t.Fatalf("%v after %d calls: %s", dead.Status, calls, dead.Message)
			}
		}
		if resumed, calls := run(bananaValley); !slices.Equal(resumed.X, healthy.X) || calls != healthy.Evaluations-from+1 {
			t.Errorf("resumed with %d calls to %v; a healthy run needs %d to %v", calls, resumed.X, healthy.Evaluations, healthy.X)
		}
		if again, calls := run(bananaValley); again.Status != core.Converged || calls != 0 {
			t.Errorf("a fourth run ended as %v after %d calls", again.Status, calls)
		}
	})
}

func TestOptimumOnTheEdgeOfAFailingRegionSucceeds(t *testing.T) {
	for name, known := range map[string]struct {
		x0    vec
		fails func(vec) bool
		f     float64
	}{
		"along an axis": {vec{3, 3, 3}, func(x vec) bool { return x[0] < 1 }, 1},
		"oblique":       {vec{3, 1, 2}, func(x vec) bool { return coordinateSum(x) < 3 }, 3},
		"two edges":     {vec{3, 4, 2}, func(x vec) bool { return x[0] < 1 || x[1] < 2 }, 5},
		"curved":        {vec{3, 4.5}, func(x vec) bool { return distanceFrom(3, 4)(x) > 4 }, 9},
	} {
		t.Run(name, func(t *testing.T) {
			box := blackBox{x0: known.x0, f: distanceFrom()}.failing(core.Objective, failed, known.fails)
			box.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(2e-3, known.f).wantMessageNaming("edge")
		})
	}
}

func TestCornerOfManyEdgesIsClaimedOnlyAtTheOptimum(t *testing.T) {
	for seed := range 4 {
		fails := func(x vec) bool {
			for i := range x {
				if x[i]+0.7*x[(i+1)%len(x)] < 1.7 {
					return true
				}
			}
			return false
		}
		r := blackBox{x0: vec{3, 5, 2, 4, 6}, f: distanceFrom()}.failing(core.Objective, failed, fails).minimize(t, core.Options{Seed: seed, MaxEvaluations: 1000})
		if r.Status.Success() && r.F > 5.05 {
			t.Errorf("seed %d: %v at f %g; the least is 5", seed, r.Status, r.F)
		}
	}
}

func TestConstantObjectiveSucceedsAndSaysSo(t *testing.T) {
	r := blackBox{x0: vec{1, 2}, f: func(vec) float64 { return 7 }}.minimize(t, core.Options{})
	r.wantStatus(core.Converged).wantMessageNaming("never changed")
	if r.Evaluations > 40 {
		t.Errorf("%d evaluations", r.Evaluations)
	}
}

func TestRegionWithoutInterior(t *testing.T) {
	withAndWithoutModels(t, func(t *testing.T, options core.Options) {
		blackBox{
			x0: vec{3, 0, 0}, lower: vec{-unlimited, -unlimited, 0}, linear: []core.Linear{linearRow(atMost(0), 0, 0, 1)},
			f: func(x vec) float64 { return -x[0] - x[1] }, c: func(x vec) vec { return squaredRadius(x[:2]) }, limits: []core.Limits{atMost(9)},
		}.minimize(t, options).wantStatus(core.Converged).wantF(1e-6, -math.Sqrt(18))
	})
}

func TestWrongJacobianIsReplacedAndNamed(t *testing.T) {
	each(t, []vec{{2, 4}, {-2, -2}, {2, 1.8}, {0, 0}}, func(t *testing.T, factors vec) {
		withAndWithoutModels(t, func(t *testing.T, options core.Options) {
			for _, options.CheapConstraints = range []bool{true, false} {
				blackBox{
					x0: vec{3, 0}, f: func(x vec) float64 { return -x[0] - x[1] }, c: squaredRadius, limits: []core.Limits{atMost(9)},
					jacobian: func(x vec) vec { return vec{factors[0] * x[0], factors[1] * x[1]} },
				}.minimize(t, options).wantStatus(core.Converged).wantF(1e-6, -math.Sqrt(18)).wantMessageNaming("Jacobian")
			}
		})
	})
}

func TestFlatViolationIsLeftByALongerMove(t *testing.T) {
	each(t, vec{4, 30, -12}, func(t *testing.T, edge float64) {
		excess := func(x vec) float64 { return math.Copysign(1, edge) * (edge - x[2]) }
		for _, c := range []func(vec) float64{
			func(x vec) float64 { return min(excess(x), 0.5) },
			func(x vec) float64 { return math.Copysign(1, excess(x)) },
		} {
			r := under(vec{1, 1, 1, 1, 1}, distanceFrom(), func(x vec) vec { return vec{c(x)} }).minimize(t, core.Options{})
			first := slices.IndexFunc(r.visits, func(v *visit) bool { return v.c[0] <= 0 })
			if r.wantF(1e-2, edge*edge); r.Violation > 1e-8 || first > 120 {
				t.Errorf("%v with a violation of %g, first feasible at %d", r.Status, r.Violation, first)
			}
		}
	})
}

func TestStepsAimInsideTheConstraints(t *testing.T) {
	rowBox := blackBox{x0: vec{0.1, 0.2, 0.3}, f: distanceFrom(3, 4, 1), linear: []core.Linear{linearRow(atMost(1.1), 0.3, 0.7, 1.3)}}
	ball := inBall(0.1, 0.2, 0, -0.3)
	ball.f = distanceFrom(3, 4, 1, -2)
	for name, box := range map[string]blackBox{"ball": ball, "row": rowBox} {
		for _, parts := range []core.Parts{core.Objective, core.Objective | core.Constraints} {
			slight := 0
			refuses := func(x vec) bool {
				excess := squaredRadius(x)[0] - 1
				if box.c == nil {
					excess, _ = rowValue(box.linear[0], x)
					excess -= 1.1
				}
				if excess > 0 && excess < 1e-8 {
					slight++
				}
				return excess > 0
			}
			r := box.failing(parts, failed, refuses).minimize(t, core.Options{}).wantStatus(core.Converged)
			if slight > 4 {
				t.Errorf("%s: %d refusals in %d evaluations were for less than the tolerance", name, slight, r.Evaluations)
			}
		}
	}
}

func TestStepAcrossAnEqualityIsNeverTheResult(t *testing.T) {
	box := blackBox{x0: vec{1, 0}, f: distanceFrom(3, 3), linear: []core.Linear{linearRow(exactly(1e-3), 1e-3, 1e-3)}}
	if r := box.minimize(t, core.Options{}).wantConvergedTo(0.5, 0.5); r.Violation > 1e-17 {
		t.Errorf("the result violates the equality by %g", r.Violation)
	}
}
