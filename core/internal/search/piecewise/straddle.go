package piecewise

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/bundle"
	"fdfs/core/internal/dense"
	"fdfs/core/internal/device"
	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/search/trust"
)

// dropStraddlers checks the samples of the binding pieces, and reports whether it dropped one.
// Differences across a kink mix the gradients of its sides into a false piece, which can hold the
// search for good. A maximum of pieces is linear on a simplex only if it is so at the centroid.
func (s *samples) dropStraddlers(binding [][]*bundle.Piece) bool {
	r := s.region
	var suspects []*sample
	var xs [][]float64
	for _, pieces := range binding {
		for _, piece := range pieces {
			if g := &s.all[piece.ID]; !g.checked && len(pieces) > 1 {
				xs = append(xs, r.Scope.Region.At(g.point.X, r.Local().Unit).Centroid(g.stencil))
				suspects, g.checked = append(suspects, g), true
			}
		}
	}
	for j, p := range r.Scope.Evaluate(xs...) {
		if s.straddles(suspects[j], p, binding) {
			suspects[j].gradients = nil
		}
	}
	r.Absorb()
	count := len(s.all)
	s.all = slices.DeleteFunc(s.all, func(g sample) bool { return g.gradients == nil })
	return len(s.all) < count
}

func (s *samples) straddles(g *sample, centroid *evaluator.Point, binding [][]*bundle.Piece) bool {
	r, move := s.region, dense.Along(centroid.X, -1, g.point.X)
	length := dense.Norm(floats.DivTo(make([]float64, len(move)), move, r.Local().Unit))
	for k, gradient := range g.gradients {
		tolerance := straddleShare*r.Merit.Slope(k)*length + valueRounding*math.Abs(centroid.Value(k)) + trust.NoiseReach*r.Noise.Of(k)
		if len(binding[k]) > 1 && math.Abs(r.Value(centroid, k)-g.point.Value(k)-floats.Dot(gradient, move)) > tolerance {
			return true
		}
	}
	return false
}

// beside moves a step off the kinks that hold it, so that differences of the given length straddle
// none. It goes to the side of the piece that was sampled farthest away, along the other
// constraints, and a little at random, since the step may also lie on a kink that is not yet known.
func (s *samples) beside(step []float64, binding [][]*bundle.Piece, length float64) []float64 {
	if !onKink(binding) || !device.KinkSide.On() {
		return step
	}
	var side side
	for _, pieces := range binding {
		if len(pieces) > 1 {
			stalest := slices.MaxFunc(pieces, func(a, b *bundle.Piece) int {
				return cmp.Compare(floats.Distance(a.Step, step, 2), floats.Distance(b.Step, step, 2))
			})
			side.favour(stalest, pieces, step)
		}
	}
	for _, pieces := range binding[1:] {
		if len(pieces) == 1 {
			side.require(pieces[0].GradientAt(step), 0)
		}
	}
	side.require(s.region.RandomDirection(), 1)
	direction := side.direction(len(step))
	return s.region.Local().Project(dense.Along(step, min(kinkClearance, farthestAside/dense.Norm(direction))*length, direction))
}

func onKink(binding [][]*bundle.Piece) bool {
	return slices.ContainsFunc(binding, func(pieces []*bundle.Piece) bool { return len(pieces) > 1 })
}

// side finds the shortest direction that has given rates along some normals.
type side struct {
	normals dense.Basis
	rates   []float64
}

// require adds a rate, unless the earlier ones all but settle it.
func (d *side) require(normal []float64, rate float64) {
	size := dense.Norm(normal)
	if !(size > 0) {
		return
	}
	independent := d.normals.Add(dense.Scaled(1/size, normal), independentJumps)
	if independent {
		d.rates = append(d.rates, rate)
	}
}

// favour requires the direction to leave all kinks between a piece and its rivals at the same rate.
func (d *side) favour(piece *bundle.Piece, rivals []*bundle.Piece, at []float64) {
	gradient := piece.GradientAt(at)
	for _, rival := range rivals {
		d.require(dense.Along(gradient, -1, rival.GradientAt(at)), 1)
	}
}

func (d *side) direction(n int) []float64 { return d.normals.Solve(d.rates, n) }
