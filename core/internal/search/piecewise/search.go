// Package piecewise is the nonsmooth search. It takes gradients by differences so short that they
// stay on one side of a kink, and steps to the minimum of the smooth pieces that they reveal.
//
// A gradient costs n evaluations and a value one, so a step that gains what the pieces promised gets no
// gradient. The trust region is an ellipsoid: a poor step narrows it along the part of the new gradient that no
// piece knew, and a good one stretches it along the step, so it comes to lie along a ridge. A change that the
// slopes do not explain may be a jump, which hands the region back to the models. The search rests only if each
// piece that holds the step was sampled nearby or is confirmed, and a step without Hessians or shape gains nothing.
package piecewise

import (
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// Outcome says how a round ended.
type Outcome int

// The outcomes.
const (
	// Working means that the round evaluated new points, or changed course.
	Working Outcome = iota
	// Resting means that no radius above the final one promises a gain.
	Resting
	// Smooth is Working, after several steps that met no kink.
	Smooth
	// Blind means that no gradient could be taken.
	Blind
	// Discontinuous is Working, after a step over which a function jumped. The region has learnt of it.
	Discontinuous
)

// Search takes steps in a trust region.
type Search struct {
	region *trust.Region
	// sole says that no other search has run or can take over, so that even smooth functions are
	// left to this one.
	sole    bool
	samples samples
	// metric makes the trust region an ellipsoid, in which the pieces have predicted well. A kink looks
	// the same at every scale, so a smaller ball would fail like the last and lose the way along a ridge.
	metric *space.Metric
	// due is a step from the centre at which gradients are to be sampled next.
	due []float64
	// postponed is the sample that the centre has done without, or nil.
	postponed *postponed
	// smoothSteps counts the steps in a row that met no kink.
	smoothSteps int
	// straddled says that differences have been caught crossing a kink, and clearance is how far off
	// the centre the last sample was taken for that reason.
	straddled bool
	clearance float64
	metKink   bool
	// These are the centres at which the radius last collapsed, and all far samples were last dropped.
	collapsed, purged *eval.Point
}

// New returns a search that has no samples yet. It is sole if no other search can take over.
func New(region *trust.Region, sole bool) *Search {
	return &Search{region: region, sole: sole, samples: samples{region: region}}
}

// Start samples first a little way off the centre, which may lie right on a kink.
func (s *Search) Start() {
	s.smoothSteps, s.due = 0, s.region.RandomStep(kinkClearance*s.DifferenceLength())
	s.metric = nil
}

// Resample makes the next round sample at the centre, which someone else has moved.
func (s *Search) Resample() { s.due = make([]float64, s.region.Scope.Variables()) }

// MetKink reports whether a step along a kink has gained, and the search has not come to rest off it since.
func (s *Search) MetKink() bool { return s.metKink }

// DifferenceLength is that of the shortest differences.
func (s *Search) DifferenceLength() float64 { return s.samples.usualLength() }

// Round evaluates a few points. Without noise, least is the smallest gain that counts.
func (s *Search) Round(least float64) Outcome {
	r := s.region
	r.Follow()
	if s.due != nil {
		return s.sampleDue()
	}
	for r.Radius.Value() >= max(r.FinalRadius, noiseRadii*r.Noise.Distance()) && len(s.samples.all) > 0 && r.Centre().HasF() {
		plan := s.plan()
		worthless := r.Worthless(plan.Trial, max(least, leastGain*r.FinalRadius*plan.slope()))
		if s.postponed != nil && s.needsSample(plan, worthless) {
			return s.samplePostponed()
		}
		if worthless || s.straddled || plan.reach() < suspectStep*r.Radius.Value() {
			dropped := s.samples.dropStraddlers(plan.binding)
			if dropped {
				s.afterStraddle()
				return Working
			}
		}
		if worthless {
			forgot := s.forgetFar(plan)
			if !forgot {
				s.metKink = s.metKink && onKink(plan.binding)
				return Resting
			}
			continue
		}
		outcome := s.try(plan)
		if outcome != Resting {
			return outcome
		}
	}
	return s.afterCollapse()
}

func (s *Search) sampleDue() Outcome {
	x := s.region.Local().Point(s.due)
	s.due, s.postponed = nil, nil
	s.samples.take(x, s.DifferenceLength(), s.stencil())
	if len(s.samples.all) == 0 {
		return Blind
	}
	return Working
}

// afterStraddle replaces the last sample near the centre, each time from farther off: close to the
// tip of a cone no difference is short enough.
func (s *Search) afterStraddle() {
	r := s.region
	s.straddled = true
	if len(s.samples.all) == 0 || s.samples.distance(s.samples.all[0]) > samePlace*r.FinalRadius {
		s.clearance = max(min(clearanceGrowth*s.clearance, samePlace*r.FinalRadius/2), kinkClearance*s.DifferenceLength())
		s.due = r.RandomStep(s.clearance)
	}
}

// afterCollapse tries again from a larger radius. Among many kinks the radius can collapse while
// the pieces still promise a gain, which is no rest until a fresh try ends at the same place.
func (s *Search) afterCollapse() Outcome {
	r := s.region
	if !r.Radius.Collapsed() || s.collapsed != nil && !(r.Local().Distance(s.collapsed.X) > sameCollapse*r.FinalRadius) {
		return Resting
	}
	s.collapsed, s.metric = r.Centre(), nil
	r.Radius.RestRefused()
	return Working
}

// LastGradients returns the gradients sampled nearest to p, per given unit, and reports whether
// they hold at p: that sample is close, and no other piece is.
func (s *Search) LastGradients(p *eval.Point, unit []float64) (dense.Matrix, bool) {
	r := s.region
	if len(s.samples.all) == 0 || !p.HasF() {
		return dense.New(r.Scope.Functions(), len(unit)), false
	}
	r.MoveTo(p)
	smooth := true
	for _, pieces := range s.samples.fit().Pieces {
		for i, piece := range pieces {
			smooth = smooth && (dense.Norm(piece.Step) < smoothReach*r.Noise.Floor()) == (i == 0)
		}
	}
	return s.samples.all[0].gradients.ScaledColumns(unit), smooth
}

// stencil returns the directions for differences, or nil for the variables' own. The slope along a
// ridge is far smaller than the error of a difference across it, and must be measured by itself.
func (s *Search) stencil() dense.Matrix {
	axes := slices.Clone(s.metric.Axes())
	if axes == nil || dense.Norm(axes[0]) > turningAxis {
		return nil
	}
	slices.Reverse(axes) // the longest first, in case the bounds do not admit all
	return axes
}
