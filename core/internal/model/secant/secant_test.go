package secant

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const n = 30

// outputs are a quadratic whose Hessian is tridiagonal, and a product of each two neighbours.
func outputs(x []float64) (Point, dense.Matrix) {
	values, gradients := make([]float64, n), dense.New(n, n)
	for i := 1; i < n; i++ {
		weight, gap := float64(i), x[i]-x[i-1]
		values[0] += weight*gap*gap + x[i]*x[i]
		gradients[0][i] += 2*weight*gap + 2*x[i]
		gradients[0][i-1] -= 2 * weight * gap
		values[i], gradients[i][i], gradients[i][i-1] = x[i]*x[i-1], x[i-1], x[i]
	}
	return Point{x, values}, gradients
}

func sampled(random *rand.Rand, count int) *Model {
	m := &Model{}
	for range count {
		p, gradients := outputs(dense.Gaussian(random, n))
		m.Sample(p, gradients, make([]bool, n))
	}
	return m
}

func objectiveAlone() []float64 { return append([]float64{1}, make([]float64, n-1)...) }

// errorsAt are those of the models' changes from their anchor to x.
func errorsAt(m *Model, x []float64) []float64 {
	anchor, _ := outputs(m.Anchor())
	p, _ := outputs(x)
	return dense.Along(dense.Along(p.Values, -1, anchor.Values), -1, m.Changes(x))
}

func TestFewGradientsGiveASparseQuadratic(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	m, pattern, x := sampled(random, 4), make(Pattern, n), dense.Gaussian(random, n)
	for i := range n - 1 {
		pattern[i] = []int{i + 1}
	}
	pairs := m.Pairs(objectiveAlone())
	m.SetHessian(pairs.Isotropic(slices.Repeat([]float64{1}, n)))
	without := math.Abs(errorsAt(m, x)[0])
	m.SetHessian(pairs.Sparse(pattern, nil, nil))
	if errors := errorsAt(m, x); math.Abs(errors[0]) > 1e-3*without || floats.Norm(errors[1:], math.Inf(1)) > 1e-9 {
		t.Errorf("the errors are %v, and without the pattern f's is %g", errors, without)
	}
}

func TestAMeasuredDiagonalSavesAGradient(t *testing.T) {
	random := rand.New(rand.NewPCG(5, 0))
	m, pattern, x := sampled(random, 3), make(Pattern, n), dense.Gaussian(random, n)
	for i := range n {
		axis := make([]float64, n)
		axis[i] = 1
		_, gradients := outputs(axis)
		m.MeasureAlong(i, gradients[0][i:i+1])
		if i > 0 {
			pattern[i-1] = []int{i}
		}
	}
	last := m.Pairs(objectiveAlone())[1:]
	m.SetHessian(last.Sparse(pattern, nil, nil))
	without := math.Abs(errorsAt(m, x)[0])
	m.SetHessian(last.Sparse(pattern, m.Diagonal(objectiveAlone()), nil))
	if with := math.Abs(errorsAt(m, x)[0]); with > 1e-2*without {
		t.Errorf("one pair leaves an error of %g, and of %g without the diagonal", with, without)
	}
}

func TestOneDifferenceServesAGroup(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	m := sampled(random, 1)
	if m.Wide() != 1 || len(m.Groups()) != 2 {
		t.Fatalf("%d outputs are wide, and the groups are %v", m.Wide(), m.Groups())
	}
	p, want := outputs(dense.Gaussian(random, n))
	var beside []Point
	for _, group := range m.Groups() {
		x := slices.Clone(p.X)
		for _, i := range group {
			x[i] += 1e-7
		}
		q, _ := outputs(x)
		beside = append(beside, q)
	}
	asKnown := m.SampleNarrow(p, beside)
	if got := m.Gradients(p.X, n); !asKnown || !floats.EqualApprox(slices.Concat(got[1:]...), slices.Concat(want[1:]...), 1e-6) {
		t.Errorf("the gradients are %v; want %v", got[1:], want[1:])
	}
}

func TestTheModelsPassThroughTheCentre(t *testing.T) {
	random := rand.New(rand.NewPCG(3, 0))
	m := sampled(random, 2)
	m.SetHessian(Identity(n, 1))
	x := dense.Gaussian(random, n)
	before := dense.Norm(errorsAt(m, x))
	for _, at := range [][]float64{dense.Gaussian(random, n), x} {
		p, _ := outputs(at)
		m.Observe(p, x)
	}
	if after := dense.Norm(errorsAt(m, x)); after > 1e-8*before {
		t.Errorf("the error went from %g to %g", before, after)
	}
}

func TestDerivativesAgreeWithTheValues(t *testing.T) {
	random := rand.New(rand.NewPCG(4, 0))
	m := sampled(random, 2)
	m.SetHessian(Identity(n, 3))
	centre, _ := outputs(dense.Gaussian(random, n))
	m.Observe(centre, centre.X)
	const count, h = 10, 1e-5 // the other outputs are residuals
	f, step, along, weights := m.Around(centre, count), dense.Gaussian(random, n), dense.Gaussian(random, n), dense.Gaussian(random, count)
	slope := func(at []float64) float64 {
		return floats.Dot(weights, f.Gradients(at).Apply(make([]float64, count), along))
	}
	ahead, behind, hessian := dense.Along(step, h, along), dense.Along(step, -h, along), dense.NewLower(n)
	if want := (floats.Dot(weights, f.Values(ahead)) - floats.Dot(weights, f.Values(behind))) / (2 * h); math.Abs(slope(step)/want-1) > 1e-6 {
		t.Errorf("the slope is %g; want %g", slope(step), want)
	}
	f.AddHessian(step, weights, hessian)
	// The squares of narrow residuals leave out their corrections' slopes in other variables.
	if got, want := floats.Dot(along, hessian.Times(along)), (slope(ahead)-slope(behind))/(2*h); math.Abs(got/want-1) > 0.01 {
		t.Errorf("the curvature is %g; want %g", got, want)
	}
}
