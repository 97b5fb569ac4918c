package trust_test

import (
	"math"
	"slices"
	"testing"

	"fdfs/core/internal/evaluator/evaltest"
	"fdfs/core/internal/search/trust/trusttest"
	"fdfs/core/internal/subproblem"
)

type vec = []float64

// ramp is min -3 x subject to x <= 1.
var ramp = evaltest.Functions{F: func(x vec) float64 { return -3 * x[0] }, C: []func(vec) float64{func(x vec) float64 { return 10 * (x[0] - 1) }}}

func TestRadiusFollowsTheRatio(t *testing.T) {
	for ratio, want := range map[float64]float64{0.9: 1.5, 0.3: 0.5, -1: 0.425} {
		radius := trusttest.Region(ramp, 0).Radius
		radius.AfterStep(ratio, 0.5, 1, false)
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
