package space

import "math"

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
