// Package descent makes a local solve something that can be paused before any batch, and taken up
// again later or never. It also says how the solve is getting on.
package descent

import (
	"iter"

	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
)

// Descent is a local solve in a scope of its own.
type Descent struct {
	*local.Solve
	Scope *eval.Scope
	// Outcome holds once Ended.
	Outcome method.Outcome
	Ended   bool
	// Cost counts the evaluations that it has asked for.
	Cost int

	next      func() (struct{}, bool)
	stop      func()
	closed    bool
	trail     []mark
	best      *eval.Point
	variation measurement
	// given is the last best point that another search has put into its scope.
	given *eval.Point
	// uneven says that it has measured noise at some time, which the solve forgets when it begins anew.
	uneven bool
}

// abandoned unwinds a solve that will not be taken up again.
type abandoned struct{}

// New prepares a solve, and takes over the scope's Pause. It must be closed.
func New(scope *eval.Scope, settings local.Settings) *Descent {
	return &Descent{Solve: local.New(scope, settings), Scope: scope}
}

func (d *Descent) coroutine(yield func(struct{}) bool) {
	defer func() {
		d.Scope.Pause = nil
		if halt := recover(); halt != nil && halt != any(abandoned{}) {
			panic(halt)
		}
	}()
	d.Scope.Pause = func(count int) {
		goOn := yield(struct{}{})
		if !goOn {
			panic(abandoned{})
		}
		d.Cost += count
	}
	d.Outcome = d.Run()
	// A frame that was under way when a better point came from outside does not vouch for that.
	best, frame := d.Scope.Best(), d.Outcome.Frame
	d.closed = d.Outcome.Success() && best == d.given && frame != nil && frame.Centre != best
	d.Ended = !d.closed
}

// Advance evaluates one batch, and runs on until the solve asks for another or ends.
func (d *Descent) Advance() {
	// A coroutine is tied to the thread on which it was made, if that is the host's. New may run there.
	if d.next == nil {
		d.next, d.stop = iter.Pull(d.coroutine)
	}
	if d.best != nil && d.best != d.Scope.Best() {
		d.given = d.Scope.Best()
	}
	d.next()
	d.best, d.uneven = d.Scope.Best(), d.uneven || d.Measured() != nil
	if centre := d.Centre(); centre != nil {
		d.trail = append(d.trail, mark{d.Cost, centre})
	}
}

// Adopt shows a paused solve a better point that another search has found.
func (d *Descent) Adopt(p *eval.Point) {
	d.Scope.Adopt(p)
	d.best, d.given = d.Scope.Best(), p
}

// Close releases a solve that has not ended. It can still be asked what it has found.
func (d *Descent) Close() {
	d.closed = true
	if d.stop != nil {
		d.stop()
	}
}

// Paused reports whether the solve can advance.
func (d *Descent) Paused() bool { return !d.Ended && !d.closed }

// Best is its best point, or nil. Points in flight come back to a paused solve, and no longer count for one that has ended.
func (d *Descent) Best() *eval.Point {
	if d.best != nil && d.Paused() {
		return d.Scope.Best()
	}
	return d.best
}

// Certified reports whether a frame vouches for that point.
func (d *Descent) Certified() bool { return d.Ended && d.Outcome.Success() }

// AtNoiseFloor reports whether it has ended at a floor of plain noise, through which its models have
// followed the trend already.
func (d *Descent) AtNoiseFloor() bool {
	return d.Certified() && d.PlainNoise() && !d.Outcome.OnEdge
}

// NoiseShare is the noise at its certificate, as a share of f's scale there, or zero if it has none.
func (d *Descent) NoiseShare() float64 {
	if !d.Certified() || d.NoiseLevel() == 0 {
		return 0
	}
	return d.NoiseLevel() / d.Outcome.Frame.Scale
}

// Uneven reports whether it has measured noise at any time.
func (d *Descent) Uneven() bool { return d.uneven }

// Rough reports whether it has met noise, ripples or steps, or has ended on an edge or without a proof.
func (d *Descent) Rough() bool {
	return d.uneven || d.Outcome.Ending == method.Stalled || d.Outcome.OnEdge
}

// Final reports whether it has ended in a way that ends the run, whatever else is tried.
func (d *Descent) Final() bool {
	switch d.Outcome.Ending {
	case method.Unbounded, method.Inconsistent, method.OutOfIterations:
		return true
	default:
		return d.Outcome.Claim.Doubt == gate.NoValues
	}
}
