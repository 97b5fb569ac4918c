package descent

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/probe/noise"
)

// mark is where the search stood after so many evaluations.
type mark struct {
	cost   int
	centre *eval.Point
}

// measurement is the variation of f, with the cost at which it is taken anew.
type measurement struct {
	value float64
	due   int
}

// Window is the number of evaluations over which the pace is measured.
func (d *Descent) Window() int {
	return max(baseWindow+int(windowPerVariable*float64(d.Scope.Variables())), batchesPerWindow*d.Scope.BatchSize)
}

// before is the centre as it was so many windows ago, or nil if there was none.
func (d *Descent) before(windows int) *eval.Point {
	for _, m := range slices.Backward(d.trail) {
		if m.cost <= d.Cost-windows*d.Window() {
			return m.centre
		}
	}
	return nil
}

// change is by how much f at the centre has moved over so many windows, or +Inf if that is unknown.
func (d *Descent) change(windows int) float64 {
	then, now := d.before(windows), d.before(0)
	if then == nil || !then.HasF() || !now.HasF() {
		return math.Inf(1)
	}
	return math.Abs(then.F - now.F)
}

// restoring reports whether the centre's violation has fallen well over so many windows.
func (d *Descent) restoring(windows int) bool {
	then := d.before(windows)
	return then == nil || d.before(0).Violation < restoringShare*then.Violation
}

// Variation is the usual change of f over a fair step from the centre, as the run's points show it.
func (d *Descent) Variation() float64 {
	if centre := d.before(0); centre != nil && d.Cost >= d.variation.due {
		points := d.Scope.Whole().History()
		if len(points) > 2*variationPoints {
			points = slices.Concat(points[:variationPoints], points[len(points)-variationPoints:])
		}
		d.variation = measurement{noise.Variation(points, centre, d.Scope.Region.At(centre.X, d.Sizes()), 0), d.Cost + d.Window()}
	}
	return d.variation.value
}

// LeastGain is the smallest gain on this descent that is neither noise nor negligible.
func (d *Descent) LeastGain() float64 {
	return max(gainDeviations*d.NoiseLevel(), stagnatingShare*d.Variation())
}

// below reports whether f has moved by at most a share of its variation over so many windows, and
// the descent has not come nearer to a first feasible point either.
func (d *Descent) below(share float64, windows int) bool {
	change := d.change(windows)
	if math.IsInf(change, 1) || !d.Scope.Feasible(d.best) && d.restoring(windows) {
		return false
	}
	return change <= share*d.Variation()
}

// Slow reports whether the descent has lately gained little.
func (d *Descent) Slow() bool { return d.below(slowShare, slowWindows) }

// Stagnating reports whether it has gained next to nothing.
func (d *Descent) Stagnating() bool { return d.below(stagnatingShare, slowWindows) }

// Gaining reports whether it has lately gained more than the noise that it has measured, if any, explains.
func (d *Descent) Gaining() bool {
	if d.NoiseLevel() == 0 && d.Measured() != nil {
		return !d.Stagnating() && d.Scope.Feasible(d.best)
	}
	return d.change(stuckWindows) > gainDeviations*d.NoiseLevel()
}

// Stuck reports whether it has long stood still.
func (d *Descent) Stuck() bool { return d.below(stuckShare, stuckWindows) }

// Steady reports whether its gains keep up, as along a valley. They may be small beside f's variation.
func (d *Descent) Steady() bool {
	windows := max(slowWindows, d.Cost/(steadyParts*d.Window()))
	late, both := d.change(windows), d.change(2*windows)
	return !math.IsInf(both, 1) && late > steadyShare*both && !d.Stuck()
}

// Blocked reports whether it has no feasible point, and its least violation has stayed exactly the same.
func (d *Descent) Blocked() bool {
	then := d.before(1)
	return then != nil && !d.Scope.Feasible(d.best) && then.Violation == d.best.Violation
}

// Losing reports whether it is too slow to catch up with a better point.
func (d *Descent) Losing(best *eval.Point) bool {
	centre := d.before(0)
	if centre == nil || !d.Scope.Feasible(centre) && (d.restoring(1) || !d.Scope.Feasible(best) || centre.F < best.F) {
		return false
	}
	return centre.F-best.F > catchingUp*d.change(1)
}
