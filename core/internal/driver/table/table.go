// Package table turns points into the values that a regression can take.
package table

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// Table holds the values to fit: those of f, of each constraint, and last of being barred. That is
// one where f is missing or wild, or a violated constraint is, and zero elsewhere.
type Table struct {
	Values dense.Matrix
	// Spreads are the functions' interquartile ranges. That of a yes/no constraint is zero.
	Spreads []float64
}

// Tabulate leaves out the values that lie more than so many spreads outside the quartiles, since
// one of them would ruin a fit.
func Tabulate(scope *eval.Scope, points []*eval.Point, spreads float64) (t Table) {
	barred := make([]float64, len(points))
	for k := range scope.Functions() {
		values := make([]float64, len(points))
		for j, p := range points {
			values[j] = scope.Classifier.Value(p, k)
		}
		lower, upper := quartiles(values)
		switch {
		case k == 0 && lower == upper:
			lower, upper = extremes(values) // a plateau, or the count of a rare event
		case scope.Classifier.YesNo(k):
			upper = lower
		}
		for j, value := range values {
			if reach := spreads * (upper - lower); value >= lower-reach && value <= upper+reach && !scope.Classifier.Refuses(points[j], k) {
				continue
			}
			values[j] = math.NaN()
			if k == 0 || scope.Limits[k-1].Excess(value) != 0 {
				barred[j] = 1
			}
		}
		t.Values, t.Spreads = append(t.Values, values), append(t.Spreads, upper-lower)
	}
	t.Values, t.Spreads = append(t.Values, barred), append(t.Spreads, 1)
	return t
}

// Slopes are the spreads as a subproblem takes them, with none zero.
func (t Table) Slopes() []float64 {
	slopes := slices.Clone(t.Spreads)
	for k, spread := range slopes {
		if spread == 0 {
			slopes[k] = 1
		}
	}
	return slopes
}

func quartiles(values []float64) (lower, upper float64) {
	known := sorted(values)
	return known[len(known)/4], known[3*len(known)/4]
}

func extremes(values []float64) (least, greatest float64) {
	known := sorted(values)
	return known[0], known[len(known)-1]
}

// sorted returns the values that are numbers, or else a zero.
func sorted(values []float64) []float64 {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		return []float64{0}
	}
	slices.Sort(known)
	return known
}
