package piecewise

import (
	"math"
	"slices"

	"fdfs/core/internal/bundle"
	"fdfs/core/internal/dense"
)

// forgetFar drops the far samples if one of them holds the step back, since only nearby gradients
// can show that the centre is stationary. It reports whether it did.
func (s *Search) forgetFar(plan plan) bool {
	r := s.region
	near, farthest := nearby*r.FinalRadius, 0.0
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
	r.Radius.AtMost(max(farthest/purgeReach, near))
	return s.samples.dropBeyond(farthest)
}

// purge tests, once for each place, whether the shape or curvature learnt across a kink is what
// holds the steps back. If a step that heeds neither gains, it forgets them and says so.
func (s *Search) purge(plan plan) bool {
	r := s.region
	near := nearby * r.FinalRadius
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
	s.shape = shape{}
	s.samples.dropBeyond(near)
	s.postponed = &postponed{points[0].X, s.DifferenceLength(), t.Gain}
	r.MoveTo(points[0])
	r.Radius.Restart(near)
	return true
}

// confirm reports whether a piece of function k that was sampled far away is as high at the centre as
// it seems. One value on its side of the kinks shows that, where a new sample would cost n.
func (s *samples) confirm(k int, piece *bundle.Piece, rivals []*bundle.Piece) bool {
	r, g := s.region, &s.all[piece.ID]
	if s.stillConfirmed(*g) {
		return true
	}
	var side side
	n := len(piece.Step)
	side.favour(piece, rivals, make([]float64, n))
	step, lead := r.Local().Project(dense.Scaled(r.FinalRadius, side.direction(n))), math.Inf(1)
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
