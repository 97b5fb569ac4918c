package regression

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdfs/core/internal/linalg/dense"
)

func sample(count int, seed uint64, f func(s []float64) float64, noise float64) (steps dense.Matrix, weights, values []float64) {
	random := rand.New(rand.NewPCG(seed, 0))
	for range count {
		s := dense.Gaussian(random, 2)
		steps, weights, values = append(steps, s), append(weights, 1), append(values, f(s)+noise*random.NormFloat64())
	}
	return steps, weights, values
}

func TestRichestKeepsToItsLimit(t *testing.T) {
	for most, want := range map[int]int{0: 4, 7: 7, 9: 7, 10: 10, 13: 13, 19: 13, 20: 20, 99: 20} {
		if got := len(Richest(3, 3, most)); got != want {
			t.Errorf("%d terms with at most %d; want %d", got, most, want)
		}
	}
}

func TestACubicIsRecoveredWithItsDerivatives(t *testing.T) {
	cubic := func(s []float64) float64 { return 1e6 + s[0] - 2*s[0]*s[1] + s[0]*s[0]*s[1] + s[1]*s[1]*s[1] }
	steps, weights, values := sample(5000, 1, cubic, 0)
	values[3] = math.NaN()
	surface, at, hessian := Fit(Richest(2, 3, 10), steps, weights, dense.Matrix{values}), []float64{1, 2}, dense.NewLower(2)
	surface.AddHessian(at, []float64{1}, hessian)
	got := slices.Concat(surface.Values(at), surface.Gradients(at)[0], hessian[0], hessian[1])
	for i, want := range []float64{cubic(at), 1, 11, 4, 0, 12} {
		if !(math.Abs(got[i]-want) < 0.01) {
			t.Fatalf("the value, gradient and Hessian are %v", got)
		}
	}
}

func TestErrorsAreThoseOfTheFits(t *testing.T) {
	const fits, noise = 400, 0.3
	squares, scatters, at := 0.0, 0.0, []float64{0.5, -1}
	for seed := range uint64(fits) {
		steps, weights, values := sample(40, seed, func(s []float64) float64 { return s[0] * s[0] }, noise)
		surface := Fit(Richest(2, 2, 6), steps, weights, dense.Matrix{values})
		squares += math.Pow((surface.Values(at)[0]-0.25)/(noise*surface.Error(0, at)), 2) / fits
		scatters += surface.Scatter(0) / fits
	}
	if math.Abs(squares-1) > 0.2 || math.Abs(scatters-noise) > 0.01 {
		t.Errorf("errors have a mean square of %g standard errors, and the scatter is %g", squares, scatters)
	}
}
