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

// A model takes the logarithm of a variable down to this share of its value, or to the second if the user has asked for it.
const leastRatio, leastLogRatio = 0.01, 1e-9

// MayBeRelative reports whether a model may see variable i on a logarithmic scale. If the user has marked some variables
// it is those. Otherwise it is the ones that their bounds keep from being negative, except on a grid, where the points lie
// too far apart to choose the scale. In a linear equality a logarithm would lead out of the steps' subspace.
func (r *Region) MayBeRelative(i int) bool {
	tied := slices.ContainsFunc(r.Rows, func(row Row) bool { return row.Equality() && row.A[i] != 0 })
	return (r.IsLog(i) || r.Log == nil && r.Lower[i] >= 0 && !r.OnGrid(i)) && r.Width(i) > 0 && !tied
}

// LeastRatio is the least share of a value of variable i down to which such a model takes the logarithm.
func (r *Region) LeastRatio(i int, value float64) float64 {
	if r.IsLog(i) {
		return max(r.Lower[i]/value, leastLogRatio)
	}
	return max(r.Lower[i]/value, leastRatio)
}
