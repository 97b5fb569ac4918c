package eval

import "slices"

// A run is a pure function of its input and the answers, so resuming is answering its requests
// from the journal. A run that asks for something else (other options, a later release) takes the
// rest of the recorded pass as known points and writes a new pass. The passes let that run, in
// turn, be replayed exactly.
//
// What the same call has paid for is charged as it is taken, and not at the start: a replay must see
// the budget fall as the recorded run saw it. Nothing new is asked for until every pass is taken,
// so by then the count is complete.

func (b *book) current() *pass {
	if len(b.passes) == 0 {
		return nil
	}
	return b.passes[0]
}

// replay answers what it can from the journal.
func (e *Evaluator) replay(records []*Record, want Parts) {
	lacking := func(r *Record) bool { return want&^r.has != 0 }
	for pass := e.book.current(); pass != nil; pass = e.book.current() {
		for _, r := range records {
			if found := pass.records[r.key]; lacking(r) && found != nil {
				r.X = found.x // the journal keeps this one, and one copy is enough
				e.receive(r, found.parts, found.values)
				delete(pass.records, r.key)
			}
		}
		if !slices.ContainsFunc(records, lacking) {
			return
		}
		e.absorbPass()
	}
}

// replayAnswer tells requests in flight from the journal, in its order, until one is answered in full. If the journal
// goes on with a point that is not in flight, the run has left its course, and sends out its points anew.
func (e *Evaluator) replayAnswer() (onCourse bool) {
	for pass := e.book.current(); pass != nil && len(e.flight.told) == 0; pass = e.book.current() {
		next, found := pass.nextAnswer()
		i := slices.IndexFunc(e.flight.open, func(r *Request) bool { return r.record.key == next.key && r.Want&next.parts != 0 })
		switch {
		case found == nil:
			e.absorbPass()
		case i < 0:
			e.ground()
			e.absorbPass()
			return false
		default:
			e.queueAnswer(e.flight.open[i], next.parts&e.flight.open[i].Want, found.values)
			pass.take(next)
		}
	}
	return true
}

// absorbPass ends the replay of the oldest pass, and takes what is left of it into the history.
func (e *Evaluator) absorbPass() {
	b := &e.book
	pass := b.passes[0]
	b.passes = b.passes[1:]
	for _, entry := range pass.known {
		e.know(entry.X, Objective|Constraints, Values{F: entry.F, C: entry.C, Residuals: entry.Residuals, Objectives: entry.Objectives})
	}
	own := b.call != "" && pass.call == b.call
	for _, k := range pass.order {
		left := pass.records[k]
		if left == nil {
			continue
		}
		if own {
			e.receive(e.placed(left.x), left.parts, left.values)
		}
		e.know(left.x, left.parts, left.values)
		b.number = max(b.number, pass.number+1)
	}
}

// affordable leaves out the records for which the budget has no room, as after a replay has charged it.
func (e *Evaluator) affordable(records []*Record) (kept []*Record) {
	room := e.Whole.Remaining()
	for _, r := range records {
		if e.costs(r) {
			room--
		}
		if room >= 0 || !e.costs(r) {
			kept = append(kept, r)
		}
	}
	return kept
}
