package trust

import "math"

// Radius is that of the trust region, in the current units. Only this file writes it.
type Radius struct {
	value, final float64
}

// Value is the radius.
func (r *Radius) Value() float64 { return r.value }

// Collapsed reports whether the radius has fallen below the final one.
func (r *Radius) Collapsed() bool { return r.value < r.final }

// Restart sets the radius anew, after the search has jumped or changed its models.
func (r *Radius) Restart(value float64) { r.value = value }

// AtLeast raises the radius to a floor.
func (r *Radius) AtLeast(floor float64) { r.value = max(r.value, floor) }

// AtMost lowers the radius to a ceiling.
func (r *Radius) AtMost(ceiling float64) { r.value = min(r.value, ceiling) }

// Shrink multiplies the radius by a factor.
func (r *Radius) Shrink(factor float64) { r.value *= factor }

// ShrinkBelow makes the radius a share of a step that taught nothing, so that it is not repeated.
func (r *Radius) ShrinkBelow(length, share float64) { r.value = share * min(length, r.value) }

// AfterStep adapts the radius to a step's ratio of actual to predicted gain. A step that a fence
// has held back says little about the models, and moves it less.
func (r *Radius) AfterStep(ratio, length float64, n int, fenced bool) {
	// With many variables one point says little about the models, so the radius moves slowly. It falls
	// more slowly than it grows: points that huddle see none of a valley's length.
	pace, perPoint := min(1, math.Sqrt(2/float64(n))), 1/float64(n)
	kept := min(math.Pow(2, -perPoint)*r.value, max(r.value/2, mostSlack*length))
	switch {
	case ratio >= Good && fenced:
		r.value = max(fencedDecay*r.value, fencedGrowth*length)
	case ratio >= Good:
		r.value = max(kept, math.Pow(goodGrowth, pace)*length, r.final)
	case ratio >= Fair:
		r.value = max(kept, length, r.final)
	default:
		r.value = max(math.Pow(steepestFall, -perPoint)*r.value, math.Pow(poorShare, pace)*length)
	}
}

// AfterCostlyStep is AfterStep for a search that pays a whole gradient for each step, and so cannot
// afford to crawl. A failure is explained if the step revealed something new.
func (r *Radius) AfterCostlyStep(ratio, length float64, explained bool) {
	switch {
	case ratio >= Good:
		r.value = max(r.value, costlyGoodGrowth*length)
	case ratio >= Fair:
		r.value = max(r.value, costlyFairGrowth*length)
	case explained:
		r.value = min(r.value, max(explainedShare*length, r.value/explainedFall))
	default:
		r.value = max(length/2, r.value/steepestFall)
	}
}

// convert follows a change of units that multiplies the lengths of steps by a factor.
func (r *Radius) convert(factor float64) { r.value *= factor }

// regauge follows a common factor on all units, which must not pass for convergence.
func (r *Radius) regauge(factor float64) { r.value = max(r.value/factor, min(r.value, r.final)) }
