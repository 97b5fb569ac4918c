package diagnosis

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/device"
	"fdfs/core/internal/noise"
	"fdfs/core/internal/search/trust"
)

// TestSmoothness takes three more points on the line of the step that raised the alarm, or on a
// random one at a rest, and reports whether a cubic fits every function under suspicion. Then the
// models were at fault, there is neither noise nor a kink, and the alarm is quieted.
func (a *Alarm) TestSmoothness() bool {
	r, from, to := a.region, a.from, a.to
	if !device.Smoothness.On() {
		return false
	}
	if to == nil {
		axes := r.Local().OnAxes()
		points, _ := sampleLine(r, axes, axes.Along(r.RandomDirection(), a.length), []float64{1})
		from, to = r.Centre(), points[0]
	}
	local := r.Local().From(from.X)
	step, offsets := local.Step(to.X), bothSides
	if back := dense.Scaled(-1, step); !floats.Equal(local.Project(back), back) {
		offsets = oneSide
	}
	points, positions := sampleLine(r, local, step, offsets)
	points, positions = append(points, from, to), append(positions, 0, 1)
	for k, miss := range a.misses {
		changes := make([]float64, len(points))
		for j, p := range points {
			changes[j] = r.Value(p, k) - from.Value(k)
		}
		suspect := miss > 0 || a.to == nil && r.Merit.Near(k, a.length) && floats.Norm(changes, 1) != 0
		share, negligible := noise.OffCubic(positions, changes), max(negligibleMisfit*miss, trust.Significance*r.Noise.Of(k), cancellation*a.roundoff(k))
		misfit := dense.Norm(changes)
		if suspect && !(misfit <= negligible || share <= cubicShare && (miss == 0 || misfit < survivingShare*miss)) {
			return false
		}
	}
	a.count = 0
	return true
}
