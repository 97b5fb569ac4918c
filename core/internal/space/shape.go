package space

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// thinnestAxis is the least axis of a shape, whose longest is about one. Its square still stands
// out of the rounding of the others.
const thinnestAxis = 1e-7

// Shape is the part of the metric that is not along the axes: a step s moves x by Unit * (A s).
// A is symmetric, which keeps the entries of s as near to the variables as they can be. Nil is the identity.
type Shape struct {
	forward, inverse, scratch dense.Panel
}

// apply returns A s, which may be s itself.
func (a *Shape) apply(s []float64) []float64 {
	if a == nil {
		return s
	}
	return slices.Clone(a.scratch.Combine(0, 0, s, a.forward))
}

// undo overwrites v with the s for which A s = v.
func (a *Shape) undo(v []float64) []float64 {
	if a != nil {
		copy(v, a.scratch.Combine(0, 0, v, a.inverse))
	}
	return v
}

// deformed writes A diag(factors) stretch as new factors on the units times a new shape, which
// together make the same ellipsoid of the unit ball. Stretch is symmetric, or nil. The shape has
// forgotten a power of itself. It is false if the numbers have failed.
func (a *Shape) deformed(factors []float64, stretch dense.Matrix, forgotten float64) ([]float64, *Shape, bool) {
	n := len(factors)
	rows, extents := dense.New(n, n), make([]float64, n)
	for i, row := range rows {
		row[i] = 1
		if a != nil {
			copy(row, a.forward.Row(i))
		}
		floats.Mul(row, factors)
		if stretch != nil {
			copy(row, stretch.Apply(make([]float64, n), row))
		}
		extents[i] = dense.Norm(row)
		floats.Scale(1/extents[i], row)
	}
	correlation := dense.NewLower(n)
	for i, row := range correlation {
		rows[:i+1].Apply(row, rows[i])
	}
	spectrum, ok := correlation.Eigen()
	if !ok {
		return nil, nil, false
	}
	axes, inverses := make([]float64, n), make([]float64, n)
	for k, square := range spectrum.Values {
		axes[k] = math.Pow(max(square, thinnestAxis*thinnestAxis), (1-forgotten)/2)
		inverses[k] = 1 / axes[k]
	}
	return extents, &Shape{spectrum.With(axes), spectrum.With(inverses), dense.NewPanel(nil, 1, n)}, true
}
