package method

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/poll"
)

// follow goes on from a frame's winner. One that lay far outside the frame corrects its size.
func (m *Method) follow(report *poll.Report) {
	m.heading, m.extending = dense.Along(report.Winner.X, -1, report.Centre.X), device.Extension.On()
	for _, d := range report.Directions {
		if d.Outcome != poll.Better || d.Length <= m.delta {
			continue
		}
		m.delta = d.Length
		grown := m.growSizes(report.Centre, d)
		if grown {
			m.restart(report.Winner)
		}
	}
}

// conclude takes a final frame that held nothing better. It is the last word, unless it shows that
// the search was working at the wrong scale, or it proves nothing while restarts still gain.
func (m *Method) conclude(report *poll.Report) {
	m.lastFrame = report
	y := report.Centre
	if m.scope.H(y.C) > 0 || !y.HasF() || report.Doubt == poll.NoValues {
		return
	}
	resized := m.shrinkSizes(report)
	if resized {
		m.Noise.Reset() // what looked like noise may have been the function itself
	}
	for _, d := range report.Directions {
		if d.Grown && d.Outcome == poll.Answered && m.Noise.Noisy() {
			grown := m.growSizes(y, d)
			resized = resized || grown
		}
	}
	gaining := m.restarted == nil || m.restarted.F-y.F > worthwhileGain*report.Variation+m.silence()
	doubtful := !report.Certifies() || m.Noise.Noisy() && !m.Noise.Holds(y.F)
	if resized || gaining && doubtful && m.searcher != nil {
		if !m.Noise.Holds(y.F) {
			m.Noise.Reset()
		}
		m.restarted = y
		m.restart(y)
	}
}

// restart begins anew at p, with the sizes as units. The history stays.
func (m *Method) restart(p *eval.Point) {
	m.lastFrame, m.delta, m.pending, m.resting = nil, m.InitialRadius, p, false
	m.Units.Reset()
	m.Noise.Rescale()
	if m.searcher != nil {
		m.searcher.Reset()
	}
}

// growSizes enlarges the variables that had to move far beyond their size before f answered, and
// reports whether there were any.
func (m *Method) growSizes(y *eval.Point, d poll.Direction) (grown bool) {
	for i, size := range m.Units.Sizes() {
		if move := math.Abs(d.Point.X[i] - y.X[i]); move > tooSmall*max(size, m.Units.Travel(y.X, i)) {
			factor := m.Units.Resize(i, answersPerSize*move)
			grown = grown || factor > tooSmall
		}
	}
	return grown
}

// shrinkSizes reduces the variables for which even a final frame is a long step, as for a date
// whose magnitude was taken for its size. It reports whether there were any.
func (m *Method) shrinkSizes(report *poll.Report) (shrunk bool) {
	y := report.Centre
	for _, d := range report.Directions {
		if d.Outcome != poll.Answered || d.Grown || !(d.Point.F-y.F > coarseRise*m.FinalRadius*report.Variation+coarseRise*m.silence()) {
			continue
		}
		for i, size := range m.Units.Sizes() {
			travel, move := m.Units.Travel(y.X, i), math.Abs(d.Point.X[i]-y.X[i])
			guessed := size == math.Abs(m.scope.History()[0].X[i]) || m.Units.Measured(i)
			if guessed && d.Free() && move > coarseTravel*d.Length*report.Unit[i] && travel < coarseTravel*size {
				factor := m.Units.Resize(i, max(travel, steepestShrink*size))
				shrunk = shrunk || factor < 1.0/tooSmall
			}
		}
	}
	return shrunk
}
