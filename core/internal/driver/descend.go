package driver

// descend is the strategy of a local run: one batch at a time of the descent at the best point.
type descend struct {
	run       *run
	descents  *descents
	roughness *roughness
}

func (s *descend) Share() float64 {
	plan, leader := s.run.plan, s.descents.leader
	// Single values of a random function lead no further once the descent has stopped gaining.
	located := plan.mustAverage() || plan.locating && (!leader.Paused() || leader.Stagnating())
	if s.descents.finished() || located && !s.descents.unstarted() {
		return 0
	}
	return 1
}

func (s *descend) Turn() {
	a := s.descents.atBest()
	s.descents.advance(a)
	// Elsewhere the search meets roughness by itself.
	if s.run.scope.Region.Grid != nil && s.run.Local.ModelSearch && s.run.scope.Spent() >= s.run.simplices(firstLook) {
		s.roughness.measure(a)
	}
}
