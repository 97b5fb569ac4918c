package sizing

import (
	"math"
	"slices"
)

// variable holds the probes of one variable, oldest first, and the sizes shown to be too small and too large.
type variable struct {
	probes       []probe
	small, large float64
	settled      bool
}

// probe holds the change of each function at a size. They are nil if the step failed both ways.
type probe struct {
	size    float64
	changes []float64
	response
}

// response measures a probe's changes.
type response struct {
	// share is the greatest change as a share of its function's value or of its change by the other
	// variables, whichever is larger. It belongs to function.
	share    float64
	function int
	// outsized is that share among the functions that other variables change too, and dwarfing the
	// change of f as a share of f.
	outsized, dwarfing float64
}

func (r response) excess() float64 { return max(r.outsized, r.dwarfing) }

// culprit is the function that shows the excess.
func (r response) culprit() int {
	if r.dwarfing > r.outsized {
		return 0
	}
	return r.function
}

func (v *variable) last() *probe { return &v.probes[len(v.probes)-1] }

// nextSize takes the response of the last probe, and says whether the size needs no further one.
func (v *variable) nextSize(r response, natural float64) (size float64, settled bool) {
	last, first := v.last(), v.probes[0]
	last.response = r
	limit := huge
	if first.size > ordinary {
		limit = hugeIfFarFromZero
	}
	switch {
	case last.changes == nil:
		return v.shrink(failureShrink), false
	case v.confirmsFirst(limit):
		return first.size, true
	case v.levelsOff():
		return v.probes[len(v.probes)-3].size, true
	case r.excess() > limit:
		return v.shrink(max(math.Sqrt(shrunkResponse/r.excess()), steepestShrink)), false
	case r.share < weak && (v.large > 0 || last.size < smallShare*natural):
		return v.grow(grownResponse/r.share, natural), false
	case r.share >= weak && v.small == 0 && v.maybeSaturated():
		return v.shrink(saturationShrink), false
	}
	return last.size, true
}

// confirmsFirst reports whether the second probe shows that the first size was right after all.
func (v *variable) confirmsFirst(limit float64) bool {
	if len(v.probes) != 2 || v.probes[0].changes == nil {
		return false
	}
	first, second := v.probes[0], v.probes[1]
	if second.size > first.size {
		// It was curved already, and its response small only beside a constant.
		return first.changes[second.function] != 0 && second.degree(first, second.function) > curvedDegree
	}
	// The function follows the step, and f was at most near zero at the start.
	degree := second.degree(first, first.culprit())
	if degree > steepDegree && first.excess() < math.Pow(narrowBracket, degree)*shrunkResponse {
		return true // a high power, which is tame at a step not much shorter
	}
	return degree >= saturatedDegree && first.outsized <= limit && (first.dwarfing <= limit || degree < curvedDegree)
}

// levelsOff reports whether a response that was weak beside a constant has changed with the size, and
// then stood still. Growing on would strand the search on that plateau.
func (v *variable) levelsOff() bool {
	count, k := len(v.probes), v.last().function
	if count < 3 || v.large > 0 {
		return false
	}
	before, level, last := v.probes[count-3].changes[k], v.probes[count-2].changes[k], v.last().changes[k]
	margin := levelShare * math.Abs(level)
	return before != 0 && math.Abs(before-level) > margin && math.Abs(last-level) < margin
}

// maybeSaturated reports whether the response has yet to be seen falling with the step. Only a
// variable far from zero is suspected of that, since the test costs a point.
func (v *variable) maybeSaturated() bool {
	last := v.last()
	if len(v.probes) == 1 {
		return last.size > ordinary
	}
	before := v.probes[len(v.probes)-2]
	return before.changes != nil && last.degree(before, before.culprit()) < saturatedDegree
}

func (v *variable) shrink(factor float64) float64 {
	v.large = v.last().size
	return max(factor*v.large, math.Sqrt(v.small*v.large))
}

func (v *variable) grow(factor, natural float64) float64 {
	v.small = v.last().size
	if v.large > 0 {
		return min(factor*v.small, math.Sqrt(v.small*v.large))
	}
	return min(factor*v.small, natural)
}

// degree is the power of the step with which function k has changed between two probes.
func (p probe) degree(other probe, k int) float64 {
	degree := math.Log(math.Abs(p.changes[k]/other.changes[k])) / math.Log(p.size/other.size)
	if math.IsNaN(degree) {
		return 1
	}
	return degree
}

// neverAnswered reports whether every probe failed, however short. Then the start lies on the edge of
// a failing region, which says nothing of the size.
func (v *variable) neverAnswered() bool {
	return len(v.probes) == rounds && !slices.ContainsFunc(v.probes, func(p probe) bool { return p.changes != nil })
}
