// Package regression fits polynomials to many more points than they have terms, by weighted least
// squares. Where package model follows every value, these average over roughness and noise. Steps
// are expected to be of order one in each entry.
package regression

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// ridge is the weight, in points, of the belief that a term of each degree is zero. It decides the
// terms that the points leave open, lowest degree first, and costs the others little.
var ridge = [...]float64{1e-9, 1e-5, 1e-2, 1}

// Surface holds a polynomial for each function. It can serve as a subproblem's functions.
type Surface struct {
	terms        Terms
	coefficients dense.Matrix
	designs      []*design
	scatter      []float64
}

// design is the factorisation for the points at which a function is known.
type design struct {
	*dense.LeastSquares
	weights []float64
	// roots are those of the weights, and multiply the rows.
	roots []float64
	// freedom is the weight of the points less that which the terms use up.
	freedom float64
}

// Fit takes a weight of at most one for each step, and each function's values there, NaN where unknown.
func Fit(terms Terms, steps dense.Matrix, weights []float64, values dense.Matrix) *Surface {
	s := &Surface{terms: terms}
	columns := dense.New(len(terms), len(steps))
	for j, step := range steps {
		for t, value := range terms.at(step) {
			columns[t][j] = value
		}
	}
	for _, y := range values {
		s.add(s.designFor(columns, weights, y), y)
	}
	return s
}

func (s *Surface) designFor(columns dense.Matrix, weights, y []float64) *design {
	weights = slices.Clone(weights)
	for j, value := range y {
		if math.IsNaN(value) {
			weights[j] = 0
		}
	}
	if i := slices.IndexFunc(s.designs, func(d *design) bool { return slices.Equal(d.weights, weights) }); i >= 0 {
		return s.designs[i]
	}
	d := &design{weights: weights}
	for _, weight := range weights {
		d.roots = append(d.roots, math.Sqrt(weight))
	}
	ridges := make([]float64, len(columns))
	for t := range ridges {
		ridges[t] = math.Sqrt(ridge[s.terms[t].degree()])
	}
	var independent bool
	d.LeastSquares, independent = dense.NewLeastSquares(columns.ScaledColumns(d.roots), ridges)
	if !independent {
		panic("the points of a regression are not finite")
	}
	if total := floats.Sum(weights); total > 0 {
		d.freedom = total - float64(len(columns))*floats.Dot(weights, weights)/total
	}
	return d
}

func (s *Surface) add(d *design, y []float64) {
	// Values are taken from one of their own, or a large constant part would swamp their changes.
	origin, weighted := 0.0, make([]float64, len(y))
	if len(y) > 0 && floats.Max(d.weights) > 0 {
		origin = y[floats.MaxIdx(d.weights)]
	}
	for j, value := range y {
		if d.weights[j] > 0 {
			weighted[j] = d.roots[j] * (value - origin)
		}
	}
	coefficients, residuals := d.Fit(weighted)
	coefficients[0] += origin
	s.coefficients, s.designs = append(s.coefficients, coefficients), append(s.designs, d)
	s.scatter = append(s.scatter, dense.Norm(residuals)/math.Sqrt(max(d.freedom, 1)))
}

// Scatter is the standard deviation of a function's values about its polynomial.
func (s *Surface) Scatter(function int) float64 { return s.scatter[function] }

// Freedom is the number of degrees of freedom behind Scatter. It is not positive if there are too few points.
func (s *Surface) Freedom(function int) float64 { return s.designs[function].freedom }

// Error is the standard error of a polynomial at a step, for values with a noise of one.
func (s *Surface) Error(function int, step []float64) float64 {
	return s.designs[function].StdErr(s.terms.at(step))
}

// ChangeError is that of its change between two steps.
func (s *Surface) ChangeError(function int, from, to []float64) float64 {
	return s.designs[function].StdErr(dense.Along(s.terms.at(to), -1, s.terms.at(from)))
}

// CurvatureError is that of its second difference over a step either way from the centre.
func (s *Surface) CurvatureError(function int, step []float64) float64 {
	ends := dense.Along(s.terms.at(step), 1, s.terms.at(dense.Scaled(-1, step)))
	return s.designs[function].StdErr(dense.Along(ends, -2, s.terms.at(make([]float64, len(step)))))
}

// Shift adds a constant to a polynomial.
func (s *Surface) Shift(function int, by float64) { s.coefficients[function][0] += by }

// Values returns each polynomial at the step.
func (s *Surface) Values(step []float64) []float64 {
	terms, values := s.terms.at(step), make([]float64, len(s.coefficients))
	for k, coefficients := range s.coefficients {
		values[k] = floats.Dot(coefficients, terms)
	}
	return values
}

// Gradients returns each polynomial's gradient at the step.
func (s *Surface) Gradients(step []float64) dense.Matrix {
	gradients, z := dense.New(len(s.coefficients), len(step)+1), padded(step)
	for k, g := range gradients {
		for t, c := range s.coefficients[k] {
			a, b, d := s.terms[t][0], s.terms[t][1], s.terms[t][2]
			g[a] += c * z[b] * z[d]
			g[b] += c * z[a] * z[d]
			g[d] += c * z[a] * z[b]
		}
		gradients[k] = g[1:]
	}
	return gradients
}

// AddHessian adds the weighted sum of the Hessians to a lower triangle.
func (s *Surface) AddHessian(step, weights []float64, sum dense.Matrix) {
	combined, z := make([]float64, len(s.terms)), padded(step)
	for k, coefficients := range s.coefficients {
		floats.AddScaled(combined, weights[k], coefficients)
	}
	add := func(i, j int, value float64) {
		if i == j {
			value *= 2
		}
		if j > 0 {
			sum[i-1][j-1] += value
		}
	}
	for t, c := range combined {
		a, b, d := s.terms[t][0], s.terms[t][1], s.terms[t][2]
		add(a, b, c*z[d])
		add(a, d, c*z[b])
		add(b, d, c*z[a])
	}
}
