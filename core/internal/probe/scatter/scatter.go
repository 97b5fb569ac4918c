// Package scatter chooses points with no model to go by: starts far from all that is known, and
// random moves from a good point. It measures distance in spans, the ranges worth searching.
package scatter

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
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

// Scatter knows the spans of one run.
type Scatter struct {
	region *space.Region
	random *rand.Rand
	origin []float64
	spans  []float64
	boxed  []bool
	free   []int
}

// New takes the spans from the bounds, or else from the sizes and the way from the start to a good point.
func New(region *space.Region, start, good, sizes []float64, random *rand.Rand) *Scatter {
	s := &Scatter{region: region, random: random, origin: good, spans: make([]float64, len(start)), boxed: make([]bool, len(start))}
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
func (s *Scatter) Spans() []float64 { return s.spans }

// Distance is the Euclidean one, in spans.
func (s *Scatter) Distance(x, y []float64) float64 {
	squares := 0.0
	for i, span := range s.spans {
		squares += (x[i] - y[i]) / span * (x[i] - y[i]) / span
	}
	return math.Sqrt(squares)
}

// Far returns a random point of the region that keeps away from the given ones.
func (s *Scatter) Far(avoided [][]float64) (far []float64) {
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
func (s *Scatter) interval(i int, around, spans float64) (lower, upper float64) {
	lower, upper = s.region.Lower[i], s.region.Upper[i]
	if s.boxed[i] {
		return lower, upper
	}
	return max(lower, around-spans*s.spans[i]/2), min(upper, around+spans*s.spans[i]/2)
}

// Beyond goes on from one point past another, by a multiple of the way between them.
func (s *Scatter) Beyond(from, past []float64, factor float64) []float64 {
	return s.enter(dense.Along(past, factor, dense.Along(past, -1, from)))
}

// Near moves x by a length between two shares of the spans, evenly in the logarithm. As often as
// not it moves one variable alone, since designs are often nearly separable; otherwise any number.
func (s *Scatter) Near(x []float64, shortest, longest float64) []float64 {
	if len(s.free) == 0 {
		return slices.Clone(x)
	}
	count := 1
	if s.random.Float64() > oneShare {
		count = int(math.Ceil(math.Pow(float64(len(s.free)), s.random.Float64())))
	}
	length := shortest * math.Pow(longest/shortest, s.random.Float64())
	direction, moved := dense.Gaussian(s.random, count), slices.Clone(x)
	for j, k := range s.random.Perm(len(s.free))[:count] {
		i := s.free[k]
		move := length * s.spans[i] * direction[j] / dense.Norm(direction)
		if s.region.OnGrid(i) {
			move = math.Copysign(max(math.Abs(move), s.region.Grid[i].Size), move)
		}
		if move > 0 && x[i] == s.region.Upper[i] || move < 0 && x[i] == s.region.Lower[i] {
			move = -move
		}
		moved[i] += move
	}
	return s.enter(moved)
}

// AppendNew adds x to a batch, unless that or the run has it already.
func AppendNew(scope *eval.Scope, batch [][]float64, x []float64) [][]float64 {
	if scope.Knows(x) || slices.ContainsFunc(batch, func(y []float64) bool { return slices.Equal(x, y) }) {
		return batch
	}
	return append(batch, x)
}

func (s *Scatter) enter(x []float64) []float64 {
	x, _ = s.region.Enter(x, s.spans)
	return s.region.Clip(x)
}
