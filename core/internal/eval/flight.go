package eval

import (
	"slices"

	"fdfs/core/internal/space"
)

// flight holds the requests of an asynchronous run from their launch until the algorithm takes their answers.
//
// A tell only journals and queues. The algorithm takes one answer at a time, in the order of the tells, and
// launches by what it has taken. So the run does not depend on how tells are grouped between asks, which
// the journal does not record.
type flight struct {
	open []*Request
	// told are those of them that are answered in full, oldest first.
	told []*Request
	// listening says that the algorithm waits for any one answer.
	listening bool
	// rounds is the time since the start in mean durations, as Little's law gives it from the answers alone.
	rounds float64
}

// A point is overdue after so many mean durations. Of durations that vary tenfold, one in 500 is.
const overdueRounds = 6

// unpaid counts the points in flight that the counts do not hold yet.
func (f *flight) unpaid() (count int) {
	for _, request := range f.open {
		if !request.record.charged {
			count++
		}
	}
	return count
}

// serveFlight keeps the workers busy until a wait is over.
func (e *Evaluator) serveFlight(w *wait) {
	for !e.over(w) {
		records := e.gather(w)
		refused := e.launchAll(records)
		switch {
		case refused || e.over(w):
		case len(e.flight.open) > 0:
			e.mustTakeAnswer()
			e.Check()
		default:
			panic(OutOfEvaluations)
		}
	}
}

// launchAll reports whether cheap constraints have refused a point, whose place is then still free.
func (e *Evaluator) launchAll(records []*Record) (refused bool) {
	if e.Cheap {
		e.fetch(records, Constraints)
	}
	for _, r := range records {
		if e.lacks(r) {
			e.launch(r)
			continue
		}
		e.enter(r)
		e.deliver(r)
		refused = true
	}
	return refused
}

// launch asks for f and c at a record, or for c first if that decides whether f may be asked for.
func (e *Evaluator) launch(r *Record) {
	want := (Objective | Constraints) &^ r.has
	if want&Constraints != 0 && e.keepsConstraints() {
		want = Constraints
	}
	draft := *r
	e.request(r, &draft, want)
}

func (e *Evaluator) keepsConstraints() bool {
	return slices.ContainsFunc(e.Limits, func(l space.Limits) bool { return l.Kept })
}

func (e *Evaluator) request(r, draft *Record, want Parts) {
	e.lastID++
	r.launched = e.flight.rounds
	e.flight.open = append(e.flight.open, &Request{ID: e.lastID, X: r.X, Want: want, record: r, draft: draft})
}

// queueAnswer keeps an answer aside, where the algorithm cannot see it yet.
func (e *Evaluator) queueAnswer(request *Request, parts Parts, values Values) {
	request.Want &^= parts
	e.store(request.draft, parts, values)
	if request.Want == 0 {
		e.flight.told = append(e.flight.told, request)
	}
}

// takeAnswer waits for the next answer, and enters it. It reports false if the run must end without one.
func (e *Evaluator) takeAnswer() bool {
	f := &e.flight
	onCourse := e.replayAnswer()
	if !onCourse {
		return true
	}
	if len(f.told) == 0 {
		f.listening = true
		e.Wait()
		f.listening = false
	}
	if len(f.told) == 0 {
		return false
	}
	request := f.told[0]
	f.rounds += 1 / float64(len(f.open))
	f.told, f.open = f.told[1:], slices.DeleteFunc(f.open, func(other *Request) bool { return other == request })
	if draft := request.draft; e.lacks(draft) {
		e.request(request.record, draft, Objective)
		return true
	}
	e.land(request)
	return true
}

// land enters what has been told of a request, and hands the point to whoever asked for it.
func (e *Evaluator) land(request *Request) {
	r := request.record
	if told := request.draft.has &^ r.has; told != 0 {
		e.receive(r, told, request.draft.raw)
		e.enter(r)
	}
	e.deliver(r)
}

// mustTakeAnswer halts if there is none.
func (e *Evaluator) mustTakeAnswer() {
	taken := e.takeAnswer()
	if !taken {
		panic(e.interruption())
	}
}

// interruption is why the user's side has ended a wait early.
func (e *Evaluator) interruption() Halt {
	if e.Stopping() {
		return Stopped
	}
	return OutOfTime
}

// Drain waits for the points in flight, which are paid for, unless the user will not.
func (e *Evaluator) Drain() {
	for len(e.flight.open) > 0 && !e.Stopping() {
		taken := e.takeAnswer()
		if !taken {
			return
		}
	}
}

// halt ends the run once the points in flight are back.
func (e *Evaluator) halt(reason Halt) {
	e.Drain()
	panic(reason)
}

// ground empties the flight. It enters every part that was told, and returns the requests that still want some.
func (e *Evaluator) ground() (untold []*Request) {
	f := e.flight
	e.flight = flight{rounds: f.rounds}
	for _, request := range f.told {
		e.land(request)
	}
	for _, request := range f.open {
		if request.Want != 0 {
			e.land(request)
			request.draft, untold = nil, append(untold, request)
		}
	}
	return untold
}
