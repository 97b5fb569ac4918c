package driver

import (
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/line"
)

// gauge finds roughness that a descent has not met by itself. A search on a grid never looks for it.
type gauge struct {
	*Driver
	jagged bool
	// due is the count of evaluations at which it may measure again.
	due int
}

// measure follows f along a short line from a descent that stands still, now and then.
func (g *gauge) measure(a *descent.Descent) {
	if g.jagged || g.scope.Spent() < g.due || !a.Paused() || a.Rough() || !a.Dawdling() || !device.Gauge.On() || !g.hasRoom(gaugePoints) {
		return
	}
	g.survey()
	g.due = int(gaugeSpacing * float64(g.scope.Spent()))
	from := a.Best()
	if !from.HasF() || !g.scope.Admits(from) {
		return
	}
	local := g.scope.Region.Holding(from.X).At(from.X, g.scatter.Spans())
	step := local.Project(dense.Gaussian(g.random, len(from.X)))
	if dense.Norm(step) == 0 {
		return
	}
	positions, xs := []float64{0}, make([][]float64, gaugePoints)
	step = dense.Scaled(min(gaugeLength/dense.Norm(step), 1), step)
	for j := range xs {
		positions = append(positions, float64(j+1)/gaugePoints)
		xs[j] = local.Point(dense.Scaled(positions[j+1], step))
	}
	changes := []float64{0}
	for _, p := range g.scope.Child().Evaluate(xs...) {
		changes = append(changes, p.F-from.F)
	}
	// A steep wall is no parabola either, but it only rises.
	if dense.Finite(changes) && !rises(changes) {
		spread := slices.Max(changes) - slices.Min(changes)
		g.jagged = spread > 0 && line.Profile{Positions: positions, Changes: changes}.Jagged(leastGain(a))
	}
}

func rises(values []float64) bool {
	for j := 1; j < len(values); j++ {
		if values[j] <= values[j-1] {
			return false
		}
	}
	return true
}
