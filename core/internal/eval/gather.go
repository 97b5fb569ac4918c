package eval

// gathering collects the points that go out next.
type gathering struct {
	run     *Evaluator
	records []*Record
	// free counts the places that are left, and budget the evaluations.
	free, budget int
}

// gather chooses points for the free workers: those that a wait needs, those that it offers, and then any that
// its scope fills up with.
func (e *Evaluator) gather(w *wait) []*Record {
	g := &gathering{run: e, free: e.BatchSize - len(e.flight.open), budget: e.Whole.Remaining()}
	for _, r := range w.needed {
		g.claim(w.scope, r)
	}
	w.scope.offered += g.speculate(w.scope, w.Offer)
	e.filled += g.speculate(e.Whole, w.scope.filler())
	return g.records
}

// speculate returns the number of points that it took from a source, which may be nil.
func (g *gathering) speculate(owner *Scope, source func(count int) [][]float64) int {
	before, idle := len(g.records), min(g.free, g.budget)
	if source != nil && idle > 0 {
		for _, r := range g.run.records(source(idle)) {
			g.claim(owner, r)
		}
	}
	return len(g.records) - before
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

func (s *Scope) filler() func(count int) [][]float64 {
	for ; s != nil; s = s.parent {
		if s.Fill != nil {
			return s.Fill
		}
	}
	return nil
}

// Filled counts the run's points that went to workers which would have been idle.
func (s *Scope) Filled() int { return s.run.filled }
