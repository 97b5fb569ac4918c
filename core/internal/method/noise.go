package method

import (
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method/poll"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/probe/noise"
)

// findNoise has a probe decide whether a final frame that proves nothing has seen noise, of which nobody knew.
// If so, the frames grow to where curvature shows above it.
func (m *Method) findNoise(report *poll.Report) line.Kind {
	y := report.Centre
	if m.Noise.Rough(0) || m.probed == y || report.Variation == 0 {
		return line.Smooth
	}
	m.probed = y
	// Noise of the second order in the frame's size cannot be what that frame has seen.
	negligible := max(m.silence(), report.Variation*m.delta*m.delta)
	known := len(m.scope.History())
	found := m.probe(report).Examine([]line.Suspect{{Slope: report.Variation, Roundoff: negligible}}, m.delta)[0]
	m.judge.update()
	level := !slices.ContainsFunc(m.scope.History()[known:], func(p *eval.Point) bool { return p.F != y.F })
	if found.Kind != line.Noise && level {
		return line.Step // f is constant close by, so it has risen in steps
	}
	if found.Kind != line.Noise {
		return found.Kind
	}
	m.Noise.Measure(0, noise.Probe{Level: found.Size, F: y.F, Repeatable: found.Repeatable})
	m.restart(m.judge.centre())
	m.Noise.SetFloor(noise.FloorFor(found.Size, report.Variation))
	return line.Noise
}

// refuteNoise measures the noise again at a final frame's centre, if it is said to hide a change that matters.
// Where none is left, it may have been a steep place seen at the wrong size, so the solve forgets it and begins anew.
func (m *Method) refuteNoise(report *poll.Report) (refuted bool) {
	if m.refuted || m.silence() < suspectShare*report.LocalScale() {
		return false
	}
	suspects := []int{0}
	for k := 1; k < m.scope.Functions() && m.gainNoise() > 2*m.Noise.Checked(0); k++ {
		suspects = append(suspects, k)
	}
	suspects = slices.DeleteFunc(suspects, func(k int) bool { return !m.Noise.Measured(k) })
	if len(suspects) == 0 {
		return false
	}
	random := m.random(report)
	m.refuted = slices.ContainsFunc(suspects, func(k int) bool { return !random[k] })
	if m.refuted {
		m.forgetNoise()
		m.restart(m.judge.centre())
	}
	return m.refuted
}

func (m *Method) probe(report *poll.Report) line.Probe {
	return line.Probe{Scope: m.scope, Centre: report.Centre, Local: m.scope.Region.At(report.Centre.X, report.Unit), Random: m.Random}
}

// random says of each function whether its noise shows on the shortest line through a frame's centre.
func (m *Method) random(report *poll.Report) (random []bool) {
	for k, scatter := range m.probe(report).Scatter() {
		random = append(random, scatter > refutingShare*m.Noise.Checked(k))
	}
	m.judge.update()
	return random
}

// forgetNoise drops the measured levels, and so allows another probe at the same centre.
func (m *Method) forgetNoise() {
	m.Noise.Reset()
	m.probed = nil
}
