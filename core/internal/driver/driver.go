// Package driver turns a run into turns of strategies, which one scheduler deals out. The kinds of run
// differ only in their portfolios:
//
//	local       descend, and on a rough function lookAgain and detour
//	global      multistart, infill, clouds, profiles and detour
//	stochastic  one of those for about half of the evaluations, and then averaging
//
// A descent is one local solve. The strategies share a [run], and know nothing of each other.
package driver

import (
	"math"

	"fdfs/core/internal/driver/average"
	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/driver/schedule"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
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
		d.descents.closeAll()
		end, final := halt.(ended)
		switch limited := halt == eval.OutOfTime || halt == eval.OutOfEvaluations; {
		case final:
			d.scope.Drain()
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
	d.awaitStragglers(portfolio)
	if d.averaging.best != nil && !d.outcome().Success() && d.scope.Remaining() <= average.Reserve {
		panic(eval.OutOfEvaluations)
	}
	return outcome
}

func (d *Driver) portfolio() *schedule.Scheduler {
	rough, way := &roughness{run: d.run}, newDetour(d.run, d.descents)
	c := &contest{run: d.run, descents: d.descents, basins: d.basins, roughness: rough, refused: way.ready}
	s := &infill{contest: c}
	d.scope.Fill = s.fill
	if !d.Global {
		return schedule.New(way, newLookAgain(d.run, d.descents, rough), &descend{d.run, d.descents, rough, math.Inf(1)})
	}
	return schedule.New(&multistart{contest: c}, s, newClouds(c), &profiles{contest: c}, way)
}

func (d *Driver) schedule(portfolio *schedule.Scheduler) { portfolio.Run(d.measure) }

func (d *Driver) measure(turn func()) schedule.Result {
	// Fillers are not the strategy's doing, so one that can use few workers keeps the turn for longer.
	own := func() int { return d.scope.Spent() - d.scope.Filled() }
	before, spent := d.scope.Best(), own()
	turn()
	result := schedule.Result{Cost: own() - spent, Gain: d.gain(before, d.scope.Best())}
	if d.Global {
		result.Trifle = trifleShare * d.descents.leader.Variation()
		d.plan.locating = d.plan.locating || d.foreseesAveraging()
	}
	return result
}
