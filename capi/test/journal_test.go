package test

import (
	"math"
	"path/filepath"
	"testing"
)

func TestJournalHeader(t *testing.T) {
	s, path := newSolver(t, 1, 2, 3), cString(filepath.Join(t.TempDir(), "run.csv"))
	entry := func(name string) vector {
		values := make(vector, s.check(journalHeader(path, cString(name), 0, nil)))
		s.check(journalHeader(path, cString(name), int32(len(values)), values))
		return values
	}
	same(t, "the variables of a missing file", entry("variables"), vector{})

	s.check(setNonlinear(s.handle, 2, vector{math.Inf(-1), 0.1}, vector{4, 5}, nil))
	s.check(setOptionText(s.handle, "journal", path))
	s.check(start(s.handle, 0, 0)) // so the solver holds the lock
	for name, want := range map[string]vector{"variables": {3}, "constraints": {2}, "lower": {math.Inf(-1), 0.1}, "upper": {4, 5}} {
		same(t, name, entry(name), want)
	}
	short, upper := vector{0, 0}, cString("upper")
	same(t, "the length", journalHeader(path, upper, 1, short), 2)
	same(t, "what fits", short, vector{4, 0})

	s.refused(journalHeader(nil, upper, 0, nil), errorInvalid, "path is a null pointer")
	s.refused(journalHeader(path, nil, 0, nil), errorInvalid, "name is a null pointer")
	s.refused(journalHeader(path, upper, 1, nil), errorInvalid, "values is a null pointer")
	s.refused(journalHeader(path, upper, -1, short), errorInvalid, "capacity is -1")
	s.refused(journalHeader(path, cString("rows"), 0, nil), errorInvalid, `no entry "rows"`)
	s.refused(journalHeader(cString(newShell(t).write("table.csv", "x,y\n")), upper, 0, nil), errorJournal, "not an fdfs journal")
}
