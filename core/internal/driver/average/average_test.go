package average

import (
	"math"
	"math/rand/v2"
	"testing"

	"fdfs/core/internal/eval/evaltest"
)

func TestItFindsItsOwnRadiusAlongEachAxis(t *testing.T) {
	valley := func(x []float64) float64 { return math.Pow(x[0]+x[1]-2, 2) + 400*math.Pow(x[0]-x[1], 2) }
	for _, radius := range []float64{1e-3, 5} {
		random := rand.New(rand.NewPCG(1, 0))
		scope := evaltest.Functions{Variables: 2, F: func(x []float64) float64 { return valley(x) + 0.1*random.NormFloat64() }}.Scope()
		a := New(scope, Settings{Centre: []float64{0, 0}, Unit: []float64{1, 1}, Spans: []float64{20, 20}, Radius: radius, Random: random})
		for rounds := 0; scope.Spent() < 500; rounds++ {
			a.Advance(scope.Remaining())
			if rounds == 0 && a.Verdict().Settled && radius < 1 {
				t.Error("frames that showed nothing but noise were taken for evidence")
			}
		}
		v := a.Verdict()
		if !v.Settled || valley(v.Point.X) > 0.01 || math.Abs(a.NoiseLevel()-0.1) > 0.025 || a.Deterministic() {
			t.Errorf("from radius %g: %+v at %v, with a noise of %g", radius, v, v.Point.X, a.NoiseLevel())
		}
		if !a.Covers([]float64{1.15, 1.15}) || a.Covers([]float64{1.15, 0.85}) {
			t.Errorf("from radius %g, the frames do not follow the valley", radius)
		}
	}
}
