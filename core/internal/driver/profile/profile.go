// Package profile searches the whole range of each variable by itself. Where f is nearly a sum of functions of
// one variable, what is known along one still holds when the others move, so the cost of the best minimum
// grows with the number of variables and not with the number of minima. Three points usually show that it is not.
package profile

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/probe/sample"
)

// Search keeps a line through its centre for each variable.
type Search struct {
	scope   *eval.Scope
	sampler *sample.Sampler
	centre  *eval.Point
	lines   []line
	// coupled says that moves have not added up, and idle counts the rounds since the last gain.
	coupled bool
	idle    int
}

// Begin tests whether the variables interact around a feasible point. If so, the search has ended.
func Begin(scope *eval.Scope, sampler *sample.Sampler, centre *eval.Point, random *rand.Rand) *Search {
	s := &Search{scope: scope, sampler: sampler, centre: centre}
	corner := func(share float64) []float64 {
		return sampler.Coordinates(sampler.Within(slices.Repeat([]float64{share}, len(centre.X)), 1))
	}
	lower, upper := corner(0), corner(1)
	for i, place := range sampler.Coordinates(centre.X) {
		s.lines = append(s.lines, line{lower: lower[i], upper: upper[i], knots: []knot{{place: place}}})
	}
	for test := 0; test < interactionTests && !s.coupled; test++ {
		s.coupled = !s.movesAddUp(random)
	}
	return s
}

// movesAddUp makes long moves of a random half of the variables, of the other half, and of both.
func (s *Search) movesAddUp(random *rand.Rand) bool {
	both := s.sampler.Far(nil)
	one, other := slices.Clone(s.centre.X), slices.Clone(both)
	for _, i := range random.Perm(len(both))[:len(both)/2] {
		one[i], other[i] = both[i], s.centre.X[i]
	}
	_, rises := s.evaluate(one, other, both)
	return math.Abs(rises[2]-rises[0]-rises[1]) < greatestInteraction*min(math.Abs(rises[0]), math.Abs(rises[1]))
}

// evaluate returns the points with their rises over the centre, or nil and NaN where they are not feasible. One that
// breaks a linear constraint is not evaluated.
func (s *Search) evaluate(xs ...[]float64) (points []*eval.Point, rises []float64) {
	var inside [][]float64
	var indexes []int
	for j, x := range xs {
		if !s.scope.Excludes(x) && s.scope.Region.Keeps(x) {
			inside, indexes = append(inside, x), append(indexes, j)
		}
	}
	points, rises = make([]*eval.Point, len(xs)), slices.Repeat([]float64{math.NaN()}, len(xs))
	for k, p := range s.scope.Evaluate(inside...) {
		if rise := s.scope.Classifier.Value(p, 0) - s.centre.F; s.scope.Feasible(p) && !math.IsInf(rise, 0) {
			points[indexes[k]], rises[indexes[k]] = p, rise
		}
	}
	return points, rises
}

// Ended reports whether the variables have been seen to interact, or the search has stopped gaining.
func (s *Search) Ended() bool { return s.coupled || s.idle > patience }

// Advance tries a new value of each variable, and moves the centre to all those that gain.
func (s *Search) Advance() {
	s.idle++
	var variables []int
	var places []float64
	var xs [][]float64
	for i := range s.lines {
		if place := s.lines[i].next(); !math.IsNaN(place) {
			variables, places, xs = append(variables, i), append(places, place), append(xs, s.moved(i, place))
		}
	}
	_, rises := s.evaluate(xs...)
	joint, least := slices.Clone(s.centre.X), 0.0
	for j, i := range variables {
		l := &s.lines[i]
		if rises[j] < -l.margin() {
			s.idle = 0
		}
		if rises[j] < 0 {
			joint[i], least = xs[j][i], min(least, rises[j])
		}
		l.add(places[j], s.sampler.Coordinates(xs[j])[i], rises[j])
		l.recentre()
	}
	points, rises := s.evaluate(joint)
	s.coupled = !(rises[0] <= least)
	if !s.coupled {
		s.centre = points[0]
	}
}

// moved is the centre with variable i at a place, or at the grid's nearest.
func (s *Search) moved(i int, place float64) []float64 {
	x, places := slices.Clone(s.centre.X), s.sampler.Coordinates(s.centre.X)
	places[i] = place
	x[i] = s.sampler.At(places)[i]
	return x
}
