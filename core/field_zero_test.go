package core_test

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core"
)

// rateAndLevel is least, at zero, where a rate in [0, 1] is best and a level is 2. It follows the rate's logarithm.
func rateAndLevel(best float64) blackBox {
	return blackBox{x0: vec{0, 1}, lower: vec{0, -unlimited}, upper: vec{1, unlimited}, f: func(x vec) float64 {
		u, v := math.Log1p(x[0]/best)-math.Ln2, x[1]-2
		return square(u+v) + 4*square(u-v)
	}}
}

func TestATinyRateUnderNoise(t *testing.T) {
	const level = 0.02
	for name, options := range map[string]core.Options{
		"stochastic": {Stochastic: true, MaxEvaluations: 600},
		"declared":   {Noise: level},
		"undeclared": {},
	} {
		t.Run(name, func(t *testing.T) {
			claims := 0
			overSeeds(8, func(seed int, _ *rand.Rand) {
				box := rateAndLevel(math.Pow(10, -4-float64(seed%4)))
				exact := box.f
				box.f, options.Seed = withNoise(func(x vec) float64 { return 20 + exact(x) }, level, seed), seed
				if r := box.minimize(t, options); r.Status.Success() {
					claims++
					if exact(r.X) > 10*level {
						t.Errorf("the gap is %g: %s", exact(r.X), describe(r.Result))
					}
				}
			})
			if claims < 6 {
				t.Errorf("only %d runs succeeded", claims)
			}
		})
	}
}

func TestACheapConstraintBesideATinyVariable(t *testing.T) {
	each(t, vec{1e-4, 1e-6, 1e-8}, func(t *testing.T, best float64) {
		decades := func(x vec) float64 { return math.Log10(x[0] / best) }
		blackBox{
			x0: vec{1, 3}, lower: vec{best / 300, -unlimited}, upper: vec{2, unlimited}, limits: []core.Limits{exactly(0)},
			f: func(x vec) float64 { return 1 + square(decades(x)) + square(x[1]) },
			c: func(x vec) vec { return vec{decades(x) - x[1]} },
		}.minimize(t, core.Options{CheapConstraints: true}).wantStatus(core.Converged).wantF(1e-6, 1)
	})
}

func TestFramesAloneClaimNothingUpANoisyValley(t *testing.T) {
	const level = 1e-3
	valley := func(x vec) float64 { return 100*square(x[0]-x[1]) + 0.1*square(x[0]+x[1]) }
	overSeeds(5, func(seed int, _ *rand.Rand) {
		box := blackBox{x0: vec{1, 2}, f: withNoise(func(x vec) float64 { return 50 + valley(x) }, level, seed)}
		if r := box.minimize(t, core.Options{NoModelSearch: true, MaxEvaluations: 5000, Seed: seed}).wantStatus(core.NoiseFloor); valley(r.X) > 10*level {
			t.Errorf("the gap is %g: %s", valley(r.X), describe(r.Result))
		}
	})
}

func TestAnIsolatedFeasiblePointIsAMinimum(t *testing.T) {
	each(t, vec{0, 2, 5.3}, func(t *testing.T, start float64) {
		blackBox{
			x0: vec{start}, f: distanceFrom(1), limits: []core.Limits{atMost(0)}, c: func(x vec) vec { return vec{math.Abs(x[0] - 2)} },
		}.minimize(t, core.Options{}).wantConvergedTo(2)
	})
}
