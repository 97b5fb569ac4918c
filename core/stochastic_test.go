package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"fdfs/core"
)

// withNoise adds normal noise that is fresh at every call.
func withNoise(f func(vec) float64, level float64, seed int) func(vec) float64 {
	random := rand.New(rand.NewPCG(uint64(seed), 7))
	return func(x vec) float64 { return f(x) + level*random.NormFloat64() }
}

// skewBowl is no quadratic. Its minimum is 3, at x = 1.
func skewBowl(x vec) float64 {
	sum := math.Pow(coordinateSum(x)-float64(len(x)), 2)
	for _, value := range x {
		sum += math.Exp(value-1) - value
	}
	return 3 + sum
}

func (b blackBox) averaged(t *testing.T, options core.Options) *auditedRun {
	t.Helper()
	options.Stochastic = true
	b.combined, b.jacobian = false, nil
	return b.minimize(t, options)
}

func TestStochasticGetsBelowTheNoiseAndCoversTheTruth(t *testing.T) {
	const runs, level = 100, 0.1
	covered, claimed, gaps, errors := 0, 0, 0.0, 0.0
	for seed := range runs {
		box := blackBox{x0: repeated(-0.5, 2+seed%2), f: withNoise(skewBowl, level, seed)}
		r := box.averaged(t, core.Options{MaxEvaluations: 300, Seed: seed})
		truth := skewBowl(r.X)
		gaps, errors = gaps+truth-3, errors+r.FStdErr
		if math.Abs(r.FEstimate-truth) <= 1.96*r.FStdErr {
			covered++
		}
		if r.Status == core.NoiseFloor {
			claimed++
		}
	}
	t.Logf("covered %d, claimed %d, mean gap %.3g, mean standard error %.3g", covered, claimed, gaps/runs, errors/runs)
	if covered < 88 || claimed < 90 || gaps/runs > 0.05*level || errors/runs > 0.2*level {
		t.Fail()
	}
}

func TestRandomConstraintsHoldWithConfidence(t *testing.T) {
	const runs = 60
	met, claimed, gaps := 0, 0, 0.0
	for seed := range runs {
		box, c := inBall(0.2, 0.1), withNoise(distanceFrom(), 0.05, seed+runs)
		box.f, box.c = withNoise(coordinateSum, 0.05*float64(seed%2), seed), func(x vec) vec { return vec{c(x)} }
		r := box.averaged(t, core.Options{MaxEvaluations: 300, Seed: seed})
		gaps += coordinateSum(r.X) + math.Sqrt2
		if distanceFrom()(r.X) <= 1 {
			met++
		}
		if r.Status.Success() && strings.Contains(r.Message, "95% confidence") && r.Active[2] && math.Abs(r.Multipliers[2]-math.Sqrt2/2) < 0.2 {
			claimed++
		}
	}
	t.Logf("met %d, claimed %d, mean gap %.3g", met, claimed, gaps/runs)
	if met < 55 || claimed < 50 || gaps/runs > 0.03 {
		t.Fail()
	}
}

func TestStochasticMeetsExactConstraintsExactly(t *testing.T) {
	for _, limits := range []core.Limits{atMost(1), kept(atMost(1)), exactly(1)} {
		box := inBall(0.2, 0.1, 0.3)
		box.f, box.limits = withNoise(coordinateSum, 0.05, 1), []core.Limits{limits}
		box.linear = []core.Linear{linearRow(exactly(0), 1, -1, 0)}
		r := box.averaged(t, core.Options{MaxEvaluations: 400, BatchSize: 4}).wantStatus(core.NoiseFloor)
		if gap := coordinateSum(r.X) + math.Sqrt(3); gap > 0.005 {
			t.Errorf("with limits %v the gap is %g", limits, gap)
		}
	}
}

func TestStochasticTellsCloseBasinsApart(t *testing.T) {
	// The two lowest wells differ by less than the noise.
	right := 0
	for seed := range 20 {
		box := wellsInBox()
		box.f = withNoise(fourWells, 0.25, seed)
		r := box.averaged(t, globally(1500, seed))
		if fourWells(r.X) < lowestWell+0.03 && len(r.Solutions) > 0 && r.Solutions[0].F == r.F {
			right++
		}
	}
	if right < 15 {
		t.Errorf("%d of 20 runs ended in the lowest well", right)
	}
}

func TestStochasticOnAGrid(t *testing.T) {
	bowl := distanceFrom(4.2, 6.9, 2.5)
	box := blackBox{x0: vec{0, 0, 0}, f: withNoise(bowl, 0.5, 1)}
	// An error of 0.3 in the last variable costs a fifth of the noise.
	box.averaged(t, core.Options{MaxEvaluations: 500, Integrality: []bool{true, true, false}}).wantX(0.12, 4, 7, 2.5)
	box.f = withNoise(distanceFrom(4.1, 6.9, 2), 0.5, 1)
	box.averaged(t, core.Options{MaxEvaluations: 500, Integrality: []bool{true}}).wantX(0, 4, 7, 2)
}

func TestOnlyAnEstimateReachesTheTarget(t *testing.T) {
	box := blackBox{x0: vec{0, 0}, f: withNoise(skewBowl, 0.1, 1)}
	lucky, fair := 2.9, 3.1
	box.averaged(t, core.Options{MaxEvaluations: 300, Target: &lucky}).wantStatus(core.NoiseFloor)
	if r := box.averaged(t, core.Options{MaxEvaluations: 300, Target: &fair}).wantStatus(core.TargetReached); skewBowl(r.X) > fair {
		t.Errorf("f is truly %g", skewBowl(r.X))
	}
}

func TestStochasticOnAFunctionThatIsNotRandom(t *testing.T) {
	r := inBall(0.2, 0.1).averaged(t, core.Options{}).wantBallSolution()
	if r.Evaluations > 150 || r.FEstimate != r.F || r.FStdErr != 0 {
		t.Errorf("%d evaluations, and an estimate of %g ± %g", r.Evaluations, r.FEstimate, r.FStdErr)
	}
}

func TestStochasticClaimsNothingOnAFewValues(t *testing.T) {
	for budget := 1; budget < 40; budget += 3 {
		blackBox{x0: repeated(-2, 5), f: withNoise(skewBowl, 0.1, 1)}.averaged(t, core.Options{MaxEvaluations: budget}).wantStatus(core.OutOfEvaluations)
	}
}

func TestStochasticResumes(t *testing.T) {
	box := blackBox{x0: vec{0, 0}, f: withNoise(skewBowl, 0.1, 1)}
	if r := resumeWithMore(t, box, core.Options{Stochastic: true}, 150, 150, 400, 400); r.Status != core.NoiseFloor || skewBowl(r.X) > 3.02 {
		t.Errorf("%v, where f is truly %g", r.Status, skewBowl(r.X))
	}
}

func TestStochasticFitsRandomResiduals(t *testing.T) {
	decay := func(x, r []float64) {
		for j := range r {
			r[j] = x[0]*math.Exp(-x[1]*float64(j)) - 3*math.Exp(-0.4*float64(j)) - 0.1*math.Cos(float64(j*j))
		}
	}
	const count, level = 8, 0.02
	expected := func(x vec) float64 {
		r := make(vec, count)
		decay(x, r)
		return distanceFrom()(r) + count*level*level
	}
	problem := core.Problem{X0: vec{1, 1}, Lower: vec{0, 0}, Upper: vec{10, 3}, Residuals: count}
	exact, err := core.Minimize(problem, core.Functions{Residuals: decay}, core.Options{})
	journalMust(t, err)
	for seed := range 6 {
		random, draws := rand.New(rand.NewPCG(uint64(seed), 7)), map[string]vec{}
		residuals := func(x, r []float64) {
			decay(x, r)
			for j := range r {
				r[j] += level * random.NormFloat64()
			}
			draws[bitsOf(x...)] = slices.Clone(r)
		}
		options := core.Options{Stochastic: true, GlobalSearch: seed%2 == 1, MaxEvaluations: 500, Seed: seed}
		r, err := core.Minimize(problem, core.Functions{Residuals: residuals}, options)
		journalMust(t, err)
		// The noise in f is about 0.008.
		if r.Status != core.NoiseFloor || expected(r.X) > expected(exact.X)+1e-3 || math.Abs(r.FEstimate-expected(r.X)) > 4*r.FStdErr {
			t.Errorf("seed %d: %v at %v, with %g ± %g for %g", seed, r.Status, r.X, r.FEstimate, r.FStdErr, expected(r.X))
		}
		if !slices.Equal(r.Residuals, draws[bitsOf(r.X...)]) {
			t.Errorf("seed %d: the residuals %v are not those drawn at the point", seed, r.Residuals)
		}
		wantJacobianOf(t, decay, r, 0.2)
	}
}

func TestARandomFunctionMayBeHuge(t *testing.T) {
	const size = 1e21
	f := withNoise(skewBowl, 0.1, 1)
	r := blackBox{x0: vec{0, 0}, f: func(x vec) float64 { return size * f(x) }}.averaged(t, core.Options{MaxEvaluations: 300}).wantStatus(core.NoiseFloor)
	if skewBowl(r.X) > 3.02 || math.Abs(r.FEstimate/size-3) > 0.1 {
		t.Errorf("the estimate is %g, where f is truly %g", r.FEstimate, size*skewBowl(r.X))
	}
}
