package fit

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// framed is a run that ends at 0 with a frame along the axes, and with more points scattered at
// every distance. Its residuals are 1 + sin(a . x) + noise, for each row a of the Jacobian.
func framed(n, k, scattered int, noise float64) (Run, dense.Matrix) {
	const size = 1e-6
	random := rand.New(rand.NewPCG(1, 2))
	jacobian := make(dense.Matrix, k)
	for i := range jacobian {
		jacobian[i] = dense.Gaussian(random, n)
	}
	region := &space.Region{Lower: slices.Repeat([]float64{-1}, n), Upper: slices.Repeat([]float64{1}, n)}
	run := Run{Problem: &eval.Problem{Region: region, Residuals: k}, Active: make([]bool, n), Frames: []Frame{{Size: size}}, Stationary: true}
	add := func(x []float64) {
		r := make([]float64, k)
		for i := range r {
			r[i] = 1 + math.Sin(floats.Dot(jacobian[i], x)) + noise*random.NormFloat64()
		}
		run.History = append(run.History, &eval.Point{Record: &eval.Record{X: x, Index: len(run.History)}, Residuals: r, F: floats.Dot(r, r)})
	}
	add(make([]float64, n))
	for i := range n {
		add(dense.Scaled(size, axis(n, i)))
		add(dense.Scaled(-size, axis(n, i)))
	}
	for i := range run.History {
		run.Frames[0].Points = append(run.Frames[0].Points, i)
	}
	for range scattered {
		add(dense.Scaled(math.Pow(size, random.Float64()), dense.Gaussian(random, n)))
	}
	run.Best = run.History[0]
	return run, jacobian
}

func TestFartherPointsServeWhereNoiseDrownsTheFrame(t *testing.T) {
	run, jacobian := framed(4, 50, 60, 1e-5)
	if got := run.Statistics().Jacobian; !floats.EqualApprox(got, slices.Concat(jacobian...), 0.02) {
		t.Errorf("the Jacobian starts with %v, not %v", got[:4], jacobian[0])
	}
	run, _ = framed(4, 50, 0, 1e-5)
	if s := run.Statistics(); !math.IsNaN(s.Jacobian[0]) || !math.IsNaN(s.StdErr[0]) || s.Undetermined[0] {
		t.Errorf("noise alone gave the slope %g, the error %g and the flag %v", s.Jacobian[0], s.StdErr[0], s.Undetermined[0])
	}
}

func TestVariablesOnAGridAreHeld(t *testing.T) {
	run, _ := framed(3, 50, 0, 0)
	run.Problem.Region.SetGrid([]float64{0, 1e-6, 0})
	s := run.Statistics()
	if !(s.StdErr[0] > 0) || !math.IsNaN(s.StdErr[1]) || !math.IsNaN(s.Jacobian[1]) || s.Undetermined[1] || s.DegreesOfFreedom != 48 {
		t.Errorf("got %v, %v, %v and %d", s.Jacobian[:3], s.StdErr, s.Undetermined, s.DegreesOfFreedom)
	}
}

func BenchmarkTwentyVariablesAndTenThousandResiduals(b *testing.B) {
	run, _ := framed(20, 10_000, 200, 0)
	for b.Loop() {
		run.Statistics()
	}
}
