package method

import (
	"fdfs/core/internal/method/poll"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/probe/noise"
)

// findNoise has a probe decide whether a final frame that proves nothing has seen noise, of which nobody knew.
// If so, the frames grow to where curvature shows above it. It reports whether they must.
func (m *Method) findNoise(report *poll.Report) bool {
	y := report.Centre
	if m.Noise.Rough(0) || m.probed == y || report.Variation == 0 {
		return false
	}
	m.probed = y
	probe := line.Probe{Scope: m.scope, Centre: y, Local: m.scope.Region.At(y.X, report.Unit), Random: m.Random}
	found := probe.Examine([]line.Suspect{{Slope: report.Variation, Roundoff: m.silence()}}, m.delta)[0]
	m.judge.update()
	if found.Kind != line.Noise {
		return false
	}
	m.Noise.Measure(0, noise.Probe{Level: found.Size, F: y.F, Repeatable: found.Repeatable})
	m.restart(m.judge.centre())
	m.Noise.SetFloor(noise.FloorFor(found.Size, report.Variation))
	return true
}
