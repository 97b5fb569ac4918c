package driver

import "fdfs/core/internal/device"

const (
	// localFillShare is the share of its budget that a local run spends on workers that its descent leaves idle.
	localFillShare = 0.2
	// leastInFlight is the number of points that an asynchronous run keeps out. With a second one, time passes by
	// which the first can become overdue.
	leastInFlight = 2
)

// fill gives the surrogates' proposals to the workers that the strategy whose turn it is leaves idle.
func (s *infill) fill(count int) [][]float64 {
	scope := s.contest.run.scope
	switch {
	case s.affordsFilling():
	case scope.Asynchronous && len(scope.InFlight()) < leastInFlight:
		count = 1
	default:
		return nil
	}
	return s.propose(count)
}

func (s *infill) affordsFilling() bool {
	c, r := s.contest, s.contest.run
	switch {
	case !device.Infill.On():
		return false
	case !r.Global:
		return r.suitsSurrogates() && float64(r.scope.Filled()) < localFillShare*float64(r.plan.horizon)
	}
	// On a rough function a certificate takes many rounds of few points, for which no worker should wait.
	return c.infilling() || r.scope.Asynchronous && c.rough && !r.plan.locating && r.plan.hasRoom(r.simplices(closingReserve))
}

// searchesWidely reports whether the best point may come from the surrogates.
func (r *run) searchesWidely() bool { return r.Global || r.scope.Filled() > 0 && r.suitsSurrogates() }
