package driver

import "fdfs/core/internal/driver/descent"

// descend is the strategy of a local run: one batch at a time of the descent at the best point.
type descend struct {
	run       *run
	descents  *descents
	roughness *roughness
	// repeatedAt is the f at which a descent was last repeated.
	repeatedAt float64
}

func (s *descend) Share() float64 {
	if s.descents.unstarted() || s.run.plan.locating && s.locates() || !s.run.plan.locating && !s.descents.finished() {
		return 1
	}
	return 0
}

// locates reports whether single values of a random function still lead further. A descent that has
// ended is repeated while that gains, since it may have measured the noise far from here.
func (s *descend) locates() bool {
	plan, leader := s.run.plan, s.descents.leader
	switch {
	case !s.run.hasBest() || plan.left() <= plan.horizon/lastAveragingPart:
		return false
	case leader.Paused() && leader.Gaining():
		return true
	case leader.Paused():
		return !plan.mustAverage() && !leader.Stagnating()
	}
	return !plan.mustAverage() && leader.Certified() && leader.NoiseLevel() > 0 && s.repeatedAt-leader.Best().F > leader.LeastGain()
}

func (s *descend) Turn() {
	if s.descents.finished() {
		s.repeatedAt = s.run.scope.Best().F
		s.descents.advance(s.descents.from(s.run.scope.Best(), 0))
		return
	}
	a := s.descents.leader
	if !s.keepsCourse(a) {
		a = s.descents.atBest()
	}
	s.descents.advance(a)
	// Elsewhere the search meets roughness by itself.
	if s.run.scope.Region.Grid != nil && s.run.Local.ModelSearch && s.run.scope.Spent() >= s.run.simplices(firstLook) {
		s.roughness.measure(a)
	}
}

// keepsCourse reports whether a descent goes on though idle workers have found a better point. While it gains
// well on a smooth function it will soon pass that point, which may lie in a worse basin.
func (s *descend) keepsCourse(a *descent.Descent) bool {
	return s.run.searchesWidely() && a.Paused() && a.Best() != nil && !a.Rough() && !a.Slow()
}
