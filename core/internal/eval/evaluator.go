// Package eval stands between the algorithm and the user's functions. It alone owns the budget, the
// cache, the journal and the clock, and says what is new and what has failed. The algorithm sees it
// through a [Scope].
package eval

import (
	"slices"
	"sync/atomic"
	"time"
)

// Settings describe the functions and the limits on calling them.
type Settings struct {
	Problem
	Budget  int
	Seconds float64
	Target  float64
	// Wait returns when the evaluator is [Evaluator.Ready], or when the run is stopped or out of time.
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

	// claimed holds the records that have an owner, oldest first.
	claimed []*Record
	flight  flight
	// waiting is the wait that is being served, and filled counts the fillers so far.
	waiting *wait
	filled  int
	// givenUp counts the points that a wait has returned without values because they were overdue.
	givenUp int

	cache         map[key]*Record
	pending       []*Request
	batch         []*Record // asked for, and not yet in the history
	withJacobian  []*Record // a cheap one, oldest first
	queue         []*Record // cached while outside the history, oldest first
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
	e := &Evaluator{Settings: settings, cache: map[key]*Record{}, began: time.Now()}
	e.Whole = &Scope{
		Problem: &e.Problem, Classifier: newClassifier(&e.Problem), run: e, view: &view{&e.Problem, map[*Record]*Point{}},
	}
	e.Region.Check = e.interrupt
	return e
}

// Stop makes the next check halt.
func (e *Evaluator) Stop() { e.stop.Store(true) }

// Stopping reports whether Stop was called.
func (e *Evaluator) Stopping() bool { return e.stop.Load() }

// Expired reports whether the time is up. That can end a run, and decides nothing else: a run is a
// pure function of its answers.
func (e *Evaluator) Expired() bool {
	return e.Whole.best != nil && time.Since(e.began).Seconds() > e.Seconds
}

// WrongJacobian reports whether the constraints' values have refuted the user's Jacobian.
func (e *Evaluator) WrongJacobian() bool { return e.wrongJacobian }

// Check halts if the run must end, whatever the algorithm would do next.
func (e *Evaluator) Check() {
	switch best := e.Whole.best; {
	case e.Stopping():
		panic(Stopped)
	case best != nil && e.Feasible(best) && best.F <= e.Target:
		e.halt(TargetReached)
	case e.Expired():
		e.halt(OutOfTime)
	}
}

// interrupt is Check for long algebra, which also serves to conclude a run that has ended.
func (e *Evaluator) interrupt() {
	if !e.settled {
		e.Check()
	}
}

// fetchCheap obtains cheap constraints, which stay outside the budget and the history.
func (e *Evaluator) fetchCheap(records []*Record) {
	e.Check()
	e.fetch(slices.DeleteFunc(slices.Clone(records), func(r *Record) bool { return !e.Region.Keeps(r.X) }), Constraints)
}

// Know adds a point that was evaluated before the run.
func (e *Evaluator) Know(x []float64, values Values) {
	e.know(slices.Clone(x), Objective|Constraints, values)
}

func (e *Evaluator) know(x []float64, parts Parts, values Values) {
	r := e.placed(x)
	e.store(r, parts, values)
	e.enter(r)
}

// placed is the record at an x that this run did not choose.
func (e *Evaluator) placed(x []float64) *Record {
	if e.Region.Conditions != nil {
		x = e.Region.Hold(slices.Clone(x))
	}
	r := e.recordAt(x)
	r.outside = e.Excludes(x) || !slices.Equal(x, e.Region.Clip(slices.Clone(x)))
	return r
}

// Settle completes the history once the algorithm has ended.
func (e *Evaluator) Settle() {
	e.settled = true
	e.commit()
	e.pending = append(e.pending, e.ground()...)
	for e.book.current() != nil {
		e.absorbPass()
	}
}

// costs reports whether evaluating r would add to the count of evaluations.
func (e *Evaluator) costs(r *Record) bool {
	return !r.charged && e.incomplete(r)
}

// incomplete reports whether a record has no c, or no f although that may be asked for.
func (e *Evaluator) incomplete(r *Record) bool {
	return r.has&Constraints == 0 || r.has&Objective == 0 && !e.forbidden(r)
}

func (e *Evaluator) unpaid(records []*Record) (count int) {
	for i, r := range records {
		if e.costs(r) && !slices.Contains(records[:i], r) {
			count++
		}
	}
	return count
}

// forbidden reports whether a constraint that is kept feasible rules out a call of f.
func (e *Evaluator) forbidden(r *Record) bool {
	for i, value := range e.constraintsOf(r) {
		if limits := e.Limits[i]; limits.Kept && limits.Excess(value) != 0 {
			return true
		}
	}
	return false
}

// enter gives a record its place in the history.
func (e *Evaluator) enter(r *Record) {
	whole := e.Whole
	p := whole.view.of(r)
	if r.Index < 0 {
		r.Index, whole.history = len(whole.history), append(whole.history, p)
		whole.Classifier.observe(p)
	}
	whole.rank(p)
}
