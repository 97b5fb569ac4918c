package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/profile"
	"fdfs/core/internal/method"
)

// profiles is the strategy for functions whose variables hardly interact. It runs once, from the best point.
type profiles struct {
	contest *contest
	search  *profile.Search
	// number is its own among the descents.
	number int
}

func (s *profiles) Share() float64 {
	c, r := s.contest, s.contest.run
	switch {
	case !device.Profiles.On() || len(r.scope.Region.Choices()) > 0 || s.search != nil && s.search.Ended():
		return 0
	case !r.hasBest() || !r.scope.Feasible(r.scope.Best()) || c.slowSearchesWait() || !r.plan.hasRoom(c.reserve()+r.simplices(1)):
		return 0
	}
	return profileShare
}

func (s *profiles) Turn() {
	r := s.contest.run
	if s.search == nil {
		s.search, s.number = profile.Begin(r.scope.Child(), r.sampler(), r.scope.Best(), r.random), r.newNumber()
		return
	}
	s.search.Advance()
	r.reportSearch(s.number, method.Step{Kind: method.KindExtend, FrameSize: s.contest.descents.leader.FrameSize()})
}
