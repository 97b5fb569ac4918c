package method

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/poll"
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
)

// Outcome is how a solve ended. A success has the frame on which it rests.
type Outcome struct {
	Ending      Ending
	Certificate *poll.Report
}

// Success reports whether a frame vouches for the best point.
func (o Outcome) Success() bool { return o.Ending == Converged || o.Ending == NoiseFloor }

func (m *Method) unbounded() bool {
	y, region := m.judge.centre(), m.scope.Region
	if m.searcher != nil {
		if centre := m.searcher.State().Centre; centre != nil && holdsRoughly(centre) {
			y = centre
		}
	}
	for i, x := range y.X {
		open := x > 0 && math.IsInf(region.Upper[i], 1) || x < 0 && math.IsInf(region.Lower[i], -1)
		far := math.Abs(x) > farAway*m.Units.Magnitude(i)
		if open && (far || y.F < farBelow && m.scope.Feasible(y)) && holdsRoughly(y) {
			return true
		}
	}
	return false
}

// holdsRoughly reports whether p meets the constraints as well as rounding allows so far out.
func holdsRoughly(p *evaluator.Point) bool {
	return p.Violation <= farRounding*floats.Norm(p.X, math.Inf(1))
}

// finished reports whether a frame of the final size around the centre held nothing better, and
// nothing found since is better by more than the envelope.
func (m *Method) finished() bool {
	if m.certificate == nil {
		return false
	}
	centre := m.certificate.Centre
	was, y, envelope := m.judge.entry(centre), m.judge.least(), m.envelopeAt(m.FinalRadius)
	if was.H == 0 {
		return y.F >= was.F-envelope.Epsilon-m.toleranceGain(centre, m.judge.centre())
	}
	return y.H > was.H-envelope.Tau
}

// verdict names the ending of a solve that can go no further.
func (m *Method) verdict() Outcome {
	best := m.scope.Best()
	switch {
	case best == nil || !best.HasC() || !best.HasF() && slices.ContainsFunc(m.scope.History(), m.scope.Feasible):
		return Outcome{Ending: NothingEvaluated}
	case !m.scope.Feasible(best):
		return Outcome{Ending: Infeasible}
	case m.GainNoise() > 0 || m.Noise.Noisy():
		return Outcome{NoiseFloor, m.certificate}
	}
	return Outcome{Converged, m.certificate}
}
