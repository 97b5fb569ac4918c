package local

import (
	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

// These methods show a solve to whoever decides whether it should go on. They change nothing.

// Centre is the point from which the search steps, which may be slightly infeasible, or nil.
func (s *Solve) Centre() *eval.Point {
	if centre := s.searcher.State().Centre; s.ModelSearch && centre != nil {
		return centre
	}
	return s.scope.Best()
}

// Sizes are the variables' sizes, as far as the values have corrected them. They must not be changed.
func (s *Solve) Sizes() []float64 {
	if best := s.scope.Best(); best != nil {
		return s.units.SizesAt(best.X)
	}
	return s.units.Sizes()
}

// NoiseFloor is the least move that a final frame would make along a variable, in its size.
func (s *Solve) NoiseFloor() float64 {
	s = s.innermost()
	x, least := s.scope.Best().X, 1.0
	for i, unit := range s.units.At(x).Unit {
		least = min(least, unit/s.Sizes()[i])
	}
	return least * s.noise.Floor()
}

// View is the region at x in the metric that the search has learnt.
func (s *Solve) View(x []float64) *space.Local { return s.innermost().units.At(x) }

// PlainNoise reports whether f has noise of a steady level, and not ripples or steps.
func (s *Solve) PlainNoise() bool {
	s = s.innermost()
	return s.noise.Of(0) > 0 && s.noise.Holds(s.scope.Best().F)
}

// StaleNoise reports whether f has fallen far since its noise was measured.
func (s *Solve) StaleNoise() bool { return s.innermost().noise.Stale(s.scope.Best().F) }

// Measured returns the noise levels of f and of the constraints, if the solve has found one that the
// user did not declare and the digits do not explain, or else nil.
func (s *Solve) Measured() (levels []float64) {
	found := false
	for k := range s.scope.Functions() {
		levels = append(levels, max(s.noise.Checked(k), s.innermost().noise.Checked(k)))
		found = found || (s.noise.Rough(k) || s.innermost().noise.Rough(k)) && (k >= len(s.Noise) || s.Noise[k] == 0)
	}
	if !found {
		return nil
	}
	return levels
}
