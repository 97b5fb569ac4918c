package piecewise

import (
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/bundle"
	"fdfs/core/internal/search/trust"
)

// forgetFar drops the far samples if one of them holds the step back, since only nearby gradients
// can show that the centre is stationary. It reports whether it did.
func (s *Search) forgetFar(plan plan) bool {
	r := s.region
	near, farthest := trust.Nearby*r.FinalRadius, 0.0
	for k, pieces := range plan.binding {
		for _, piece := range pieces {
			if distance := dense.Norm(piece.Step); distance > max(near, farthest) {
				confirmed := s.samples.confirm(k, piece, pieces)
				if !confirmed {
					farthest = distance
				}
			}
		}
	}
	if farthest == 0 {
		return s.purge(plan)
	}
	r.Radius.SamplesDropped(farthest)
	return s.samples.dropBeyond(farthest)
}

// purge tests, once for each place, whether the metric or curvature learnt across a kink is what
// holds the steps back. If a step that heeds neither gains, it forgets them and says so.
func (s *Search) purge(plan plan) bool {
	r := s.region
	near := trust.Nearby * r.FinalRadius
	if s.sole || s.purged != nil && r.Local().Distance(s.purged.X) < purgeReach*samePlace*r.FinalRadius {
		return false
	}
	s.purged = r.Centre()
	solution, _ := plan.model.Planes().Solve(r.Subproblem(nil, samePlace*r.FinalRadius))
	t := r.Trial(solution)
	if r.Worthless(t, leastGain*r.FinalRadius*plan.slope()) {
		return false
	}
	points, _ := r.Evaluate(t.Step)
	r.Absorb()
	if !(r.Gain(points[0]) > 0) {
		return false
	}
	s.metric = nil
	s.samples.dropBeyond(near)
	s.postponed = &postponed{x: points[0].X, length: s.DifferenceLength(), gain: t.Gain}
	r.MoveTo(points[0])
	r.Radius.RestRefused()
	return true
}

// confirm reports whether a piece of function k that was sampled far away is as high at the centre as
// it seems. One value on its side of the kinks shows that, where a new sample would cost n.
func (s *samples) confirm(k int, piece *bundle.Piece, rivals []*bundle.Piece) bool {
	r, g := s.region, &s.all[piece.ID]
	if s.stillConfirmed(*g) {
		return true
	}
	step, lead := r.Local().Project(dense.Scaled(r.FinalRadius, sideOf(piece, rivals))), math.Inf(1)
	for _, rival := range rivals {
		if rival != piece {
			lead = min(lead, piece.At(step)-rival.At(step))
		}
	}
	if len(rivals) == 1 || !(lead > 0) {
		return false
	}
	points, _ := r.Evaluate(step)
	r.Absorb()
	if s.sign(k)*(r.Value(points[0], k)-r.Centre().Value(k)) > piece.At(step)-confirmingShare*lead {
		g.confirmed = r.Centre()
	}
	return s.stillConfirmed(*g)
}

func (s *samples) stillConfirmed(g sample) bool {
	return g.confirmed != nil && s.region.Local().Distance(g.confirmed.X) < samePlace*s.region.FinalRadius
}

// dropBeyond drops the samples from a distance on, but for the nearest and the confirmed, and
// reports whether it did.
func (s *samples) dropBeyond(distance float64) bool {
	count := len(s.all)
	kept := slices.DeleteFunc(s.all[1:], func(g sample) bool { return s.distance(g) >= almost*distance && !s.stillConfirmed(g) })
	s.all = s.all[:1+len(kept)]
	return len(s.all) < count
}

// sideOf is the shortest direction from the centre that leaves all kinks between a piece and its
// rivals at the rate one. A kink is passed over if the earlier ones all but settle its rate.
func sideOf(piece *bundle.Piece, rivals []*bundle.Piece) []float64 {
	var normals dense.Basis
	centre := make([]float64, len(piece.Step))
	gradient := piece.GradientAt(centre)
	for _, rival := range rivals {
		normal := dense.Along(gradient, -1, rival.GradientAt(centre))
		if size := dense.Norm(normal); size > 0 {
			normals.Add(dense.Scaled(1/size, normal), independentJumps)
		}
	}
	return normals.Solve(slices.Repeat([]float64{1}, normals.Len()), len(centre))
}
