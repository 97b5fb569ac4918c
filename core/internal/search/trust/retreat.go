package trust

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

const (
	// retreatMargin multiplies the way of a retreat, so that it ends inside a linear limit and not on it.
	retreatMargin = 1.05
	// retreatGrowth multiplies that margin after each point that is still infeasible.
	retreatGrowth = 2
	// retreatGain is the share of the gap in f between the run's best point and the centre that a step must close.
	retreatGain = 0.1
	// mostRetreatSteps bounds a retreat.
	mostRetreatSteps = 4
	// retreatShare is the share of an attempt's steps that the end of a budget leaves to a retreat.
	retreatShare = 0.3
)

// retreat serves where the models find no way to the constraints. It goes from an infeasible point towards a feasible one
// of the past, as far as the values at both ends ask: regula falsi. On convex inequalities its first point is feasible.
type retreat struct {
	// outer is the infeasible end, and nil unless a retreat is under way.
	outer *eval.Point
	steps int
	// margin multiplies the way, and least is the smallest gain in f that is worth a step.
	margin, least float64
}

// retreatCost is the number of evaluations at the end of a budget that are too few to go on trusting the models.
func (r *Region) retreatCost() int {
	return min(int(math.Ceil(retreatShare*float64(r.restorationCost()))), mostRetreatSteps)
}

// beginRetreat does nothing unless the run holds a feasible point that is worse than the centre.
func (r *Region) beginRetreat() {
	if best := r.Scope.Whole().Best(); r.Scope.Feasible(best) && best.F > r.centre.F && device.Retreat.On() {
		r.restoration.retreat = retreat{outer: r.centre, margin: retreatMargin, least: retreatGain * (best.F - r.centre.F)}
	}
}

// retreatOnce evaluates the next point of a retreat, or ends that and returns nil. The centre stays where it is.
func (r *Region) retreatOnce() *eval.Point {
	t := &r.restoration.retreat
	x := r.retreatPoint()
	if x == nil {
		t.outer = nil
		return nil
	}
	p := r.Scope.Evaluate(x)[0]
	t.steps++
	switch {
	case t.steps == mostRetreatSteps || !p.HasF() || !p.HasC():
		t.outer = nil
	case !r.Scope.Feasible(p):
		t.outer, t.margin = p, retreatGrowth*t.margin
	}
	return p
}

// retreatPoint lies towards the feasible point that promises the least f. It is nil if none promises enough.
func (r *Region) retreatPoint() []float64 {
	t := &r.restoration.retreat
	if t.outer == nil {
		return nil
	}
	var inner *eval.Point
	promise := func(q *eval.Point, share float64) float64 { return t.outer.F + share*(q.F-t.outer.F) }
	bar, share := r.Scope.Whole().Best().F-max(t.least, Significance*r.MeritNoise()), 0.0
	lowest := bar
	for _, q := range r.Scope.History() {
		if !r.Scope.Feasible(q) || !r.Scope.Admits(q) {
			continue
		}
		if needed := t.margin * r.shareTowards(t.outer, q); needed > 0 && needed < 1 && promise(q, needed) < lowest {
			inner, share, lowest = q, needed, promise(q, needed)
		}
	}
	if inner == nil {
		return nil
	}
	from := r.local.Step(t.outer.X)
	way := dense.Along(r.local.Step(inner.X), -1, from)
	for ; share < 1 && promise(inner, share) < bar; share *= retreatGrowth { // a grid rounds a short way to nothing
		if x := r.local.Point(dense.Along(from, share, way)); r.Scope.IsNew(x) {
			return x
		}
	}
	return nil
}

// shareTowards is the part of the way from p to a feasible q after which interpolation meets every limit. For an
// equality that is all of it.
func (r *Region) shareTowards(p, q *eval.Point) (share float64) {
	for i, limits := range r.Scope.Limits {
		if excess := limits.Excess(p.C[i]); math.Abs(excess) > r.Scope.Tolerance {
			share = max(share, math.Abs(excess/(p.C[i]-q.C[i])))
		}
	}
	return share
}
