package diagnosis

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/search/trust"
)

// TestSmoothness takes four points on a line through the centre, and reports whether every function
// under suspicion is a cubic there, and curved enough to explain its miss. Then the models were at
// fault, and the alarm is quieted and learns that curvature.
func (a *Alarm) TestSmoothness() bool {
	if !device.Smoothness.On() {
		return false
	}
	r, step := a.region, a.testLine()
	offsets := bothSides
	if back := dense.Scaled(-1, step); !floats.Equal(r.Local().Project(back), back) {
		offsets = oneSide
	}
	points, positions := sampleLine(r, step, offsets)
	points, positions = append(points, r.Centre()), append(positions, 0)
	curvatures := make([]float64, len(a.misses))
	for k, miss := range a.misses {
		changes := make([]float64, len(points))
		for j, p := range points {
			changes[j] = r.Value(p, k) - r.Centre().Value(k)
		}
		suspect := miss > 0 || a.step == nil && r.Merit.Near(k, a.length) && floats.Norm(changes, 1) != 0
		share, curvature := noise.OffCubic(positions, changes)
		misfit, negligible := dense.Norm(changes), max(negligibleMisfit*miss, trust.Significance*r.Noise.Of(k), cancellation*a.roundoff(k))
		cubic := misfit <= negligible || share <= cubicShare && (miss == 0 || misfit < survivingShare*miss)
		if cubic {
			curvatures[k] = curvature / floats.Dot(step, step)
		}
		// Curvature that only the model has is that of a kink which the line did not reach.
		if suspect && !cubic || miss > 0 && miss > phantomCurvature*curvatures[k]*(a.length*a.length+a.models.SlopeStdDev(k, a.step)) {
			return false
		}
	}
	for k, curvature := range curvatures {
		if curvatureMargin*curvature > a.curvatures[k] {
			a.curvatures[k] = curvatureMargin * curvature
		}
	}
	a.count, a.smooth = 0, true
	return true
}

// testLine is a step across the kink, if there is one: the model that missed most is stiffest that way.
// At a rest it is a random one.
func (a *Alarm) testLine() []float64 {
	r := a.region
	if a.step == nil {
		axes := r.Local().OnAxes()
		return r.Local().StepFor(axes.Move(axes.Along(r.RandomDirection(), a.length)))
	}
	worst := 0
	for k, miss := range a.misses {
		if miss/r.Merit.Slope(k) > a.misses[worst]/r.Merit.Slope(worst) {
			worst = k
		}
	}
	return r.Local().Along(a.models.Stiffest(worst), testLengths*a.length)
}
