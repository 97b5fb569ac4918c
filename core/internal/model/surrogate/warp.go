package surrogate

import (
	"math"
	"slices"
)

// warp standardises one output. It is linear among the ordinary values and logarithmic beyond them,
// so that a wild value keeps its rank and does not ruin the fit.
type warp struct {
	middle, scale float64
	// wildest is the greatest magnitude of a warped value.
	wildest float64
}

func newWarp(values []float64, leastScale float64) warp {
	known := slices.DeleteFunc(slices.Clone(values), math.IsNaN)
	if len(known) == 0 {
		return warp{middle: math.NaN(), scale: 1}
	}
	slices.Sort(known)
	w := warp{middle: known[len(known)/2], scale: 1}
	// A plateau has no width to go by.
	distinct := slices.Compact(known)
	if last := len(distinct) - 1; last > 0 {
		w.scale = max(distinct[last-last/4]-distinct[last/4], leastScale)
		w.wildest = max(-w.apply(distinct[0]), w.apply(distinct[last]))
	}
	return w
}

func (w warp) apply(value float64) float64 {
	z := (value - w.middle) / w.scale
	if beyond := math.Abs(z) - ordinary; beyond > 0 {
		return math.Copysign(ordinary+math.Log1p(beyond), z)
	}
	return z
}

// undo also gives its slope. It goes on straight beyond the wildest value, so that nothing overflows.
func (w warp) undo(z float64) (value, slope float64) {
	curved := min(math.Abs(z), w.wildest) - ordinary
	if !(curved > 0) {
		return w.middle + w.scale*z, w.scale
	}
	growth := math.Exp(curved)
	size := ordinary + growth - 1 + growth*(math.Abs(z)-ordinary-curved)
	return w.middle + w.scale*math.Copysign(size, z), w.scale * growth
}
