// Package sample draws the points that have no model to go by: starts far from all that is known,
// perturbations of a good point, and looks around one whose values give no direction.
package sample

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

const (
	// Bounds further apart than this many times a variable's size only stand for infinity.
	widestBox = 1e4
	// Without bounds, a span is this many sizes.
	sizesPerSpan = 4
	// A far start is the most remote of this many. More would drive the starts into the corners.
	candidates = 4
	// Without bounds, far starts reach between one span and this many, evenly in the logarithm.
	farthestSpans = 8
	// This share of the moves is along one variable, besides those that chance makes so.
	oneShare = 0.5
)

// Sampler draws inside a region. It measures distance in spans, the ranges worth searching.
type Sampler struct {
	region *space.Region
	random *rand.Rand
	origin []float64
	spans  []float64
	boxed  []bool
	free   []int
}

// New takes the spans from the bounds, or else from the sizes and the way from the start to a good point.
func New(region *space.Region, start, good, sizes []float64, random *rand.Rand) *Sampler {
	s := &Sampler{region: region, random: random, origin: good, spans: make([]float64, len(start)), boxed: make([]bool, len(start))}
	for i := range start {
		size := max(sizes[i], math.Abs(good[i]-start[i]))
		width := region.Width(i)
		s.spans[i], s.boxed[i] = sizesPerSpan*size, width <= widestBox*max(size, 1)
		if width > 0 {
			s.free = append(s.free, i)
		}
		if width > 0 && s.boxed[i] {
			s.spans[i] = width
		}
	}
	return s
}

// Spans must not be changed.
func (s *Sampler) Spans() []float64 { return s.spans }

// Distance is the Euclidean one, in spans.
func (s *Sampler) Distance(x, y []float64) float64 {
	squares := 0.0
	for i, span := range s.spans {
		squares += (x[i] - y[i]) / span * (x[i] - y[i]) / span
	}
	return math.Sqrt(squares)
}

// Far returns a random point of the region that keeps away from the given ones.
func (s *Sampler) Far(avoided [][]float64) (far []float64) {
	reach, greatest := math.Pow(farthestSpans, s.random.Float64()), -1.0
	for range candidates {
		x := make([]float64, len(s.spans))
		for i := range x {
			lower, upper := s.interval(i, s.origin[i], reach)
			x[i] = lower + s.random.Float64()*(upper-lower)
		}
		x = s.enter(x)
		nearest := math.Inf(1)
		for _, y := range avoided {
			nearest = min(nearest, s.Distance(x, y))
		}
		if nearest > greatest {
			far, greatest = x, nearest
		}
	}
	return far
}

// interval is the range of variable i: its bounds, or where they stand for infinity, so many spans around a value.
func (s *Sampler) interval(i int, around, spans float64) (lower, upper float64) {
	lower, upper = s.region.Lower[i], s.region.Upper[i]
	if s.boxed[i] {
		return lower, upper
	}
	return max(lower, around-spans*s.spans[i]/2), min(upper, around+spans*s.spans[i]/2)
}

// Near moves x by a length between two shares of the spans, evenly in the logarithm. As often as
// not it moves one variable alone, since designs are often nearly separable; otherwise any number.
func (s *Sampler) Near(x []float64, shortest, longest float64) []float64 {
	if len(s.free) == 0 {
		return slices.Clone(x)
	}
	count := 1
	if s.random.Float64() > oneShare {
		count = int(math.Ceil(math.Pow(float64(len(s.free)), s.random.Float64())))
	}
	length := shortest * math.Pow(longest/shortest, s.random.Float64())
	variables := s.random.Perm(len(s.free))[:count]
	for j, k := range variables {
		variables[j] = s.free[k]
	}
	moved := slices.Clone(x)
	for i, move := range s.move(variables, length, s.spans) {
		if s.region.OnGrid(i) && move != 0 {
			move = math.Copysign(max(math.Abs(move), s.region.Grid[i].Size), move)
		}
		if move > 0 && x[i] == s.region.Upper[i] || move < 0 && x[i] == s.region.Lower[i] {
			move = -move
		}
		moved[i] += move
	}
	return s.enter(moved)
}

// move is a random one of the given variables alone, whose length is in the given units.
func (s *Sampler) move(variables []int, length float64, unit []float64) []float64 {
	direction, move := dense.Gaussian(s.random, len(variables)), make([]float64, len(unit))
	for j, i := range variables {
		move[i] = length * unit[i] * direction[j] / dense.Norm(direction)
	}
	return move
}

func (s *Sampler) enter(x []float64) []float64 {
	x, _ = s.region.Enter(x, s.spans)
	return s.region.Clip(x)
}
