package sample

import (
	"math"
	"slices"
)

// Sweep redraws one variable at a time, from its whole range. The variables take turns, and the values of
// each step on by the golden ratio, so a few rounds leave no wide gap where independent draws would.
type Sweep struct {
	sampler *Sampler
	// places holds each variable's last value, as a share of its range.
	places []float64
	turn   int
}

// NewSweep returns a sweep that begins at random values.
func (s *Sampler) NewSweep() *Sweep {
	places := make([]float64, len(s.spans))
	for i := range places {
		places[i] = s.random.Float64()
	}
	return &Sweep{sampler: s, places: places}
}

// Next returns x with the next variable redrawn. Without bounds, the range is a span around x.
func (w *Sweep) Next(x []float64) []float64 {
	s, moved := w.sampler, slices.Clone(x)
	if len(s.free) == 0 {
		return moved
	}
	i := s.free[w.turn%len(s.free)]
	w.turn++
	w.places[i] = math.Mod(w.places[i]+math.Phi, 1)
	moved[i] = s.valueAt(i, w.places[i], x[i], 1)
	return s.enter(moved)
}
