package taylor

import (
	"math"
	"math/rand/v2"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// slopeEvidence is the number of points that a variable's slope is worth beside its curvature.
const slopeEvidence = 0.1

// Sensitivities says how strongly the weighted functions respond to each variable, where one is
// what the prior expects. It is MacKay's ratio for the variable's prior variance: the size of its
// row of the fitted Hessians, over the size that these points would reveal of a random one.
func (s *Set) Sensitivities(weights []float64, random *rand.Rand) []float64 {
	slopes, signed, sizes := make([]float64, s.n), make([]float64, len(weights)), make([]float64, len(weights))
	for k, q := range s.models {
		for i, slope := range q.gradient {
			slopes[i] += weights[k] * slope * weights[k] * slope
		}
		// With random signs, the squares of one sum estimate the sum of the squares.
		signed[k], sizes[k] = weights[k]*float64(1-2*random.IntN(2)), weights[k]*q.amplitude
	}
	hessian, found, expected := dense.NewLower(s.n), make([]float64, s.n), make([]float64, s.n)
	s.AddHessian(make([]float64, s.n), signed, hessian)
	addRowSquares(found, hessian)
	d := s.models[floats.MaxIdx(sizes)].design
	for range 2 {
		addRowSquares(expected, d.randomHessian(random))
	}
	points := float64(max(len(d.steps)-s.dimension, 0))
	normalise(found, points)
	normalise(expected, points)
	normalise(slopes, slopeEvidence*float64(s.dimension))
	for i := range found {
		// A variable that the linear equalities determine has no slope of its own to show.
		determined := 0.0
		for _, q := range s.fixed.Q {
			determined += q[i] * q[i]
		}
		found[i] = math.Sqrt((found[i] + slopes[i] + slopeEvidence*determined) / (expected[i] + slopeEvidence))
	}
	return found
}

// randomHessian is the fitted Hessian of a function drawn from the prior.
func (d *design) randomHessian(random *rand.Rand) dense.Matrix {
	count := len(d.steps)
	residual := append(dense.Gaussian(random, count), make([]float64, d.room-count+d.n)...)
	d.linear.Split(residual)
	q := quadratic{design: d, weights: residual[:count]}
	q.finish()
	hessian := dense.NewLower(d.n)
	d.addOuters(dense.Scaled(0.5, q.weights), hessian)
	for i, entry := range q.diagonal {
		hessian[i][i] += entry
	}
	return hessian
}

func addRowSquares(squares []float64, lower dense.Matrix) {
	for i, row := range lower {
		for j, value := range row {
			squares[i] += value * value
			if j < i {
				squares[j] += value * value
			}
		}
	}
}

func normalise(v []float64, sum float64) {
	if total := floats.Sum(v); total > 1e-300 {
		floats.Scale(sum/total, v)
	}
}
