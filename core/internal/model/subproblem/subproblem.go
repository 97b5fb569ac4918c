// Package subproblem minimises a model of f subject to models of the constraints, the linear
// constraints and a trust region. It finds a local solution, and always ends.
package subproblem

import (
	"slices"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/space"
)

// Functions are smooth functions of the step. The objective is number 0; the constraints follow.
type Functions interface {
	Values(s []float64) []float64
	Gradients(s []float64) dense.Matrix
	// AddHessian adds the weighted sum of the Hessians to a lower triangle.
	AddHessian(s, weights []float64, sum dense.Matrix)
}

// Problem is the subproblem within the ball |s| <= Radius.
type Problem struct {
	Functions
	// Variables counts the entries of s. The last Free of them do not count in |s|.
	Variables, Free int
	Radius          float64
	// Slopes gives the size of each function's gradient. Violations are measured against it.
	Slopes []float64
	Limits []space.Limits
	// Linear constrains s / Radius, and admits zero.
	Linear []qp.Row
	// Start is an optional first guess that meets Linear.
	Start []float64
	// Direct first tries to meet the constraints on the way to the minimum, and else reduces h by Gauss-Newton steps.
	// Newton's, damped until they are convex, creep where many constraints are nearly dependent, as along a mesh.
	Direct bool
	// Check is optional, and lets a long solve be halted.
	Check dense.Check
}

// Solution is a step, the values there, and multipliers for which the gradient of
// f + sum Multipliers[i] c_i is balanced by the linear constraints and the ball.
type Solution struct {
	Step, Values, Multipliers []float64
	// Feasible says that the step meets the models of the constraints.
	Feasible bool
}

func (s *solver) start() point {
	if s.Start == nil {
		return s.at(make([]float64, s.Variables))
	}
	return s.at(dense.Scaled(1/s.Radius, s.Start))
}

// Solve first reduces the violation h as far as it can, and then f without raising any violation.
func Solve(p Problem) Solution {
	s := newSolver(p)
	start := s.start()
	if p.Direct && s.violation(start) > vanishing {
		if best := s.descend(start, 1, false); s.violation(best) <= negligible && s.length(best.t) <= ballTolerance {
			return s.solution(best, s.multipliers, true)
		}
	}
	restored := s.restore(start, max(restoringShare, s.length(start.t)))
	feasible := s.violation(restored) <= negligible
	if !feasible {
		s.relax(restored)
	}
	best := s.descend(restored, 1, false)
	multipliers := slices.Clone(s.multipliers[:len(p.Limits)])
	if s.violation(best) > negligible || s.length(best.t) > ballTolerance {
		best = s.restore(best, 1)
		if s.violation(best) > tolerable || s.length(best.t) > ballTolerance || best.values[0] > restored.values[0] {
			best = restored
		}
	}
	return s.solution(best, multipliers, feasible)
}

// solution undoes the scaling, and takes over the multipliers.
func (s *solver) solution(best point, multipliers []float64, feasible bool) Solution {
	p := s.Problem
	multipliers = multipliers[:len(p.Limits)]
	for i := range multipliers {
		multipliers[i] *= p.Slopes[0] / p.Slopes[i+1]
	}
	values := make([]float64, len(best.values))
	for i := range values {
		values[i] = best.values[i] * p.Slopes[i] * p.Radius
	}
	return Solution{Step: dense.Scaled(p.Radius, best.t), Values: values, Multipliers: multipliers, Feasible: feasible}
}

func (s *solver) restore(from point, radius float64) point {
	if s.violation(from) <= vanishing && s.length(from.t) <= ballTolerance*radius {
		return from
	}
	to := s.descend(from, radius, true)
	if length := s.length(to.t); length > ballTolerance*radius {
		to = s.at(dense.Scaled(radius/length, to.t))
	}
	if s.length(from.t) <= ballTolerance*radius && !(s.violation(to) < s.violation(from)) {
		return from
	}
	return to
}

// relax widens the limits to admit the point.
func (s *solver) relax(p point) {
	for i := range s.limits {
		l, value := &s.limits[i], p.values[i+1]
		l.Lower, l.Upper = min(l.Lower, value), max(l.Upper, value)
	}
}
