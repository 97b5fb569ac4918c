package method

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/method/poll"
	"fdfs/core/internal/probe/line"
)

// follow goes on from a frame's winner. One that lay far outside the frame corrects the sizes, and so
// does one that the frame has found close to zero.
func (m *Method) follow(report *poll.Report) {
	winner := report.Winner
	m.heading, m.extending = dense.Along(winner.X, -1, report.Centre.X), device.Extension.On()
	for _, d := range report.Directions {
		if d.Outcome != poll.Better || d.Length == m.delta {
			continue
		}
		var small []int
		for i, x := range winner.X {
			if x != 0 && report.NearZero(m.scope.Region, winner.X, i) && math.Abs(m.heading[i]) > movedShare*math.Abs(x) {
				small = append(small, i)
			}
		}
		m.delta = max(m.delta, d.Length)
		grown, shrunk := m.growSizes(report.Centre, d), m.sizeByMagnitude(winner, small)
		if shrunk {
			m.forgetNoise()
		}
		if grown || shrunk {
			m.restart(winner)
		}
	}
}

// conclude takes a final frame that held nothing better. It is the last word, unless it shows that
// the search was working at the wrong scale, or it proves nothing while restarts still gain.
func (m *Method) conclude(report *poll.Report) {
	m.lastFrame = report
	y := report.Centre
	if m.scope.H(y.C) > 0 || !y.HasF() || report.Doubt == gate.NoValues {
		return
	}
	coarse := report.Coarseness() > 1
	suspect := coarse || report.Abrupt || report.Wanted != nil || report.Doubt == gate.Corner || m.forgotNoise
	// A frame that has beaten smooth models may have drawn lucky noise.
	unexplained := m.searcher != nil && m.heading != nil && report.Steep && !m.searcher.State().Nonsmooth
	if suspect || unexplained || m.searcher == nil && (report.Kinked || report.Uneven(m.delta)) {
		cause := m.findNoise(report)
		if cause == line.Noise || cause == line.Step && coarse && report.Small == nil {
			return // no smaller frame would rise any less
		}
	}
	shrunk := m.shrinkSizes(report)
	resized := shrunk
	for _, d := range report.Directions {
		if d.Grown && d.Outcome == poll.Answered && m.Noise.Noisy() {
			grown := m.growSizes(y, d)
			resized = resized || grown
		}
	}
	gaining := m.restarted == nil || m.restarted.F-y.F > worthwhileGain*report.Variation+m.silence()
	doubtful := !report.Certifies() || m.Noise.Noisy() && !m.Noise.Holds(y.F) || m.blurred(report)
	if resized || m.searcher != nil && (gaining && doubtful || m.Noise.Stale(y.F)) {
		if shrunk || !m.Noise.Holds(y.F) {
			m.forgetNoise()
		}
		m.restarted = y
		m.restart(y)
		return
	}
	m.unguarded = m.searcher == nil && m.Noise.Rough(0) && m.random(report)
}

// blurred reports whether the rounding of a constraint hides a gain that matters, in a frame whose units the search has
// shrunk. That has flattened the constraint, so its limit seems far more uncertain than it is.
func (m *Method) blurred(report *poll.Report) bool {
	for k := range m.scope.Functions() {
		if m.Noise.Rough(k) {
			return false
		}
	}
	shares := floats.DivTo(make([]float64, len(report.Unit)), report.Unit, m.Units.ForFrame(report.Centre.X, m.FinalRadius))
	return floats.Min(shares) < shrunkUnit && answerMargin*(m.gainNoise()-m.Noise.Checked(0)) > riseShare*m.FinalRadius*report.Scale
}

// restart begins anew at p, with the sizes as units. The history stays.
func (m *Method) restart(p *eval.Point) {
	m.lastFrame, m.delta = nil, m.InitialRadius
	m.Units.Reset(p.X)
	m.Noise.Rescale()
	m.poller.ForgetGradients()
	if m.searcher == nil {
		m.judge.slope, m.judge.tangent = slope{}, slope{} // they were per unit
	}
	m.startSearchAt(p)
}

// descent is how far f has fallen since the start. A distant start says nothing of the place where the run ends, so the
// fall then counts from where the best point so far first came near y. Only a final frame needs it.
func (m *Method) descent(y *eval.Point, final bool) float64 {
	if !final || !y.HasF() {
		return 0
	}
	local := m.scope.Region.At(y.X, m.Units.ForFrame(y.X, m.FinalRadius))
	var best *eval.Point
	reach := float64(nearStart)
	for _, p := range m.scope.Whole().History() {
		if !p.HasF() || !m.scope.Better(p, best) {
			continue
		}
		if floats.Norm(local.Step(p.X), math.Inf(1)) <= reach {
			return math.Abs(p.F - y.F)
		}
		best, reach = p, nearUnits
	}
	return 0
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

// sizeByMagnitude gives variables their magnitudes at p as their sizes, and reports whether any shrank.
func (m *Method) sizeByMagnitude(p *eval.Point, variables []int) (shrunk bool) {
	for _, i := range variables {
		m.Units.Anchor(p.X, i)
		factor := m.Units.Resize(i, math.Abs(p.X[i]))
		shrunk = shrunk || factor < 1
	}
	return shrunk
}

// shrinkSizes reduces the variables for which even a final frame is a long step, as for a date
// whose magnitude was taken for its size. It reports whether there were any.
func (m *Method) shrinkSizes(report *poll.Report) (shrunk bool) {
	if report.Small != nil {
		return m.sizeByMagnitude(report.Centre, report.Small)
	}
	wanted := slices.Clone(report.Unit)
	for _, d := range report.Directions {
		for i, unit := range report.Unit {
			if d.Coarseness > 1 && math.Abs(d.Point.X[i]-report.Centre.X[i]) > movedShare*d.Length*unit {
				wanted[i] = min(wanted[i], unit*max(shrinkMargin/math.Sqrt(d.Coarseness), steepestShrink))
			}
		}
	}
	for _, size := range report.Wanted {
		wanted[size.Variable] = min(wanted[size.Variable], size.Distance)
	}
	for i, size := range wanted {
		if size < report.Unit[i] && m.shrinkings < mostShrinkings {
			m.Units.Anchor(report.Centre.X, i)
			factor := m.Units.Resize(i, size)
			shrunk = shrunk || factor != 1
		}
	}
	if shrunk {
		m.shrinkings++
	}
	return shrunk
}
