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
	// labels name the values 0, 1 and so on of a choice.
	labels []string
	title  string
}

type tick struct {
	At float64
	// Full is set if the label is cut short.
	Label, Full string
}

const mostTicks = 6

func (a axis) holds(value float64) bool { return value >= a.low && value <= a.high }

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

func (a axis) ticks() (ticks []tick) {
	// Below these spans a logarithmic axis holds too few powers of ten, and then too few of 1, 2 and 5 times them.
	const manyDecades, oneDecade = 200, 10
	at := func(value, step float64) { ticks = append(ticks, tick{At: a.place(value), Label: label(value, step)}) }
	switch {
	case len(a.labels) > 0:
		return a.labelTicks()
	case a.logarithmic && a.high > manyDecades*a.low:
		exponents, _ := roundValues(math.Log10(a.low), math.Log10(a.high), true)
		for _, exponent := range exponents {
			at(math.Pow(10, exponent), math.Pow(10, exponent))
		}
	case a.logarithmic && a.high > oneDecade*a.low:
		for exponent := math.Floor(math.Log10(a.low)); exponent <= math.Log10(a.high); exponent++ {
			for _, factor := range []float64{1, 2, 5} {
				if value := factor * math.Pow(10, exponent); a.holds(value) {
					at(value, value)
				}
			}
		}
	default:
		values, step := roundValues(a.low, a.high, a.whole)
		for _, value := range values {
			at(value, step)
		}
	}
	return ticks
}

// labelTicks names as many of a choice's values as have room.
func (a axis) labelTicks() (ticks []tick) {
	const lineHeight, widest = 11, 16
	every := int(math.Ceil(lineHeight * float64(len(a.labels)) / math.Abs(a.to-a.from)))
	for i := 0; i < len(a.labels); i += every {
		t := tick{At: a.place(float64(i)), Label: text.Printable(a.labels[i], widest)}
		if t.Label != a.labels[i] {
			t.Full = a.labels[i]
		}
		ticks = append(ticks, t)
	}
	return ticks
}

// roundValues are the multiples of a step of 1, 2 or 5 times a power of ten.
func roundValues(low, high float64, whole bool) (values []float64, step float64) {
	least := (high - low) / mostTicks
	if whole {
		least = max(least, 1)
	}
	power := math.Pow(10, math.Floor(math.Log10(least)))
	step = 10 * power
	for _, factor := range []float64{5, 2, 1} {
		if factor*power >= least {
			step = factor * power
		}
	}
	for i := range mostTicks + 1 {
		if value := (math.Ceil(low/step) + float64(i)) * step; text.Finite(value) && value <= high {
			values = append(values, value)
		}
	}
	return values, step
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
