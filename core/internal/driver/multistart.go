package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/schedule"
)

// finish is the strategy that goes on from the best point, or else with the best descent that was left.
// It brings the certificate, and the list of solutions.
type finish struct{ contest *contest }

func (f finish) Share() float64 {
	c := f.contest
	switch finished := c.descents.finished(); {
	case !finished && (len(c.visited) == 0 || f.overdue()):
		return schedule.Urgent
	case c.run.plan.locating && !c.exploring(), finished && (c.basins.unfinished() == nil || !c.descending()):
		return 0
	case c.inValley():
		return valleyShare
	}
	return finishShare
}

// overdue reports whether the leader must be finished now. No reserve foretells what that costs, and
// what is left afterwards goes back to the search.
func (f finish) overdue() bool {
	c, plan := f.contest, f.contest.run.plan
	late := !plan.locating && float64(plan.left()) < overdueShare*float64(plan.horizon)
	return late && !c.rough && c.descents.leader.Paused() && c.descents.leads(c.descents.leader)
}

func (f finish) Turn() {
	switch c := f.contest; {
	case len(c.visited) == 0 && c.descents.leader.Paused():
		c.enter(c.descents.leader)
	case c.descents.finished():
		c.follow(c.basins.unfinished(), false)
	default:
		c.follow(c.descents.atBest(), false)
	}
}

// restarts is the strategy that descends from random points, far from where descents have been.
type restarts struct{ contest *contest }

func (s restarts) Share() float64 {
	if !device.Restarts.On() || !s.contest.descending() {
		return 0
	}
	return restartShare
}

// Turn evaluates a batch of starts, and descends from the best.
func (s restarts) Turn() {
	c := s.contest
	scope := c.run.scope.Child()
	xs := make([][]float64, scope.BatchSize)
	for j := range xs {
		xs[j] = c.run.sampler().Far(c.visited)
	}
	scope.Fill = c.fill
	scope.Evaluate(xs...)
	if best := scope.Best(); best != nil && scope.Workable(best) {
		c.enter(c.descents.from(best, 0))
	}
}
