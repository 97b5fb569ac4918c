package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core"
	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
)

// skewValley is a bowl around (1, ..., 1) whose axes are turned and differ by a factor of 1000 in
// length. It is no quadratic at any scale.
func skewValley(n int) func(vec) float64 {
	var axes dense.Basis
	for random := rand.New(rand.NewPCG(7, 0)); axes.Len() < n; {
		axes.Add(dense.Gaussian(random, n), 0)
	}
	return func(x vec) (sum float64) {
		for k, axis := range axes.Q {
			z := (floats.Dot(axis, x) - floats.Sum(axis)) * math.Pow(1000, float64(k)/float64(n-1))
			sum += z * z * (1 + 0.1*math.Sin(3*math.Log(math.Abs(z)+1e-300)))
		}
		return sum
	}
}

func TestValleyOffTheAxes(t *testing.T) {
	valley := blackBox{x0: make(vec, 6), f: skewValley(6)}
	inside := valley
	inside.c, inside.limits, inside.lower = squaredRadius, []core.Limits{atMost(7)}, slices.Repeat(vec{-0.5}, 6)
	for name, run := range map[string]struct {
		box   blackBox
		scale vec
	}{"free": {valley, nil}, "constrained": {inside, nil}, "with x_scale": {valley, vec{2}}} {
		t.Run(name, func(t *testing.T) {
			run.box.minimize(t, core.Options{MaxEvaluations: 900, Scale: run.scale}).wantStatus(core.Converged).wantF(1e-7, 0)
		})
	}
}

// The models take up to 3n points to shrink to the final size, and its frame takes 2n.
func TestRunEndsSoonAfterArriving(t *testing.T) {
	for _, n := range []int{3, 10, 25} {
		r := blackBox{x0: make(vec, n), f: distanceFrom(slices.Repeat(vec{1}, n)...)}.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(1e-10, 0)
		arrival := slices.IndexFunc(r.visits, func(v *visit) bool { return v.f <= max(2*r.F, 1e-12) })
		if r.Evaluations-arrival > 5*n+5 || n == 10 && r.Evaluations > 70 {
			t.Errorf("a sphere in %d variables was solved at evaluation %d of %d", n, arrival, r.Evaluations)
		}
	}
}

func TestSmoothValleyIsNotHandedToTheNonsmoothSearch(t *testing.T) {
	for _, n := range []int{2, 10} {
		box := blackBox{x0: slices.Repeat(vec{-1}, n), f: bananaValley, progress: func(record core.Iteration, _ core.Point) bool {
			if record.Kind == core.StepKink {
				t.Errorf("with %d variables, the nonsmooth search had a turn at evaluation %d", n, record.Evaluations)
			}
			return false
		}}
		box.minimize(t, core.Options{}).wantStatus(core.Converged).wantF(1e-9, 0)
	}
}

func TestResidualsAreWorthFarMoreThanTheirSum(t *testing.T) {
	each(t, []int{12, 3000}, func(t *testing.T, count int) {
		residuals := func(x, r vec) {
			for i := range r {
				time := 4 * float64(i) / float64(count)
				r[i] = x[0]*math.Exp(-x[1]*time) + x[2]*math.Exp(-x[3]*time) - 2*math.Exp(-time/2) - math.Exp(-3*time)
			}
		}
		options, x0 := core.Options{Target: new(1e-12)}, vec{1, 1, 1, 2}
		fit, err := core.Minimize(core.Problem{X0: x0, Residuals: count}, core.Functions{Residuals: residuals}, options)
		sum := blackBox{x0: x0, f: func(x vec) float64 {
			r := make(vec, count)
			residuals(x, r)
			return floats.Dot(r, r)
		}}.minimize(t, options)
		if err != nil || fit.Status != core.TargetReached || 3*fit.Evaluations > sum.Evaluations {
			t.Errorf("%v after %d evaluations, where their sum takes %d: %v", fit.Status, fit.Evaluations, sum.Evaluations, err)
		}
	})
}

// wantAQuarterSaved compares the evaluations from so many starts with and without a device.
func wantAQuarterSaved(t *testing.T, part device.Device, starts int, evaluations func(start float64) int) {
	t.Helper()
	defer delete(device.Off, part)
	spent := map[bool]int{}
	for _, off := range []bool{false, true} {
		device.Off[part] = off
		for start := range starts {
			spent[off] += evaluations(float64(start))
		}
	}
	if 4*spent[false] > 3*spent[true] {
		t.Errorf("%d evaluations, and %d without %s", spent[false], spent[true], part)
	}
}

func TestBendsShortenTheWayThroughACurvedValley(t *testing.T) {
	f := func(x vec) float64 {
		return 1e4*math.Pow(x[1]-x[0]*x[0], 2) + math.Pow(x[0]-1, 2) + math.Pow(x[2]-x[1], 2)
	}
	wantAQuarterSaved(t, device.Bends, 6, func(start float64) int {
		box := blackBox{x0: vec{-1 - 0.2*start, 1, 1}, f: f}
		return box.minimize(t, core.Options{MaxEvaluations: 3000}).wantF(1e-6, 0).Evaluations
	})
}

// A cantilever's weight and sag are products of powers of its sections' widths and heights.
func TestLogarithmsShortenTheWayAmongPowers(t *testing.T) {
	wantAQuarterSaved(t, device.Ratios, 5, func(start float64) int {
		box := blackBox{
			x0: repeated(3+start, 6), lower: repeated(0.01, 6), upper: repeated(100, 6), limits: []core.Limits{atMost(1)}, combined: true,
			f: func(x vec) float64 { return x[0]*x[1] + x[2]*x[3] + x[4]*x[5] + 0.01*(x[1]/x[0]+x[3]/x[2]+x[5]/x[4]) },
			c: func(x vec) vec {
				return vec{19/(x[0]*math.Pow(x[1], 3)) + 7/(x[2]*math.Pow(x[3], 3)) + 1/(x[4]*math.Pow(x[5], 3))}
			},
		}
		return box.minimize(t, core.Options{MaxEvaluations: 3000}).wantStatus(core.Converged).Evaluations
	})
}
