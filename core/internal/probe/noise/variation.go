package noise

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// Variation is measured at about the second of these distances, from points beyond the first.
const nearestVariation, variationDistance = 0.03, 0.3

// Variation is the usual change of function k over a fair step from the centre of local, beside
// which a jump or a rise is small or large. It is zero if no point is that far.
func Variation(history []*eval.Point, centre *eval.Point, local *space.Local, k int) float64 {
	type sample struct{ distance, change float64 }
	var samples []sample
	step := make([]float64, len(centre.X))
	for _, p := range history {
		distance, change := dense.Norm(local.StepTo(step, p.X)), math.Abs(p.Value(k)-centre.Value(k))
		if distance > nearestVariation && change > 0 {
			samples = append(samples, sample{distance, change})
		}
	}
	if len(samples) == 0 {
		return 0
	}
	slices.SortFunc(samples, func(a, b sample) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.change, b.change))
	})
	changes := make([]float64, min(len(samples), 2*len(step)+1))
	for j := range changes {
		changes[j] = -samples[j].change * variationDistance / samples[j].distance
	}
	return -dense.Median(changes)
}
