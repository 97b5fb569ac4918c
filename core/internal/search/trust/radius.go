package trust

import (
	"math"

	"fdfs/core/internal/probe/noise"
)

// Radius is that of the trust region, in the current units. The searches report what has happened, and
// this file alone chooses the numbers.
type Radius struct {
	value, initial, final float64
	variables             int
	noise                 *noise.Levels
}

// Value is the radius.
func (r *Radius) Value() float64 { return r.value }

// Collapsed reports whether the radius has fallen below the final one.
func (r *Radius) Collapsed() bool { return r.value < r.final }

// Step describes a trial step that had its values.
type Step struct {
	// Ratio is that of the actual gain to the predicted one.
	Ratio, Length float64
	// Fenced says that a fence held it back, so that it says little about the models.
	Fenced bool
	// Suspicious says that errors have lately been larger than a smooth function's.
	Suspicious bool
}

// StepJudged follows a step on models that learn from every point.
func (r *Radius) StepJudged(s Step) {
	// With many variables one point says little about the models, so the radius moves slowly. It falls
	// more slowly than it grows: points that huddle see none of a valley's length.
	exponent, perPoint := min(1, math.Sqrt(2/float64(r.variables))), 1/float64(r.variables)
	kept := min(math.Pow(2, -perPoint)*r.value, max(r.value/2, mostSlack*s.Length))
	switch {
	case s.Ratio >= Good && s.Fenced:
		r.value = max(fencedDecay*r.value, fencedGrowth*s.Length)
	case s.Ratio >= Good:
		r.value = max(kept, math.Pow(goodGrowth, exponent)*s.Length, r.final)
	case s.Ratio >= Fair:
		r.value = max(kept, s.Length, r.final)
	default:
		r.value = max(math.Pow(steepestFall, -perPoint)*r.value, math.Pow(poorShare, exponent)*s.Length)
	}
	if s.Suspicious {
		r.value = min(r.value, s.Length/2) // shorter steps tell a kink or noise sooner
	}
}

// GradientStep describes a trial step of a search that pays a whole gradient to learn anything.
type GradientStep struct {
	Ratio, Length float64
	// Explained says that a poor step revealed a new piece.
	Explained bool
}

// GradientStepJudged follows such a step. That search cannot afford to crawl.
func (r *Radius) GradientStepJudged(s GradientStep) {
	switch {
	case math.Abs(s.Ratio-1) < exactRatio:
		r.value = max(r.value, exactGrowth*s.Length)
	case s.Ratio >= Good:
		r.value = max(r.value, gradientGoodGrowth*s.Length)
	case s.Ratio >= Fair:
		r.value = max(r.value, gradientFairGrowth*s.Length)
	case s.Explained:
		r.value = min(r.value, max(explainedShare*s.Length, r.value/explainedFall))
	default:
		r.value = max(s.Length/2, r.value/steepestFall)
	}
}

// SecantStepJudged follows a step on models that pass through its point afterwards, and so will not propose it again.
// They hold for a few times the distance that the centre has travelled from their gradients.
func (r *Radius) SecantStepJudged(ratio, length, travelled float64) {
	if ratio >= Fair {
		r.value = min(r.value, gradientGoodGrowth*max(length, travelled))
		r.GradientStepJudged(GradientStep{Ratio: ratio, Length: length})
	} else {
		r.value = explainedShare * length
	}
}

// ModelsReplaced follows new gradients or a new Hessian, after the last gradients led the centre a distance. The
// failures of the old models say nothing of the new.
func (r *Radius) ModelsReplaced(distance float64) {
	if distance > 0 {
		r.value = min(max(r.value, gradientFairGrowth*distance), mostSlack*max(distance, r.final))
	}
}

// StepTaughtNothing keeps the models from proposing a step of this length again.
func (r *Radius) StepTaughtNothing(length float64) { r.value = min(length, r.value) / 2 }

// GradientStepFailed follows a step without values, which may be chance.
func (r *Radius) GradientStepFailed(length float64) { r.value = explainedShare * min(length, r.value) }

// StepFailedAtFence follows a step without values that has moved a fence.
func (r *Radius) StepFailedAtFence() { r.value *= fencedDecay }

// StepCrossedWall follows a step without f, from which a wall's model has learnt.
func (r *Radius) StepCrossedWall(length float64) { r.value = min(r.value, 2*length) }

// FenceLeftNoGain follows models that promise nothing at the distance that they keep from a fence,
// which falls with the radius.
func (r *Radius) FenceLeftNoGain() { r.value /= 2 }

// LengthChosen follows a move whose length the radius did not set: the best of a batch, or a grid's spacing.
func (r *Radius) LengthChosen(length float64) { r.value = length }

// CentreJumped follows a move to a place of which the models know little.
func (r *Radius) CentreJumped(distance float64) { r.value = min(jumpShare*distance, r.initial) }

// FramePolled leaves room to use what a frame of this size has found.
func (r *Radius) FramePolled(size float64) { r.value = max(r.value, framesPerRadius*size) }

// ModelsFitted keeps the radius where curvature shows above the noise.
func (r *Radius) ModelsFitted() { r.value = max(r.value, r.noise.Floor()) }

// NoiseFound gives the fit through the noise some room.
func (r *Radius) NoiseFound() { r.value = max(r.value, floorsPerRadius*r.noise.Floor()) }

// KinkFound follows a step of this length that failed at a kink.
func (r *Radius) KinkFound(length float64) {
	r.value = min(max(kinkLengths*length, r.value, SamePlace*r.final), r.initial)
}

// DifferencesGaveWay follows the return to models from differences of this length.
func (r *Radius) DifferencesGaveWay(length float64) {
	r.value = max(r.value, differencesPerRadius*length)
}

// StartedOnGradients lets the first step move every variable, since each doubling would cost a gradient.
func (r *Radius) StartedOnGradients() {
	r.value = gradientStartShare * r.initial * math.Sqrt(float64(r.variables))
}

// SamplesDropped follows the loss of the samples from this distance on.
func (r *Radius) SamplesDropped(distance float64) {
	r.value = min(r.value, max(droppedShare*distance, Nearby*r.final))
}

// RestRefused follows a rest that may be the models' fault.
func (r *Radius) RestRefused() { r.value = min(Nearby*r.final, r.initial) }

// MetricChanged follows a change of the metric that multiplies the lengths of steps by a factor.
func (r *Radius) MetricChanged(factor float64) { r.value *= factor }

// turnedToViolation begins the search for the least violation, at a distance from the last centre.
func (r *Radius) turnedToViolation(distance float64) {
	r.value = max(distance, violationShare*r.initial)
}

// unitsScaled follows a common factor on all units, which must not pass for convergence.
func (r *Radius) unitsScaled(factor float64) { r.value = max(r.value/factor, min(r.value, r.final)) }
