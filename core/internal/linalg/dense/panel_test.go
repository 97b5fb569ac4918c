package dense

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"
)

func TestCombineRoundsAsThePortableLoopDoes(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for _, count := range []int{1, 2, 7, 40} {
		const stride = 4 * lanes
		weights, rows, sum := Gaussian(random, count), Gaussian(random, count*stride), Gaussian(random, 3*lanes)
		want := slices.Clone(sum)
		combine(sum, weights, rows[lanes:], stride)
		if combinePortably(want, weights, rows[lanes:], stride); !slices.Equal(sum, want) {
			t.Errorf("%d rows sum to %v; want %v", count, sum, want)
		}
	}
}

func TestPanelSolvesASystem(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	for _, order := range []int{1, 5, 16, 37} {
		vectors, a, p := make(Matrix, order), New(order, order), NewPanel(nil, order, order+1)
		for i := range vectors {
			vectors[i] = Gaussian(random, 2*order)
		}
		b := Gaussian(random, order)
		for i, row := range a {
			copy(p.Row(i), append(vectors.Apply(row, vectors[i]), b[i]))
		}
		if !p.Cholesky(order, nil) {
			t.Fatal("a Gram matrix is not definite")
		}
		x := slices.Clone(b)
		if p.Forward(x); math.Abs(x[order-1]-p.Row(order - 1)[order]) > 1e-10 {
			t.Errorf("the further column ends in %g; want %g", p.Row(order - 1)[order], x[order-1])
		}
		if p.Backward(x); !floats.EqualApprox(a.Apply(make([]float64, order), x), b, 1e-9) {
			t.Errorf("order %d: %v does not solve the system", order, x)
		}
	}
	if NewPanel(nil, 2, 2).Cholesky(2, nil) {
		t.Error("zero is definite")
	}
}
