// Package driver turns a run into turns of strategies, which one scheduler deals out. The kinds of run
// differ only in their portfolios:
//
//	local       descend, and on a rough function lookAgain and detour
//	global      finish, restarts, clouds and detour
//	stochastic  one of those for about half of the evaluations, and then averaging
//
// A descent is one local solve. The strategies share a [run], and know nothing of each other.
package driver

import (
	"math"
	"slices"

	"fdfs/core/internal/driver/average"
	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/driver/schedule"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/space"
)

// Settings are the user's choices, with the defaults filled in.
type Settings struct {
	// Local holds those of the first local solve. The driver sets its Observe.
	Local              local.Settings
	Global, Stochastic bool
	MaxIterations      int
	// Report is called at the end of each iteration.
	Report func(method.Step)
}

// Driver runs the portfolio that the settings call for, and says what it has found.
type Driver struct {
	*run
	descents  *descents
	basins    *basins
	averaging *averaging
}

// ended unwinds the driver with an outcome that no further search can change.
type ended struct{ method.Outcome }

// New prepares a run in the given scope.
func New(scope *eval.Scope, settings Settings) *Driver {
	r := newRun(scope, settings)
	d := &Driver{run: r, descents: newDescents(r), basins: &basins{run: r}, averaging: newAveraging(r)}
	r.firstSizes = d.descents.leader.Sizes
	return d
}

// Run solves until the run ends here, or the evaluator halts it. A limit that cuts the search short
// leaves a success standing.
func (d *Driver) Run() (outcome method.Outcome) {
	defer func() {
		halt := recover()
		d.scope.DismissSideJobs()
		d.descents.closeAll()
		if _, foreseen := halt.(ended); foreseen {
			d.scope.Drain()
		}
		end, final := halt.(ended)
		switch limited := halt == eval.OutOfTime || halt == eval.OutOfEvaluations; {
		case final:
			outcome = end.Outcome
		case halt == nil || limited && d.outcome().Success():
			outcome = d.outcome()
		default:
			panic(halt)
		}
	}()
	portfolio := d.portfolio()
	for more := true; more; more = d.plan.extend() {
		d.search(portfolio)
	}
	if d.averaging.best != nil && !d.outcome().Success() && d.scope.Remaining() <= average.Reserve {
		panic(eval.OutOfEvaluations)
	}
	return outcome
}

// search spends the evaluations up to the horizon. A random function, declared or not, is then averaged
// around the minima that single values have led to.
func (d *Driver) search(portfolio *schedule.Scheduler) {
	if d.Stochastic && !d.averaging.exact {
		d.plan.locating = true
		d.schedule(portfolio)
		d.plan.locating = false
		d.average()
	}
	if d.averaged() {
		return
	}
	d.schedule(portfolio)
	if d.plan.locating {
		d.plan.locating = false
		d.average()
		if d.averaging.exact {
			d.schedule(portfolio)
		}
		return
	}
	// Noise may show only at the minimum, after all that dwarfed it has gone.
	leader := d.descents.leader
	if d.descents.leads(leader) && (d.Stochastic && leader.NoiseLevel() > 0 || d.drowned()) {
		d.average()
	}
}

func (d *Driver) portfolio() *schedule.Scheduler {
	rough, way := &roughness{run: d.run}, newDetour(d.run, d.descents)
	if !d.Global {
		return schedule.New(way, newLookAgain(d.run, d.descents, rough), &descend{d.run, d.descents, rough, math.Inf(1)})
	}
	c := &contest{run: d.run, descents: d.descents, basins: d.basins, roughness: rough, refused: way.ready}
	return schedule.New(finish{c}, newClouds(c), way, restarts{c})
}

// drowned reports whether noise that the user has not declared is too heavy for a frame alone to decide.
func (d *Driver) drowned() bool {
	return d.MeasuredNoise() && d.descents.leader.NoiseShare() > heavyNoise
}

// foreseesAveraging reports whether a global search has met such noise, and must keep evaluations for it.
func (d *Driver) foreseesAveraging() bool {
	return !d.averaging.begun() && d.drowned() && d.descents.leader.AtNoiseFloor()
}

func (d *Driver) average() {
	centres := []*eval.Point{d.descents.leader.Centre()}
	if centres[0] != nil && !d.scope.Feasible(centres[0]) && d.scope.Feasible(d.scope.Best()) {
		centres[0] = d.scope.Best()
	}
	if d.Global {
		centres = d.basins.contenders(rivalDistance, mostRivals)
	}
	d.averaging.begin(centres, d.descents.leader)
	d.schedule(schedule.New(d.averaging))
}

// schedule runs a portfolio until it has nothing to do, even in the light of the points that were still in flight.
func (d *Driver) schedule(portfolio *schedule.Scheduler) {
	for landed := true; landed; landed = d.scope.Drain() {
		d.scope.Check()
		portfolio.Run(d.measure)
	}
}

func (d *Driver) measure(turn func()) schedule.Result {
	before, spent := d.scope.Best(), d.scope.Spent()
	turn()
	result := schedule.Result{Cost: d.scope.Spent() - spent, Gain: d.gain(before, d.scope.Best())}
	if d.Global {
		result.Trifle = trifleShare * d.descents.leader.Variation()
		d.plan.locating = d.plan.locating || d.foreseesAveraging()
	}
	return result
}

// outcome is how the run would end now. Every success leaves by here, and so passes the gate.
func (d *Driver) outcome() method.Outcome {
	leader, verdict := d.descents.leader, d.averaging.verdict()
	outcome := method.Outcome{Ending: method.Stalled, Claim: gate.Claim{Doubt: gate.Unexamined}}
	switch {
	case verdict.Point != nil && (verdict.Feasible || leader.Outcome.Ending != method.Infeasible || d.scope.Feasible(d.Best())):
		outcome = method.Outcome{Ending: method.NoiseFloor, Claim: d.averaging.claim()}
	case leader.Ended && (verdict.Point != nil || d.descents.leads(leader)):
		outcome = leader.Outcome
		if outcome.Success() && d.drowned() {
			outcome.Claim.Doubt = d.doubtOfRoughness()
		}
	case !d.hasBest() || !d.scope.Best().HasF():
		outcome.Ending = method.NothingEvaluated
	}
	if outcome.Ending == method.NoiseFloor && d.hasRunOff(outcome.Claim.Point) {
		outcome.Claim.Doubt = gate.RunOff
	}
	return outcome.Gated(d.scope)
}

// doubtOfRoughness is that about a frame under heavy noise, where averaging has had no room, or has found
// f not to be random. On a staircase a frame has looked past the nearest steps, so that is no doubt.
func (d *Driver) doubtOfRoughness() gate.Doubt {
	leader, best := d.descents.leader, d.scope.Best()
	level := slices.ContainsFunc(d.scope.History(), func(p *eval.Point) bool { return p.F == best.F && p.Index < d.averaging.known && p != best })
	switch {
	case !d.averaging.exact && leader.AtNoiseFloor() && !level:
		return gate.Unsettled
	case leader.NoiseShare() > heavyRoughness && !level:
		return gate.TooRough
	}
	return gate.None
}

// hasRunOff reports whether a point lies so far from the run's start that measured noise may be cancellation.
func (d *Driver) hasRunOff(p *eval.Point) bool {
	units := space.NewUnits(d.scope.Region, d.Local.Start, d.Local.Scale)
	return d.MeasuredNoise() && method.LiesBeyond(d.scope.Region, units, p, farForNoise)
}
