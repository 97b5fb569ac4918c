package eval

import (
	"slices"

	"fdfs/core/internal/eval/journal"
	"fdfs/core/internal/space"
)

// pass holds the unused records that one call made in one pass, merged by point.
type pass struct {
	number  int
	call    string
	known   []journal.Entry
	order   []key
	records map[key]*stored
	// answers are its entries in the order of the file, which an asynchronous run follows.
	answers []answer
}

type answer struct {
	key   key
	parts Parts
}

// stored joins the journal's entries at one point.
type stored struct {
	x      []float64
	parts  Parts
	values Values
}

// passesOf groups a journal's entries, and gives the number under which the last pass would go on.
func passesOf(entries []journal.Entry, limits []space.Limits) (passes []*pass, number int) {
	var last *pass
	for _, entry := range entries {
		if last == nil || entry.Pass != last.number || entry.Call != last.call {
			last = &pass{number: entry.Pass, call: entry.Call, records: map[key]*stored{}}
			passes, number = append(passes, last), entry.Pass
		}
		last.add(entry)
	}
	for _, pass := range passes {
		dropped := pass.dropLost(limits)
		if dropped {
			number = max(number, pass.number+1)
		}
	}
	return passes, number
}

func (p *pass) add(entry journal.Entry) {
	if entry.Known {
		p.known = append(p.known, entry)
		return
	}
	k := keyOf(entry.X)
	r := p.records[k]
	if r == nil {
		r = &stored{x: entry.X}
		p.records[k], p.order = r, append(p.order, k)
	}
	before := r.parts
	defer func() { p.answers = append(p.answers, answer{k, r.parts &^ before}) }()
	if entry.HasF {
		r.parts, r.values.F, r.values.Residuals, r.values.Objectives = r.parts|Objective, entry.F, entry.Residuals, entry.Objectives
	}
	if entry.C != nil {
		r.parts, r.values.C = r.parts|Constraints, entry.C
	}
	if entry.Jacobian != nil {
		r.parts, r.values.Jacobian = r.parts|Jacobian, entry.Jacobian
	}
}

// nextAnswer is the oldest that is still to be replayed, with its record, or nil if there is none.
func (p *pass) nextAnswer() (answer, *stored) {
	for ; len(p.answers) > 0; p.answers = p.answers[1:] {
		next := p.answers[0]
		if r := p.records[next.key]; r != nil && r.parts&next.parts != 0 {
			return answer{next.key, r.parts & next.parts}, r
		}
	}
	return answer{}, nil
}

func (p *pass) take(a answer) {
	r := p.records[a.key]
	r.parts &^= a.parts
	if r.parts == 0 {
		delete(p.records, a.key)
	}
}

// LostStreak is the number of failed points in a row from which the simulator, and not the points,
// is taken to be at fault.
const LostStreak = 12

// dropLost forgets the failed values of a pass that ends in such a streak, so that they are asked
// for again, and reports whether there was one.
func (p *pass) dropLost(limits []space.Limits) bool {
	var streak []key
	for _, k := range slices.Backward(p.order) {
		r := p.records[k]
		if r.failed(limits) != 0 {
			streak = append(streak, k)
		} else if r.parts&Objective != 0 {
			break
		}
	}
	if len(streak) < LostStreak {
		return false
	}
	for _, k := range streak {
		r := p.records[k]
		r.parts &^= r.failed(limits) | Jacobian
		if r.parts == 0 || len(r.values.C) == 0 {
			delete(p.records, k)
		}
	}
	return true
}

func (r *stored) failed(limits []space.Limits) (parts Parts) {
	if r.parts&Objective != 0 && Failed(r.values.f()) {
		parts |= Objective
	}
	for i, value := range r.values.C {
		if Failed(value) && !meetsByInfinity(value, limits[i]) {
			parts |= Constraints
		}
	}
	return parts
}
