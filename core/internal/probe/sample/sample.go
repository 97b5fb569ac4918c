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
	// Without an upper bound, the span of a variable on a logarithmic scale is this many decades.
	unboundedDecades = 2
	// A far start is the most remote of this many. More would drive the starts into the corners.
	candidates = 4
	// Without bounds, far starts reach between one span and this many, evenly in the logarithm.
	farthestSpans = 8
	// This share of the moves is along one variable, besides those that chance makes so.
	oneShare = 0.5
)

// Sampler draws inside a region. It measures distance in spans, the ranges worth searching: in decades for a
// variable on a logarithmic scale, and for a choice only by whether it differs.
type Sampler struct {
	region *space.Region
	random *rand.Rand
	origin []float64
	// spans are in the user's units, and extents are the same on each variable's own scale.
	spans, extents []float64
	boxed          []bool
	free           []int
}

// New takes the spans from the bounds, or else from the sizes and the way from the start to a good point.
func New(region *space.Region, start, good, sizes []float64, random *rand.Rand) *Sampler {
	n := len(start)
	s := &Sampler{region: region, random: random, origin: good, spans: make([]float64, n), extents: make([]float64, n), boxed: make([]bool, n)}
	for i := range start {
		size := max(sizes[i], math.Abs(good[i]-start[i]))
		width := region.Width(i)
		s.spans[i], s.boxed[i] = sizesPerSpan*size, width <= widestBox*max(size, 1) || region.IsLog(i) && !math.IsInf(width, 1)
		if width > 0 {
			s.free = append(s.free, i)
		}
		if width > 0 && s.boxed[i] {
			s.spans[i] = width
		}
		s.extents[i] = s.spans[i]
		if region.IsLog(i) {
			s.extents[i] = unboundedDecades * math.Ln10
		}
		if width > 0 && s.boxed[i] && region.IsLog(i) {
			s.extents[i] = max(math.Log(region.Upper[i])-math.Log(region.Lower[i]), width/region.Upper[i])
		}
	}
	return s
}

// Spans are in the user's units. They must not be changed.
func (s *Sampler) Spans() []float64 { return s.spans }

// SpansAt are the same for a search that moves in the user's units near x, where a decade has the length that it has there.
func (s *Sampler) SpansAt(x []float64) []float64 {
	spans := slices.Clone(s.spans)
	for i, value := range x {
		if s.region.IsLog(i) {
			spans[i] = min(spans[i], max(value, s.region.Lower[i])*s.extents[i])
		}
	}
	return spans
}

// Coordinates place x where each variable's range has a length of one. A choice keeps its number, which may
// only be compared for equality.
func (s *Sampler) Coordinates(x []float64) []float64 {
	u := slices.Clone(x)
	for i, value := range x {
		if !s.region.IsChoice(i) {
			u[i] = (s.region.Scaled(i, value) - s.region.Scaled(i, s.origin[i])) / s.extents[i]
		}
	}
	return u
}

// At is the point of the region nearest to the given coordinates.
func (s *Sampler) At(u []float64) []float64 {
	x := slices.Clone(u)
	for i := range x {
		if !s.region.IsChoice(i) {
			x[i] = s.region.Unscaled(i, s.region.Scaled(i, s.origin[i])+u[i]*s.extents[i])
		}
	}
	return s.enter(x)
}

// Distance is the Euclidean one between the coordinates of two points, in which other choices lie one apart.
func (s *Sampler) Distance(x, y []float64) float64 {
	squares := 0.0
	for i, extent := range s.extents {
		switch {
		case x[i] == y[i]:
		case s.region.IsChoice(i):
			squares++
		default:
			gap := s.region.Scaled(i, x[i]) - s.region.Scaled(i, y[i])
			squares += gap / extent * gap / extent
		}
	}
	return math.Sqrt(squares)
}

// Within returns the point of the region at the given share, in [0, 1), of each variable's range. Every value of a choice
// has an equal part. Without bounds, the range is so many spans.
func (s *Sampler) Within(shares []float64, spans float64) []float64 {
	x := make([]float64, len(shares))
	for i, share := range shares {
		x[i] = s.valueAt(i, share, s.origin[i], spans)
	}
	return s.enter(x)
}

// Far returns a random point of the region that keeps away from the given ones.
func (s *Sampler) Far(avoided [][]float64) (far []float64) {
	reach, greatest := math.Pow(farthestSpans, s.random.Float64()), -1.0
	for range candidates {
		shares := make([]float64, len(s.spans))
		for i := range shares {
			shares[i] = s.random.Float64()
		}
		x, nearest := s.Within(shares, reach), math.Inf(1)
		for _, y := range avoided {
			nearest = min(nearest, s.Distance(x, y))
		}
		if nearest > greatest {
			far, greatest = x, nearest
		}
	}
	return far
}

// valueAt lies at a share of the range of variable i: its bounds, or where they stand for infinity, so many spans around a value.
func (s *Sampler) valueAt(i int, share, around, spans float64) float64 {
	r := s.region
	lower, upper := r.Scaled(i, r.Lower[i]), r.Scaled(i, r.Upper[i])
	if r.IsChoice(i) {
		return min(lower+math.Floor(share*(upper-lower+1)), upper)
	}
	if !s.boxed[i] {
		around = r.Scaled(i, around)
		lower, upper = max(lower, around-spans*s.extents[i]/2), min(upper, around+spans*s.extents[i]/2)
	}
	return r.Unscaled(i, lower+share*(upper-lower))
}

// Near moves x by a length between two shares of the spans, evenly in the logarithm. As often as
// not it moves one variable alone, since designs are often nearly separable; otherwise any number.
// A choice that moves takes any other value.
func (s *Sampler) Near(x []float64, shortest, longest float64) []float64 {
	r := s.region
	free := slices.DeleteFunc(slices.Clone(s.free), func(i int) bool { return !r.Counts(x, i) })
	if len(free) == 0 {
		return slices.Clone(x)
	}
	count := 1
	if s.random.Float64() > oneShare {
		count = int(math.Ceil(math.Pow(float64(len(free)), s.random.Float64())))
	}
	length := shortest * math.Pow(longest/shortest, s.random.Float64())
	variables := s.random.Perm(len(free))[:count]
	for j, k := range variables {
		variables[j] = free[k]
	}
	moved := slices.Clone(x)
	for i, move := range s.move(variables, length, s.extents) {
		if move != 0 {
			moved[i] = s.moved(i, x[i], move)
		}
	}
	return s.enter(moved)
}

// moved is a value of variable i after a move on its own scale. That is a grid step at least, and turns round at a bound.
func (s *Sampler) moved(i int, value, move float64) float64 {
	r := s.region
	if r.IsChoice(i) {
		others := r.Others(i, value)
		return others[s.random.IntN(len(others))]
	}
	if move > 0 && value == r.Upper[i] || move < 0 && value == r.Lower[i] {
		move = -move
	}
	moved := r.Unscaled(i, r.Scaled(i, value)+move)
	if r.OnGrid(i) && r.Grid[i].Nearest(moved) == value {
		return r.Grid[i].Next(value, math.Copysign(1, move))
	}
	return moved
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
