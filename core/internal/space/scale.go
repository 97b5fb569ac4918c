package space

import (
	"math"
	"slices"
)

// IsLog reports whether variable i is searched in decades.
func (r *Region) IsLog(i int) bool { return r.Log != nil && r.Log[i] }

// Scaled is a value of variable i on its own scale: its logarithm, or itself. A value below the lower bound, as
// a known point may have, lies a decade below it if it has no logarithm.
func (r *Region) Scaled(i int, value float64) float64 {
	switch {
	case !r.IsLog(i):
		return value
	case value <= 0:
		return math.Log(r.Lower[i]) - math.Ln10
	}
	return math.Log(value)
}

// Unscaled is the inverse of Scaled. It stays finite, and meets a bound exactly.
func (r *Region) Unscaled(i int, scaled float64) float64 {
	switch {
	case !r.IsLog(i):
		return scaled
	case scaled <= math.Log(r.Lower[i]):
		return r.Lower[i]
	case scaled >= math.Log(r.Upper[i]):
		return r.Upper[i]
	}
	return min(math.Exp(scaled), math.MaxFloat64)
}

// leastRatio is the share of its value down to which a model takes the logarithm of a variable that was not marked for it.
const leastRatio = 0.01

// MayBeRelative reports whether a model may see variable i on a logarithmic scale. Its bounds must keep it from being
// negative. In a linear equality that would lead out of the steps' subspace, and on a grid the points lie too far
// apart to choose the scale, unless the user has.
func (r *Region) MayBeRelative(i int) bool {
	tied := slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Equality() && row.A[i] != 0 })
	return r.Lower[i] >= 0 && r.Width(i) > 0 && (!r.OnGrid(i) || r.IsLog(i)) && !tied
}

// LeastRatio is the least share of a value of variable i down to which such a model takes the logarithm.
func (r *Region) LeastRatio(i int, value float64) float64 {
	return max(r.Lower[i]/value, leastRatio)
}
