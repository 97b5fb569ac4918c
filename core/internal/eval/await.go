package eval

import "slices"

// Speculation is what a solve would do with more workers than it needs. Either part may be nil.
type Speculation struct {
	// Offer gives up to so many further points, which join the scope when they come back.
	Offer func(count int) [][]float64
	// Wake sees each point that comes back to the scope in an asynchronous run, and may end the wait at once.
	Wake func(*Point) bool
}

// wait is one call of [Scope.Await] or [Scope.Until].
type wait struct {
	Speculation
	scope  *Scope
	needed []*Record
	// until, if there is one, ends the wait in place of the needed points.
	until func() bool
	woken bool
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
	}
	s.Adopt(points...)
	return points
}

// Until gives the workers to the side jobs until a condition holds, which one of those must bring about.
func (s *Scope) Until(condition func() bool) { s.run.await(&wait{scope: s, until: condition}) }

func (e *Evaluator) await(w *wait) {
	for _, r := range w.needed {
		r.held++
	}
	outer := w.scope.listener
	if w.Wake != nil && e.Asynchronous {
		w.scope.listener = w
	}
	defer func() {
		for _, r := range w.needed {
			r.held--
		}
		w.scope.listener = outer
	}()
	e.Check()
	for _, r := range w.needed {
		if r.Index < 0 && r.owner == nil && !e.lacks(r) && e.Region.Keeps(r.X) {
			e.enter(r) // its cheap constraints forbid a call of f
		}
	}
	switch {
	case e.sides.running != nil:
		e.sides.running.await(w, e.over)
	case e.Asynchronous:
		e.serveFlight(w)
	default:
		e.serveBatches(w)
	}
}

// over reports whether a wait has what it waits for.
func (e *Evaluator) over(w *wait) bool {
	if w.until != nil {
		return w.until()
	}
	return w.woken || !slices.ContainsFunc(w.needed, func(r *Record) bool { return e.lacks(r) && !e.overdue(r, w.scope) })
}

// overdue reports whether a scope should take a point for failed until it comes back, so that one evaluation
// that hangs does not hold up its solve.
func (e *Evaluator) overdue(r *Record, scope *Scope) bool {
	return r.owner != nil && scope.best != nil && e.flight.rounds-r.launched > overdueRounds
}

// lacks reports whether a record is to be asked for, or is in flight.
func (e *Evaluator) lacks(r *Record) bool {
	return (r.has&Constraints == 0 || r.has&Objective == 0 && !e.forbidden(r)) && e.Region.Keeps(r.X)
}

// gathering collects the points that go out next.
type gathering struct {
	run     *Evaluator
	records []*Record
	// free counts the places that are left, and budget the evaluations.
	free, budget int
}

// gather chooses points for the free workers: those that a wait needs, those that it offers, those of the side
// jobs, and then any that its scope fills up with.
func (e *Evaluator) gather(w *wait) []*Record {
	busy, budget := len(e.flight.open), e.Whole.Remaining()
	g := &gathering{run: e, free: e.BatchSize - busy, budget: budget}
	for _, r := range w.needed {
		g.claim(w.scope, r)
	}
	g.takeOffer(w)
	if w.until == nil && !e.sides.wanted() {
		g.free = min(g.free, leastWidth-busy-len(g.records))
		if !e.Asynchronous {
			g.free = 0
		}
	}
	before := len(g.records)
	defer func() { e.sides.spent += len(g.records) - before }()
	e.sides.feed(g)
	if fill := w.scope.filler(); fill != nil && g.idle() > 0 {
		g.speculate(e.Whole, fill(g.idle()))
	}
	return g.records
}

// With a second point in flight, time passes by which the first can become overdue.
const leastWidth = 2

func (g *gathering) idle() int { return max(min(g.free, g.budget), 0) }

// serveAside takes what a side job needs for speculation.
func (g *gathering) serveAside(w *wait) {
	if g.run.over(w) {
		return
	}
	for _, r := range w.needed {
		if g.idle() > 0 {
			g.claim(w.scope, r)
		}
	}
	g.takeOffer(w)
}

func (g *gathering) takeOffer(w *wait) {
	if w.Offer != nil && g.idle() > 0 {
		before := len(g.records)
		g.speculate(w.scope, w.Offer(g.idle()))
		w.scope.offered += len(g.records) - before
	}
}

func (g *gathering) speculate(owner *Scope, xs [][]float64) {
	for _, r := range g.run.records(xs) {
		if g.idle() > 0 {
			g.claim(owner, r)
		}
	}
}

func (g *gathering) claim(owner *Scope, r *Record) {
	cost := 0
	if g.run.costs(r) {
		cost = 1
	}
	if r.owner != nil || g.free == 0 || g.budget < cost || !g.run.lacks(r) {
		return
	}
	r.owner, g.records = owner, append(g.records, r)
	g.run.claimed = append(g.run.claimed, r)
	g.free, g.budget = g.free-1, g.budget-cost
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
	if w := owner.listener; w != nil && !w.woken {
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

func (s *Scope) filler() func(count int) [][]float64 {
	for ; s != nil; s = s.parent {
		if s.Fill != nil {
			return s.Fill
		}
	}
	return nil
}
