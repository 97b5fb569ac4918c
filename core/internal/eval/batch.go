package eval

import "slices"

// serveBatches evaluates one batch after another until a wait is over.
func (e *Evaluator) serveBatches(w *wait) {
	for !e.over(w) {
		e.batch = e.gather(w)
		if len(e.batch) == 0 {
			e.Check()
			panic(OutOfEvaluations)
		}
		batch, want := e.batch, Objective|Constraints
		if e.Cheap || e.keepsConstraints() {
			e.fetch(batch, Constraints)
			batch, want = slices.DeleteFunc(slices.Clone(batch), e.forbidden), Objective
		}
		e.fetch(batch, want)
		e.commit()
	}
}

// commit appends the batch in the order of asking, so the order of the answers leaves no trace.
func (e *Evaluator) commit() {
	for _, r := range e.batch {
		if r.has&Objective != 0 || r.has&Constraints != 0 && len(e.Limits) > 0 {
			e.enter(r)
		}
		e.deliver(r)
	}
	e.batch = nil
}
