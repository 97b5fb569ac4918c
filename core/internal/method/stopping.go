package method

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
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

// Outcome is how a solve ended. A success has the frame on which it rests, and a stall the one that proved nothing.
type Outcome struct {
	Ending Ending
	Frame  *poll.Report
}

// Success reports whether a frame vouches for the best point.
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
	region := scope.Region
	for i, x := range y.X {
		open := x > 0 && math.IsInf(region.Upper[i], 1) || x < 0 && math.IsInf(region.Lower[i], -1)
		far := math.Abs(x) > farAway*units.Magnitude(i)
		if open && (far || y.F < farBelow && scope.Feasible(y)) && holdsRoughly(y) {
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
	case !m.scope.Feasible(best) && (frame == nil || frame.Doubt != poll.NoValues):
		return Outcome{Ending: Infeasible}
	case frame == nil || !frame.Certifies():
		return Outcome{Stalled, frame}
	case m.GainNoise() > 0 || m.Noise.Noisy() || m.searcher == nil && m.Noise.Any():
		return Outcome{NoiseFloor, frame}
	}
	return Outcome{Converged, frame}
}
