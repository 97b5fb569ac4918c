package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/method"
)

// global is a run that goes on after the first local solution. Its means take turns.
type global struct {
	*Driver
	shares shares
	// finisher is the means that goes on with descents.
	finisher *means
	// visited holds the starts and the ends of the descents.
	visited [][]float64
	// rough says that the leader has met roughness, or that it no longer matters.
	rough  bool
	gauge  gauge
	detour *detour
	// reserve is what the search must leave of the evaluations, and dearest the most that a descent
	// has needed for a certificate.
	reserve func() int
	dearest int
}

func newGlobal(d *Driver) *global {
	g := &global{Driver: d, detour: newDetour(d), gauge: gauge{Driver: d}}
	g.finisher = g.shares.add(g.finish, finishShare)
	if g.usesClouds() {
		w := &widener{global: g}
		w.means = g.shares.add(w.turn, cloudShare)
		w.means.ready = w.ready
	}
	if device.Detours.On() {
		g.addDetour()
	}
	g.addRestarts()
	if device.Pokes.On() {
		g.shares.add((&poker{global: g}).turn, pokeShare)
	}
	return g
}

func (g *global) usesClouds() bool {
	return device.Clouds.On() && g.scope.Variables() <= mostCloudVariables
}

func (g *global) addDetour() {
	m := g.shares.add(nil, detourShare)
	m.ready = g.detour.ready
	m.turn = func() {
		g.detour.turn()
		if variation := g.leader.Variation(); variation > 0 && g.scope.Feasible(g.scope.Best()) {
			m.share = min(max(promiseShare*g.detour.promise()/variation, leastDetourShare), greatestDetourShare)
		}
	}
}

func (g *global) addRestarts() {
	if device.Restarts.On() {
		g.shares.add(g.restart, restartShare)
	}
}

func (g *global) run() method.Outcome {
	g.reserve = func() int {
		most := int(reserveShare * float64(g.scope.Spent()+g.scope.Remaining()))
		if g.rough {
			most = min(most, lookReserve*(g.scope.Variables()+1))
		}
		if g.dearest == 0 {
			return most
		}
		return min(int(reserveMargin*float64(g.dearest)), most)
	}
	g.search()
	g.certify()
	// What is left goes to descents alone. Pokes and clouds would find slightly better points, and
	// leave no room to certify them.
	reserve := g.reserve() / lateReserveDivisor
	g.shares, g.rough, g.reserve = shares{}, true, func() int { return reserve }
	g.shares.add(g.finish, restartShare)
	g.addRestarts()
	g.search()
	return g.certify()
}

// search takes turns until only the reserve is left, or the grid has no new point to offer.
func (g *global) search() {
	if len(g.visited) == 0 && g.leader.Paused() {
		g.descend(g.leader)
	}
	g.survey()
	for idle := 0; g.hasRoom(g.reserve()) && idle < mostIdleTurns; idle++ {
		before, spent := g.scope.Best(), g.scope.Spent()
		chosen := g.shares.next()
		if g.overdue() {
			chosen = g.finisher
		}
		chosen.turn()
		g.shares.charge(chosen, g.scope.Spent()-spent, g.gain(before, g.scope.Best()), trifleShare*g.leader.Variation())
		if g.scope.Spent() > spent {
			idle = 0
		}
	}
}

// overdue reports whether the leader must be finished now. No reserve foretells what that costs, and
// what is left afterwards goes back to the search.
func (g *global) overdue() bool {
	left := g.scope.Remaining()
	return !g.rough && g.leader.Paused() && g.leader.Best() == g.scope.Best() && float64(left) < overdueShare*float64(g.scope.Spent()+left)
}

// inValley reports whether the leader keeps gaining on a smooth function. Along a yes/no constraint
// it may only be creeping.
func (g *global) inValley() bool {
	return !g.rough && g.leader.Paused() && g.leader.Steady() && !g.detour.ready()
}

// finish goes on from the best point, or else with the best descent that was left.
func (g *global) finish() {
	a := g.polisher()
	if a == nil {
		a = g.basins.unfinished()
	}
	if a != nil {
		g.follow(a, false)
	}
}

// restart evaluates a batch of points far from all earlier ones, and descends from the best.
func (g *global) restart() {
	scope, xs := g.scope.Child(), make([][]float64, g.scope.BatchSize)
	for j := range xs {
		xs[j] = g.scatter.Far(g.visited)
	}
	scope.Fill = g.fill
	scope.Evaluate(xs...)
	if best := scope.Best(); best != nil && scope.Workable(best) {
		g.descend(g.descentFrom(best, 0))
	}
}

// fill gives a descent's batch its missing points.
func (g *global) fill(count int) [][]float64 {
	return g.pokes(g.anchor(), count, shortestPoke, longestPoke)
}

// descend gives a new descent its first turn.
func (g *global) descend(a *descent.Descent) {
	g.visited = append(g.visited, a.Start)
	g.follow(a, true)
	if a.Best() != nil {
		g.visited = append(g.visited, a.Best().X)
	}
}

// follow advances a descent for one turn. It is closed if it heads for a known basin, and if it is
// on trial, left as soon as it cannot win.
func (g *global) follow(a *descent.Descent, onTrial bool) {
	windows := laterWindows
	if onTrial {
		windows = firstWindows
	}
	a.Scope.Fill = g.fill
	for began := a.Cost; a.Paused(); {
		g.advance(a)
		behind := device.Abandoning.On() && a.Paused() && a.Best() != nil && a.Best() != g.scope.Best()
		if behind && g.basins.attracts(a) {
			a.Close()
			g.basins.leave(a)
			return
		}
		cost, limit := a.Cost-began, windows*a.Window()
		if a.Best() == g.scope.Best() && !a.Rough() && !a.Slow() {
			limit *= leaderTurns
		}
		if behind && onTrial && (a.Losing(g.scope.Best()) || a.Refused()) || cost > limit || cost > a.Window() && a.Dawdling() || !g.hasRoom(g.reserve()) {
			break
		}
	}
	if a.Certified() {
		g.dearest = max(g.dearest, a.Cost)
	}
	if a == g.leader && !g.rough {
		g.gauge.measure(a)
		g.rough = a.Rough() || g.gauge.jagged
	}
	g.finisher.share = finishShare
	if g.inValley() {
		g.finisher.share = valleyShare
	}
	g.survey()
	g.basins.enter(a)
}
