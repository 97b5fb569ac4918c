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

// beside returns the step that led to p or, if p lies so near a kink that differences would straddle
// it, one a little to the side of the piece that was sampled farthest away. A point
// whose value is a surprise may lie on a kink all the same, as a wary search has found.
func (s *samples) beside(p *evaluator.Point, step []float64, binding [][]*bundle.Piece, wary bool) []float64 {
	r, length := s.region, s.differenceLength(dense.Norm(step))
	for k, pieces := range binding {
		if len(pieces) < 2 || !device.KinkSide.On() {
			continue
		}
		stalest := slices.MaxFunc(pieces, func(a, b *bundle.Piece) int {
			return cmp.Compare(floats.Distance(a.Step, step, 2), floats.Distance(b.Step, step, 2))
		})
		// The side is where the stalest piece gains on all the others at the same rate.
		var jumps dense.Basis
		for _, piece := range pieces {
			jump := dense.Along(stalest.GradientAt(step), -1, piece.GradientAt(step))
			if size := dense.Norm(jump); size > 0 {
				jumps.Add(dense.Scaled(1/size, jump), independentJumps)
			}
		}
		surprise := math.Abs(s.sign(k)*(p.Value(k)-r.Centre().Value(k)) - stalest.At(step))
		if jumps.Len() > 0 && (surprise < onKink*length*r.Merit.Slope(k) || wary) {
			side := jumps.Solve(slices.Repeat([]float64{1}, jumps.Len()), len(step))
			return r.Local().Project(dense.Along(step, min(kinkClearance, farthestAside/dense.Norm(side))*length, side))
		}
	}
	return step
}
