// Package surrogate models functions over the whole box, from a bounded number of points. It is a Gaussian
// process with a Matérn covariance, a quadratic trend and noise. The outputs of one model share the
// covariance, and so one factorisation. Its lengths follow the likelihood, a few steps at each fit.
package surrogate

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Model keeps what it has learned of the covariance from one fit to the next. Its methods share scratch memory.
type Model struct {
	// LeastScales is optional, and bounds each output's scale from below. Without it, points that crowd on a level of an
	// output make all its other values wild.
	LeastScales []float64

	axes       Axes
	parameters []parameter
	// known marks the points of the last fit, by their first entries.
	known map[*float64]bool

	arena           dense.Arena
	kernel          *kernel
	factor, inverse dense.Panel
	outputs         []output
	row             []float64
}

// output is the fit of one function, in warped values.
type output struct {
	warp            warp
	values, weights []float64
	// variance scales the covariance.
	variance float64
}

// New returns a model that has yet to be fitted.
func New(axes Axes) *Model { return &Model{axes: axes, parameters: newParameters(len(axes))} }

// MostPoints is the number of points that a fit uses at most.
func (axes Axes) MostPoints() int { return min(basePoints+pointsPerVariable*len(axes), pointLimit) }

// Fit takes values[k][j] as output k at xs[j], with NaN for a failure, and reports whether there is a model.
// Too many points are thinned around the centre, which may be nil. A point without any value is left out:
// to learn where that happens, fit another model to zeros and ones.
func (m *Model) Fit(xs [][]float64, values dense.Matrix, centre []float64) bool {
	xs, values = m.choose(xs, values, centre)
	if len(xs) < 2 {
		return false
	}
	m.arena.Reset()
	m.kernel, m.row = newKernel(&m.arena, m.axes, xs), m.arena.Vector(len(xs))
	m.factor, m.inverse = dense.NewPanel(&m.arena, len(xs), len(xs)), dense.NewPanel(&m.arena, len(xs), len(xs))
	m.outputs = make([]output, len(values))
	for k, column := range values {
		least := 0.0
		if m.LeastScales != nil {
			least = m.LeastScales[k]
		}
		w := newWarp(column, least)
		for j, value := range column {
			column[j] = w.apply(value)
		}
		m.outputs[k] = output{warp: w, values: column, weights: m.arena.Vector(len(xs))}
	}
	// The last step serves the next fit, which saves a factorisation.
	for range m.ascents(xs) {
		solved := m.solve()
		if !solved {
			m.parameters = newParameters(len(m.axes))
			return m.solve()
		}
		m.learn()
	}
	return true
}

// choose returns copies of the lists, with the points that the fit will use.
func (m *Model) choose(xs [][]float64, values dense.Matrix, centre []float64) ([][]float64, dense.Matrix) {
	var used []int
	for j := range xs {
		if slices.ContainsFunc(values, func(column []float64) bool { return !math.IsNaN(column[j]) }) {
			used = append(used, j)
		}
	}
	if most := m.axes.MostPoints(); len(used) > most {
		used = dense.Pick(used, m.axes.Thin(dense.Pick(xs, used), centre, fineLength, most))
	}
	chosen := make(dense.Matrix, len(values))
	for k, column := range values {
		chosen[k] = dense.Pick(column, used)
	}
	return dense.Pick(xs, used), chosen
}

// ascents notes the points of a fit, and returns the number of steps that the new ones call for.
func (m *Model) ascents(xs [][]float64) int {
	before, fresh := m.known, 0
	m.known = make(map[*float64]bool, len(xs))
	for _, x := range xs {
		m.known[&x[0]] = true
		if !before[&x[0]] {
			fresh++
		}
	}
	if before == nil {
		return firstAscents
	}
	return min(max(fresh, 1), laterAscents)
}

// solve factorises the covariance and finds each output's weights. It reports whether that worked.
func (m *Model) solve() bool {
	k, count := m.kernel, len(m.kernel.places)
	k.set(m.parameters)
	for j, u := range k.places {
		row := m.factor.Row(j)
		clear(row[:j])
		k.covariances(u, j, row)
		row[j] += k.variances[noise] + leastNoise*row[j]
	}
	definite := m.factor.Cholesky(count, nil)
	if !definite {
		return false
	}
	if slices.ContainsFunc(m.outputs, func(o output) bool { return floats.HasNaN(o.values) }) {
		m.invert()
	}
	for i := range m.outputs {
		o := &m.outputs[i]
		copy(o.weights, o.values)
		known := m.complete(o.weights)
		m.factor.Forward(o.weights)
		o.variance = max(floats.Dot(o.weights, o.weights)/float64(max(known, 1)), leastVariance)
		m.factor.Backward(o.weights)
	}
	return true
}

// complete replaces each missing value by its expectation given the others, at which its weight is zero.
// It needs the inverse, and returns the number of values that were there.
func (m *Model) complete(values []float64) int {
	var missing []int
	for j, value := range values {
		if math.IsNaN(value) {
			missing, values[j] = append(missing, j), 0
		}
	}
	block, expected := dense.NewPanel(nil, len(missing), len(missing)), make([]float64, len(missing))
	for a, j := range missing {
		copy(block.Row(a), dense.Pick(m.inverse.Row(j), missing))
		expected[a] = -floats.Dot(m.inverse.Row(j), values)
	}
	if definite := block.Cholesky(len(missing), nil); definite {
		block.Forward(expected)
		block.Backward(expected)
		for a, j := range missing {
			values[j] = expected[a]
		}
	}
	return len(values) - len(missing)
}

// Predict returns the outputs at x. One that has had no value at all is NaN.
func (m *Model) Predict(x []float64) []float64 {
	m.kernel.covariances(m.kernel.place(x), 0, m.row)
	values := make([]float64, len(m.outputs))
	for k, o := range m.outputs {
		values[k], _ = o.warp.undo(floats.Dot(o.weights, m.row))
	}
	return values
}

// Estimate also returns their standard deviations, without the noise. It costs about three predictions.
func (m *Model) Estimate(x []float64) (values, deviations []float64) {
	own := m.kernel.covariances(m.kernel.place(x), 0, m.row)
	values, deviations = make([]float64, len(m.outputs)), make([]float64, len(m.outputs))
	for k, o := range m.outputs {
		value, slope := o.warp.undo(floats.Dot(o.weights, m.row))
		values[k], deviations[k] = value, slope*math.Sqrt(o.variance)
	}
	m.factor.Forward(m.row)
	floats.Scale(math.Sqrt(max(own-floats.Dot(m.row, m.row), leastNoise*own)), deviations)
	return values, deviations
}

// Gradients returns each output's gradient by x. It is zero for a choice.
func (m *Model) Gradients(x []float64) (gradients dense.Matrix) {
	u := m.kernel.place(x)
	m.kernel.covariances(u, 0, m.row)
	for _, o := range m.outputs {
		_, slope := o.warp.undo(floats.Dot(o.weights, m.row))
		gradient := m.kernel.gradient(u, o.weights)
		for i, a := range m.axes {
			if a.Span > 0 {
				gradient[i] *= slope / (m.kernel.spread * a.Unit(x[i]))
			}
		}
		gradients = append(gradients, gradient)
	}
	return gradients
}

// AddHessian adds a weighted sum of the outputs' Hessians at x to a lower triangle. They are by the
// coordinates, in spans, and leave out the bend that compresses wild values.
func (m *Model) AddHessian(x, weights []float64, sum dense.Matrix) {
	u, combined := m.kernel.place(x), make([]float64, len(m.row))
	m.kernel.covariances(u, 0, m.row)
	for k, o := range m.outputs {
		_, slope := o.warp.undo(floats.Dot(o.weights, m.row))
		if weights[k] != 0 {
			floats.AddScaled(combined, weights[k]*slope/(m.kernel.spread*m.kernel.spread), o.weights)
		}
	}
	m.kernel.addHessian(u, combined, sum)
}

// Scale is the interquartile range of output k over the fit's points, or one if it has not varied.
func (m *Model) Scale(k int) float64 { return m.outputs[k].warp.scale }
