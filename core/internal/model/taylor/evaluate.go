package taylor

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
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
	values := make([]float64, len(s.models))
	for _, g := range s.groups {
		if g.functions == nil {
			continue
		}
		u := g.ratios.apply(step)
		products, along := s.productsWith(g, u)
		square, squares := floats.MulTo(g.perVariable.Row(0), u, u), floats.MulTo(g.perStep.Row(1), products, products)
		for _, k := range g.functions {
			q := s.models[k]
			values[k] = floats.Dot(q.gradient, u) + floats.Dot(q.weights, squares)/4 + floats.Dot(q.diagonal, square)/2
			if s.bent(k) {
				values[k] += q.bendValue(products, along)
			}
		}
	}
	return values
}

// productsWith returns those of a step with a group's steps: the plain ones, and if a model needs them,
// those along the valley.
func (s *Set) productsWith(g *group, step []float64) (plain, along []float64) {
	if slices.ContainsFunc(g.functions, s.bent) {
		along = g.valley.productsWith(step)
	}
	return g.productsWith(step), along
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
		if g.functions != nil {
			s.groupGradients(g, step, gradients)
		}
	}
	if s.squares != nil {
		gradients[0] = s.squares.gradientAt(step)
	}
	s.innerStep = append(s.innerStep[:0], step...)
	return gradients
}

func (s *Set) groupGradients(g *group, step []float64, gradients dense.Matrix) {
	u := g.ratios.apply(step)
	products, along := s.productsWith(g, u)
	var relative dense.Matrix
	for _, k := range g.functions {
		q, gradient := s.models[k], s.inner[k]
		for i, twice := range g.sum(q.weights, products) {
			gradient[i] = q.gradient[i] + q.diagonal[i]*u[i] + twice/2
		}
		if s.bent(k) {
			q.addBendGradient(products, along, gradient)
		}
		_, slope, _ := q.warp.undo(s.innerValues[k])
		floats.ScaleTo(gradients[k], slope, gradient)
		if g.relative() {
			relative = append(relative, gradients[k])
		}
	}
	g.ratios.pullBack(step, relative...)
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
		switch {
		case !slices.ContainsFunc(g.functions, func(k int) bool { return weights[k] != 0 }):
		case g.relative():
			gradient, hessian := make([]float64, s.n), dense.NewLower(s.n)
			for _, k := range g.functions {
				_, slope, _ := s.models[k].warp.undo(s.innerValues[k])
				floats.AddScaled(gradient, weights[k]*slope, s.inner[k])
			}
			s.addGroupHessian(g, g.ratios.apply(step), weights, hessian)
			g.ratios.addHessian(step, gradient, hessian, sum)
		default:
			s.addGroupHessian(g, step, weights, sum)
		}
	}
}

// addGroupHessian is AddHessian for one group, in the steps as its geometry sees them.
func (s *Set) addGroupHessian(g *group, step, weights []float64, sum dense.Matrix) {
	combined := g.perStep.Row(0)
	clear(combined)
	var bent []*quadratic
	var bentWeights []float64
	for _, k := range g.functions {
		if q := s.models[k]; weights[k] != 0 {
			_, slope, second := q.warp.undo(s.innerValues[k])
			floats.AddScaled(combined, weights[k]*slope/2, q.weights)
			for i, d := range q.diagonal {
				sum[i][i] += weights[k] * slope * d
			}
			if s.bent(k) {
				bent, bentWeights = append(bent, q), append(bentWeights, weights[k]*slope)
			}
			if second != 0 {
				sum[:s.n].AddOuter(weights[k]*second, s.inner[k])
			}
		}
	}
	g.addOuters(combined, sum)
	if bent != nil {
		g.addBendHessians(step, bent, bentWeights, sum)
	}
}
