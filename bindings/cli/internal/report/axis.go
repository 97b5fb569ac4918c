package report

import (
	"math"
	"strconv"

	"fdfs/bindings/cli/internal/text"
)

// axis maps the values from low to high onto the pixels from and to.
type axis struct {
	low, high, from, to float64
	logarithmic, whole  bool
}

const mostTicks = 6

// place rounds to a tenth of a pixel, and puts a value beyond the axis at its end.
func (a axis) place(value float64) float64 {
	value = min(max(value, a.low), a.high)
	share := (value - a.low) / (a.high - a.low)
	if a.logarithmic {
		share = (math.Log(value) - math.Log(a.low)) / (math.Log(a.high) - math.Log(a.low))
	}
	if a.low == a.high && !math.IsNaN(value) {
		share = 0.5
	}
	return math.Round(10*(a.from+share*(a.to-a.from))) / 10
}

// ticks stand at the multiples of 1, 2 or 5 times a power of ten.
func (a axis) ticks() []tick {
	low, high := a.low, a.high
	if a.logarithmic {
		low, high = math.Log10(low), math.Log10(high)
	}
	least := (high - low) / mostTicks
	if a.logarithmic || a.whole {
		least = max(least, 1)
	}
	power := math.Pow(10, math.Floor(math.Log10(least)))
	step := 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power >= least {
			step = factor * power
		}
	}
	var ticks []tick
	for i := range mostTicks + 1 {
		value := (math.Ceil(low/step) + float64(i)) * step
		switch {
		case !text.Finite(value) || value > high:
		case a.logarithmic:
			ticks = append(ticks, tick{a.place(math.Pow(10, value)), label(math.Pow(10, value), math.Pow(10, value))})
		default:
			ticks = append(ticks, tick{a.place(value), label(value, step)})
		}
	}
	return ticks
}

// label has just the digits that tell one tick from the next.
func label(value, step float64) string {
	const plainBelow = 1e6
	if value == 0 {
		return "0"
	}
	digits := 1 + int(math.Floor(math.Log10(math.Abs(value)))-math.Floor(math.Log10(step)))
	rounded, _ := strconv.ParseFloat(text.Rounded(value, max(digits, 1)), 64)
	if math.Abs(rounded) < plainBelow {
		return text.Exact(rounded)
	}
	return strconv.FormatFloat(rounded, 'e', -1, 64)
}
