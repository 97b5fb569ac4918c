// Package quadratic is a trust-region search on quadratic models of f and of every nonlinear
// constraint.
//
// Each function chooses its prior by likelihood: how far from quadratic it is, whether its Hessian is mostly
// diagonal, whether it bends like a curved valley, and whether it or the positive variables are better seen
// in logarithms. A step minimises the model of f subject to the quadratic models of the constraints, in a ball,
// or their violation if they cannot be met there. It aims slightly inside each inequality, and is judged by an
// exact penalty whose weight follows the multipliers.
//
// After a failed step, a point is added only where the posterior leaves a slope in doubt. The ball, the nearest
// points and the priors share one metric, which turns a skew valley into a bowl. Before it rests, the search
// tries a few far steps, which leave saddles. A batch holds the steps for other radii, and points around the
// trial, where the next models will need their slopes.
package quadratic

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/search/alarm"
	"fdfs/core/internal/search/hidden"
	"fdfs/core/internal/search/trust"
)

// Outcome says how a round ended.
type Outcome int

// The outcomes.
const (
	// Working means that the round evaluated new points.
	Working Outcome = iota
	// Resting means that no radius above the final one promises a gain.
	Resting
	// Mispredicting means that the alarm rings.
	Mispredicting
)

// Search takes steps in a trust region.
type Search struct {
	region   *trust.Region
	edge     *hidden.Edge
	models   *models
	stepper  *stepper
	geometry *geometry
	workers  *workers
	alarm    *alarm.Alarm

	// lastStep was the last trial, and led to lastPoint.
	lastStep  []float64
	lastPoint *eval.Point
	// unlearnt counts the trials since the metric last changed, and multipliers are those of the last.
	unlearnt    int
	multipliers []float64
	farSteps    int
	runaway     runaway
	// jumpSuspect is a point that may lie beyond a jump of f, and cleared the last that did not.
	jumpSuspect, cleared *eval.Point
}

// New returns a search that has no models yet.
func New(region *trust.Region) *Search {
	s := &Search{region: region, edge: &hidden.Edge{}, models: newModels(region)}
	s.stepper = newStepper(region, s.edge, s.models)
	s.geometry = &geometry{region: region, models: s.models, stepper: s.stepper}
	s.workers = &workers{region: region, stepper: s.stepper, geometry: s.geometry}
	s.alarm = alarm.NewAlarm(region, s.models)
	return s
}

// Alarm watches the models' predictions.
func (s *Search) Alarm() *alarm.Alarm { return s.alarm }

// LastStep is the last trial step.
func (s *Search) LastStep() []float64 { return s.lastStep }

// Update brings the centre and the models up to date with the history.
func (s *Search) Update() {
	s.region.Follow()
	if !s.models.current() {
		s.fit()
	}
}

// Outdate makes the next update fit anew, after a change of the noise or the merit by someone else.
func (s *Search) Outdate() { s.models.revision, s.models.local = -1, nil }

// Resume forgets the failures of the last steps, since a frame has been polled since.
func (s *Search) Resume() {
	s.edge.ResetFailures()
	s.geometry.needsStep = false
}

// Refute makes the search ask more of its slopes before it rests, since a final frame has beaten it.
func (s *Search) Refute() { s.geometry.refuted, s.geometry.checks = true, 0 }

// Reopen allows as many geometry steps as after a fair step.
func (s *Search) Reopen() { s.geometry.checks = 0 }

// Round evaluates a few points. Without noise, least is the smallest gain that counts.
func (s *Search) Round(least float64) Outcome {
	r := s.region
	for s.Update(); !r.Radius.Collapsed(); s.Update() {
		if s.alarm.Ringing() {
			return Mispredicting
		}
		if s.runaway.evident() {
			s.runaway = runaway{}
			return Resting
		}
		r.Radius.ModelsFitted()
		repaired := s.repair()
		if repaired {
			return Working
		}
		t := s.propose()
		switch length := dense.Norm(t.Step); {
		case !r.Worthless(t, least):
			s.planMetric(t)
			fresh := s.try(t)
			if fresh {
				return Working
			}
			if r.Radius.Value() < r.Noise.Floor() {
				return Resting
			}
		case s.edge.Binding() && r.Radius.Value() > 2*r.Noise.Floor():
			r.Radius.FenceLeftNoGain()
		case t.Gain < 0 && length > unsolvedLength*r.Noise.Floor():
			r.Radius.StepTaughtNothing(length) // the subproblem was not solved well
		default:
			return s.checkStationary()
		}
	}
	return Resting
}

// checkStationary tests models that promise nothing: from afar, and then by their slopes.
func (s *Search) checkStationary() Outcome {
	fresh := s.tryFarStep()
	if !fresh {
		fresh = s.geometry.check()
	}
	if fresh {
		return Working
	}
	return Resting
}

// propose minimises the models within the radius, and adapts the penalty.
func (s *Search) propose() trust.Trial {
	r := s.region
	problem := s.stepper.subproblem(r.Radius.Value())
	solution := s.edge.Solve(problem)
	r.Merit.Adapt(solution)
	solution = s.stepper.backOff(problem, solution)
	if failures := s.edge.Failures(); failures > 0 && !s.edge.Fenced() && r.Barred(s.lastPoint) {
		// The failed point taught the models nothing, so they would propose it again.
		solution.Step = dense.Scaled(1-retryShortening*float64(min(failures*failures, mostShortenings)), solution.Step)
		solution.Values = problem.Values(solution.Step)
	}
	return r.Trial(solution)
}

// try evaluates a trial step and adapts the centre and the radius. It reports whether that
// brought a new point.
func (s *Search) try(t trust.Trial) bool {
	r := s.region
	back, found := s.workers.send(t)
	if !found {
		return true
	}
	p, ratio := back.point, back.Ratio(back.point)
	s.lastStep, s.lastPoint = r.StepOf(back.Bet), p
	r.NoteTrial(p)
	if back.factor != 1 && r.Gain(p) > 0 && !s.edge.Fenced() {
		r.Radius.LengthChosen(dense.Norm(s.lastStep))
	}
	switch {
	case ratio >= trust.Fair && (back.factor == 1 || r.Gain(p) > 0):
		return s.judge(back, ratio)
	case s.workers.news(back.bet):
		s.workers.setbacks++
		return s.judge(back, ratio)
	case r.Gain(p) > 0:
		r.MoveTo(p)
	}
	return true
}

// judge adapts the centre and the radius to a trial that has come back.
func (s *Search) judge(back outcome, ratio float64) bool {
	r, t, p, length := s.region, back.Trial, back.point, dense.Norm(s.lastStep)
	switch {
	case !back.fresh && (r.Noise.Noisy() || !(ratio > 0)):
		r.Radius.StepTaughtNothing(length)
		return false
	case math.IsNaN(ratio):
		s.afterFailure(r.Barred(p), length)
		return true
	}
	s.edge.AfterValue()
	s.alarm.Watch(r.Rebased(back.Bet), p, ratio)
	r.NoteProgress(p)
	earned := ratio
	if ratio > 0 && r.Circling(t, p) {
		earned = 0
	}
	r.Radius.StepJudged(trust.Step{Ratio: earned, Length: length, Fenced: s.edge.Binding(), Suspicious: ratio < trust.Fair && s.alarm.Suspicious()})
	s.geometry.afterStep(t, ratio)
	if ratio > 0 && !r.Overtaken(back.Bet) || r.Gain(p) > 0 {
		s.runaway.note(r.Scope.Problem, r.Centre(), p)
		r.MoveTo(p)
	}
	r.Follow()
	return true
}

// afterFailure responds to a trial point that is barred, or else lies beyond a wall.
func (s *Search) afterFailure(barred bool, length float64) {
	s.edge.AfterFailure(barred)
	switch radius := &s.region.Radius; {
	case s.edge.Fenced() && barred:
		radius.StepFailedAtFence()
	case s.edge.Failures() > retries || barred && !device.Retry.On():
		radius.StepTaughtNothing(length)
	case !barred:
		radius.StepCrossedWall(length)
	}
}

// fit makes new models, in new units, and a new fence.
func (s *Search) fit() {
	r := s.region
	if r.Barred(r.Centre()) {
		s.leaveBarredCentre()
	}
	updatable := s.models.updatable()
	if !updatable {
		s.rescale()
	}
	neighbours := r.Pool.Trim(r.Local(), capacity(r.Scope.Variables()))
	s.reviewJump(neighbours)
	if updatable {
		s.models.update(neighbours)
	} else {
		s.models.fit(neighbours)
	}
	var sorted []hidden.Neighbour
	if s.edge.Suspected() {
		for _, near := range neighbours {
			sorted = append(sorted, hidden.Neighbour{Step: near.Step, Barred: r.Barred(near.Point), Good: near.HasF()})
		}
	}
	s.edge.Place(sorted, r.Scope.Variables(), r.Random)
}

func (s *Search) reviewJump(neighbours []trust.Neighbour) {
	r := s.region
	var rises []hidden.Rise
	for _, near := range neighbours[:min(len(neighbours), jumpPoints*(r.Scope.Variables()+1))] {
		if near.HasF() && r.Centre().HasF() {
			rises = append(rises, hidden.Rise{Point: near.Point, Change: near.F - r.Centre().F, Distance: near.Distance})
		}
	}
	s.jumpSuspect = r.Hidden.ReviewJump(rises)
}

// repair evaluates a point that is needed before the next step, by the models or for a feasible result, and
// reports whether there was one.
func (s *Search) repair() bool {
	r, suspect := s.region, s.jumpSuspect
	restored := r.Restore(s.stepper.functions, s.edge.Solve, r.Scope.BatchSize)
	if restored != nil {
		return true
	}
	if suspect == nil || suspect == s.cleared || !device.Jumps.On() {
		return s.geometry.repair()
	}
	s.jumpSuspect, s.cleared = nil, suspect
	if found := r.Probe().Jump(suspect, 0, 0); found.Kind == line.Step {
		r.Learn(0, found)
		s.cleared = nil
		s.Outdate()
	}
	return true
}

// leaveBarredCentre moves to the best point that is not barred, since no slope leads back from the
// wrong side of a yes/no constraint.
func (s *Search) leaveBarredCentre() {
	r := s.region
	s.edge.Suspect()
	for _, p := range r.Pool.Points() {
		if r.Scope.Admits(p) && !r.Barred(p) && (r.Barred(r.Centre()) || p.F < r.Centre().F) {
			r.MoveTo(p)
		}
	}
}
