// Package driver turns a run into descents, which are local solves, and the wider searches between
// them. docs/search.md describes the three kinds of run: local, global and stochastic.
package driver

import (
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/driver/average"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/kkt"
	"fdfs/core/internal/probe/sample"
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

// Driver is the state that every kind of run has.
type Driver struct {
	Settings
	scope  *eval.Scope
	random *rand.Rand
	// scatter is nil until the first descent has shown the variables' sizes.
	scatter *sample.Sampler
	// leader is the last descent that held the best point, and open lists those that may be paused.
	leader *descent.Descent
	open   []*descent.Descent
	basins basins
	// average has the point to return once it has a verdict. It is nil unless f is random.
	average *average.Average
	// exact says that a function declared random has proved not to be.
	exact bool
	// reopening is the f below which a closer has shown that the descent before it was at no minimum.
	// Frames alone may end too early from there, so the models get another turn.
	reopening float64
	// numbered counts the descents and clouds, and current is the one that reported last.
	numbered, current int
	iterations        int
}

// ended unwinds the driver with an outcome that no further search can change.
type ended struct{ method.Outcome }

// New prepares a run in the given scope.
func New(scope *eval.Scope, settings Settings) *Driver {
	d := &Driver{Settings: settings, scope: scope, random: rand.New(rand.NewPCG(settings.Local.Seed, 1))}
	d.basins.scope = scope
	if d.Global {
		// The first descent may be taken up again, and must not see what others have found meanwhile.
		scope = scope.Child()
		scope.Adopt(d.scope.History()...)
	}
	d.leader = d.newDescent(scope, d.Local)
	return d
}

// Run solves until the run ends here, or the evaluator halts it.
func (d *Driver) Run() (outcome method.Outcome) {
	defer func() {
		halt := recover()
		for _, open := range d.open {
			open.Close()
		}
		if end, ok := halt.(ended); ok {
			outcome = end.Outcome
		} else if halt != nil {
			panic(halt)
		}
	}()
	switch {
	case d.Stochastic:
		return (&stochastic{Driver: d}).run()
	case d.Global:
		return newGlobal(d).run()
	}
	return (&lookout{Driver: d, detour: newDetour(d), gauge: gauge{Driver: d}}).run()
}

func (d *Driver) newNumber() int {
	d.numbered++
	return d.numbered - 1
}

// report ends an iteration of the descent or cloud with this number, and says whether another may follow.
func (d *Driver) report(number int, step method.Step) bool {
	d.iterations++
	d.current = number
	d.Report(step)
	return d.iterations < d.MaxIterations
}

// reportSearch ends an iteration of a search that is no descent.
func (d *Driver) reportSearch(number int, kind method.Kind, size float64, frame ...int) {
	goOn := d.report(number, method.Step{Kind: kind, FrameSize: size, Frame: frame})
	d.scope.Check()
	if !goOn {
		panic(ended{method.Outcome{Ending: method.OutOfIterations}})
	}
}

// hasRoom reports whether more is left than a reserve, and than the shortest descent needs.
func (d *Driver) hasRoom(reserve int) bool {
	least := baseReserve + reservePerVariable*d.scope.Variables()
	return d.scope.Remaining() > max(reserve, least)+reserveBatches*d.scope.BatchSize
}

// survey takes the spans from the first descent.
func (d *Driver) survey() {
	if d.scatter != nil {
		return
	}
	good := d.Local.Start
	if best := d.scope.Best(); best != nil && d.scope.Admits(best) {
		good = best.X
	}
	d.scatter = sample.New(d.scope.Region, d.Local.Start, good, d.leader.Sizes(), d.random)
	d.basins.scatter = d.scatter
}

// anchor is the best point, if that lies in the region.
func (d *Driver) anchor() []float64 {
	if best := d.scope.Best(); best != nil && d.scope.Admits(best) {
		return best.X
	}
	d.survey()
	return d.scatter.Far(nil)
}

// gain is the fall of f from a feasible point to another point, or zero.
func (d *Driver) gain(from, to *eval.Point) float64 {
	if from == nil || !d.scope.Feasible(from) || !(to.F < from.F) {
		return 0
	}
	return from.F - to.F
}

// pokes returns so many new points at random distances from x.
func (d *Driver) pokes(x []float64, count int, shortest, longest float64) [][]float64 {
	d.survey()
	return d.newPoints(count, func() []float64 { return d.scatter.Near(x, shortest, longest) })
}

// newPoints draws so many points that the run does not know, as far as the grid has them.
func (d *Driver) newPoints(count int, draw func() []float64) (xs [][]float64) {
	return d.scope.DrawNew(count, draw)
}

// Conclude estimates the active set and the multipliers at the best point. It evaluates nothing.
func (d *Driver) Conclude() kkt.Estimates {
	if d.averaged() {
		return d.average.Conclude()
	}
	if d.scope.Best() != d.leader.Scope.Best() {
		d.leader.Scope.Adopt(d.scope.History()...)
	}
	return d.leader.Conclude()
}

func (d *Driver) averaged() bool { return d.average != nil && d.average.Verdict().Point != nil }

// Best is the point to return, or nil.
func (d *Driver) Best() *eval.Point {
	if d.averaged() {
		return d.average.Verdict().Point
	}
	return d.scope.Best()
}

// Solutions lists the distinct local solutions of a global search, best first.
func (d *Driver) Solutions() []*eval.Point {
	solutions := d.basins.solutions()
	if !d.Global || !d.averaged() || !d.average.Verdict().Settled {
		return solutions
	}
	// The other solutions are ranked by single values, which the estimate at the best outweighs.
	best := d.Best()
	return slices.Insert(slices.DeleteFunc(solutions, func(p *eval.Point) bool { return d.average.Covers(p.X) }), 0, best)
}

// Estimate gives the expected value of a random f at the best point, and its standard error.
func (d *Driver) Estimate() (f, standardError float64) {
	switch best := d.Best(); {
	case d.averaged():
		return d.average.Verdict().F, d.average.Verdict().StdErr
	case d.exact && best.HasF():
		return best.F, 0
	}
	return math.NaN(), math.NaN()
}

// HasRandomConstraints reports whether averaging has found a constraint to be random.
func (d *Driver) HasRandomConstraints() bool {
	return d.averaged() && d.average.Verdict().RandomConstraints
}

// MeetsConstraints reports whether it has shown the best point to meet them all.
func (d *Driver) MeetsConstraints() bool { return d.averaged() && d.average.Verdict().Feasible }

// Descent numbers, from 0, the descent or cloud of a global search that reported last.
func (d *Driver) Descent() int {
	if !d.Global {
		return 0
	}
	return d.current
}

// FrameSize is delta.
func (d *Driver) FrameSize() float64 {
	if d.averaged() {
		return d.average.Size()
	}
	return d.leader.FrameSize()
}

// Filter indexes the filter's points in the history.
func (d *Driver) Filter() []int { return d.leader.Filter() }

// NoiseLevel is the standard deviation of the noise in f.
func (d *Driver) NoiseLevel() float64 {
	if d.averaged() {
		return d.average.NoiseLevel()
	}
	return d.leader.NoiseLevel()
}
