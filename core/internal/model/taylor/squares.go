package taylor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Residuals are the terms whose squares sum to function 0, or their coordinates in any orthonormal basis.
type Residuals struct {
	// Centre holds them at the centre, and Points wherever function 0 is known. A row may be short,
	// and then ends in zeros.
	Centre []float64
	Points dense.Matrix
	// Priors are the candidates. All residuals share the likeliest, and so one factorisation. It is
	// relative if that of their sum is.
	Priors []Prior
}

// squares is the sum of the squares of a quadratic for each residual. With n + 1 points that is the
// model of Gauss and Newton, and further points add the curvature that it lacks.
type squares struct {
	*design
	centre []float64
	// coefficients has a column for each residual. Its rows multiply the entries of a step, half
	// their squares, and a quarter of the squares of its products with the points.
	coefficients dense.Panel
	misfit       float64
	gradient     []float64
	// work holds the residuals at the last step, and then a row of their Jacobian for each variable.
	work dense.Panel
}

// UseResiduals replaces the model of function 0 by the sum of the squares of the residuals' models.
func (s *Set) UseResiduals(r Residuals) {
	var tried []Prior
	for _, prior := range r.Priors {
		prior.Relative = s.models[0].Relative
		if slices.Contains(tried, prior) {
			continue
		}
		tried = append(tried, prior)
		q := s.models[0].geometry.design(prior).fitSquares(r, s.dimension)
		if s.squares == nil || q.misfit < s.squares.misfit-tie {
			s.squares = q
		}
	}
	s.squares.finish()
	s.squares.gradient = s.squares.gradientAt(make([]float64, s.n))
	s.fixed.Split(s.squares.gradient)
}

// ResidualPrior is the one that the residuals chose.
func (s *Set) ResidualPrior() Prior { return s.squares.Prior }

// fitSquares is fit for all residuals at once, with one amplitude.
func (d *design) fitSquares(r Residuals, dimension int) *squares {
	n, count, width := d.n, len(d.steps), len(r.Centre)
	q := &squares{design: d, centre: r.Centre, coefficients: dense.NewPanel(d.arena, 2*n+count, width)}
	gradients, weights, factors := q.coefficients, q.coefficients.From(2*n), d.arena.Vector(count+n)
	for j, point := range r.Points {
		copy(weights.Row(j), point)
		floats.Sub(weights.Row(j), r.Centre)
	}
	d.factor.ForwardRows(weights, count)
	for i, vector := range d.linear.Q {
		gradients.Combine(i, 0, vector[:count], weights)
	}
	// What the linear terms leave, in the rows of the points and in those of the gradient's prior.
	left, prior := 0.0, dense.NewPanel(d.arena, 1, width)
	for j := range d.room + n {
		for i, vector := range d.linear.Q {
			factors[i] = -vector[j]
		}
		row := prior.Combine(0, 0, factors[:n], gradients)
		if j < count {
			floats.Add(weights.Row(j), row)
			row = weights.Row(j)
		}
		left += floats.Dot(row, row)
	}
	freedom := float64(max(count-dimension, 1))
	q.misfit = d.logDeterminant + 2*freedom*math.Log(math.Sqrt(left/freedom))
	return q
}

func (q *squares) finish() {
	n, count := q.n, len(q.steps)
	gradients, diagonals, weights := q.coefficients, q.coefficients.From(n), q.coefficients.From(2*n)
	for i := n - 1; i >= 0; i-- {
		floats.Scale(1/q.linear.L[i][i], gradients.Row(i))
		for j, entry := range q.linear.L[i][:i] {
			floats.AddScaled(gradients.Row(j), -entry, gradients.Row(i))
		}
	}
	q.factor.BackwardRows(weights, count)
	factors := make([]float64, count)
	for i := range n {
		for j := range factors {
			factors[j] = (q.Diagonal*q.geometry.squares[j][i] + q.Isotropic*q.lengths[j]) / 2
		}
		diagonals.Combine(i, 0, factors, weights)
	}
	q.work = dense.NewPanel(q.arena, 1+n, len(q.centre))
}

// changes are those of the residuals over a step, in the first row of work.
func (q *squares) changes(step []float64) []float64 {
	features := append(make([]float64, 0, 2*q.n+len(q.steps)), step...)
	for _, entry := range step {
		features = append(features, entry*entry/2)
	}
	for _, product := range q.productsWith(step) {
		features = append(features, product*product/4)
	}
	return q.work.Combine(0, 0, features, q.coefficients)
}

func (q *squares) valueAt(step []float64) float64 {
	changes := q.changes(q.ratios.apply(step))
	return floats.Dot(changes, changes) + 2*floats.Dot(changes, q.centre)
}

func (q *squares) gradientAt(step []float64) []float64 {
	gradient := q.ownGradient(q.ratios.apply(step))
	q.ratios.pullBack(step, gradient)
	return gradient
}

// ownGradient is in the steps as the geometry sees them. It leaves the residuals and their Jacobian in work.
func (q *squares) ownGradient(step []float64) []float64 {
	residuals, gradient := q.changes(step), make([]float64, q.n)
	floats.Add(residuals, q.centre)
	halves := dense.Scaled(0.5, q.productsWith(step))
	for i := range gradient {
		row := q.work.Combine(1+i, 0, floats.MulTo(q.perStep.Row(1), halves, q.columns.Row(i)), q.coefficients.From(2*q.n))
		floats.Add(row, q.coefficients.Row(i))
		floats.AddScaled(row, step[i], q.coefficients.Row(q.n+i))
		gradient[i] = 2 * floats.Dot(row, residuals)
	}
	return gradient
}

// addHessian adds a multiple of the Hessian at the step of the last gradient.
func (q *squares) addHessian(step []float64, weight float64, sum dense.Matrix) {
	if !q.relative() {
		q.addOwnHessian(step, weight, sum)
		return
	}
	u, hessian := q.ratios.apply(step), dense.NewLower(q.n)
	gradient := dense.Scaled(weight, q.ownGradient(u))
	q.addOwnHessian(u, weight, hessian)
	q.ratios.addHessian(step, gradient, hessian, sum)
}

func (q *squares) addOwnHessian(step []float64, weight float64, sum dense.Matrix) {
	residuals, outers := q.changes(step), make([]float64, len(q.steps))
	floats.Add(residuals, q.centre)
	for j := range outers {
		outers[j] = weight * floats.Dot(q.coefficients.Row(2*q.n+j), residuals)
	}
	q.addOuters(outers, sum)
	for i, row := range sum[:q.n] {
		row[i] += 2 * weight * floats.Dot(q.coefficients.Row(q.n+i), residuals)
		for j := range i + 1 {
			row[j] += 2 * weight * floats.Dot(q.work.Row(1+i), q.work.Row(1+j))
		}
	}
}
