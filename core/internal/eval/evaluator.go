// Package eval stands between the algorithm and the user's functions. It alone owns the
// budget, the cache, the journal and the best point. The algorithm sees it through a [Scope].
package eval

import (
	"slices"
	"sync/atomic"
	"time"

	"fdfs/core/internal/space"
)

// Settings describe the functions and the limits on calling them.
type Settings struct {
	Problem
	Budget  int
	Seconds float64
	Target  float64
	// Wait returns when every pending request is answered, or when the run is to stop.
	Wait func()
}

// Halt is the value with which the evaluator panics to unwind the algorithm, which can therefore
// be straight-line code. The solver recovers it.
type Halt int

// The reasons to halt.
const (
	Stopped Halt = iota
	TargetReached
	OutOfEvaluations
	OutOfTime
)

// Counts tally the answers received.
type Counts struct {
	Evaluations, Failures, Objective, Constraints, Jacobian int
}

// Evaluator is used by one goroutine at a time, but for Stop.
type Evaluator struct {
	Settings
	Counts Counts
	// Whole is the scope of the whole run: every point, and the one to return.
	Whole *Scope

	cache         map[key]*Point
	pending       []*Request
	batch         []*Point // asked for, and not yet in the history
	recent        []*Point // with a cheap Jacobian
	passing       []*Point // cached while outside the history, oldest first
	created       int
	lastID        int
	book          book
	began         time.Time
	stop          atomic.Bool
	wrongJacobian bool
	settled       bool
}

// New starts the clock.
func New(settings Settings) *Evaluator {
	e := &Evaluator{Settings: settings, cache: map[key]*Point{}, began: time.Now()}
	e.Whole = &Scope{Problem: &e.Problem, run: e, limit: settings.Budget}
	e.Region.Check = e.interrupt
	return e
}

// Stop makes the next check halt.
func (e *Evaluator) Stop() { e.stop.Store(true) }

// Stopping reports whether Stop was called.
func (e *Evaluator) Stopping() bool { return e.stop.Load() }

// WrongJacobian reports whether the constraints' values have refuted the user's Jacobian.
func (e *Evaluator) WrongJacobian() bool { return e.wrongJacobian }

// Check halts if the run must end, whatever the algorithm would do next.
func (e *Evaluator) Check() {
	switch best := e.Whole.best; {
	case e.Stopping():
		panic(Stopped)
	case best != nil && e.Feasible(best) && best.F <= e.Target:
		panic(TargetReached)
	case len(e.Whole.history) > 0 && time.Since(e.began).Seconds() > e.Seconds:
		panic(OutOfTime)
	}
}

// interrupt is Check for long algebra, which also serves to conclude a run that has ended.
func (e *Evaluator) interrupt() {
	if !e.settled {
		e.Check()
	}
}

// evaluateBatch charges at most room of the points, and reports whether that was enough for all.
func (e *Evaluator) evaluateBatch(points []*Point, room int) (complete bool) {
	e.Check()
	var batch []*Point
	for _, p := range points {
		if slices.Contains(batch, p) || !e.Region.Keeps(p.X) {
			continue
		}
		if !p.charged && e.lacks(p) {
			room--
		}
		if room < 0 {
			break
		}
		batch = append(batch, p)
	}
	e.batch = batch
	want := Objective | Constraints
	if e.Cheap || slices.ContainsFunc(e.Limits, func(l space.Limits) bool { return l.Kept }) {
		e.fetch(batch, Constraints)
		batch, want = slices.DeleteFunc(slices.Clone(batch), e.forbidden), Objective
	}
	e.fetch(batch, want)
	e.commit()
	return room >= 0
}

// fetchCheap obtains cheap constraints, which stay outside the budget and the history.
func (e *Evaluator) fetchCheap(points []*Point) {
	e.Check()
	e.fetch(slices.DeleteFunc(slices.Clone(points), func(p *Point) bool { return !e.Region.Keeps(p.X) }), Constraints)
}

// Know adds a point that was evaluated before the run.
func (e *Evaluator) Know(x []float64, values Values) {
	e.know(slices.Clone(x), Objective|Constraints, values)
}

func (e *Evaluator) know(x []float64, parts Parts, values Values) {
	p := e.point(x)
	e.store(p, parts, values)
	p.outside = e.Region.Violation(x) > e.Tolerance || !slices.Equal(x, e.Region.Clip(slices.Clone(x)))
	e.record(p)
}

// Settle completes the history once the algorithm has ended.
func (e *Evaluator) Settle() {
	e.settled = true
	e.commit()
	for e.book.current() != nil {
		e.absorbPass()
	}
}

// lacks reports whether evaluating p would call a function that is charged.
func (e *Evaluator) lacks(p *Point) bool {
	if p.has&Constraints == 0 {
		return true
	}
	return p.has&Objective == 0 && !e.forbidden(p)
}

func (e *Evaluator) forbidden(p *Point) bool {
	for i, limits := range e.Limits {
		if limits.Kept && limits.Excess(p.C[i]) != 0 {
			return true
		}
	}
	return false
}

// commit appends the batch in the order of asking, so the order of the answers leaves no trace.
func (e *Evaluator) commit() {
	for _, p := range e.batch {
		if p.has&Objective != 0 || p.has&Constraints != 0 && len(e.Limits) > 0 {
			e.record(p)
		}
	}
	e.batch = nil
}

func (e *Evaluator) record(p *Point) {
	if p.Index < 0 {
		p.Index = len(e.Whole.history)
		e.Whole.history = append(e.Whole.history, p)
	}
	e.Whole.rank(p)
}
