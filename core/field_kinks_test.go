package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core"
	"fdfs/core/internal/linalg/dense"
)

// Every variable brings a piece to the solution, and the pieces all look alike.
func TestVertexOfAsManyPiecesAsVariables(t *testing.T) {
	const n = 30
	box := blackBox{x0: make(vec, n), f: coordinateSum, limits: []core.Limits{atLeast(-20)}, c: func(x vec) vec { return vec{slices.Min(x)} }}
	box.minimize(t, core.Options{MaxEvaluations: 3 * n * (n + 1)}).wantStatus(core.Converged).wantF(1e-4, -20*n)
}

// A cone has no smooth pieces, and along its ridge f falls hundreds of times more slowly than across.
// Across it, a final frame changes f by about 1e-4.
func TestSharpRidgeOffTheAxes(t *testing.T) {
	const n = 5
	for seed := range 4 {
		var axes dense.Basis
		for random := rand.New(rand.NewPCG(uint64(seed), 0)); axes.Len() < n; {
			axes.Add(dense.Gaussian(random, n), 0)
		}
		f := func(x vec) float64 {
			z := make(vec, n)
			for k, axis := range axes.Q {
				z[k] = (floats.Dot(axis, x) - floats.Sum(axis)) * float64(1+k)
			}
			return math.Pow(z[0], 2) + 30*dense.Norm(z[1:])
		}
		t.Run(fmt.Sprint(seed), func(t *testing.T) {
			blackBox{x0: make(vec, n), f: f}.minimize(t, core.Options{MaxEvaluations: 2000}).wantStatus(core.Converged).wantF(1e-4, 0)
		})
	}
}
