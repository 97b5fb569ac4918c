package driver

import (
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
)

func (d *Driver) newDescent(scope *eval.Scope, settings local.Settings) *descent.Descent {
	number := d.newNumber()
	settings.Observe = func(step method.Step) bool { return d.report(number, step) }
	settings.Hurried = func() bool { return d.Global && !d.hasRoom(gridReserve*(d.scope.Variables()+1)) }
	begun := descent.New(scope, d.scope, settings)
	d.open = append(slices.DeleteFunc(d.open, func(open *descent.Descent) bool { return !open.Paused() }), begun)
	return begun
}

// descentFrom prepares a descent that knows no point but its start. Its first step is so many
// spans, or for zero that of a run which starts there.
func (d *Driver) descentFrom(start *eval.Point, step float64) *descent.Descent {
	settings := d.Local
	if step > 0 {
		settings.Scale, settings.InitialRadius = d.sizes(), max(step*d.spanInSizes(), settings.FinalRadius)
	}
	return d.descentWith(start, settings)
}

func (d *Driver) descentWith(start *eval.Point, settings local.Settings) *descent.Descent {
	scope := d.scope.Child()
	scope.Adopt(start)
	settings.Start, settings.Seed = slices.Clone(start.X), d.random.Uint64()
	return d.newDescent(scope, settings)
}

// sizes are those of the later descents: the user's, or a share of the spans.
func (d *Driver) sizes() []float64 {
	if d.Local.Scale != nil {
		return d.Local.Scale
	}
	return dense.Scaled(sizeShare, d.scatter.Spans())
}

func (d *Driver) spanInSizes() float64 {
	ratios := slices.Clone(d.scatter.Spans())
	for i, size := range d.sizes() {
		ratios[i] /= size
	}
	return d.scope.Region.FreeMedian(ratios)
}

// advance lets a descent evaluate one batch.
func (d *Driver) advance(a *descent.Descent) {
	// The evaluator may halt the run with a new best point.
	defer func() {
		if a.Scope.Best() == d.scope.Best() {
			d.leader = a
		}
	}()
	a.Advance()
	if a.Final() {
		panic(ended{a.Outcome})
	}
}

// stuck reports whether frames should take over from a descent on models at a rough function's
// feasible point: it has long stood still, or would not end within the budget.
func (d *Driver) stuck(a *descent.Descent) bool {
	best := a.Best()
	if !device.Closing.On() || !a.Paused() || !a.ModelSearch || best == nil || !best.HasF() || !d.scope.Feasible(best) {
		return false
	}
	if a.Measured() != nil {
		return a.Stuck() || d.hurried()
	}
	// A search on a grid measures nothing.
	return d.scope.Region.Grid != nil && d.hurried() && a.Dawdling()
}

// hurried reports whether a global search has room left for a few frames only.
func (d *Driver) hurried() bool {
	return d.Global && !d.hasRoom(closingReserve*(d.scope.Variables()+1))
}

// closer replaces a descent that is stuck by one of frames alone. Models that fit the teeth of a
// rough function never run out of small promises; a frame takes only a gain above the noise, and
// ends as soon as there is none.
func (d *Driver) closer(a *descent.Descent) *descent.Descent {
	d.reopening = a.Best().F - leastGain(a)
	a.Close()
	settings := a.Settings
	settings.Scale, settings.ModelSearch, settings.InitialRadius = a.Sizes(), false, settings.FinalRadius
	if levels := a.Measured(); levels != nil {
		settings.Noise, settings.Floor = levels, a.NoiseFloor()
		settings.InitialRadius = max(settings.InitialRadius, 2*settings.Floor)
	}
	return d.descentWith(a.Best(), settings)
}

// reopened reports whether a descent is a closer that has gained too much to have the last word.
func (d *Driver) reopened(a *descent.Descent) bool {
	return !d.hurried() && d.Local.ModelSearch && !a.ModelSearch && a.Best() != nil && a.Best().F < d.reopening
}

// polisher returns a descent that can go on from the best point, or nil if one has ended there.
func (d *Driver) polisher() *descent.Descent {
	best, leads := d.scope.Best(), d.leader.Best() == d.scope.Best()
	if own := d.leader.Best(); !leads && d.leader.Paused() && own != nil && d.scope.Feasible(own) && own.F-best.F < leastGain(d.leader) {
		// A new descent would have to learn all that this one knows.
		d.leader.Adopt(best)
		leads = true
	}
	switch {
	case leads && d.reopened(d.leader):
		d.leader.Close()
	case leads && d.stuck(d.leader):
		return d.closer(d.leader)
	case d.leader.Paused() && (leads || best == nil):
		return d.leader
	case d.leader.Ended && leads || best == nil || !d.scope.Admits(best):
		return nil
	}
	return d.descentFrom(best, polishStep)
}

// certify lets a descent end at the best point, and returns how it ended.
func (d *Driver) certify() method.Outcome {
	for a := d.polisher(); a != nil; a = d.polisher() {
		a.Scope.Fill = nil
		for a.Paused() && !d.stuck(a) && !d.reopened(a) {
			d.advance(a)
		}
		d.survey()
		d.basins.enter(a)
	}
	if !d.leader.Ended || d.leader.Best() != d.scope.Best() {
		return method.Outcome{Ending: method.NothingEvaluated}
	}
	return d.leader.Outcome
}
