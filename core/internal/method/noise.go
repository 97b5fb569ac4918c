package method

import (
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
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
	found.Size = min(max(found.Size, levelOfRises(report)), probeError*found.Size)
	m.Noise.Measure(0, noise.Probe{Level: found.Size, F: y.F, Repeatable: found.Repeatable})
	m.restart(m.judge.centre())
	m.Noise.SetFloor(noise.FloorFor(found.Size, report.Variation))
	return line.Noise
}

// levelOfRises is the noise that would explain a frame's usual rise. A probe has so few points that it may
// find far less, and those rises would then pass for answers.
func levelOfRises(report *poll.Report) float64 {
	rises := []float64{0}
	for _, d := range report.Directions {
		if d.Outcome == poll.Answered && d.Free() && !d.Grown {
			rises = append(rises, d.Point.F-report.Centre.F)
		}
	}
	return dense.Median(rises) / luckyDeviations
}

func (m *Method) probe(report *poll.Report) line.Probe {
	return line.Probe{Scope: m.scope, Centre: report.Centre, Local: m.scope.Region.At(report.Centre.X, report.Unit), Random: m.Random}
}

// random reports whether f's noise shows on a very short line through a frame's centre, as steps and ripples do not.
func (m *Method) random(report *poll.Report) bool {
	scatter := m.probe(report).Scatter(0, randomLine)
	m.judge.update()
	return scatter > randomShare*m.Noise.Checked(0)
}

// forgetNoise drops the measured levels, and so allows another probe at the same centre. What looked like noise at
// the wrong size may have been the function itself.
func (m *Method) forgetNoise() {
	m.forgotNoise = m.forgotNoise || m.Noise.Rough(0)
	m.Noise.Reset()
	m.probed = nil
}
