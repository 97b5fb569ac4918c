package eval

import (
	"cmp"
	"errors"
	"slices"

	"fdfs/core/internal/eval/journal"
)

// book is the open journal. Its zero value is no journal.
type book struct {
	file      *journal.Journal
	call      string  // of this run, or empty if the file cannot note it
	passes    []*pass // not yet replayed, oldest first
	number    int     // of the pass being written
	unwritten []journal.Entry
}

// OpenJournal reads the journal at path, or creates it, and appends to it from now on: first the
// known points that it lacks. Runs that have the same call share one budget.
func (e *Evaluator) OpenJournal(path string, names journal.Names, call string) error {
	header := journal.Header{Variables: e.Variables(), Constraints: len(e.Limits), Residuals: e.Residuals, Objectives: e.Objectives, Names: names, Call: call}
	for _, l := range e.Limits {
		header.Limits = append(header.Limits, journal.Limit{Lower: l.Lower, Upper: l.Upper})
	}
	file, entries, err := journal.Open(path, header)
	if err != nil {
		return err
	}
	b := &e.book
	b.file = file
	b.passes, b.number = passesOf(entries, e.Limits)
	if !file.TakesNotes() {
		return nil
	}
	b.call = call
	if err := b.writeKnown(e.Whole.History(), entries); err != nil {
		return errors.Join(err, e.CloseJournal())
	}
	return nil
}

// knownPerWrite spares a sync for each point, and bounds what one crash can tear.
const knownPerWrite = 1000

func (b *book) writeKnown(points []*Point, recorded []journal.Entry) error {
	hasF := map[key]bool{}
	for _, entry := range recorded {
		if entry.HasF {
			hasF[keyOf(entry.X)] = true
		}
	}
	var entries []journal.Entry
	for _, p := range points {
		if !hasF[p.key] {
			entry := b.entry(p.Record, Objective|Constraints)
			entry.Known = true
			entries = append(entries, entry)
		}
	}
	for some := range slices.Chunk(entries, knownPerWrite) {
		if err := b.file.Append(some...); err != nil {
			return err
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

func (b *book) write(r *Record, parts Parts) error {
	if b.file == nil {
		return nil
	}
	b.unwritten = append(b.unwritten, b.entry(r, parts))
	return b.flush()
}

func (b *book) entry(r *Record, parts Parts) journal.Entry {
	entry := journal.Entry{Pass: b.number, Call: b.call, X: r.X, HasF: parts&Objective != 0}
	if entry.HasF {
		entry.F, entry.Residuals, entry.Objectives = r.raw.F, r.raw.Residuals, r.raw.Objectives
	}
	if parts&Constraints != 0 {
		entry.C = r.raw.C
	}
	if parts&Jacobian != 0 {
		entry.Jacobian = r.raw.Jacobian
	}
	return entry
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
