// Package space holds what is known exactly about the variables: the region that the bounds and the
// linear constraints leave, and the units in which steps are measured. It turns steps into points
// that lie inside, whatever the rounding.
package space

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Clearance is the share of the final radius by which steps aim inside a nonlinear inequality. It
// leaves a final frame room for curvature.
const Clearance = 1e-3

// Limits are the sides of one constraint.
type Limits struct {
	Lower, Upper float64
	// Kept forbids a call of f where the constraint is violated.
	Kept bool
}

// Equality reports whether the two sides coincide.
func (l Limits) Equality() bool { return l.Lower == l.Upper }

// Excess is how far value lies above the upper side (positive) or below the lower one (negative).
func (l Limits) Excess(value float64) float64 {
	return value - min(max(value, l.Lower), l.Upper)
}

// Tightened moves each side inwards by a margin, but leaves at least half the room between them.
func (l Limits) Tightened(margin float64) Limits {
	margin = min(margin, (l.Upper-l.Lower)/4)
	l.Lower, l.Upper = l.Lower+margin, l.Upper-margin
	return l
}

// Admitting moves the sides just enough to hold value. An equality stays one.
func (l Limits) Admitting(value float64) Limits {
	if l.Equality() {
		l.Lower, l.Upper = value, value
	}
	l.Lower, l.Upper = min(l.Lower, value), max(l.Upper, value)
	return l
}

// Violation is h of equation (2), for count constraints that exceed their limits by the given
// amounts, on either side. It is NaN if an excess is.
func Violation(count int, excess func(i int) float64) float64 {
	sum := 0.0
	for i := range count {
		e := excess(i)
		sum += e * e
	}
	return math.Sqrt(sum)
}

// Row is a linear constraint.
type Row struct {
	A []float64
	Limits
}

// Region is the polyhedron of the bounds and the linear constraints.
type Region struct {
	Lower, Upper []float64
	Rows         []Row
	// Grid holds a step for each variable, or is nil if all are continuous.
	Grid []Step
	// Log marks the variables that are searched in decades, or is nil. Their lower bounds are positive.
	Log []bool
	// Conditions is nil if every variable always counts.
	Conditions *Conditions
	// Check is optional, and lets long algebra on the region be halted.
	Check dense.Check
}

// Width is the distance between the bounds of variable i.
func (r *Region) Width(i int) float64 { return r.Upper[i] - r.Lower[i] }

// OneSigned reports whether a bound keeps variable i from crossing zero.
func (r *Region) OneSigned(i int) bool { return r.Lower[i] >= 0 || r.Upper[i] <= 0 }

// Clip moves x, in place, inside the bounds and onto the grid, and holds the variables that do not count.
// Every point passes through it on its way to the user.
func (r *Region) Clip(x []float64) []float64 {
	for i, step := range r.Grid {
		x[i] = step.Nearest(x[i])
	}
	for i := range x {
		x[i] = min(max(x[i], r.Lower[i]), r.Upper[i]) + 0 // adding zero turns -0 into 0
	}
	return r.Hold(x)
}

// Bounds reports whether x lies within the bounds.
func (r *Region) Bounds(x []float64) bool {
	for i, value := range x {
		if value < r.Lower[i] || value > r.Upper[i] {
			return false
		}
	}
	return true
}

// Violation is the largest violation of a bound or a row. A row is met up to the rounding of its sum.
func (r *Region) Violation(x []float64) float64 {
	worst := 0.0
	for i := range x {
		worst = max(worst, r.Lower[i]-x[i], x[i]-r.Upper[i])
	}
	for _, row := range r.Rows {
		if excess := math.Abs(row.Excess(floats.Dot(row.A, x))); excess > worst && excess > 2*row.rounding(x) {
			worst = excess
		}
	}
	return worst
}

// Keeps reports whether x meets every row that is kept feasible.
func (r *Region) Keeps(x []float64) bool {
	for _, row := range r.Rows {
		if row.Kept && !row.Equality() && row.Excess(floats.Dot(row.A, x)) != 0 {
			return false
		}
	}
	return true
}
