package surrogate

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// Axis says how one variable counts in a distance.
type Axis struct {
	// Span is the length that counts as one: of the variable, or of its natural logarithm if Log is set.
	// A variable with a span of zero does not count.
	Span float64
	Log  bool
	// Categorical says that two values are the same or one apart.
	Categorical bool
}

// Place is a value's coordinate, in spans. That of a choice is its number.
func (a Axis) Place(value float64) float64 {
	switch {
	case a.Categorical:
		return value
	case a.Span == 0:
		return 0
	case a.Log:
		return math.Log(value) / a.Span
	}
	return value / a.Span
}

// Moved is the value that lies so many spans further on.
func (a Axis) Moved(value, spans float64) float64 {
	if a.Log {
		return value * math.Exp(spans*a.Span)
	}
	return value + spans*a.Span
}

// Unit is the change of the variable that a small move makes at a value, for each span of its length.
func (a Axis) Unit(value float64) float64 {
	if a.Log {
		return value * a.Span
	}
	return a.Span
}

// Axes holds an axis for each variable.
type Axes []Axis

// Place returns the coordinates of x.
func (axes Axes) Place(x []float64) []float64 {
	place := make([]float64, len(axes))
	for i, a := range axes {
		place[i] = a.Place(x[i])
	}
	return place
}

// Apart is the Euclidean distance between two places.
func (axes Axes) Apart(u, v []float64) float64 {
	squares := 0.0
	for i := range axes {
		d := u[i] - v[i]
		if d != 0 && axes[i].Categorical {
			d = 1
		}
		squares += d * d
	}
	return math.Sqrt(squares)
}

// Distance is that between two points.
func (axes Axes) Distance(x, y []float64) float64 { return axes.Apart(axes.Place(x), axes.Place(y)) }

// Thin returns the indexes of up to so many of the points, which keep away from each other. With a centre,
// the gaps grow with the distance from it, beyond a length in spans; with nil they are even, and the first
// point stays. A caller whose history grows should keep the result, and thin it again with the new points.
func (axes Axes) Thin(xs [][]float64, centre []float64, length float64, most int) (kept []int) {
	places, gaps, weights := make([][]float64, len(xs)), make([]float64, len(xs)), make([]float64, len(xs))
	for j, x := range xs {
		places[j], gaps[j], weights[j] = axes.Place(x), math.Inf(1), 1
	}
	if centre != nil {
		middle := axes.Place(centre)
		for j, place := range places {
			weights[j] = 1 / (length + axes.Apart(place, middle))
		}
	}
	for scores := weights; len(kept) < min(most, len(xs)); scores = gaps {
		next := floats.MaxIdx(scores)
		if !(scores[next] > 0) {
			break
		}
		kept = append(kept, next)
		for j, place := range places {
			if gaps[j] > 0 {
				gaps[j] = min(gaps[j], weights[j]*axes.Apart(place, places[next]))
			}
		}
	}
	return kept
}
