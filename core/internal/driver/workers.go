package driver

import (
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/schedule"
	"fdfs/core/internal/method"
	"fdfs/core/internal/search/quadratic"
)

const (
	// localFillShare is the share of its budget that a local run spends on workers that its descent leaves idle.
	localFillShare = 0.2
	// leastInFlight is the number of points that an asynchronous run keeps out. With a second one, time passes by
	// which the first can become overdue.
	leastInFlight = 2
	// certificateRounds is the time, in mean durations, that a descent needs from near a smooth minimum to its certificate.
	certificateRounds = 16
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
		// Filling depends on the budget. A batch that the descent can use goes without, so that a raised budget keeps its path.
		surplus := r.scope.Asynchronous || r.scope.BatchSize > r.simplices(quadratic.WorkersPerVariable)
		return surplus && r.suitsSurrogates() && float64(r.scope.Filled()) < localFillShare*float64(r.plan.horizon)
	}
	// A certificate takes many rounds of few points, for which no asynchronous worker should wait.
	return c.infilling() || r.scope.Asynchronous && !r.plan.locating
}

// lastRounds is what the workers spend while the last certificate is made.
func (r *run) lastRounds() int {
	if r.scope.Asynchronous {
		return certificateRounds * r.scope.BatchSize
	}
	return certificateBatches * r.scope.BatchSize
}

// searchesWidely reports whether the best point may come from the surrogates.
func (r *run) searchesWidely() bool { return r.Global || r.scope.Filled() > 0 && r.suitsSurrogates() }

// awaitStragglers goes on until no point is in flight. One may be better than the point with the certificate, and
// one that was taken for failed may have left a doubt that its values now settle.
func (d *Driver) awaitStragglers(portfolio *schedule.Scheduler) {
	stalled := func() bool { return d.hasBest() && d.descents.leader.Outcome.Ending == method.Stalled }
	for settled := 0; len(d.scope.InFlight()) > 0 || d.scope.GivenUp() > settled && stalled(); {
		overdue := d.scope.GivenUp() > settled || slices.ContainsFunc(d.scope.InFlight(), func(x []float64) bool { return !d.scope.Awaits(x) })
		settled = d.scope.GivenUp()
		d.scope.Drain()
		d.scope.Check()
		if d.averaged() {
			return
		}
		if overdue && stalled() {
			d.descents.advance(d.descents.from(d.scope.Best(), polishStep))
		}
		d.schedule(portfolio)
	}
}
