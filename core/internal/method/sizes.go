package method

import (
	"math"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method/filter"
	"fdfs/core/internal/method/poll"
	"fdfs/core/internal/space"
)

// chooseSizes is Steps 2 and 4. The floors Delta, E and T are the values at the final size.
func (m *Method) chooseSizes(last Kind, advanced bool) {
	switch {
	case last == KindModel || last == KindKink:
		m.resize(m.searcher.State().Radius)
	case last == KindExtend:
		m.resize(2 * m.delta)
	case last == KindStart || last == KindFrame && advanced:
		m.resize(m.delta)
	default:
		m.resize(frameShrink * m.delta)
	}
}

// resize sets delta, and with it epsilon and tau, which fall as its square (Assumption 3.5d).
func (m *Method) resize(delta float64) {
	m.delta = max(delta, m.Noise.Floor())
	m.judge.envelope = m.envelopeAt(m.delta)
}

func (m *Method) envelopeAt(delta float64) filter.Envelope {
	y, share := m.judge.least(), min(delta, 1)*min(envelopeFactor*delta, greatestEnvelope)
	rate := m.judge.tangent.now
	if m.searcher == nil && delta > m.Noise.Floor() {
		// Frames know the tangent slope only as their least, and would creep by gains that small.
		rate = max(rate, m.judge.slope.now)
	}
	envelope := filter.Envelope{
		Epsilon: share*rate + math.SmallestNonzeroFloat64,
		Tau:     max(share, rounding)*max(y.H, m.scope.Tolerance) + math.SmallestNonzeroFloat64,
	}
	if !math.IsInf(y.F, 1) {
		envelope.Epsilon += rounding * math.Abs(y.F)
	}
	envelope.Epsilon += max(noiseMargin*m.gainNoise(), quantumMargin*m.Noise.Quantum(0))
	return envelope
}

func (m *Method) frameUnit(y *eval.Point) []float64 {
	if m.Noise.Noisy() {
		return m.Units.ForNoisyFrame(y.X, m.FinalRadius)
	}
	return m.Units.ForFrame(y.X, m.FinalRadius)
}

// farthest is the longest move of each variable in a look for an answer. A variable that has come close to
// zero may still act only over the distance that its start suggested.
func (m *Method) farthest(y *eval.Point) []float64 {
	farthest := m.Units.Farthest(y.X)
	for i := range farthest {
		farthest[i] = max(farthest[i], min(m.Units.Magnitude(i), m.scope.Region.Width(i)))
	}
	return farthest
}

// silence is the greatest change of f that rounding and noise explain. The centre is the luckiest
// of many draws, so an answer must stand out further than a gain.
func (m *Method) silence() float64 {
	return rounding*math.Abs(m.judge.least().F) + answerMargin*m.gainNoise()
}

// observeSlopes takes f's rates of change from a filtered frame, where no searcher tells them.
func (m *Method) observeSlopes(report *poll.Report) {
	least, greatest := math.Inf(1), 0.0
	for _, d := range report.Directions {
		if d.Outcome == poll.Answered && d.Point.HasF() {
			rate := math.Abs(d.Point.F-report.Centre.F) / d.Length
			least, greatest = min(least, rate), max(greatest, rate)
		}
	}
	m.judge.tangent.observe(min(least, greatest))
	m.judge.slope.observe(greatest)
}

// gainNoise is the standard deviation of a gain in f, with what the noise of the nearby constraints is
// worth. It rests on probes and on the frame's own gradients, so no error of a search can widen it.
func (m *Method) gainNoise() float64 {
	distance, y := 0.0, m.judge.centre()
	for i, slope := range m.poller.ConstraintSlopes() {
		level := m.Noise.Checked(i + 1)
		if near := m.scope.Limits[i].Tightened(answerMargin * level); slope > 0 && (near.Excess(y.C[i]) != 0 || near.Equality()) {
			distance = math.Hypot(distance, level/slope)
		}
	}
	return math.Hypot(m.Noise.Checked(0), m.judge.slope.now*distance)
}

// toleranceGain bounds what f gains between two feasible points by using up more of the feasibility
// tolerance, or of the clearance. Were that progress, the run would creep through the tolerance in steps of delta.
func (m *Method) toleranceGain(from, to *eval.Point) float64 {
	if !m.scope.Feasible(from) || !m.scope.Feasible(to) {
		return 0
	}
	distance := 0.0
	for i, slope := range m.poller.ConstraintSlopes() {
		width := 2 * space.Clearance * m.FinalRadius
		if onlyBendingError := math.Abs(to.C[i]-from.C[i]) < envelopeFactor*m.FinalRadius*m.FinalRadius*slope; onlyBendingError {
			width = m.FinalRadius
		}
		limits := m.scope.Limits[i].Tightened(width * slope)
		before, after := limits.Excess(from.C[i]), limits.Excess(to.C[i])
		if slope > 0 && (limits.Equality() || math.Abs(after) > math.Abs(before)) {
			distance += min(math.Abs(after-before)/slope, m.delta)
		}
	}
	return usualMultiplier * m.judge.slope.now * distance
}
