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
	probe := line.Probe{Scope: m.scope, Centre: y, Local: m.scope.Region.At(y.X, report.Unit), Random: m.Random}
	// Noise of the second order in the frame's size cannot be what that frame has seen.
	negligible := max(m.silence(), report.Variation*m.delta*m.delta)
	known := len(m.scope.History())
	found := probe.Examine([]line.Suspect{{Slope: report.Variation, Roundoff: negligible}}, m.delta)[0]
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
