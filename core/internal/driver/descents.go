package driver

import (
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// descents makes and advances the run's local solves, and knows which of them holds the best point.
type descents struct {
	run *run
	// leader is the last descent that held the best point, and open lists those that may be paused.
	leader *descent.Descent
	open   []*descent.Descent
	// reopening is the f below which frames alone have shown that the models before them were at no minimum.
	// Frames may end too early from there, so the models get another turn.
	reopening float64
}

func newDescents(r *run) *descents {
	d, scope := &descents{run: r}, r.scope.Child()
	scope.Adopt(r.scope.History()...)
	d.leader = d.begin(scope, r.Local)
	return d
}

func (d *descents) begin(scope *eval.Scope, settings local.Settings) *descent.Descent {
	r, number := d.run, d.run.newNumber()
	settings.Observe = func(step method.Step) bool { return r.report(number, step) }
	settings.Hurried = func() bool { return d.hurried(gridReserve) }
	begun := descent.New(scope, settings)
	d.open = append(slices.DeleteFunc(d.open, func(open *descent.Descent) bool { return !open.Paused() }), begun)
	return begun
}

// from prepares a descent. Its first step is so many spans, or for zero that of a run which starts there.
// It knows no other point, unless it starts at the best of a global search.
func (d *descents) from(start *eval.Point, step float64) *descent.Descent {
	settings := d.run.Local
	if step > 0 {
		settings.Scale, settings.Suggested = d.run.sizes(start.X), settings.Scale == nil
		settings.InitialRadius = max(d.run.inSizes(step), settings.FinalRadius)
	}
	return d.with(start, settings)
}

func (d *descents) with(start *eval.Point, settings local.Settings) *descent.Descent {
	scope := d.run.scope.Child()
	scope.Adopt(start)
	if d.run.searchesWidely() && settings.ModelSearch && start == d.run.scope.Best() {
		scope.Adopt(d.run.atlas().Neighbours(start.X, d.run.simplices(inheritedSimplices))...)
	}
	settings.Start, settings.Seed = slices.Clone(start.X), d.run.random.Uint64()
	return d.begin(scope, settings)
}

func (d *descents) closeAll() {
	for _, open := range d.open {
		open.Close()
	}
}

// advance lets a descent evaluate one batch.
func (d *descents) advance(a *descent.Descent) {
	// The evaluator may halt the run with a new best point.
	defer func() {
		if a.Scope.Best() == d.run.scope.Best() {
			d.leader = a
		}
	}()
	a.Advance()
	if a.Final() {
		panic(ended{a.Outcome})
	}
}

// leads reports whether a descent holds the best point.
func (d *descents) leads(a *descent.Descent) bool { return a.Best() == d.run.scope.Best() }

// unstarted reports whether the first descent has yet to find a point to go on from.
func (d *descents) unstarted() bool {
	return d.leader.Paused() && (d.leader.Best() == nil || !d.run.hasBest())
}

// finished reports whether no descent can do more from the best point.
func (d *descents) finished() bool {
	return !d.unstarted() && (!d.run.hasBest() || d.leader.Ended && d.leads(d.leader) && !d.reopened(d.leader))
}

// atBest returns a descent that can go on from the best point. There is one unless they are finished.
func (d *descents) atBest() *descent.Descent {
	// The best point may have come back to a descent while another had the turn.
	if i := slices.IndexFunc(d.open, func(a *descent.Descent) bool { return a.Paused() && d.leads(a) }); i >= 0 && !d.leads(d.leader) && d.run.hasBest() {
		d.leader = d.open[i]
	}
	leader, scope := d.leader, d.run.scope
	if d.unstarted() {
		return leader
	}
	if d.tooLateForModels(leader) {
		leader.Adopt(scope.Best())
		return d.framesAlone(leader)
	}
	// A new descent would have to learn all that the leader knows.
	if d.canFollow(leader) {
		leader.Scope.Adopt(d.run.atlas().Neighbours(scope.Best().X, d.run.simplices(1))...)
		leader.Adopt(scope.Best())
	} else if d.barelyBehind(leader) {
		leader.Adopt(scope.Best())
	}
	switch {
	case !d.leads(leader) && leader.Best() != nil && !scope.Feasible(leader.Best()) && scope.Feasible(scope.Best()):
		return d.from(scope.Best(), 0)
	case !d.leads(leader):
	case d.reopened(leader):
		leader.Close()
	case d.stuck(leader):
		return d.framesAlone(leader)
	case leader.Paused():
		return leader
	}
	if d.run.searchesWidely() {
		return d.from(scope.Best(), globalStep)
	}
	return d.from(scope.Best(), polishStep)
}

// tooLateForModels reports whether a descent that knows f's roughness has been overtaken so late that another
// would not measure it again and end.
func (d *descents) tooLateForModels(a *descent.Descent) bool {
	known := a.Measured() != nil || a.Inherited
	return device.Closing.On() && known && !d.leads(a) && d.hurried(closingReserve) && d.run.scope.Feasible(d.run.scope.Best()) && d.run.scope.Best().HasF()
}

// canFollow reports whether a descent's models can serve at the best point of a wide search: it is near,
// or the descent is still on its way down a smooth function.
func (d *descents) canFollow(a *descent.Descent) bool {
	r := d.run
	if !r.searchesWidely() || !a.Paused() || !a.ModelSearch || a.Best() == nil || d.leads(a) || !r.scope.Admits(a.Best()) {
		return false
	}
	return !a.Rough() && !a.Stagnating() || r.atlas().Distance(a.Best().X, r.scope.Best().X) < r.diagonal(modelsReach)
}

func (d *descents) barelyBehind(a *descent.Descent) bool {
	scope := d.run.scope
	return a.Paused() && !d.leads(a) && scope.Feasible(a.Best()) && a.Best().F-scope.Best().F < a.LeastGain()
}

// hurried reports whether a global search has only so many simplices left for its certificate. A small
// budget counts as that of an ample one, scaled down, or it would be hurried from the start.
func (d *descents) hurried(simplices int) bool {
	plan := d.run.plan
	late := float64(plan.left()) < float64(plan.horizon)*float64(simplices)/ampleSimplices
	return d.run.Global && !plan.locating && late && !plan.hasRoom(d.run.simplices(simplices))
}

// stuck reports whether frames should take over from a descent on models at a rough function's
// feasible point: it has long stood still, or would not end within the budget.
func (d *descents) stuck(a *descent.Descent) bool {
	best, scope := a.Best(), d.run.scope
	if !device.Closing.On() || !a.Paused() || !a.ModelSearch || best == nil || !best.HasF() || !scope.Feasible(best) {
		return false
	}
	if a.Measured() != nil {
		return a.Stuck() && !a.StaleNoise() || d.hurried(closingReserve)
	}
	// A search on a grid measures nothing.
	return scope.Region.Grid != nil && d.hurried(closingReserve) && a.Stagnating()
}

// framesAlone replaces a descent that is stuck. Models that fit the ripples of a rough function never run
// out of small promises; a frame takes only a gain above the noise, and ends as soon as there is none.
func (d *descents) framesAlone(a *descent.Descent) *descent.Descent {
	d.reopening = a.Best().F - a.LeastGain()
	a.Close()
	settings := a.Settings
	settings.Suggested = d.run.Local.Scale == nil
	settings.Scale, settings.ModelSearch, settings.InitialRadius = a.Sizes(), false, settings.FinalRadius
	if levels := a.Measured(); levels != nil {
		settings.Noise, settings.Inherited, settings.Floor = levels, true, a.NoiseFloor()
		settings.InitialRadius = max(settings.InitialRadius, 2*settings.Floor)
	}
	return d.with(a.Best(), settings)
}

// reopened reports whether a descent by frames alone has gained too much to have the last word.
func (d *descents) reopened(a *descent.Descent) bool {
	return d.run.Local.ModelSearch && !a.ModelSearch && a.Best() != nil && a.Best().F < d.reopening && !d.hurried(closingReserve)
}
