package piecewise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/bundle"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/search/trust"
)

// plan is a step, with the model that proposes it and the pieces that hold it.
type plan struct {
	trust.Trial
	model   *bundle.Model
	binding [][]*bundle.Piece
	// weights combine the metric's axes to the step.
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
	if s.metric == nil {
		p.Solution, p.binding = p.model.Solve(problem)
		p.weights = p.Step
	} else {
		p.Solution, p.binding, p.weights = p.model.SolveIn(s.metric.Axes(), problem)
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
	s.samples.take(due.x, due.length, s.stencil())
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
	switch {
	case !fresh && !(ratio > 0):
		r.Radius.StepTaughtNothing(plan.reach())
		return Resting
	case math.IsNaN(ratio):
		r.Radius.GradientStepFailed(plan.reach())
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
		taken := s.samples.take(p.X, length, s.stencil())
		if taken && !s.sole {
			jumped := s.findJumps(p, dense.Norm(plan.Step))
			if jumped {
				return Discontinuous
			}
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

// findJumps has a probe decide on each change that the gradients do not explain, and reports whether one was a jump.
func (s *Search) findJumps(p *eval.Point, length float64) (jumped bool) {
	for k, trend := range s.samples.unexplained(p, length) {
		if found := s.region.Probe().Jump(p, k, trend); found.Kind != line.Kink {
			s.region.Learn(k, found)
			jumped = true
		}
	}
	return jumped
}

// mayDilate says whether the trust region may leave the ball. That costs n cubed for each step.
func (s *Search) mayDilate() bool { return !s.sole && device.KinkShape.On() }

// dilate changes the metric as [space.Metric.Dilated] does, and the radius with it.
func (s *Search) dilate(plan plan, weights []float64, factor float64) {
	radius := &s.region.Radius
	limit := max(longestReach*dense.Norm(plan.Step)/radius.Value(), steepestCut)
	var longest float64
	s.metric, longest = s.metric.Dilated(weights, factor, limit)
	radius.MetricChanged(longest)
}

// afterGoodStep lets the region grow, most of all along the step.
func (s *Search) afterGoodStep(plan plan, ratio float64) {
	radius, reach := &s.region.Radius, plan.reach()
	stretched := s.mayDilate() && reach > edgeShare*radius.Value()
	if stretched {
		reach /= stretching
	}
	radius.GradientStepJudged(trust.GradientStep{Ratio: ratio, Length: reach})
	if stretched {
		s.dilate(plan, plan.weights, stretching)
	}
}

// afterPoorStep narrows the region along what the sample at p has shown that the pieces did not
// know. Unless the pieces now rule a failed step out, the radius must.
func (s *Search) afterPoorStep(plan plan, p *eval.Point, ratio float64, sampled bool) {
	r, reach := s.region, plan.reach()
	var surprise []float64
	if sampled && s.mayDilate() {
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
		r.Radius.StepTaughtNothing(plan.reach())
	case ratio >= trust.Fair:
		r.Radius.GradientStepJudged(trust.GradientStep{Ratio: ratio, Length: plan.reach()})
	default:
		r.Radius.GradientStepJudged(trust.GradientStep{Ratio: ratio, Length: reach, Explained: newPiece})
	}
	s.dilate(plan, surprise, narrowing)
}

// surprise is the difference between the gradient just sampled and that of the piece most like it,
// as weights of the metric's axes. It concerns the function whose error at p cost the most.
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
		jump := s.metric.PerStep(dense.Along(gradient, -1, piece.GradientAt(plan.Step)))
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
