package eval

import (
	"cmp"
	"math"
	"slices"
)

const (
	// A value with more digits than this is taken to have them all.
	mostPrintedDigits = 10
	// Arithmetic on a printed value, as when a limit is subtracted, leaves it this share of its last place off.
	placeTolerance = 1e-8
	// So many distinct values must show few digits. Each unrounded one would do so by a chance of 1e-7.
	convincingValues = 4
	// The last place is the finest among this many values near the one in question, since any may end in zeros.
	placeValues = 6
	// Only the latest values are kept for that.
	keptValues = 32
)

// digits learns whether a function's values are rounded, as print-outs and single precision are. It
// takes only values at points with many digits, since a formula gives round values at round points.
type digits struct {
	// values holds the latest distinct ones.
	values []float64
	// notDecimal and notSingle say that a value has refuted that kind of rounding.
	notDecimal, notSingle bool
}

func (d *digits) add(value float64) {
	if value == 0 || d.notDecimal && d.notSingle || slices.Contains(d.values, value) {
		return
	}
	d.notDecimal = d.notDecimal || lastPlace(value) == 0
	d.notSingle = d.notSingle || float64(float32(value)) != value
	d.values = append(d.values[max(len(d.values)+1-keptValues, 0):], value)
}

// firstPlace is the power of ten of a value's first digit.
func firstPlace(value float64) float64 { return math.Pow(10, math.Floor(math.Log10(math.Abs(value)))) }

// lastPlace is the power of ten of a value's last digit, or zero if it has too many.
func lastPlace(value float64) float64 {
	first := math.Floor(math.Log10(math.Abs(value)))
	for digit := range mostPrintedDigits {
		place := math.Pow10(int(first) - digit)
		if count := value / place; math.Abs(count-math.Round(count)) < placeTolerance+1e-15*math.Abs(count) {
			return place
		}
	}
	return 0
}

// quantum is the spacing of the possible values around one, or zero if they are not known to be rounded.
func (d *digits) quantum(value float64) float64 {
	if len(d.values) < convincingValues || d.notDecimal && d.notSingle || math.IsNaN(value) {
		return 0
	}
	if d.notDecimal {
		size := float32(math.Abs(value))
		return float64(math.Nextafter32(size, math.MaxFloat32) - size)
	}
	nearest := slices.SortedFunc(slices.Values(d.values), func(a, b float64) int { return cmp.Compare(math.Abs(a-value), math.Abs(b-value)) })
	finest, most := math.Inf(1), 1.0
	for _, near := range nearest[:min(len(nearest), placeValues)] {
		finest, most = min(finest, lastPlace(near)), max(most, firstPlace(near)/lastPlace(near))
	}
	// A print-out has a fixed number of decimals or of digits, so a value is as coarse as either makes it.
	if value == 0 {
		return finest
	}
	return max(finest, min(firstPlace(value)/most, lastPlace(value)))
}

// hasManyDigits reports whether some coordinate of x is no round number.
func hasManyDigits(x []float64) bool {
	return slices.ContainsFunc(x, func(value float64) bool { return value != 0 && lastPlace(value) == 0 })
}
