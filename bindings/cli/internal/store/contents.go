package store

import (
	"slices"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/core"
)

// Contents is all that a store holds of a study.
type Contents struct {
	// Snapshot is nil if nothing says for which problem the store was written.
	Snapshot *Snapshot
	Record   *Record
	Folders  *Folders
	// Known holds the rows of the problem's table of earlier runs, as of the last run.
	Known []Entry
	// Header has no variables if there is no journal.
	Header     core.JournalHeader
	Journalled []core.Known
}

// Read changes nothing, and works during a run. A folder of format 1 comes back in the present one.
func (s Store) Read() (c *Contents, err error) {
	// A run writes to the record before the journal, so this order finds every journalled point recorded.
	c = &Contents{}
	if c.Snapshot, err = s.snapshot(); err != nil {
		return nil, err
	}
	if c.Header, err = core.ReadJournalHeader(s.Journal); err != nil {
		return nil, err
	}
	if c.Journalled, err = core.ReadJournal(s.Journal); err != nil {
		return nil, err
	}
	if c.Record, err = readRecord(s.path(recordFile)); err != nil {
		return nil, err
	}
	known, err := readRecord(s.path(knownFile))
	if err != nil {
		return nil, err
	}
	c.Known, c.Folders = known.Entries, readFolders(s.path(evaluationsDir), c.Record.Entries)
	if c.Snapshot != nil {
		c.Folders.last = max(c.Folders.last, c.Snapshot.After)
	}
	switch {
	case c.Snapshot == nil || c.Snapshot.Basis == "" || c.Header.Variables == 0:
	case c.Snapshot.Model.Describes(c.Header):
		c.Adopt(c.Snapshot.Model, c.Snapshot.IsOfFormat1())
	default:
		c.Snapshot = nil
	}
	return c, nil
}

// Adopt takes the journal as one of the model, and adds to the record what only the journal has.
// Failed points are added only on request, since a user deletes their lines to have them tried again.
func (c *Contents) Adopt(m problem.Model, withFailures bool) {
	r, question := c.Record, m.Question()
	recorded, unconverted := map[string]bool{}, map[string]int{}
	for i, entry := range slices.Concat(r.Entries, c.Known) {
		if sample, ok := entry.Sample(m); ok {
			recorded[problem.Key(sample.X)] = true
		} else if entry.Format < format {
			unconverted[problem.Key(entry.X)] = i
		}
	}
	first, count := len(r.Entries), len(r.Entries)
	for _, point := range c.Journalled {
		key := problem.Key(point.X)
		i, isLogged := unconverted[key]
		switch {
		case recorded[key]:
		case isLogged:
			r.Entries[i], first, r.amended = converted(r.Entries[i], m, question, &point), min(first, i), true
		case withFailures || HasValue(point):
			c.Folders.last++
			r.Entries, r.amended = append(r.Entries, converted(Entry{Number: c.Folders.last, X: point.X}, m, question, &point)), true
		}
	}
	// A line before the journal's first belongs to a journal that was deleted, and perhaps to another program.
	for i := first; i < count; i++ {
		if entry := r.Entries[i]; entry.Format < format && len(entry.X) == len(m.Variables) {
			r.Entries[i] = converted(entry, m, question, nil)
		}
	}
}

// HasValue reports whether the engine can use any value of the point.
func HasValue(point core.Known) bool {
	vector := slices.Concat(point.C, point.Residuals, point.Objectives)
	return slices.ContainsFunc(vector, problem.Usable) || len(vector) == len(point.C) && problem.Usable(point.F)
}

// converted joins a line of format 1, which lacks the outputs that the engine saw, with the
// journal's record of the point, if there is one.
func converted(old Entry, m problem.Model, question string, point *core.Known) Entry {
	readings := make([]problem.Reading, len(m.Outputs))
	wasRead := len(old.Ignored) > 0 || point != nil && HasValue(*point)
	missing := slices.IndexFunc(m.Outputs, func(o problem.Output) bool { return strings.HasPrefix(old.Failure, "cannot read "+o.Name+" from ") })
	for i, o := range m.Outputs {
		readings[i].Values = old.Ignored[o.Name]
	}
	switch {
	case missing >= 0: // the journal has NaN for every output, also for those that were found
		readings[missing].Unread = strings.TrimPrefix(old.Failure, "cannot read "+m.Outputs[missing].Name+" from "+m.Outputs[missing].Origin()+": ")
	case point != nil && wasRead:
		for i, values := range m.OutputsAt(*point) {
			if values != nil {
				readings[i].Values = values
			}
		}
	case point != nil && old.Failure == "":
		old.Failure = "a value is missing or not finite"
	}
	e := EntryOf(m, question, problem.Sample{X: old.X, Readings: readings})
	e.Number, e.Ended, e.Seconds, e.Failure, e.Kept = old.Number, old.Ended, old.Seconds, old.Failure, old.Kept
	if limit, timedOut := strings.CutPrefix(old.Failure, "timed out after "); timedOut {
		duration, _ := time.ParseDuration(limit)
		e.Timeout = duration.Seconds()
	}
	return e
}
