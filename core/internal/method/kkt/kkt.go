// Package kkt estimates the active set and the Lagrange multipliers at the end of a run.
package kkt

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/method/cone"
	"fdfs/core/internal/method/frame"
	"fdfs/core/internal/space"
)

// A unit normal this close to the span of the linear equalities has no multiplier of its own.
const dependence = 1e-9

// Estimates have an entry for each variable, linear constraint and nonlinear constraint.
type Estimates struct {
	Active []bool
	// Multipliers are NaN without an estimate.
	Multipliers []float64
}

// Unknown has no active constraint and no multiplier.
func Unknown(problem *eval.Problem) Estimates {
	count := problem.Variables() + len(problem.Region.Rows) + len(problem.Limits)
	return Estimates{make([]bool, count), slices.Repeat([]float64{math.NaN()}, count)}
}

// Site is a point with the region around it.
type Site struct {
	Problem *eval.Problem
	Point   *eval.Point
	Local   *space.Local
	// Reach is the distance within which a limit counts as active.
	Reach float64
}

// Estimate works from the gradients of f and the constraints, and from the crossings of the linear
// equalities. Gradients that are not trusted give only the active set.
func (s Site) Estimate(gradients dense.Matrix, trusted bool, crossings []Crossing) Estimates {
	y, e, nonlinear := s.Point, Unknown(s.Problem), len(s.Local.Rows)
	touched := cone.At(s.Problem, y, s.Local, gradients[1:], s.Reach)
	for _, side := range touched.Sides {
		e.Active[side.Index] = true
	}
	for i, limits := range s.Problem.Limits {
		if limits.Equality() || limits.Excess(y.C[i]) != 0 {
			e.Active[nonlinear+i] = true
		}
	}
	if !trusted || !y.HasF() || !s.Problem.Feasible(y) {
		return e
	}
	fitted := fit(gradients[0], touched.Constraints, s.Local.Fixed())
	if fitted == nil {
		return e
	}
	clear(e.Multipliers)
	for k, side := range touched.Sides {
		e.Multipliers[side.Index] += side.Sign * fitted[k]
		if c := touched.Constraints[k]; c.Equality && c.Exact {
			e.Multipliers[side.Index] = math.NaN()
		}
	}
	for _, c := range crossings {
		e.Multipliers[len(y.X)+c.row] = c.multiplier(s.Problem.Region.Rows[c.row], e.Multipliers[nonlinear:])
	}
	return e
}

// fit balances the gradient with the normals, by least squares with the right signs, within the
// space that the linear equalities leave. That is the dual of projecting the negative gradient on
// the cone of feasible directions.
func fit(gradient []float64, constraints []frame.Constraint, fixed *dense.Basis) []float64 {
	rows := make([]qp.Row, len(constraints))
	for k, c := range constraints {
		rows[k] = qp.Row{A: slices.Clone(c.Normal), Lower: math.Inf(-1)}
		if c.Equality {
			rows[k].Lower = 0
		}
		_, rest := fixed.Split(rows[k].A)
		if rest < dependence {
			clear(rows[k].A)
		}
	}
	_, slope := fixed.Split(gradient)
	if slope == 0 {
		return make([]float64, len(constraints))
	}
	solution, ok := qp.Solve(nil, floats.ScaleTo(gradient, 1/slope, gradient), rows)
	if !ok {
		return nil
	}
	for k, c := range constraints {
		solution.Multipliers[k] *= slope / c.Weight
	}
	return solution.Multipliers
}
