package diagnosis

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/device"
	"fdfs/core/internal/noise"
	"fdfs/core/internal/search/trust"
)

// TestSmoothness takes three more points on the line of the step that raised the alarm, and reports
// whether a cubic fits every function that missed. Then the models were at fault, and there is no kink.
func (a *Alarm) TestSmoothness() bool {
	r := a.region
	if a.to == nil || !device.Smoothness.On() {
		return false
	}
	local := r.Scope.Region.At(a.from.X, r.Local().Unit)
	step, offsets := local.Step(a.to.X), bothSides
	if back := dense.Scaled(-1, step); !floats.Equal(local.Project(back), back) {
		offsets = oneSide
	}
	points, positions := sampleLine(r, local, step, offsets)
	points, positions = append(points, a.from, a.to), append(positions, 0, 1)
	for k, miss := range a.misses {
		changes := make([]float64, len(points))
		for j, p := range points {
			changes[j] = r.Value(p, k) - a.from.Value(k)
		}
		share := noise.OffCubic(positions, changes)
		if miss > 0 && (math.IsNaN(share) || share > cubicShare && dense.Norm(changes) > max(negligibleMisfit*miss, trust.Significance*r.Noise.Of(k))) {
			return false
		}
	}
	return true
}
