package eval

import (
	"math"
	"slices"
)

// Request is a pending question to the user.
type Request struct {
	ID    int
	Point *Point
	Want  Parts
}

// Values are the user's answer, unchecked for failures.
type Values struct {
	F                      float64
	C, Jacobian, Residuals []float64
}

// Pending lists the requests that are not yet answered in full.
func (e *Evaluator) Pending() []*Request { return e.pending }

// Answer takes some or all of the parts that a request wants. They are kept even if the journal
// cannot be written, which is the only error.
func (e *Evaluator) Answer(request *Request, parts Parts, values Values) error {
	p := request.Point
	request.Want &^= parts
	if request.Want == 0 {
		e.pending = slices.DeleteFunc(e.pending, func(r *Request) bool { return r == request })
	}
	e.receive(p, parts, values)
	if !e.paid(parts) {
		return nil
	}
	if len(e.batch) == 0 { // an answer after the end of the run, or a Jacobian
		e.record(p)
	}
	if e.Cheap && len(e.Limits) > 0 {
		parts, values.C = parts|Constraints, p.C // the record must stand alone as a known point
	}
	return e.book.write(p, parts, values)
}

func (e *Evaluator) paid(parts Parts) bool { return !e.Cheap || parts&Objective != 0 }

// fetch obtains the wanted parts that the points lack, from the journal or else from the user.
func (e *Evaluator) fetch(points []*Point, want Parts) {
	if e.paid(want) {
		e.replay(points, want)
	}
	for i, p := range points {
		if missing := want &^ p.has; missing != 0 && !slices.Contains(points[:i], p) {
			e.lastID++
			e.pending = append(e.pending, &Request{ID: e.lastID, Point: p, Want: missing})
		}
	}
	if len(e.pending) > 0 {
		e.Wait()
	}
	if len(e.pending) > 0 {
		panic(Stopped)
	}
}

// receive stores values that this run has paid for, and counts them.
func (e *Evaluator) receive(p *Point, parts Parts, values Values) {
	parts &^= p.has
	e.store(p, parts, values)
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
	if !p.charged {
		p.charged = true
		e.Counts.Evaluations++
	}
	if !p.failed && (p.has&Objective != 0 && !p.HasF() || p.has&Constraints != 0 && !p.HasC()) {
		p.failed = true
		e.Counts.Failures++
	}
	e.Whole.rank(p)
}

func (e *Evaluator) store(p *Point, parts Parts, values Values) {
	parts &^= p.has
	p.has |= parts
	if parts&Objective != 0 {
		p.F, p.R = e.objective(values)
	}
	if parts&Constraints != 0 {
		p.Violation = e.Region.Violation(p.X)
		for i, limits := range e.Limits {
			p.C[i] = usable(values.C[i])
			p.Violation = max(p.Violation, math.Abs(limits.Excess(p.C[i])))
		}
		if math.IsNaN(p.Violation) {
			p.Violation = math.Inf(1)
		}
	}
	if parts&Jacobian != 0 {
		p.jacobian = make([]float64, len(values.Jacobian))
		for i, value := range values.Jacobian {
			p.jacobian[i] = usable(value)
		}
	}
}

// objective gives f, and a copy of the residuals if there are any and f has a value.
func (e *Evaluator) objective(values Values) (f float64, residuals []float64) {
	if e.Residuals == 0 {
		return usable(values.F), nil
	}
	f = usable(sumOfSquares(values.Residuals))
	if math.IsNaN(f) {
		return f, nil
	}
	return f, slices.Clone(values.Residuals)
}

func sumOfSquares(values []float64) (sum float64) {
	for _, value := range values {
		sum += value * value
	}
	return sum
}
