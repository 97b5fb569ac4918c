package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/line"
)

// roughness looks for ripples and pockets that a descent has not met by itself.
type roughness struct {
	run    *run
	jagged bool
	// due is the count of evaluations at which it may measure again.
	due int
}

var roughnessMultiples = []float64{1.0 / 6, 2.0 / 6, 3.0 / 6, 4.0 / 6, 5.0 / 6, 1}

// measure has a probe follow f along a line from a descent that stands still, now and then.
func (g *roughness) measure(a *descent.Descent) {
	r := g.run
	due := !g.jagged && r.scope.Spent() >= g.due && r.plan.hasRoom(len(roughnessMultiples))
	if !due || !a.Paused() || a.Rough() || !a.Stagnating() || !device.Roughness.On() {
		return
	}
	g.due = int(roughnessSpacing * float64(r.scope.Spent()))
	from := a.Best()
	if !from.HasF() || !r.scope.Admits(from) {
		return
	}
	probe := line.Probe{Scope: r.scope.Child(), Centre: from, Local: r.scope.Region.Holding(from.X).At(from.X, r.sampler().SpansAt(from.X)), Random: r.random}
	step := probe.Local.Project(dense.Gaussian(r.random, len(from.X)))
	if length := dense.Norm(step); length > 0 {
		g.jagged = probe.Along(dense.Scaled(min(roughnessLength/length, 1), step), roughnessMultiples)[0].Jagged(a.LeastGain())
	}
}
