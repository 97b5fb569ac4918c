package model

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
)

// Values returns each model at the step.
func (s *Set) Values(step []float64) []float64 {
	values := s.warped(step)
	for k, q := range s.models {
		values[k], _, _ = q.warp.undo(values[k])
	}
	if s.squares != nil {
		values[0] = s.squares.valueAt(step)
	}
	return values
}

func (s *Set) warped(step []float64) []float64 {
	values, square := make([]float64, len(s.models)), floats.MulTo(make([]float64, s.n), step, step)
	for _, g := range s.groups {
		products := g.productsWith(step)
		floats.Mul(products, products)
		for _, k := range g.functions {
			q := s.models[k]
			values[k] = floats.Dot(q.gradient, step) + floats.Dot(q.weights, products)/4 + floats.Dot(q.diagonal, square)/2
		}
	}
	return values
}

// Gradients returns each model's gradient at the step.
func (s *Set) Gradients(step []float64) dense.Matrix {
	gradients := dense.New(len(s.models), s.n)
	if s.inner == nil {
		s.inner = dense.New(len(s.models), s.n)
	}
	s.innerValues = make([]float64, len(s.models))
	if slices.ContainsFunc(s.models, func(q *quadratic) bool { return q.warp != 0 }) {
		s.innerValues = s.warped(step)
	}
	for _, g := range s.groups {
		products := g.productsWith(step)
		for _, k := range g.functions {
			q, gradient := s.models[k], s.inner[k]
			for i, twice := range g.sum(q.weights, products) {
				gradient[i] = q.gradient[i] + q.diagonal[i]*step[i] + twice/2
			}
			_, slope, _ := q.warp.undo(s.innerValues[k])
			floats.ScaleTo(gradients[k], slope, gradient)
		}
	}
	if s.squares != nil {
		gradients[0] = s.squares.gradientAt(step)
	}
	s.innerStep = append(s.innerStep[:0], step...)
	return gradients
}

// AddHessian adds the weighted sum of the Hessians to a lower triangle.
func (s *Set) AddHessian(step, weights []float64, sum dense.Matrix) {
	if !slices.Equal(step, s.innerStep) {
		s.Gradients(step)
	}
	if s.squares != nil {
		s.squares.addHessian(step, weights[0], sum)
		weights = append([]float64{0}, weights[1:]...)
	}
	for _, g := range s.groups {
		combined := g.perStep.Row(0)
		clear(combined)
		for _, k := range g.functions {
			if q := s.models[k]; weights[k] != 0 {
				_, slope, second := q.warp.undo(s.innerValues[k])
				floats.AddScaled(combined, weights[k]*slope/2, q.weights)
				for i, d := range q.diagonal {
					sum[i][i] += weights[k] * slope * d
				}
				if second != 0 {
					sum[:s.n].AddOuter(weights[k]*second, s.inner[k])
				}
			}
		}
		g.addOuters(combined, sum)
	}
}
