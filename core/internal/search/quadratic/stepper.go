package quadratic

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/hidden"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// stepper solves subproblems on the models, inside the walls and the fence.
type stepper struct {
	region *trust.Region
	edge   *hidden.Edge
	models *models
	// functions are the models, or the model of f with the true constraints if those are cheap.
	functions subproblem.Functions
}

func newStepper(region *trust.Region, edge *hidden.Edge, models *models) *stepper {
	s := &stepper{region: region, edge: edge, models: models, functions: models}
	if region.Scope.Cheap {
		s.functions = &cheapConstraints{region: region, models: models}
	}
	return s
}

func (s *stepper) subproblem(radius float64) subproblem.Problem {
	return s.region.Subproblem(s.functions, radius)
}

// backOff keeps a step inside the walls, and further after each failure.
func (s *stepper) backOff(problem subproblem.Problem, first subproblem.Solution) subproblem.Solution {
	return s.region.BackOff(problem, first, s.edge.Solve, func(k int) float64 {
		if s.region.Scope.Cheap {
			return 0
		}
		return float64(1+s.edge.Failures()) * s.models.Error(k, first.Step)
	})
}

// solve is the step for a radius.
func (s *stepper) solve(radius float64) subproblem.Solution {
	problem := s.subproblem(radius)
	return s.backOff(problem, s.edge.Solve(problem))
}

// redrawn is a stepper within another fence that the same points allow.
func (s *stepper) redrawn() *stepper {
	other := *s
	other.edge = s.edge.Redrawn(s.region.Random)
	return &other
}

func apart(step []float64, others dense.Matrix, distance float64) bool {
	return !slices.ContainsFunc(others, func(other []float64) bool { return floats.Distance(step, other, 2) < distance })
}

// towards goes at most a distance along a direction, and stays inside the walls and the fence.
func (s *stepper) towards(direction []float64, distance float64) []float64 {
	r := s.region
	if !r.Hidden.Walled() && !s.edge.Fenced() {
		return r.Local().Project(dense.Scaled(distance, direction))
	}
	problem := s.subproblem(distance)
	problem.Functions = linearObjective{problem.Functions, dense.Scaled(-problem.Slopes[0], direction)}
	problem.Limits = slices.Clone(problem.Limits)
	for i, limits := range problem.Limits {
		problem.Limits[i] = space.Limits{Lower: math.Inf(-1), Upper: math.Inf(1)}
		if r.Hidden.Wall(i + 1) {
			problem.Limits[i] = limits.Tightened(wallClearance * distance * r.Merit.Slope(i+1))
		}
	}
	return s.edge.Solve(problem).Step
}

// linearObjective replaces the objective by a linear function.
type linearObjective struct {
	subproblem.Functions
	gradient []float64
}

func (l linearObjective) Values(step []float64) []float64 {
	values := l.Functions.Values(step)
	values[0] = floats.Dot(l.gradient, step)
	return values
}

func (l linearObjective) Gradients(step []float64) dense.Matrix {
	gradients := l.Functions.Gradients(step)
	copy(gradients[0], l.gradient)
	return gradients
}

func (l linearObjective) AddHessian(step, weights []float64, sum dense.Matrix) {
	l.Functions.AddHessian(step, append([]float64{0}, weights[1:]...), sum)
}
