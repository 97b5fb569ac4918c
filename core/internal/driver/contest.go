package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
)

// contest gives the descents of a global search their turns, and keeps what they have shown.
type contest struct {
	run       *run
	descents  *descents
	basins    *basins
	roughness *roughness
	// refused reports whether a yes/no constraint stands between the best point and better ones.
	refused func() bool

	// visited holds the starts and the ends of the descents.
	visited [][]float64
	// rough says that the leader has met roughness.
	rough bool
	// dearest is the most that a descent has needed for a certificate.
	dearest int
}

// reserve is what the search must leave of the evaluations for a certificate.
func (c *contest) reserve() int {
	most := int(reserveShare * float64(c.run.plan.horizon))
	if c.rough {
		most = min(most, max(c.run.simplices(closingReserve), most/2))
	}
	if c.run.scope.Asynchronous {
		return max(most, min(c.run.lastRounds(), c.run.plan.horizon/2))
	}
	if c.dearest == 0 {
		return most
	}
	// A descent that inherited its points was cheaper than the last one may be.
	return min(max(int(reserveMargin*float64(c.dearest)), most/2), most)
}

// exploring reports whether there is room for any strategy.
func (c *contest) exploring() bool { return c.run.plan.hasRoom(c.reserve()) }

// infilling reports whether there is room for single points. A small budget keeps only what a certificate costs
// at a smooth minimum.
func (c *contest) infilling() bool {
	r, horizon := c.run, float64(c.run.plan.horizon)
	least := min(float64(r.simplices(leastCertificate)+r.lastRounds()), horizon/2)
	return c.exploring() || !r.plan.locating && float64(r.plan.left()) > max(reserveShare*horizon, least)
}

// descending reports whether there is room for a descent away from the best point. Once that has its
// certificate, they get most of the reserve: other strategies would find slightly better points, and
// leave no room to certify them.
func (c *contest) descending() bool {
	return c.exploring() || c.descents.finished() && c.run.plan.hasRoom(c.reserve()/lateReserveDivisor)
}

// inValley reports whether the leader keeps gaining on a smooth function. Along a yes/no constraint
// it may only be creeping.
func (c *contest) inValley() bool {
	return !c.rough && c.descents.leader.Paused() && c.descents.leader.Steady() && !c.refused()
}

// slowSearchesWait reports whether those that find nothing at first must leave the evaluations to others: to
// a smooth descent that still gains, to the opening's race, or to the first look at the choices.
func (c *contest) slowSearchesWait() bool {
	leader := c.descents.leader
	gaining := !c.rough && leader.Paused() && (!leader.Stagnating() || c.inValley())
	return gaining || c.run.racing() || c.choosing()
}

// enter gives a new descent its first turn, which ends as soon as it cannot win.
func (c *contest) enter(a *descent.Descent) {
	c.visited = append(c.visited, a.Start)
	c.follow(a, true)
	if a.Best() != nil {
		c.visited = append(c.visited, a.Best().X)
	}
}

// follow advances a descent for one turn. It is closed if it heads for a known basin.
func (c *contest) follow(a *descent.Descent, first bool) {
	for began := a.Cost; a.Paused(); {
		c.descents.advance(a)
		if c.behind(a) && c.basins.attracts(a) {
			a.Close()
			c.basins.leave(a)
			return
		}
		if first && c.cannotWin(a) || c.turnIsOver(a, a.Cost-began, first) || !c.descending() && !c.infilling() {
			break
		}
	}
	if a.Certified() {
		c.dearest = max(c.dearest, a.Cost)
	}
	if a == c.descents.leader && !c.rough && c.exploring() {
		c.roughness.measure(a)
		c.rough = a.Rough() || c.roughness.jagged
	}
	c.basins.enter(a)
}

func (c *contest) behind(a *descent.Descent) bool {
	return device.Abandoning.On() && a.Paused() && a.Best() != nil && !c.descents.leads(a)
}

func (c *contest) cannotWin(a *descent.Descent) bool {
	return c.behind(a) && (a.Losing(c.run.scope.Best()) || a.Blocked())
}

func (c *contest) turnIsOver(a *descent.Descent, cost int, first bool) bool {
	if c.run.racing() && (a == c.descents.leader || c.descents.leads(a)) && cost >= c.run.simplices(1) {
		return true
	}
	windows := laterWindows
	if first {
		windows = firstWindows
	}
	if c.descents.leads(a) && !a.Rough() && !a.Slow() {
		windows *= leaderTurns
	}
	return cost > windows*a.Window() || cost > a.Window() && a.Stagnating()
}
