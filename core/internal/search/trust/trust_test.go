package trust_test

import (
	"math"
	"slices"
	"testing"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/search/trust/trusttest"
)

type vec = []float64

// ramp is min -3 x subject to x <= 1.
var ramp = evaltest.Functions{F: func(x vec) float64 { return -3 * x[0] }, C: []func(vec) float64{func(x vec) float64 { return 10 * (x[0] - 1) }}}

func TestRadiusFollowsTheRatio(t *testing.T) {
	for ratio, want := range map[float64]float64{0.9: 1.5, 0.3: 0.5, -1: 0.425} {
		radius := trusttest.Region(ramp, 0).Radius
		radius.StepJudged(trust.Step{Ratio: ratio, Length: 0.5})
		if radius.Value() != want {
			t.Errorf("after a ratio of %g the radius is %g; want %g", ratio, radius.Value(), want)
		}
	}
}

func TestMeritIsExactOnceItKnowsTheMultiplier(t *testing.T) {
	r := trusttest.Region(ramp, 1)
	r.CentreMerit(r.Centre().Values(), vec{3, 10}, vec{3, 10}, vec{-3})
	r.Merit.Adapt(subproblem.Solution{Values: vec{0, 0}, Multipliers: vec{0.3}})
	points, _ := r.Evaluate(vec{0.1}, vec{-0.1})
	for _, p := range points {
		if !(r.Gain(p) < 0) {
			t.Errorf("x = %g gains %g on the solution", p.X[0], r.Gain(p))
		}
	}
}

func TestPoolIsTrimmedAndComesBackWithTheCentre(t *testing.T) {
	r := trusttest.Region(ramp, 0)
	for i := range 20 {
		r.Evaluate(vec{-float64(i + 1)})
	}
	before := r.Revision()
	r.Absorb()
	neighbours := r.Pool.Trim(r.Local(), 2)
	if len(neighbours) != 2 || neighbours[1].Distance != 2 || len(r.Pool.Points()) >= 20 || r.Revision() == before {
		t.Fatalf("the neighbours are %v, of a pool of %d", neighbours, len(r.Pool.Points()))
	}
	far := r.Scope.History()[20]
	r.MoveTo(far)
	if !slices.Contains(r.Pool.Points(), far) || math.Abs(r.Local().Distance(vec{0})-20) > 1e-12 {
		t.Error("the pool or the view stayed at the old centre")
	}
}

func TestRadiusHalvesFarAboveTheSteps(t *testing.T) {
	radius := trusttest.Region(ramp, make(vec, 50)...).Radius
	radius.StepJudged(trust.Step{Ratio: 1, Length: 1e-6})
	if radius.Value() != 0.25 {
		t.Errorf("the radius is %g; want 0.25", radius.Value())
	}
}

// onCircle is min -3 x - y / 10 in the unit disc, seen from (1, 0) by models that take the circle for
// its tangent. It returns their trial along that.
func onCircle(centre vec, length float64) (*trust.Region, trust.Trial) {
	r := trusttest.Region(evaltest.Functions{
		F: func(x vec) float64 { return -3*x[0] - x[1]/10 }, C: []func(vec) float64{func(x vec) float64 { return x[0]*x[0] + x[1]*x[1] - 1 }},
	}, 1, 0)
	r.MoveTo(r.Scope.Evaluate(centre)[0])
	r.CentreMerit(r.Centre().Values(), vec{3, 2}, vec{3, 2}, vec{-3, -0.1})
	inwards := 1 - centre[0]
	solution := subproblem.Solution{
		Step: vec{inwards, length}, Values: vec{-3*inwards - length/10, -r.Centre().C[0]}, Multipliers: vec{1.5}, Feasible: true,
	}
	r.Merit.Adapt(solution)
	return r, r.Trial(solution)
}

func TestASlightViolationCostsOnlyItsMultiplier(t *testing.T) {
	for length, gains := range map[float64]bool{0.055: true, 0.1: false} { // the Lagrangian falls up to 1/15
		r, trial := onCircle(vec{1, 0}, length)
		points, _ := r.Evaluate(trial.Step)
		if ratio := r.Ratio(trial, points[0]); ratio > 0 != gains || r.Gain(points[0]) > 0 {
			t.Errorf("a step of %g has the ratio %g, and gains %g in the exact penalty", length, ratio, r.Gain(points[0]))
		}
	}
}

func TestAReturnToAWorsePlaceIsCircling(t *testing.T) {
	for length, circling := range map[float64]bool{0.02: false, -0.02: true} {
		r, trial := onCircle(vec{1.1, 0}, length)
		points, _ := r.Evaluate(trial.Step)
		if got := r.Circling(trial, points[0]); got != circling || r.Ratio(trial, points[0]) < trust.Good {
			t.Errorf("a step of %g has the ratio %g; circling is %t", length, r.Ratio(trial, points[0]), got)
		}
	}
}

func TestNoFailureLetsTheSameStepComeAgain(t *testing.T) {
	const length = 0.1
	for name, event := range map[string]func(*trust.Radius){
		"taught nothing": func(r *trust.Radius) { r.StepTaughtNothing(length) },
		"no values":      func(r *trust.Radius) { r.GradientStepFailed(length) },
		"suspicious":     func(r *trust.Radius) { r.StepJudged(trust.Step{Ratio: -1, Length: length, Suspicious: true}) },
		"on gradients":   func(r *trust.Radius) { r.GradientStepJudged(trust.GradientStep{Ratio: -1, Length: length}) },
	} {
		radius := trusttest.Region(ramp, 0).Radius
		event(&radius)
		if radius.Value() >= length || radius.Collapsed() {
			t.Errorf("%s: the radius is %g", name, radius.Value())
		}
	}
}

func TestNoiseKeepsTheRadiusAboveItsFloor(t *testing.T) {
	r := trusttest.Region(ramp, 0)
	r.Radius.StepTaughtNothing(1e-5)
	r.Noise.SetFloor(1e-3)
	r.Radius.ModelsFitted()
	fitted := r.Radius.Value()
	r.Radius.NoiseFound()
	if fitted != 1e-3 || r.Radius.Value() <= fitted {
		t.Errorf("the radius was %g, and then %g", fitted, r.Radius.Value())
	}
}
