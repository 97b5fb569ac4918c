package core_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core"
)

// overSeeds gives each run its own generator for the function.
func overSeeds(count int, run func(seed int, random *rand.Rand)) {
	for seed := range count {
		run(seed, rand.New(rand.NewPCG(uint64(seed), 11)))
	}
}

// wantEstimate asks that the estimate be within six standard errors of the truth.
func wantEstimate(t *testing.T, r core.Result, truth float64) {
	t.Helper()
	if !(math.Abs(r.FEstimate-truth) <= 6*r.FStdErr+1e-9) {
		t.Errorf("the estimate is %g ± %g for %g: %s", r.FEstimate, r.FStdErr, truth, describe(r))
	}
}

func TestUndeclaredHeavyNoiseEndsInNoClaimFarUpAValley(t *testing.T) {
	each(t, vec{0.1, 0.03, 0.5}, func(t *testing.T, level float64) {
		overSeeds(10, func(seed int, random *rand.Rand) {
			box := blackBox{x0: vec{-1.2, 1}, lower: repeated(-5, 2), upper: repeated(5, 2), f: withNoise(bananaValley, level, seed)}
			if r := box.minimize(t, core.Options{Seed: seed}); r.Status.Success() && bananaValley(r.X) > max(3*level, 0.2) {
				t.Errorf("f is truly %g: %s", bananaValley(r.X), describe(r.Result))
			}
		})
	})
}

func TestARandomFunctionOnAGrid(t *testing.T) {
	overSeeds(10, func(seed int, _ *rand.Rand) {
		best := vec{3 + float64(seed%3), 7}
		f := func(x vec) float64 { return square(distanceFrom(best...)(x)) }
		r := blackBox{x0: vec{0, 0}, f: withNoise(f, 0.01, seed)}.averaged(t, core.Options{MaxEvaluations: 300, Integrality: []bool{true}, Seed: seed})
		wantEstimate(t, r.wantX(0, best...).Result, 0)
		if math.Abs(r.FEstimate) > 1 {
			t.Errorf("the estimate is %g", r.FEstimate)
		}
	})
}

func TestRandomWholeNumbersAreRandom(t *testing.T) {
	overSeeds(60, func(seed int, random *rand.Rand) {
		f := func(x vec) float64 { return math.Round(distanceFrom(3, 7)(x)/10 + 0.3*random.NormFloat64()) }
		r := blackBox{x0: vec{0, 0}, lower: vec{0, 0}, upper: vec{10, 10}, f: f}.averaged(t, core.Options{MaxEvaluations: 600, Seed: seed})
		if distanceFrom(3, 7)(r.X) > 2 || !(r.FStdErr > 0) {
			t.Errorf("seed %d, with a standard error of %g: %s", seed, r.FStdErr, describe(r.Result))
		}
	})
}

func TestARandomFunctionInANarrowValley(t *testing.T) {
	each(t, vec{1e6, 1e4}, func(t *testing.T, weight float64) {
		f := func(x vec) float64 { return square(x[0]-1) + weight*square(x[1]-x[2]) + square(x[2]-1) }
		overSeeds(10, func(seed int, _ *rand.Rand) {
			box := blackBox{x0: vec{3, 3, 2}, f: withNoise(f, 0.01, seed), c: squaredRadius, limits: []core.Limits{atMost(3)}}
			r := box.averaged(t, core.Options{MaxEvaluations: 300, Seed: seed})
			if f(r.X) > 0.1 {
				t.Errorf("seed %d: f is truly %g: %s", seed, f(r.X), describe(r.Result))
			}
			wantEstimate(t, r.Result, f(r.X))
		})
	})
}

func TestNoiseThatGrowsWithF(t *testing.T) {
	overSeeds(20, func(seed int, random *rand.Rand) {
		bowl := distanceFrom(1, 1)
		f := func(x vec) float64 { return bowl(x) * (1 + 100*random.Float64()*float64(random.IntN(2))) }
		r := blackBox{x0: vec{0, 0}, f: f}.averaged(t, core.Options{Seed: seed})
		if bowl(r.X) > 0.5 || r.Status.Success() && bowl(r.X) > 0.2 || r.FEstimate < -3*r.FStdErr || math.Abs(r.FEstimate) > 50 {
			t.Errorf("seed %d: the bowl is at %g, with an estimate of %g ± %g: %s", seed, bowl(r.X), r.FEstimate, r.FStdErr, describe(r.Result))
		}
	})
}

func TestHeavyTails(t *testing.T) {
	overSeeds(20, func(seed int, random *rand.Rand) {
		// Student's t, with three degrees of freedom.
		f := func(x vec) float64 {
			return skewBowl(x) + 0.1*random.NormFloat64()/math.Sqrt(distanceFrom()(vec{random.NormFloat64(), random.NormFloat64(), random.NormFloat64()})/3)
		}
		r := blackBox{x0: vec{-0.5, -0.5}, f: f}.averaged(t, core.Options{MaxEvaluations: 400, Seed: seed})
		if skewBowl(r.X) > 3.15 {
			t.Errorf("seed %d: f is truly %g: %s", seed, skewBowl(r.X), describe(r.Result))
		}
		wantEstimate(t, r.Result, skewBowl(r.X))
	})
}

func TestARandomFitInANarrowValley(t *testing.T) {
	const count, fresh = 30, 0.3
	rate := func(p vec, temperature float64) float64 { return p[0] * math.Exp(-p[1]/temperature) }
	// About one run in five is still on its way when this small budget ends. It must then claim nothing.
	const mostLate = 2
	truth, temperatures, late := vec{1e9, 6000}, spaced(302, 400, count), 0
	overSeeds(10, func(seed int, random *rand.Rand) {
		errors, level := make(vec, count), 0.02*(rate(truth, 400)-rate(truth, 302))/3
		for j := range errors {
			errors[j] = random.NormFloat64()
		}
		steady := func(x, r vec) {
			for j, misfit := range misfits(rate, truth, temperatures)(x) {
				r[j] = misfit/level - errors[j]
			}
		}
		problem := core.Problem{X0: vec{1.1e9, 5400 + 1200*float64(seed%2)}, Residuals: count}
		exact, err := core.Minimize(problem, core.Functions{Residuals: steady}, core.Options{})
		journalMust(t, err)
		r, err := core.Minimize(problem, core.Functions{Residuals: func(x, r vec) {
			steady(x, r)
			for j := range r {
				r[j] += fresh * random.NormFloat64()
			}
		}}, core.Options{Stochastic: true, MaxEvaluations: 300, Seed: seed})
		journalMust(t, err)
		steady(r.X, r.Residuals)
		// The noise in f is about 5 along the valley, and may hide three times that.
		chiSquare := distanceFrom()(r.Residuals)
		far := chiSquare > exact.F+15
		if far {
			late++
		}
		if far && (r.Status.Success() || late > mostLate) {
			t.Errorf("seed %d: chi-square is %g, and at best %g: %s", seed, chiSquare, exact.F, describe(r))
		}
	})
}
