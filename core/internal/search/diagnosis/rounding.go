package diagnosis

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/search/trust"
)

// FindRounding looks for a function that is rounded so coarsely that it is constant over the given
// length. It records that as noise, and reports whether it found one.
func (a *Alarm) FindRounding(length float64) bool {
	r, found := a.region, false
	for k := range r.Scope.Functions() {
		if r.Noise.Of(k) > 0 || r.Hidden.YesOrNo(k) || !device.Noise.On() || !flatWithin(r, k, flatReach*length) {
			continue
		}
		if step := quantum(r, k); step > 2*length*a.models.UsualSlope(k) {
			r.Noise.Measure(k, noise.Probe{Level: noise.OfQuantum(step), F: r.Centre().F})
			found = true
		}
	}
	return found
}

// flatWithin reports whether a function has the centre's value at most of the points within reach.
func flatWithin(r *trust.Region, k int, reach float64) bool {
	same, different := 0, 0
	for _, p := range r.Pool.Points() {
		if p != r.Centre() && p.Value(k) == r.Centre().Value(k) && r.Local().Distance(p.X) < reach {
			same++
		}
	}
	for _, p := range r.Pool.Points() {
		if same > 0 && p != r.Centre() && p.Value(k) != r.Centre().Value(k) && r.Local().Distance(p.X) < reach {
			different++
		}
	}
	return same > different
}

func quantum(r *trust.Region, k int) float64 {
	value := r.Centre().Value(k)
	var changes []float64
	for _, p := range r.Pool.Points() {
		changes = append(changes, p.Value(k)-value)
	}
	return noise.Quantum(changes, value)
}
