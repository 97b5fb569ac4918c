package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/schedule"
)

// multistart is the strategy of a global search's descents. It goes on from the best point, which brings the
// certificate. It also starts others and ends those that were left, which brings the list of solutions.
type multistart struct {
	contest *contest
	// owed is by how many evaluations restarts lag behind the other descents, since the opening.
	owed int
}

func (m *multistart) Share() float64 {
	c := m.contest
	switch finished := c.descents.finished(); {
	case !finished && (len(c.visited) == 0 || m.overdue()):
		return schedule.Urgent
	case c.run.plan.locating && !c.exploring(), finished && !c.descending():
		return 0
	case finished && c.basins.unfinished() == nil && !device.Restarts.On():
		return 0
	case c.inValley():
		return valleyShare
	}
	return descentShare
}

// overdue reports whether the leader must be finished now. No reserve foretells what that costs, and
// what is left afterwards goes back to the search.
func (m *multistart) overdue() bool {
	c, plan := m.contest, m.contest.run.plan
	late := !plan.locating && float64(plan.left()) < overdueShare*float64(plan.horizon)
	return late && !c.rough && c.descents.leader.Paused() && c.descents.leads(c.descents.leader)
}

func (m *multistart) Turn() {
	c, r := m.contest, m.contest.run
	before := r.scope.Spent()
	switch {
	case len(c.visited) == 0 && c.descents.leader.Paused():
		c.enter(c.descents.leader)
	case m.restartIsDue():
		m.restart()
		m.owed = max(m.owed-(r.scope.Spent()-before), -r.simplices(opening))
	case c.descents.finished():
		c.follow(c.basins.unfinished(), false)
	default:
		c.follow(c.descents.atBest(), false)
		if before >= r.simplices(opening) && !c.inValley() {
			m.owed += r.scope.Spent() - before
		}
	}
}

// restartIsDue reports whether the descents have nothing else to do, or the best point has had its part. On a
// rough function that is never finished for long.
func (m *multistart) restartIsDue() bool {
	c := m.contest
	if c.descents.finished() && c.basins.unfinished() == nil {
		return true
	}
	converging := !c.rough && c.descents.leader.Paused() && !c.descents.leader.Stuck()
	return m.owed > 0 && !converging && device.Restarts.On() && c.descending() && !m.overdue()
}

// restart descends from the most promising of a few random points, far from where descents have been.
func (m *multistart) restart() {
	c, r := m.contest, m.contest.run
	xs := make([][]float64, startDraws)
	for j := range xs {
		xs[j] = r.sampler().Far(c.visited)
	}
	scope := r.scope.Child()
	if start := scope.Evaluate(r.atlas().Likeliest(xs))[0]; scope.Workable(start) {
		c.enter(c.descents.from(start, 0))
	}
}
