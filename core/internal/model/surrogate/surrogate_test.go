package surrogate

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdfs/core/internal/linalg/dense"
)

// mixed has a plain variable, one of four decades, a choice of three, and one that is fixed.
var mixed = Axes{{Span: 2}, {Span: 4 * math.Ln10, Log: true}, {Categorical: true}, {}}

func draw(random *rand.Rand) []float64 {
	return []float64{2*random.Float64() - 1, math.Pow(10, 4*random.Float64()), float64(random.IntN(3)), 7}
}

func truth(x []float64) []float64 {
	return []float64{math.Sin(3*x[0]) + math.Log10(x[1])/2 + []float64{0, 2, -1}[int(x[2])], 100 * x[0] * x[0]}
}

func table(random *rand.Rand, count int) (xs [][]float64, values dense.Matrix) {
	values = dense.New(2, count)
	for j := range count {
		xs = append(xs, draw(random))
		values[0][j], values[1][j] = truth(xs[j])[0], truth(xs[j])[1]
	}
	return xs, values
}

func fitted(t *testing.T, xs [][]float64, values dense.Matrix) *Model {
	t.Helper()
	m := New(mixed)
	if ok := m.Fit(xs, values, nil); !ok {
		t.Fatal("no model")
	}
	return m
}

// medianError is that of output k at new points, in its scale.
func medianError(m *Model, random *rand.Rand, k int) float64 {
	errors := make([]float64, 101)
	for j := range errors {
		x := draw(random)
		errors[j] = math.Abs(m.Predict(x)[k]-truth(x)[k]) / m.Scale(k)
	}
	return dense.Median(errors)
}

func TestPredictsAndKnowsItsError(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 1))
	xs, values := table(random, 40)
	m, outside := fitted(t, xs, values), 0
	for k := range values {
		if got := medianError(m, random, k); got > 0.01 {
			t.Errorf("output %d is off by %g", k, got)
		}
	}
	for range 100 {
		x := draw(random)
		if means, deviations := m.Estimate(x); math.Abs(means[0]-truth(x)[0]) > 3*deviations[0] {
			outside++
		}
	}
	_, near := m.Estimate(xs[0])
	_, far := m.Estimate([]float64{3, 1, 0, 7})
	if outside > 10 || near[0] > far[0]/20 {
		t.Errorf("%d beyond three deviations; deviation %g at a point and %g far away", outside, near[0], far[0])
	}
}

func TestGradientsMatchDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 1))
	xs, values := table(random, 25)
	values[1][0] = 1e4
	m := fitted(t, xs, values)
	for _, x := range [][]float64{draw(random), xs[0]} {
		for i := range 2 {
			above, below, h := slices.Clone(x), slices.Clone(x), 1e-5*mixed[i].Unit(x[i])
			above[i], below[i] = x[i]+h, x[i]-h
			for k, gradient := range m.Gradients(x) {
				if want := (m.Predict(above)[k] - m.Predict(below)[k]) / (2 * h); math.Abs(gradient[i]-want) > 1e-3*math.Abs(want) {
					t.Errorf("output %d, variable %d: %g, want %g", k, i, gradient[i], want)
				}
			}
		}
	}
}

func TestSurvivesFailuresAndWildValues(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 1))
	xs, values := table(random, 70)
	for j := range 20 {
		values[0][j] = math.NaN()
		if j < 8 {
			values[1][j] = math.NaN()
		}
	}
	if got := medianError(fitted(t, xs, values), random, 0); got > 0.01 {
		t.Errorf("off by %g with failures", got)
	}
	values[0][30] = 1e12
	if got := medianError(fitted(t, xs, values), random, 0); got > 1 {
		t.Errorf("off by %g with a wild value", got)
	}
}

func TestTheNumbersOfChoicesDoNotMatter(t *testing.T) {
	xs, values := table(rand.New(rand.NewPCG(4, 1)), 30)
	before := fitted(t, xs, values).Predict([]float64{0.3, 50, 1, 7})[0]
	for _, x := range xs {
		x[2] = []float64{40, 3, 17}[int(x[2])]
	}
	if after := fitted(t, xs, values).Predict([]float64{0.3, 50, 3, 7})[0]; after != before {
		t.Errorf("%g, and %g after renumbering", before, after)
	}
}

func TestBoundsItsPoints(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 1))
	xs, values := table(random, 1000)
	m := fitted(t, xs, values)
	if got := medianError(m, random, 0); len(m.kernel.places) != mixed.MostPoints() || got > 0.01 {
		t.Errorf("%d points, off by %g", len(m.kernel.places), got)
	}
	near := func(centre []float64) (count int) {
		for _, j := range mixed.Thin(xs, centre, 0.01, 50) {
			if mixed.Distance(xs[j], xs[9]) < 0.2 {
				count++
			}
		}
		return count
	}
	if even, centred := near(nil), near(xs[9]); centred < 3*even {
		t.Errorf("%d points near the centre, and %d without one", centred, even)
	}
}

func BenchmarkFit(b *testing.B) {
	xs, values := table(rand.New(rand.NewPCG(6, 1)), mixed.MostPoints())
	m := New(mixed)
	for b.Loop() {
		m.Fit(xs, values, nil)
	}
}

func TestHessianMatchesDifferences(t *testing.T) {
	random := rand.New(rand.NewPCG(7, 1))
	xs, values := table(random, 25)
	m, x, hessian := fitted(t, xs, values), draw(random), dense.NewLower(len(mixed))
	m.AddHessian(x, []float64{2, 0}, hessian)
	const h = 1e-4
	slope := func(i, along int, spans float64) float64 {
		y := slices.Clone(x)
		y[along] = mixed[along].Moved(y[along], spans)
		return m.Gradients(y)[0][i] * mixed[i].Unit(y[i])
	}
	for i := range 2 {
		for l := range i + 1 {
			if want := (slope(i, l, h) - slope(i, l, -h)) / h; math.Abs(hessian[i][l]-want) > 1e-3*(1+math.Abs(want)) {
				t.Errorf("entry %d, %d is %g, want %g", i, l, hessian[i][l], want)
			}
		}
	}
}
