package trust

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
)

// Trial is a step with the gain in merit that the models predict.
type Trial struct {
	subproblem.Solution
	Gain float64
}

// Trial values a solution of the subproblem.
func (r *Region) Trial(solution subproblem.Solution) Trial {
	return Trial{solution, r.Merit.GainOf(solution.Values)}
}

// progress tells steps that gain from steps that only draw lucky noise.
type progress struct {
	lastTrial *eval.Point
	// idle counts the steps since reference, where the merit last fell by more than the noise.
	idle      int
	reference *eval.Point
}

// LimitNoise is the distance by which noise hides where the limits of the nearby constraints lie.
func (r *Region) LimitNoise() float64 {
	total := 0.0
	for k := 1; k < len(r.Merit.slopes); k++ {
		if distance := r.Noise.Of(k) / r.Merit.slopes[k]; distance > 0 && r.Merit.Near(k, NoiseReach*distance) {
			total = math.Hypot(total, distance)
		}
	}
	return total
}

// MeritNoise is the standard deviation of the merit.
func (r *Region) MeritNoise() float64 {
	return math.Hypot(r.Noise.Of(0), r.Merit.penalty*r.LimitNoise())
}

// meritQuantum is the step to which the merit is rounded, if all its noise is rounding, or else zero.
func (r *Region) meritQuantum() float64 {
	for k := range r.Scope.Functions() {
		if r.Noise.Rough(k) {
			return 0
		}
	}
	return math.Sqrt(12) * r.MeritNoise()
}

// NoteTrial takes a trial point that the search judges itself.
func (r *Region) NoteTrial(p *eval.Point) { r.progress.lastTrial = p }

// NoteProgress takes a trial point that has its values.
func (r *Region) NoteProgress(p *eval.Point) {
	g := &r.progress
	g.idle++
	if !r.Noise.Noisy() || g.reference == nil || r.Merit.gain(p) > r.Merit.gain(g.reference)+Significance*r.MeritNoise() {
		g.reference, g.idle = p, 0
	}
}

// exhausted reports whether the steps have long ceased to gain more than noise could.
func (r *Region) exhausted() bool {
	patience := 2*r.Scope.Variables() + basePatience
	return r.progress.idle > patience && (r.Scope.Feasible(r.centre) || r.progress.idle > 2*patience)
}

// Worthless reports whether a step promises too little to be paid for. Without noise, least is the
// smallest gain that counts.
func (r *Region) Worthless(t Trial, least float64) bool {
	if r.Noise.Noisy() {
		least = max(leastNoisyGain*r.MeritNoise(), leastRoundedGain*r.meritQuantum())
	}
	switch length := dense.Norm(t.Step); {
	case !(t.Gain > 0) || length == 0 || r.exhausted():
		return true
	case r.Scope.Feasible(r.centre):
		// A step that only mends a tolerated violation cannot better the result, and in a cusp there is no end of them.
		mending := t.Values[0] > 0 && !r.Noise.Noisy()
		return !r.centre.HasF() || t.Gain <= least || mending || r.withinFrame(t)
	default:
		return length < r.FinalRadius && !t.Feasible && r.Merit.violation(t.Values) > stuckViolation*r.Merit.violation(nil)
	}
}

// withinFrame reports whether the final frame would say as much as a step. Where no constraint holds
// the step, a frame finds nothing within half its size of a minimum, along any variable.
func (r *Region) withinFrame(t Trial) bool {
	free := t.Free() && floats.Norm(t.Step, math.Inf(1)) < r.FinalRadius/2
	return free || dense.Norm(t.Step) < shortestStep*r.FinalRadius || r.local.AxialLength(t.Step) < shortestMove*r.FinalRadius
}

// Rejoin moves to y, the filter's most nearly feasible point, after the search has come to rest.
// It reports whether there is reason to search on from there.
func (r *Region) Rejoin(y *eval.Point) bool {
	distance, strayed, noisy := r.local.Distance(y.X), !r.Scope.Feasible(r.centre), r.Noise.Noisy()
	r.MoveTo(y)
	if r.Scope.Feasible(y) && y.Violation > toleratedShare*r.FinalRadius && !noisy {
		r.Merit.tolerated = y
		r.revision++
	}
	if strayed && !r.Scope.Feasible(y) && !r.Merit.unscaled {
		r.Merit.unscaled = true
		r.revision++
		r.Radius.turnedToViolation(distance)
		return true
	}
	repeated := !strayed && (r.rejoined == y || noisy) || noisy && r.Merit.penaltyFactor > 0
	if distance < SamePlace*r.FinalRadius || repeated {
		return false
	}
	r.rejoined, r.progress.idle = y, 0
	r.Radius.CentreJumped(distance)
	if strayed {
		r.Merit.penaltyFactor = min(penaltyFactorGrowth*max(r.Merit.penaltyFactor, 1), greatestPenaltyFactor)
	}
	return true
}
