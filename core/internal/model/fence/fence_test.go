package fence

import (
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

func TestFenceFindsTheEdgeOfABall(t *testing.T) {
	random, middle := rand.New(rand.NewPCG(1, 0)), []float64{-0.54, -0.72}
	var good, bad dense.Matrix
	for range 200 {
		if step := dense.Scaled(0.4, dense.Gaussian(random, 2)); floats.Distance(step, middle, 2) < 1 {
			good = append(good, step)
		} else {
			bad = append(bad, step)
		}
	}
	f, ok := Between(good, bad, random)
	if !ok || floats.Dot(f.normal, []float64{0.6, 0.8}) < 0.99 || f.Offset < 0.08 || f.Offset > 0.13 {
		t.Errorf("got %+v, %v; want the normal (0.6, 0.8) at about 0.1", f, ok)
	}
}

func TestScatteredFailuresHaveNoFence(t *testing.T) {
	random := rand.New(rand.NewPCG(2, 0))
	var sides [2]dense.Matrix
	for i := range 40 {
		sides[min(i%5, 1)] = append(sides[min(i%5, 1)], dense.Gaussian(random, 2))
	}
	if f, ok := Between(sides[1], sides[0], random); ok {
		t.Errorf("got %+v", f)
	}
}
