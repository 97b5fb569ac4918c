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

// backOff solves again with each wall and each noisy inequality moved inwards by its model's error,
// at the cost of at most half the gain.
func (s *stepper) backOff(problem subproblem.Problem, first subproblem.Solution) subproblem.Solution {
	r := s.region
	margins, cost, needed := make([]float64, len(problem.Limits)), 0.0, false
	for i, limits := range problem.Limits {
		if limits.Equality() || !r.Hidden.Wall(i+1) && r.Noise.Of(i+1) == 0 {
			continue
		}
		margins[i] = s.margin(i+1, first.Step)
		cost += math.Abs(first.Multipliers[i]) * margins[i]
		needed = needed || first.Values[i+1]+margins[i] > limits.Upper || first.Values[i+1]-margins[i] < limits.Lower
	}
	if !needed {
		return first
	}
	share := 1.0
	if gain := r.Merit.GainOf(first.Values); r.Centre().HasF() && cost > gain/2 {
		share = max(gain/2/cost, 0)
	}
	problem.Limits, problem.Start = slices.Clone(problem.Limits), first.Step
	for i, margin := range margins {
		problem.Limits[i] = problem.Limits[i].Tightened(min(share*margin, greatestBackOff*problem.Radius*problem.Slopes[i+1]))
	}
	second := s.edge.Solve(problem)
	if r.Merit.GainOf(second.Values) > 0 {
		return second
	}
	return first
}

// margin is how far constraint k may lie from its model at a step.
func (s *stepper) margin(k int, step []float64) float64 {
	r := s.region
	margin := r.Noise.Of(k) + valueRounding*math.Abs(r.Centre().Value(k)) + r.Merit.Slope(k)*(stepRounding+stepTolerance*dense.Norm(step))
	if r.Hidden.Wall(k) && !r.Scope.Cheap {
		margin += trust.Significance * float64(1+s.edge.Failures()) * s.models.Error(k, step)
	}
	return margin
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
