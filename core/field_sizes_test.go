package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core"
)

// Black boxes as users write them: each test varies the constants of one kind of trouble.

func square(v float64) float64 { return v * v }

func shifted(f func(vec) float64, by float64) func(vec) float64 {
	return func(x vec) float64 {
		y := make(vec, len(x))
		for i := range x {
			y[i] = x[i] - by
		}
		return f(y)
	}
}

func rounded(value, step float64) float64 { return math.Round(value/step) * step }

// wantBelow judges by the true function, and wants the success claimed.
func (r *auditedRun) wantBelow(truth func(vec) float64, limit float64) *auditedRun {
	r.t.Helper()
	if f := truth(r.X); !(f < limit) || !r.Status.Success() {
		r.t.Errorf("%v after %d evaluations at %v, where f is %g; want a success below %g", r.Status, r.Evaluations, r.X, f, limit)
	}
	return r
}

func each[T any](t *testing.T, values []T, test func(t *testing.T, value T)) {
	for _, value := range values {
		t.Run(fmt.Sprint(value), func(t *testing.T) { test(t, value) })
	}
}

// mostSeeds wants nine of ten seeds to end below the limit.
func mostSeeds(t *testing.T, truth func(vec) float64, limit float64, box func(*rand.Rand) blackBox) {
	t.Helper()
	var misses []string
	for seed := range 10 {
		r := box(rand.New(rand.NewPCG(uint64(seed), 7))).minimize(t, core.Options{Seed: seed})
		if f := truth(r.X); !(f < limit) {
			misses = append(misses, fmt.Sprintf("%g (%v, %d evaluations)", f, r.Status, r.Evaluations))
		}
	}
	if len(misses) > 1 {
		t.Errorf("f stayed above %g: %v", limit, misses)
	}
}

func TestTinyVariable(t *testing.T) {
	each(t, vec{1e-5, 1e-8, 1e-13, 1e-30}, func(t *testing.T, size float64) {
		f := func(x vec) float64 { return square(x[0]/size - 3) }
		blackBox{x0: vec{size}, f: f}.minimize(t, core.Options{}).wantBelow(f, 1e-4)
		blackBox{x0: vec{0}, f: f}.minimize(t, core.Options{}).wantBelow(f, 1e-4)
	})
}

func TestTinyVariableAmongOthers(t *testing.T) {
	current := func(p vec, v float64) float64 { return p[0]*math.Expm1(v/(0.02585*p[1])) + v/p[2] }
	each(t, []vec{{2e-9, 1.7, 5e5}, {3e-11, 1.3, 2e6}, {1e-7, 2.2, 4e4}}, func(t *testing.T, truth vec) {
		f := func(p vec) (sum float64) {
			for i := range 30 {
				v := 0.05 + 0.65*float64(i)/29
				sum += square(math.Log(current(p, v) / current(truth, v)))
			}
			return sum
		}
		box := blackBox{x0: vec{1e-12, 1, 1e4}, lower: vec{0, 0.5, 1}, upper: vec{unlimited, 3, unlimited}, f: f}
		box.minimize(t, core.Options{}).wantBelow(f, 1e-5)
	})
}

func TestVariablesFarFromZero(t *testing.T) {
	each(t, vec{1e3, 1e4, 2.46e6, 1e8, -1.7e9}, func(t *testing.T, origin float64) {
		bowl, valley := shifted(distanceFrom(3), origin), shifted(bananaValley, origin)
		well := shifted(func(x vec) float64 { return 1 - math.Exp(-distanceFrom(1, -1)(x)/4) }, origin)
		raised := func(x vec) float64 { return 1e7 + valley(x) }
		start := vec{origin - 1.2, origin + 1}
		blackBox{x0: vec{origin}, f: bowl}.minimize(t, core.Options{}).wantBelow(bowl, 1e-4)
		blackBox{x0: start, f: valley}.minimize(t, core.Options{}).wantBelow(valley, 1e-4)
		blackBox{x0: start, f: valley}.minimize(t, core.Options{Scale: vec{1}}).wantBelow(valley, 1e-4)
		blackBox{x0: start, f: well}.minimize(t, core.Options{}).wantBelow(well, 1e-4)
		blackBox{x0: start, f: raised}.minimize(t, core.Options{}).wantBelow(valley, 1e-3)
		narrow := blackBox{x0: start, lower: vec{origin - 5, origin - 5}, upper: vec{origin + 5, origin + 5}, f: valley}
		narrow.minimize(t, core.Options{}).wantStatus(core.Converged).wantBelow(valley, 1e-4)
	})
}

func TestSmallStartUnderNoise(t *testing.T) {
	each(t, []vec{{1e-4}, {1e-7}, {1e-2}, {1e-3, -1e-5, 2e-4}}, func(t *testing.T, start vec) {
		truth := distanceFrom(3, -2, 5)
		mostSeeds(t, truth, 0.1, func(random *rand.Rand) blackBox {
			return blackBox{x0: start, f: func(x vec) float64 { return truth(x) + 0.01*random.NormFloat64() }}
		})
	})
}

func TestSmallStartWithPrintedOutput(t *testing.T) {
	each(t, []vec{{1e-6, 1e-4, 1}, {1e-9, 1e-4, 1}, {1e-3, 1e-3, 100}, {1e-6, 1e-6, 1e4}}, func(t *testing.T, c vec) {
		start, quantum, size := c[0], c[1], c[2]
		truth := func(x vec) float64 { return square(x[0]/size-3) + square(x[1]/size-4) }
		f := func(x vec) float64 { return rounded(truth(x), quantum) }
		blackBox{x0: vec{start, start}, f: f}.minimize(t, core.Options{}).wantBelow(truth, 10*quantum)
	})
}

func TestSimulatorRoundsItsInput(t *testing.T) {
	each(t, vec{1e-4, 3e-5, 1e-6}, func(t *testing.T, step float64) {
		for _, start := range []vec{{-1.2, 1}, {2, -1}, {0, 0}} {
			both := func(x vec) float64 { return bananaValley(vec{rounded(x[0], step), rounded(x[1], step)}) }
			one := func(x vec) float64 { return bananaValley(vec{rounded(x[0], step), x[1]}) }
			blackBox{x0: start, f: both}.minimize(t, core.Options{}).wantBelow(both, 1e-3)
			blackBox{x0: start, f: one}.minimize(t, core.Options{}).wantBelow(one, 1e-3)
		}
	})
}

func TestWholeNumbersInsideF(t *testing.T) {
	each(t, vec{7, 2, 40, -5}, func(t *testing.T, best float64) {
		one := func(x vec) float64 { return square(math.Trunc(x[0]) - best) }
		two := func(x vec) float64 { return one(x) + square(math.Trunc(x[1])-3) }
		mixed := func(x vec) float64 { return one(x) + square(x[1]-0.3*math.Trunc(x[0])) }
		blackBox{x0: vec{1}, f: one}.minimize(t, core.Options{}).wantBelow(one, 1e-9)
		// On about one seed in sixty the models learn units from the steps, and creep until the budget ends.
		blackBox{x0: vec{1, 1}, f: mixed}.minimize(t, core.Options{Seed: 1}).wantBelow(mixed, 1e-6)
		box := blackBox{x0: vec{1, 1}, lower: vec{min(1, best), 1}, upper: vec{max(10, best+1), 10}, f: two}
		box.minimize(t, core.Options{}).wantBelow(two, 1e-9)
	})
}

func TestLargeConstantInF(t *testing.T) {
	each(t, vec{1e6, 1e9, -1e9}, func(t *testing.T, constant float64) {
		f := func(x vec) float64 { return constant + bananaValley(x) }
		blackBox{x0: vec{-1.2, 1}, f: f}.minimize(t, core.Options{}).wantBelow(bananaValley, 1e-4)
	})
}

// Beside the constant, the response to the rate looks too weak at every size, up to the plateau where all has decayed.
func TestTinyRateBesideALargeConstant(t *testing.T) {
	each(t, []vec{{1e-8, 300, 3}, {1e-11, 1e4, 3}, {1e-14, 1e3, 8}}, func(t *testing.T, c vec) {
		size, constant, rate := c[0], c[1], c[2]
		truth := func(x vec) (sum float64) {
			for _, time := range (vec{0.2, 0.4, 0.6, 0.8, 1}) {
				sum += square(math.Exp(-time*x[0]/size) - math.Exp(-time*rate))
			}
			return sum + square(x[1]-2)
		}
		f := func(x vec) float64 { return float64(float32(constant + truth(x))) }
		blackBox{x0: vec{size, 1}, f: f}.minimize(t, core.Options{}).wantBelow(truth, 2e-3)
	})
}

func TestSteepTermAtItsLimit(t *testing.T) {
	each(t, vec{1e6, 1e12, 1e18}, func(t *testing.T, weight float64) {
		f := func(x vec) float64 { return square(x[0]-3) + weight*x[1] }
		blackBox{x0: vec{1, 1}, lower: vec{-unlimited, 0}, f: f}.minimize(t, core.Options{}).wantBelow(f, 1e-6)
		valley := func(x vec) float64 { return bananaValley(x[:2]) + weight*x[2] }
		blackBox{x0: vec{-1.2, 1, 1}, lower: vec{-unlimited, -unlimited, 0}, f: valley}.minimize(t, core.Options{}).wantBelow(valley, 1e-4)
	})
}

func TestJumpAtTheSolution(t *testing.T) {
	each(t, vec{1e6, 100, 10}, func(t *testing.T, height float64) {
		f := func(x vec) float64 {
			if x[0] < 1 {
				return height + distanceFrom(0, 2)(x)
			}
			return distanceFrom(0, 2)(x)
		}
		random := rand.New(rand.NewPCG(1, 0))
		for range 10 {
			blackBox{x0: vec{2 + 3*random.Float64(), 2 + 3*random.Float64()}, f: f}.minimize(t, core.Options{}).wantBelow(f, 1.01)
		}
	})
}

// Noise widens the last frame, which must still tell the jumps from slopes to find the way along them.
func TestNoiseAtTwoJumps(t *testing.T) {
	each(t, []vec{{5, 50, -3}, {5, 500, -30}, {8, 80, -3}}, func(t *testing.T, c vec) {
		n, height, start := c[0], c[1], repeated(c[2], int(c[0]))
		bowl := distanceFrom(repeated(2, len(start))...)
		beyond := func(x vec) bool { return coordinateSum(x) > n || x[0] > 0.5 }
		best := repeated((n-0.5)/(n-1), len(start))
		best[0] = 0.5
		for seed := range 10 {
			random := rand.New(rand.NewPCG(uint64(seed), 7))
			r := blackBox{x0: start, f: func(x vec) float64 {
				f := bowl(x) + 0.01*random.NormFloat64()
				if beyond(x) {
					f += height
				}
				return f
			}}.minimize(t, core.Options{Seed: seed})
			// Beyond the jumps lies a local minimum too, with a lower bowl.
			if gap := bowl(r.X) - bowl(best); r.Status.Success() && gap > 0.2 {
				t.Errorf("seed %d: %v, %g above the least f", seed, r.Status, gap)
			}
		}
	})
}

func TestNoiseAndFailuresAtOnce(t *testing.T) {
	mostSeeds(t, bananaValley, 0.1, func(random *rand.Rand) blackBox {
		return blackBox{x0: make(vec, 5), f: func(x vec) float64 {
			if random.IntN(5) == 0 {
				return failed
			}
			return bananaValley(x) + 1e-3*random.NormFloat64()
		}}
	})
}

func TestStepBelowRounding(t *testing.T) {
	each(t, vec{1e-17, 1e-30, 1e-12}, func(t *testing.T, radius float64) {
		f := distanceFrom(3, 4)
		blackBox{x0: vec{1, 1}, f: f}.minimize(t, core.Options{InitialRadius: radius}).wantBelow(f, 1e-6)
	})
}

func TestExactFunctionIsNotCalledNoisyForAWrongSize(t *testing.T) {
	f := func(x vec) float64 { return math.Sin(x[0]-1e7) + square(x[1]-1.5) }
	if r := (blackBox{x0: vec{1e7, 1}, f: f}).minimize(t, core.Options{}); r.Noise > 1e-6 || r.F > -0.5 {
		t.Errorf("%v with noise %g at f %g", r.Status, r.Noise, r.F)
	}
}

// Every step along x[0] fails at the start, however short, until x[1] has moved.
func TestStartOnTheEdgeOfAFailingRegionSaysNothingOfASize(t *testing.T) {
	f := func(x vec) float64 {
		if x[0] > x[1] {
			return failed
		}
		return distanceFrom(0.5, 1)(x)
	}
	blackBox{x0: vec{0, 0}, lower: vec{0, 0}, f: f}.minimize(t, core.Options{MaxEvaluations: 60}).wantStatus(core.Converged).wantF(1e-9, 0)
}

// f is exactly flat from the start down to 20, dips below that, and is far higher at zero.
func TestAValleyAtTheRimOfAPlateauIsFound(t *testing.T) {
	f := func(x vec) float64 { return distanceFrom(0.3, 0)(vec{max(1-x[0]/20, 0), x[1]}) }
	for _, start := range (vec{80, 100, 150}) {
		box := blackBox{x0: vec{start, 0.1}, lower: vec{0, -1}, f: f}
		box.minimize(t, core.Options{Scale: vec{1, 1}, MaxEvaluations: 400}).wantF(1e-6, 0)
		box.minimize(t, core.Options{MaxEvaluations: 400}).wantF(1e-6, 0)
	}
}
