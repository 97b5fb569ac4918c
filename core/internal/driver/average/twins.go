package average

import (
	"math"

	"gonum.org/v1/gonum/stat"

	"fdfs/core/internal/eval"
)

// twins measures each function's noise by points that all but coincide, which no error of a
// model can confuse with it.
type twins struct {
	given []float64
	// squares and counts fade, since the noise may change with the place.
	squares, counts []float64
	// tried counts the twins asked for.
	tried int
}

func newTwins(functions int, given []float64) twins {
	t := twins{given: make([]float64, functions), squares: make([]float64, functions), counts: make([]float64, functions)}
	copy(t.given, given)
	return t
}

// wanted is the number of twins that the next round should hold at least.
func (t *twins) wanted() int { return max(firstTwins-t.tried, 2) }

// add takes points that all but coincide.
func (t *twins) add(classifier *eval.Classifier, points []*eval.Point) {
	t.tried += len(points) - 1
	for k := range t.squares {
		var values []float64
		for _, p := range points {
			if !math.IsNaN(classifier.Value(p, k)) {
				values = append(values, p.Value(k))
			}
		}
		if freedom := float64(len(values) - 1); freedom > 0 {
			fading := math.Pow(twinFading, freedom)
			t.squares[k], t.counts[k] = fading*t.squares[k]+freedom*stat.Variance(values, nil), fading*t.counts[k]+freedom
		}
	}
}

// doubt is the relative standard error of f's level.
func (t *twins) doubt() float64 {
	if t.given[0] > 0 {
		return 0
	}
	return 1 / math.Sqrt(2*max(t.counts[0], 1))
}

// measured reports whether the level of function k is known. On a grid there may be no twins.
func (t *twins) measured(k int) bool { return t.given[k] > 0 || t.counts[k] > 0 }

func (t *twins) level(k int) float64 {
	if t.given[k] > 0 || t.counts[k] == 0 {
		return t.given[k]
	}
	return math.Sqrt(t.squares[k] / t.counts[k])
}
