package eval

import "slices"

// Speculation is what a solve would do with more workers than it needs. Either part may be nil.
type Speculation struct {
	// Offer gives up to so many further points, which join the scope when they come back.
	Offer func(count int) [][]float64
	// Wake sees each point that comes back to the scope in an asynchronous run, and may end the wait at once.
	Wake func(*Point) bool
}

// wait is one call of [Scope.Await].
type wait struct {
	Speculation
	scope  *Scope
	needed []*Record
	woken  bool
}

// Await is [Scope.Evaluate] for at most a batch of points, with a speculation. A point that is still in
// flight when the wait ends has no values until it comes back.
func (s *Scope) Await(xs [][]float64, speculation Speculation) []*Point {
	e := s.run
	records := e.records(xs)
	if count := e.unpaid(records); count > 0 && s.Pause != nil {
		s.Pause(count + s.offered)
		s.offered = 0
		records = e.records(xs) // other solves may have made the cache forget some
	}
	e.await(&wait{Speculation: speculation, scope: s, needed: records})
	points := make([]*Point, len(records))
	for i, r := range records {
		points[i] = s.view.of(r)
		if e.overdue(r, s) {
			e.givenUp++
		}
	}
	s.Adopt(points...)
	return points
}

func (e *Evaluator) await(w *wait) {
	for _, r := range w.needed {
		r.held++
	}
	e.waiting = w
	defer func() {
		for _, r := range w.needed {
			r.held--
		}
		e.waiting = nil
	}()
	e.Check()
	for _, r := range w.needed {
		if r.Index < 0 && r.owner == nil && !e.lacks(r) && e.Region.Keeps(r.X) {
			e.enter(r) // its cheap constraints forbid a call of f
		}
	}
	if e.Asynchronous {
		e.serveFlight(w)
	} else {
		e.serveBatches(w)
	}
}

// over reports whether a wait has what it waits for.
func (e *Evaluator) over(w *wait) bool {
	return w.woken || !slices.ContainsFunc(w.needed, func(r *Record) bool { return e.lacks(r) && !e.overdue(r, w.scope) })
}

// overdue reports whether a scope should take a point for failed until it comes back, so that one evaluation
// that hangs does not hold up its solve.
func (e *Evaluator) overdue(r *Record, scope *Scope) bool {
	return r.owner != nil && scope.best != nil && e.flight.rounds-r.launched > overdueRounds
}

// GivenUp counts the times that the run has taken an overdue point for failed.
func (s *Scope) GivenUp() int { return s.run.givenUp }

// lacks reports whether a record is to be asked for, or is in flight.
func (e *Evaluator) lacks(r *Record) bool {
	return e.incomplete(r) && e.Region.Keeps(r.X)
}

// deliver hands a point that is back to the scope that asked for it.
func (e *Evaluator) deliver(r *Record) {
	owner := r.owner
	if owner == nil {
		return
	}
	r.owner, e.claimed = nil, slices.DeleteFunc(e.claimed, func(other *Record) bool { return other == r })
	if r.Index < 0 {
		return
	}
	p := owner.view.of(r)
	owner.Adopt(p)
	if w := e.waiting; w != nil && w.scope == owner && w.Wake != nil && e.Asynchronous && !w.woken {
		w.woken = w.Wake(p)
	}
}

// InFlight lists the points that have gone out, or are about to, for this scope or any within it. They must not be changed.
func (s *Scope) InFlight() (xs [][]float64) {
	for _, r := range s.run.claimed {
		for owner := r.owner; owner != nil; owner = owner.parent {
			if owner == s {
				xs = append(xs, r.X)
			}
		}
	}
	return xs
}

// Awaits reports whether x is in flight, and not overdue.
func (s *Scope) Awaits(x []float64) bool {
	r := s.run.cache[keyOf(x)]
	return r != nil && r.owner != nil && !s.run.overdue(r, s)
}
