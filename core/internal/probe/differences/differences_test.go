package differences

import (
	"math"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval/evaltest"
	"fdfs/core/internal/linalg/dense"
)

func TestDifferencesAlongARidgeMeasureItsSlope(t *testing.T) {
	f := func(x []float64) float64 { return 100*math.Abs(x[0]-x[1]) + 0.01*floats.Sum(x) }
	sample := func(xs ...[]float64) (values [][]float64) {
		for _, x := range xs {
			values = append(values, []float64{f(x)})
		}
		return values
	}
	local := evaltest.Functions{Variables: 2, F: f}.Scope().Region.At([]float64{0, 0}, []float64{1, 1})
	// The second direction repeats the first, so an axis must stand in for it.
	gradient := GradientsAlong(local, dense.Matrix{{1, 1}, {2, 2}}, 1e-6, []float64{0}, sample)[0]
	if !floats.EqualApprox(gradient, []float64{100.01, -99.99}, 1e-8) {
		t.Errorf("the gradient is %v", gradient)
	}
}
