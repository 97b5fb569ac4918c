package eval

import (
	"slices"
)

// Request is a pending question to the user.
type Request struct {
	ID   int
	X    []float64
	Want Parts

	record *Record
	// draft takes the answer to a request in flight, until the algorithm does.
	draft *Record
}

// Pending lists the requests that are not yet answered in full. While a journal is replayed, those in
// flight are its to answer.
func (e *Evaluator) Pending() (requests []*Request) {
	if e.book.current() == nil {
		requests = slices.DeleteFunc(slices.Clone(e.flight.open), func(r *Request) bool { return r.Want == 0 })
	}
	return append(requests, e.pending...)
}

// Ready reports whether the algorithm has the answers that it waits for.
func (e *Evaluator) Ready() bool {
	if e.flight.listening {
		return len(e.flight.told) > 0
	}
	return len(e.pending) == 0
}

// Answer takes some or all of the parts that a request wants. They are kept even if the journal
// cannot be written, which is the only error.
func (e *Evaluator) Answer(request *Request, parts Parts, values Values) error {
	if request.draft != nil {
		e.queueAnswer(request, parts, values)
		return e.journal(request.draft, parts)
	}
	r := request.record
	request.Want &^= parts
	if request.Want == 0 {
		e.pending = slices.DeleteFunc(e.pending, func(other *Request) bool { return other == request })
	}
	e.receive(r, parts, values)
	if !e.paid(parts) {
		return nil
	}
	if len(e.batch) == 0 { // an answer after the end of the run, or a Jacobian
		e.enter(r)
	}
	return e.journal(r, parts)
}

func (e *Evaluator) journal(r *Record, parts Parts) error {
	if e.Cheap {
		parts |= Constraints // the journal's record must stand alone as a known point
	}
	return e.book.write(r, parts)
}

func (e *Evaluator) paid(parts Parts) bool { return !e.Cheap || parts&Objective != 0 }

// fetch obtains the wanted parts that the records lack, from the journal or else from the user.
func (e *Evaluator) fetch(records []*Record, want Parts) {
	if e.paid(want) {
		e.replay(records, want)
		records = e.affordable(records)
	}
	for i, r := range records {
		if missing := want &^ r.has; missing != 0 && !slices.Contains(records[:i], r) {
			e.lastID++
			e.pending = append(e.pending, &Request{ID: e.lastID, X: r.X, Want: missing, record: r})
		}
	}
	if len(e.pending) > 0 {
		e.Wait()
	}
	if len(e.pending) > 0 {
		panic(e.interruption())
	}
}

// receive stores values that this run has paid for, and counts them.
func (e *Evaluator) receive(r *Record, parts Parts, values Values) {
	parts = e.store(r, parts, values)
	if parts&Objective != 0 {
		e.Counts.Objective++
	}
	if parts&Constraints != 0 {
		e.Counts.Constraints++
	}
	if parts&Jacobian != 0 {
		e.Counts.Jacobian++
	}
	if parts == 0 || !e.paid(parts) {
		return
	}
	if !r.charged {
		r.charged = true
		e.Counts.Evaluations++
	}
	p := e.Whole.view.of(r)
	if !r.failed && (r.has&Objective != 0 && !p.HasF() || r.has&Constraints != 0 && !p.HasC()) {
		r.failed = true
		e.Counts.Failures++
	}
	e.Whole.rank(p)
}

// store ignores residuals that the problem does not have.
func (e *Evaluator) store(r *Record, parts Parts, values Values) Parts {
	if e.Residuals == 0 {
		values.Residuals = nil
	}
	return r.store(parts, values)
}
