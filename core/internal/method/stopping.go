package method

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/method/poll"
	"fdfs/core/internal/space"
)

// Ending is a reason for which a solve stops by itself.
type Ending int

// The endings.
const (
	Converged Ending = iota
	NoiseFloor
	Infeasible
	Inconsistent // the bounds and the linear constraints alone
	Unbounded
	NothingEvaluated
	OutOfIterations
	Stalled
)

// Outcome is how a solve ended.
type Outcome struct {
	Ending Ending
	// Frame is the one on which a success rests, or that proved nothing, or nil.
	Frame *poll.Report
	// Claim is what the gate was offered, with the doubt that it raised.
	Claim gate.Claim
	// OnEdge says that the functions fail, or f jumps, right beside the point.
	OnEdge bool
	// Unguarded says that f is random, and that no search has looked for a valley between the frame's directions.
	Unguarded bool
}

// Gated returns a success only if its claim passes the gate in a scope, and else a stall.
func (o Outcome) Gated(scope *eval.Scope) Outcome {
	if o.Success() {
		o.Claim.Doubt = gate.Check(scope, o.Claim)
	}
	if o.Success() && o.Claim.Doubt != gate.None {
		o.Ending = Stalled
	}
	return o
}

// Success reports whether the best point is shown to be a minimum.
func (o Outcome) Success() bool { return o.Ending == Converged || o.Ending == NoiseFloor }

func (m *Method) unbounded() bool {
	y := m.judge.centre()
	if m.searcher != nil {
		if centre := m.searcher.State().Centre; centre != nil && holdsRoughly(centre) {
			y = centre
		}
	}
	return RunsOff(m.scope, m.Units, y)
}

// RunsOff reports whether y lies so far out, or so low, that the problem is taken for unbounded.
func RunsOff(scope *eval.Scope, units *space.Units, y *eval.Point) bool {
	tooLow := y.F < farBelow && scope.Feasible(y) && LiesBeyond(scope.Region, units, y, 0)
	return (tooLow || LiesBeyond(scope.Region, units, y, farAway)) && holdsRoughly(y)
}

// LiesBeyond reports whether a variable exceeds a multiple of its magnitude, on a side without a bound.
func LiesBeyond(region *space.Region, units *space.Units, y *eval.Point, multiple float64) bool {
	for i, x := range y.X {
		open := x > 0 && math.IsInf(region.Upper[i], 1) || x < 0 && math.IsInf(region.Lower[i], -1)
		if open && math.Abs(x) > multiple*units.Magnitude(i) {
			return true
		}
	}
	return false
}

// holdsRoughly reports whether p meets the constraints as well as rounding allows so far out.
func holdsRoughly(p *eval.Point) bool {
	return p.Violation <= farRounding*floats.Norm(p.X, math.Inf(1))
}

// finished reports whether a frame of the final size held nothing better, and still speaks for the
// centre: that lies within it, and is no better by more than the envelope.
func (m *Method) finished() bool {
	frame := m.lastFrame
	if frame == nil {
		return false
	}
	was, y, envelope := m.judge.entry(frame.Centre), m.judge.least(), m.envelopeAt(m.FinalRadius)
	if was.H > 0 {
		return y.H > was.H-envelope.Tau
	}
	distance := m.scope.Region.At(frame.Centre.X, frame.Unit).Distance(m.judge.centre().X)
	return distance <= frameReach*frame.Extent() && y.F >= was.F-envelope.Epsilon-m.toleranceGain(frame.Centre, m.judge.centre())
}

// verdict names the ending of a solve that can go no further.
func (m *Method) verdict() Outcome {
	best, frame := m.scope.Best(), m.lastFrame
	switch {
	case best == nil || !best.HasC() || !best.HasF() && slices.ContainsFunc(m.scope.History(), m.scope.Feasible):
		return Outcome{Ending: NothingEvaluated}
	case !m.scope.Feasible(best) && (frame == nil || frame.Doubt != gate.NoValues):
		return Outcome{Ending: Infeasible}
	case frame == nil:
		return Outcome{Ending: Stalled, Claim: gate.Claim{Doubt: gate.Unexamined}}
	}
	o := Outcome{Ending: Converged, Frame: frame, OnEdge: frame.Has(poll.Blocked), Unguarded: m.unguarded, Claim: gate.Claim{
		Point: best, F: best.F, Doubt: frame.Doubt, Variables: frame.Faded, Coarseness: frame.Coarseness() / toleratedCoarseness,
	}}
	if m.searcher == nil && frame.Kinked && frame.Doubt == gate.None {
		o.Claim.Doubt = gate.Kink // where there is a search, its pieces have ruled out a descent along the kink
	}
	if m.Units.Given() {
		o.Claim.Coarseness /= givenCoarseness
	}
	if m.gainNoise() > 0 || m.Noise.Noisy() || m.searcher == nil && m.Noise.Any() {
		o.Ending = NoiseFloor
	}
	return o.Gated(m.scope)
}

// EndIteration reports an iteration of a solve that steps by itself, as on a grid or over choices. It returns how
// that solve ends at the scope's best point, or nil if it goes on.
func EndIteration(scope *eval.Scope, units *space.Units, observe func(Step) (goOn bool), step Step) *Outcome {
	best := scope.Best()
	goOn := observe(step)
	scope.Check()
	switch {
	case RunsOff(scope, units, best):
		return &Outcome{Ending: Unbounded}
	case !goOn:
		return &Outcome{Ending: OutOfIterations}
	}
	return nil
}
