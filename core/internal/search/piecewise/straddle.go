package piecewise

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/bundle"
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

func (s *samples) straddles(g *sample, centroid *eval.Point, binding [][]*bundle.Piece) bool {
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

func onKink(binding [][]*bundle.Piece) bool {
	return slices.ContainsFunc(binding, func(pieces []*bundle.Piece) bool { return len(pieces) > 1 })
}
