package eval

import (
	"cmp"
	"errors"
	"slices"

	"fdfs/core/internal/eval/journal"
)

// A run is a pure function of its input and the answers, so resuming is answering its requests
// from the journal. A run that asks for something else (other options, a later release) takes the
// rest of the recorded pass as known points and writes a new pass. The passes let that run, in
// turn, be replayed exactly.

// book is the open journal. Its zero value is no journal.
type book struct {
	file      *journal.Journal
	passes    []*pass // not yet replayed, oldest first
	number    int     // of the pass being written
	unwritten []journal.Entry
}

// pass holds the unused records of one pass, merged by point.
type pass struct {
	number  int
	order   []key
	records map[key]*stored
}

// stored joins the journal's entries at one point.
type stored struct {
	x      []float64
	parts  Parts
	values Values
}

// OpenJournal reads the journal at path, or creates it, and appends to it from now on.
func (e *Evaluator) OpenJournal(path string) error {
	var limits []journal.Limit
	for _, l := range e.Limits {
		limits = append(limits, journal.Limit{Lower: l.Lower, Upper: l.Upper})
	}
	file, entries, err := journal.Open(path, journal.Header{Variables: e.Variables(), Constraints: len(e.Limits), Residuals: e.Residuals, Limits: limits})
	if err != nil {
		return err
	}
	b := &e.book
	b.file = file
	for _, entry := range entries {
		if len(b.passes) == 0 || entry.Pass != b.number {
			b.number = entry.Pass
			b.passes = append(b.passes, &pass{number: entry.Pass, records: map[key]*stored{}})
		}
		b.passes[len(b.passes)-1].add(entry)
	}
	for _, pass := range b.passes {
		dropped := pass.dropLost()
		if dropped {
			b.number = max(b.number, pass.number+1)
		}
	}
	return nil
}

// Flush writes the records that an earlier error held back, or that the file has lost.
func (e *Evaluator) Flush() error { return e.book.flush() }

// CloseJournal releases the file.
func (e *Evaluator) CloseJournal() error {
	b := &e.book
	if b.file == nil {
		return nil
	}
	var err error
	if len(b.unwritten) > 0 { // a file that was deleted after its last use stays deleted
		err = b.flush()
	}
	err = errors.Join(err, b.file.Close())
	b.file, b.unwritten = nil, nil
	return err
}

func (p *pass) add(entry journal.Entry) {
	k := keyOf(entry.X)
	r := p.records[k]
	if r == nil {
		r = &stored{x: entry.X}
		p.records[k], p.order = r, append(p.order, k)
	}
	if entry.HasF {
		r.parts, r.values.F, r.values.Residuals = r.parts|Objective, entry.F, entry.Residuals
	}
	if entry.C != nil {
		r.parts, r.values.C = r.parts|Constraints, entry.C
	}
	if entry.Jacobian != nil {
		r.parts, r.values.Jacobian = r.parts|Jacobian, entry.Jacobian
	}
}

// LostStreak is the number of failed points in a row from which the simulator, and not the points,
// is taken to be at fault.
const LostStreak = 12

// dropLost forgets the failed values of a pass that ends in such a streak, so that they are asked
// for again, and reports whether there was one.
func (p *pass) dropLost() bool {
	var streak []key
	for _, k := range slices.Backward(p.order) {
		r := p.records[k]
		if r.failed() != 0 {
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
		r.parts &^= r.failed() | Jacobian
		if r.parts == 0 || len(r.values.C) == 0 {
			delete(p.records, k)
		}
	}
	return true
}

func (r *stored) failed() (parts Parts) {
	if r.parts&Objective != 0 && Failed(r.values.F) {
		parts |= Objective
	}
	if slices.ContainsFunc(r.values.C, Failed) {
		parts |= Constraints
	}
	return parts
}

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

// absorbPass ends the replay of the oldest pass, and takes what is left of it as known points.
func (e *Evaluator) absorbPass() {
	b := &e.book
	pass := b.passes[0]
	b.passes = b.passes[1:]
	for _, k := range pass.order {
		if r := pass.records[k]; r != nil {
			e.know(r.x, r.parts, r.values)
			b.number = max(b.number, pass.number+1)
		}
	}
}

func (b *book) write(r *Record, parts Parts) error {
	if b.file == nil {
		return nil
	}
	entry := journal.Entry{Pass: b.number, X: r.X, HasF: parts&Objective != 0}
	if entry.HasF {
		entry.F, entry.Residuals = r.raw.F, r.raw.Residuals
	}
	if parts&Constraints != 0 {
		entry.C = r.raw.C
	}
	if parts&Jacobian != 0 {
		entry.Jacobian = r.raw.Jacobian
	}
	b.unwritten = append(b.unwritten, entry)
	return b.flush()
}

func (b *book) flush() error {
	if b.file == nil {
		return nil
	}
	moved := b.file.Restore()
	if len(b.unwritten) > 0 {
		if err := b.file.Append(b.unwritten...); err != nil {
			return cmp.Or(moved, err)
		}
		b.unwritten = nil
	}
	return moved
}
