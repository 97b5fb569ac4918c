// Package gradient is the search for smooth problems in many variables. It takes gradients by differences, and
// between them as many single steps as pay. It learns which variables each output depends on, and which
// variables interact, so that a gradient costs less and teaches more.
package gradient

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/trust"
)

// Outcome says how a round ended.
type Outcome int

// The outcomes.
const (
	// Working means that the round evaluated new points.
	Working Outcome = iota
	// Resting means that fresh gradients promise no gain.
	Resting
	// Failing means that they do not deliver what they promise, as at a kink or beside failures.
	Failing
)

// Search takes steps in a trust region.
type Search struct {
	region *trust.Region
	models *models
	leg    leg
	// broken counts the legs in a row that kept little of their promise.
	broken int
	// maySample is optional, and says whether to take the next gradients, or else rest.
	maySample func() bool
}

// leg is the run of steps that follows a gradient.
type leg struct {
	// promised is the gain of its first step by the models, and gained the sum of the actual ones.
	promised, gained float64
	// steps counts those with the present Hessian, and failures those in a row that gained nothing.
	steps, failures int
	// over says that the next gradient is due.
	over bool
}

// New returns a search that has no gradients yet.
func New(region *trust.Region) *Search {
	return &Search{region: region, models: newModels(region), leg: leg{over: true}}
}

// Start begins at the region's centre.
func (s *Search) Start() {
	s.models.measureRounding()
	s.region.Radius.StartedOnGradients()
}

// Round evaluates a gradient or a step. Without noise, least is the smallest gain that counts.
func (s *Search) Round(least float64) Outcome {
	r, m := s.region, s.models
	r.Absorb()
	if !m.current() {
		s.models, s.leg, s.broken = newModels(r), leg{}, 0
		return s.sample()
	}
	for {
		m.centre()
		restored := s.restore()
		if restored {
			return Working
		}
		if s.leg.over {
			return s.sample()
		}
		t := s.propose()
		worthless := r.Worthless(t, max(least, leastGain*r.FinalRadius*r.GradientNorm(0)))
		switch {
		case s.collapsed() && m.fresh() && r.Noise.Noisy():
			return Resting
		case s.collapsed() && m.fresh():
			return Failing
		case !worthless && !s.faded(t):
			fresh := s.try(t)
			if fresh {
				return Working
			}
		case m.hasOtherHessian():
			m.takeOtherHessian()
			s.leg.steps, s.leg.failures = 0, 0
			r.Radius.ModelsReplaced(m.travelled())
		case worthless && m.fresh():
			return Resting
		default:
			s.leg.over = true
		}
	}
}

// collapsed reports whether the radius has fallen below the least useful one.
func (s *Search) collapsed() bool { return s.region.Radius.Value() < s.region.Noise.Floor() }

// restore takes a step towards a feasible point, if one is due. That comes before a gradient, so that the run holds
// the point while it pays for one.
func (s *Search) restore() bool {
	r, next, pause := s.region, s.region.Scope.BatchSize, 0
	if !s.leg.over && !r.Restoring() && r.Scope.Remaining() > endgame*next {
		return false
	}
	if s.leg.over && !r.Restoring() {
		next, pause = min(r.Scope.Variables(), endgame), r.Scope.Variables()
	}
	p := r.RestoreBefore(pause, s.models.functions, subproblem.Solve, next)
	if p != nil {
		s.models.observe(p)
	}
	return p != nil
}

// sample ends a leg, and takes the next gradients.
func (s *Search) sample() Outcome {
	r, m := s.region, s.models
	if s.maySample != nil && !s.maySample() {
		return Resting
	}
	s.broken++
	if s.leg.gained >= negligibleShare*s.leg.promised {
		s.broken = 0
	}
	if s.broken >= mostBroken {
		return Failing
	}
	r.Radius.ModelsReplaced(m.travelled())
	taken := m.sample()
	if !taken {
		return Failing
	}
	s.leg = leg{}
	m.centre()
	m.slope = r.GradientNorm(0)
	if len(m.multipliers) > 0 && m.Wide() > 1 { // the new gradients give better multipliers, and those a better Hessian
		s.propose()
		m.learnCurvature()
	}
	return Working
}

func (s *Search) propose() trust.Trial {
	r, m := s.region, s.models
	problem := r.Subproblem(m.functions, r.Radius.Value())
	problem.Direct = true
	solution := subproblem.Solve(problem)
	r.Merit.Adapt(solution)
	m.takeMultipliers(solution)
	if r.Scope.Region.Grid != nil {
		return r.Trial(s.onGrid(problem, solution))
	}
	return r.Trial(r.BackOff(problem, solution, subproblem.Solve, func(k int) float64 { return m.errorOver(k, solution.Step) }))
}

// faded reports whether a step promises less for its cost than a gradient would bring. That is about what the last
// one has brought, unless it has hardly changed since.
func (s *Search) faded(t trust.Trial) bool {
	r, m := s.region, s.models
	switch {
	case s.collapsed() || s.leg.steps >= mostSteps && (!t.Feasible || m.staleness() > negligibleShare*s.leg.gained):
		return true
	case s.leg.gained == 0:
		return false
	case s.leg.failures >= mostFailures:
		return true
	}
	share := float64(r.Scope.BatchSize) / float64(max(r.Scope.Variables(), r.Scope.BatchSize))
	return t.Gain < share*min(s.leg.gained, stalenessWeight*m.staleness(), m.mostGain())
}

// try evaluates a step, and adapts the models, the centre and the radius. It reports whether that brought a new point.
func (s *Search) try(t trust.Trial) bool {
	r, length := s.region, dense.Norm(t.Step)
	points, fresh := r.Evaluate(t.Step)
	p := points[0]
	ratio := r.Ratio(t, p)
	s.leg.steps++
	switch {
	case ratio >= trust.Fair:
		s.leg.failures = 0
	case !(s.models.blame(p) < blameShare*t.Gain):
		s.leg.failures++
	}
	s.models.noteErrors(t, p)
	if s.leg.gained == 0 {
		s.leg.promised = max(s.leg.promised, t.Gain)
	}
	if beyondWall := math.IsNaN(ratio) && p.HasC() && !r.Barred(p); beyondWall && s.leg.failures <= mostFailures {
		ratio = 0
	}
	if !(ratio > wildRatio) || !fresh && !(ratio > 0) {
		r.Radius.StepTaughtNothing(length / 2)
		return fresh
	}
	if ratio > 0 && r.Circling(t, p) {
		ratio = math.SmallestNonzeroFloat64
	}
	r.Radius.SecantStepJudged(ratio, length, s.models.travelled())
	if ratio > 0 {
		s.leg.gained += ratio * t.Gain
		r.MoveTo(p)
	}
	s.models.observe(p)
	return true
}

// Resume continues from a centre that someone else has chosen.
func (s *Search) Resume() { s.leg = leg{over: !s.models.current() || !s.models.fresh()} }

// Gradients returns the models' at p, per given unit, and reports whether they were taken beside it.
func (s *Search) Gradients(p *eval.Point, unit []float64) (dense.Matrix, bool) {
	r, m := s.region, s.models
	if !m.current() || !p.HasF() || !p.HasC() {
		return dense.New(r.Scope.Functions(), len(unit)), false
	}
	r.MoveTo(p)
	m.centre()
	gradients := m.functions.Gradients(make([]float64, len(unit)))
	return gradients.ScaledColumns(floats.DivTo(make([]float64, len(unit)), unit, m.unit)), m.fresh()
}
