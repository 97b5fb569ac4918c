package piecewise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/bundle"
	"fdfs/core/internal/search/trust"
)

// plan is a step, with the model that proposes it and the pieces that hold it.
type plan struct {
	trust.Trial
	model   *bundle.Model
	binding [][]*bundle.Piece
	// weights combine the shape's axes to the step.
	weights []float64
}

// reach is the length of the step as the radius measures it.
func (p plan) reach() float64 { return dense.Norm(p.weights) }

// slope is that of the steepest piece of f that holds the step.
func (p plan) slope() (steepest float64) {
	for _, piece := range p.binding[0] {
		steepest = max(steepest, dense.Norm(piece.Gradient))
	}
	return steepest
}

// postponed is where and how to sample at the centre, and what the step there had promised.
type postponed struct {
	x            []float64
	length, gain float64
	// creeps counts the predicted steps in a row that ended far inside the region.
	creeps int
}

func (s *Search) creeps(p plan) int {
	if s.postponed == nil || p.reach() > suspectStep*s.region.Radius.Value() {
		return 0
	}
	return s.postponed.creeps + 1
}

// creeping reports whether the steps go on gaining where the pieces keep placing their minimum. Then a
// sample from a far steeper place has given them a curvature that is not here.
func (p *postponed) creeping() bool { return p.creeps >= mostCreeps }

func (s *Search) plan() plan {
	r := s.region
	p := plan{model: s.samples.fit()}
	problem := r.Subproblem(nil, r.Radius.Value())
	if s.shape.axes == nil {
		p.Solution, p.binding = p.model.Solve(problem)
		p.weights = p.Step
	} else {
		p.Solution, p.binding, p.weights = p.model.SolveIn(s.shape.axes, problem)
	}
	for _, pieces := range p.binding {
		s.samples.mostBinding = max(s.samples.mostBinding, len(pieces))
	}
	r.Merit.Adapt(p.Solution)
	p.Trial = r.Trial(p.Solution)
	return p
}

// needsSample reports whether the old samples have led as far as they can.
func (s *Search) needsSample(p plan, worthless bool) bool {
	if worthless {
		return s.samples.distance(s.samples.all[0]) > samePlace*s.region.FinalRadius
	}
	return p.Gain < fadingGain*s.postponed.gain || s.postponed.creeping()
}

func (s *Search) samplePostponed() Outcome {
	due := s.postponed
	s.postponed = nil
	if due.creeping() {
		s.samples.all = nil
	}
	s.samples.take(due.x, due.length, s.shape.stencil())
	return Working
}

// try evaluates a step, samples there unless the pieces predicted it, and adapts the centre and the
// trust region. It returns Resting if the step brought nothing new.
func (s *Search) try(plan plan) Outcome {
	r, length := s.region, s.samples.lengthFor(plan.Trial)
	points, fresh := r.Evaluate(plan.Step)
	p := points[0]
	if plan.Feasible && s.sole && !r.Scope.Feasible(p) {
		p = s.correct(p)
	}
	ratio := r.Gain(p) / plan.Gain
	s.jumps = nil
	switch {
	case !fresh && !(ratio > 0):
		r.Radius.ShrinkBelow(plan.reach(), repeatShare)
		return Resting
	case math.IsNaN(ratio):
		r.Radius.ShrinkBelow(plan.reach(), failureShare)
		return Working
	case ratio > leastPredicted && ratio < mostPredicted && device.KinkPatience.On():
		s.postponed = &postponed{p.X, length, plan.Gain, s.creeps(plan)}
		s.afterGoodStep(plan, ratio)
	default:
		if ratio > 0 {
			s.postponed = nil
		} else if s.postponed != nil {
			s.postponed.gain = 0 // the new sample serves until the search would rest
		}
		taken := s.samples.take(p.X, length, s.shape.stencil())
		if taken {
			s.jumps = s.samples.jumps(p, dense.Norm(plan.Step))
		}
		if s.jumps != nil && !s.sole {
			return Discontinuous
		}
		if ratio >= trust.Good {
			s.afterGoodStep(plan, ratio)
		} else {
			s.afterPoorStep(plan, p, ratio, taken)
		}
	}
	if ratio > 0 {
		r.MoveTo(p)
	}
	return s.countSmoothSteps(plan, ratio)
}

// shaped says whether the trust region may leave the ball. That costs n cubed for each step.
func (s *Search) shaped() bool { return !s.sole && device.KinkShape.On() }

// deform changes the shape as [shape.deform] does, and the radius with it.
func (s *Search) deform(plan plan, weights []float64, factor float64) {
	radius := &s.region.Radius
	limit := max(longestReach*dense.Norm(plan.Step)/radius.Value(), steepestCut)
	radius.Restart(radius.Value() * s.shape.deform(weights, factor, limit))
}

// afterGoodStep lets the region grow, most of all along the step.
func (s *Search) afterGoodStep(plan plan, ratio float64) {
	radius, reach := &s.region.Radius, plan.reach()
	stretched := s.shaped() && reach > edgeShare*radius.Value()
	if stretched {
		reach /= stretching
	}
	radius.AfterCostlyStep(ratio, reach, false)
	if s.postponed != nil && math.Abs(ratio-1) < exactRatio {
		radius.AtLeast(exactGrowth * reach)
	}
	if stretched {
		s.deform(plan, plan.weights, stretching)
	}
}

// afterPoorStep narrows the region along what the sample at p has shown that the pieces did not
// know. Unless the pieces now rule a failed step out, the radius must.
func (s *Search) afterPoorStep(plan plan, p *eval.Point, ratio float64, sampled bool) {
	r, reach := s.region, plan.reach()
	var surprise []float64
	if sampled && s.shaped() {
		surprise = s.surprise(plan, p)
		reach *= narrowedCredit
	}
	refuted, newPiece := true, false
	if ratio <= 0 {
		var model *bundle.Model
		model, newPiece = s.samples.refit()
		refuted = r.Merit.GainOf(model.Values(plan.Step)) < unrefutedGain*plan.Gain
	}
	switch {
	case !refuted:
		r.Radius.ShrinkBelow(plan.reach(), unrefutedShare)
	case ratio >= trust.Fair:
		r.Radius.AfterCostlyStep(ratio, plan.reach(), false)
	default:
		r.Radius.AfterCostlyStep(ratio, reach, newPiece)
	}
	s.deform(plan, surprise, narrowing)
}

// surprise is the difference between the gradient just sampled and that of the piece most like it,
// as weights of the shape's axes. It concerns the function whose error at p cost the most.
func (s *Search) surprise(plan plan, p *eval.Point) (least []float64) {
	r := s.region
	gains := r.Merit.Changes(p)
	for k, change := range gains {
		values := slices.Clone(plan.Values)
		values[k] = change
		gains[k] = r.Merit.GainOf(values)
	}
	k := floats.MinIdx(gains)
	gradient := dense.Scaled(s.samples.sign(k), r.Local().PerStep(s.samples.last().gradients[k]))
	for _, piece := range plan.model.Pieces[k] {
		jump := s.shape.weigh(dense.Along(gradient, -1, piece.GradientAt(plan.Step)))
		if least == nil || dense.Norm(jump) < dense.Norm(least) {
			least = jump
		}
	}
	return least
}

func (s *Search) countSmoothSteps(plan plan, ratio float64) Outcome {
	kink := onKink(plan.binding)
	s.metKink = s.metKink || kink && ratio >= trust.Fair
	s.samples.kinksExpected = s.metKink && !s.sole
	if ratio < trust.Fair || kink {
		s.smoothSteps = 0
	} else if s.postponed == nil {
		s.smoothSteps++
	}
	if s.smoothSteps >= convincingStepsAfterKink || s.smoothSteps >= convincingSteps && !s.metKink {
		return Smooth
	}
	return Working
}
