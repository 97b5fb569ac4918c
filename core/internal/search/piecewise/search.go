// Package piecewise is the nonsmooth search. It takes gradients by differences so short that they
// stay on one side of a kink, and steps to the minimum of the smooth pieces that they reveal.
// Functions are numbered: f is 0, and the constraints follow.
package piecewise

import (
	"math"
	"slices"

	"fdfs/core/internal/bundle"
	"fdfs/core/internal/dense"
	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/search/trust"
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
	// Discontinuous is Working, after a step over which a function jumped.
	Discontinuous
)

// Search takes steps in a trust region.
type Search struct {
	region *trust.Region
	// sole says that no other search has run or can take over, so that even smooth functions are
	// left to this one.
	sole    bool
	samples samples
	// due is a step from the centre at which gradients are to be sampled next.
	due []float64
	// smoothSteps counts the steps in a row that met no kink.
	smoothSteps int
	// straddled says that differences have been caught crossing a kink.
	straddled bool
	metKink   bool
	jumps     []float64
	// These are the centres at which the radius last collapsed, and all far samples were last dropped.
	collapsed, purged *evaluator.Point
}

// New returns a search that has no samples yet. It is sole if no other search can take over.
func New(region *trust.Region, sole bool) *Search {
	return &Search{region: region, sole: sole, samples: samples{region: region}}
}

// Start samples first a little way off the centre, which may lie right on a kink.
func (s *Search) Start(radius float64) {
	s.smoothSteps, s.due = 0, s.region.RandomStep(kinkClearance*s.DifferenceLength())
	s.region.Radius.Restart(radius)
}

// Resample makes the next round sample at the centre, which someone else has moved.
func (s *Search) Resample() { s.due = make([]float64, s.region.Scope.Variables()) }

// MetKink reports whether a step along a kink has gained.
func (s *Search) MetKink() bool { return s.metKink }

// Jumps holds each function's jump over the last step, or zero.
func (s *Search) Jumps() []float64 { return s.jumps }

// DifferenceLength is that of the shortest differences.
func (s *Search) DifferenceLength() float64 { return s.samples.differenceLength(0) }

// Round evaluates a few points. Without noise, least is the smallest gain that counts.
func (s *Search) Round(least float64) Outcome {
	r := s.region
	r.Follow()
	if s.due != nil {
		return s.sampleDue()
	}
	for r.Radius.Value() >= max(r.FinalRadius, noiseRadii*r.Noise.Distance()) && len(s.samples.all) > 0 && r.Centre().HasF() {
		solution, binding := s.samples.fit().Solve(r.Subproblem(nil, r.Radius.Value()))
		r.Merit.Adapt(solution)
		t := r.Trial(solution)
		worthless := r.Worthless(t, max(least, leastGain*r.FinalRadius*r.Merit.Slope(0)))
		if worthless || s.straddled || dense.Norm(t.Step) < suspectStep*r.Radius.Value() {
			dropped := s.samples.dropStraddlers(binding)
			if dropped {
				s.afterStraddle()
				return Working
			}
		}
		if worthless {
			forgot := s.forgetFar(binding)
			if !forgot {
				return Resting
			}
			continue
		}
		outcome := s.try(t, binding)
		if outcome != Resting {
			return outcome
		}
	}
	return s.afterCollapse()
}

func (s *Search) sampleDue() Outcome {
	due := s.due
	s.due = nil
	s.samples.take(due, 0)
	if len(s.samples.all) == 0 {
		return Blind
	}
	return Working
}

func (s *Search) afterStraddle() {
	s.straddled = true
	if len(s.samples.all) == 0 || s.samples.distance(s.samples.all[0]) > nearby*s.region.FinalRadius {
		s.Start(s.region.Radius.Value())
	}
}

// afterCollapse tries again from a larger radius. Among many kinks the radius can collapse while
// the pieces still promise a gain, which is no rest until a fresh try ends at the same place.
func (s *Search) afterCollapse() Outcome {
	r := s.region
	if !r.Radius.Collapsed() || s.collapsed != nil && !(r.Local().Distance(s.collapsed.X) > sameCollapse*r.FinalRadius) {
		return Resting
	}
	s.collapsed = r.Centre()
	r.Radius.Restart(min(retryRadii*r.FinalRadius, r.InitialRadius))
	return Working
}

// try evaluates a trial step, samples there, and adapts the centre and the radius. It returns
// Resting if the step brought nothing new.
func (s *Search) try(t trust.Trial, binding [][]*bundle.Piece) Outcome {
	r := s.region
	points, fresh := r.Evaluate(t.Step)
	p, length := points[0], dense.Norm(t.Step)
	if t.Feasible && s.sole && !r.Scope.Feasible(p) {
		p = s.correct(p)
		t.Step = r.Local().Step(p.X)
	}
	ratio := r.Gain(p) / t.Gain
	switch {
	case !fresh && !(ratio > 0):
		r.Radius.ShrinkBelow(length, repeatShare)
		return Resting
	case math.IsNaN(ratio):
		r.Radius.ShrinkBelow(length, failureShare)
		return Working
	}
	s.samples.take(s.samples.beside(p, t.Step, binding, s.straddled), length)
	s.jumps = s.samples.jumps(p, length)
	if s.jumps != nil && !s.sole {
		return Discontinuous
	}
	newPiece := false
	if ratio <= 0 {
		newPiece = s.samples.refitForNewPiece()
	}
	r.Radius.AfterCostlyStep(ratio, length, newPiece)
	if ratio > 0 {
		r.MoveTo(p)
	}
	onKink := slices.ContainsFunc(binding, func(pieces []*bundle.Piece) bool { return len(pieces) > 1 })
	s.metKink = s.metKink || onKink && ratio >= trust.Fair
	s.smoothSteps++
	if ratio < trust.Fair || onKink {
		s.smoothSteps = 0
	}
	if s.smoothSteps >= convincingSteps {
		return Smooth
	}
	return Working
}

// forgetFar drops the far samples if one of them holds the step back, since only nearby gradients
// can show that the centre is stationary. It reports whether it did.
func (s *Search) forgetFar(binding [][]*bundle.Piece) bool {
	r := s.region
	near, farthest := nearby*r.FinalRadius, 0.0
	for _, piece := range slices.Concat(binding...) {
		farthest = max(farthest, dense.Norm(piece.Step))
	}
	if farthest <= near {
		// Curvature learnt across a kink holds steps back too, so once for each place all must go.
		if s.sole || s.purged != nil && r.Local().Distance(s.purged.X) < purgeReach*near {
			return false
		}
		s.purged, farthest = r.Centre(), near
		r.Radius.Restart(near)
	}
	r.Radius.AtMost(max(farthest/purgeReach, near))
	return s.samples.dropBeyond(farthest)
}

// LastGradients returns the gradients sampled nearest to p, per given unit, and reports whether
// they hold at p: that sample is close, and no other piece is.
func (s *Search) LastGradients(p *evaluator.Point, unit []float64) (dense.Matrix, bool) {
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
