package quadratic

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/trust"
)

// tryFarStep solves the subproblem from random starts in a wide region, where it may find a way off a
// saddle or into a better basin. It reports whether it evaluated such a step.
func (s *Search) tryFarStep() bool {
	r := s.region
	if s.farSteps >= mostFarSteps || !r.Centre().HasF() || !device.FarLook.On() {
		return false
	}
	s.models.Straighten(true)
	defer s.models.Straighten(false)
	radius := farReach * r.InitialRadius
	best := trust.Trial{Gain: farSignificance*r.MeritNoise() + leastFarGain*r.Merit.Slope(0)}
	for range farStarts {
		problem := s.stepper.subproblem(radius)
		problem.Start = r.RandomStep(farStartShare * radius)
		t := r.Trial(subproblem.Solve(problem)) // with no fence, which may only be the near side of a hole
		if t.Feasible && t.Gain > best.Gain && dense.Norm(t.Step) > trust.SamePlace*r.FinalRadius {
			best = t
		}
	}
	if best.Step == nil {
		s.farSteps = mostFarSteps
		return false
	}
	s.farSteps++
	points, fresh := r.Evaluate(best.Step)
	if r.Gain(points[0]) > trust.Significance*r.MeritNoise() {
		r.MoveTo(points[0])
		r.Radius.CentreJumped(dense.Norm(best.Step))
	}
	return fresh
}
