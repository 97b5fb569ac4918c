package space

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// The square of an axis thinner than this share of the longest is lost in rounding.
	thinnestAxis = 1e-7
	// An axis must leave the span of the others by this share of its length, which keeps steps accurate.
	independentAxis = 1e-9
)

// Metric is the linear map that turns a ball of steps into an ellipsoid of moves: a step t moves by
// the sum of t[j] times axis j. There may be fewer axes than variables. Nil is the identity.
//
// A metric never changes. Each rule of update returns a new one.
type Metric struct {
	axes    dense.Matrix
	forward linearMap
	inverse func() linearMap
}

// linearMap holds a matrix both ways round, since sums of rows are the fastest products.
type linearMap struct {
	rows, columns           dense.Panel
	rowScratch, spanScratch dense.Panel
}

func newLinearMap(m dense.Matrix, n int) linearMap {
	l := linearMap{dense.NewPanel(nil, len(m), n), dense.NewPanel(nil, n, len(m)), dense.NewPanel(nil, 1, n), dense.NewPanel(nil, 1, len(m))}
	for j, row := range m {
		copy(l.rows.Row(j), row)
		for i, entry := range row {
			l.columns.Row(i)[j] = entry
		}
	}
	return l
}

func symmetricMap(p dense.Panel, n int) linearMap {
	scratch := dense.NewPanel(nil, 1, n)
	return linearMap{p, p, scratch, scratch}
}

// combine returns the sum of the weighted rows, and products that of v with each row. Both last until the next call.
func (l linearMap) combine(weights []float64) []float64 {
	return l.rowScratch.Combine(0, 0, weights, l.rows)
}
func (l linearMap) products(v []float64) []float64 { return l.spanScratch.Combine(0, 0, v, l.columns) }

// NewMetric takes over axes in n variables. It reports whether they are independent enough to compute with.
func NewMetric(axes dense.Matrix, n int) (*Metric, bool) {
	var basis dense.Basis
	for _, axis := range axes {
		independent := basis.Add(axis, independentAxis*dense.Norm(axis))
		if !independent {
			return nil, false
		}
	}
	return &Metric{axes, newLinearMap(axes, n), sync.OnceValue(func() linearMap {
		duals := make(dense.Matrix, len(axes))
		for j := range duals {
			products := make([]float64, len(axes))
			products[j] = 1
			duals[j] = basis.Solve(products, n)
		}
		return newLinearMap(duals, n)
	})}, true
}

// Axes must not be changed. The identity has none.
func (m *Metric) Axes() dense.Matrix {
	if m == nil {
		return nil
	}
	return m.axes
}

// Move is where a step leads. Like the next three, the identity returns its argument.
func (m *Metric) Move(step []float64) []float64 {
	if m == nil {
		return step
	}
	return slices.Clone(m.forward.combine(step))
}

// Step is the one that comes nearest to a move. It overwrites the move.
func (m *Metric) Step(move []float64) []float64 {
	if m == nil {
		return move
	}
	return append(move[:0], m.inverse().products(move)...)
}

// PerStep turns a gradient with respect to moves into one with respect to steps.
func (m *Metric) PerStep(gradient []float64) []float64 {
	if m == nil {
		return gradient
	}
	return slices.Clone(m.forward.products(gradient))
}

// PerMove is the inverse of PerStep.
func (m *Metric) PerMove(gradient []float64) []float64 {
	if m == nil {
		return gradient
	}
	return slices.Clone(m.inverse().combine(gradient))
}

// axis is a copy of axis j in n variables.
func (m *Metric) axis(j, n int) []float64 {
	if m != nil {
		return slices.Clone(m.axes[j])
	}
	axis := make([]float64, n)
	axis[j] = 1
	return axis
}

// Transformed has the moves of the given steps as its axes, as a step of CMA-ES has. If those are too
// thin, it is the metric as it was.
func (m *Metric) Transformed(steps dense.Matrix) *Metric {
	axes := make(dense.Matrix, len(steps))
	for j, step := range steps {
		axes[j] = m.Move(step)
	}
	return m.Replaced(axes)
}

// Replaced has the given axes, unless they are too thin.
func (m *Metric) Replaced(axes dense.Matrix) *Metric {
	if len(axes) == 0 {
		return m
	}
	if next, ok := NewMetric(axes, len(axes[0])); ok {
		return next
	}
	return m
}

// Dilated multiplies the ellipsoid's extent by a factor along a step, as Shor's method does, and then
// cuts all axes to a limit. The new axes are orthogonal, the shortest first. It also returns the length
// of the longest, which it has divided out.
func (m *Metric) Dilated(step []float64, factor, limit float64) (next *Metric, longest float64) {
	n, size := len(step), dense.Norm(step)
	if !(size > 0) {
		return m, 1
	}
	square := dense.NewLower(n)
	for j := range n {
		square.AddOuter(1, m.axis(j, n))
	}
	square.AddOuter(factor*factor-1, m.Move(dense.Scaled(1/size, step)))
	spectrum, ok := square.Eigen()
	if !ok {
		return m, 1
	}
	longest = min(math.Sqrt(spectrum.Values[n-1]), limit)
	for j, axis := range spectrum.Vectors {
		floats.Scale(min(max(math.Sqrt(max(spectrum.Values[j], 0))/longest, thinnestAxis), 1), axis)
	}
	return m.Replaced(spectrum.Vectors), longest
}

// balanced writes M diag(factors) stretch, for a symmetric M, as new factors on the units times a new
// symmetric metric, which together make the same ellipsoid of the unit ball. Symmetry keeps the entries of a
// step as near to the variables as they can be. Stretch is symmetric, or nil. The result has forgotten
// a power of itself. It is false if the numbers have failed.
func (m *Metric) balanced(factors []float64, stretch dense.Matrix, forgotten float64) ([]float64, *Metric, bool) {
	n := len(factors)
	rows, extents := make(dense.Matrix, n), make([]float64, n)
	for i := range rows {
		row := m.axis(i, n)
		floats.Mul(row, factors)
		if stretch != nil {
			row = stretch.Apply(make([]float64, n), row)
		}
		extents[i] = dense.Norm(row)
		floats.Scale(1/extents[i], row)
		rows[i] = row
	}
	correlation := dense.NewLower(n)
	for i, row := range correlation {
		rows[:i+1].Apply(row, rows[i])
	}
	spectrum, ok := correlation.Eigen()
	if !ok {
		return nil, nil, false
	}
	lengths, inverses := make([]float64, n), make([]float64, n)
	for k, square := range spectrum.Values {
		lengths[k] = math.Pow(max(square, thinnestAxis*thinnestAxis), (1-forgotten)/2)
		inverses[k] = 1 / lengths[k]
	}
	forward, inverse := spectrum.With(lengths), symmetricMap(spectrum.With(inverses), n)
	for i := range rows {
		rows[i] = forward.Row(i)
	}
	return extents, &Metric{rows, symmetricMap(forward, n), func() linearMap { return inverse }}, true
}
