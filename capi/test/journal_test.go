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

func TestNames(t *testing.T) {
	s, path := newSolver(t, 1, 2), cString(filepath.Join(t.TempDir(), "run.csv"))
	name := func(kind string, names ...string) int32 {
		var texts []*byte
		for _, name := range names {
			texts = append(texts, &cString(name)[0])
		}
		return setNames(s.handle, cString(kind), int32(len(texts)), texts)
	}
	variables := cString("variables")
	s.refused(name("outputs", "a"), errorInvalid, `no kind of names "outputs"`)
	s.refused(name("variables", "a", "a"), errorInvalid, `two variables have the name "a"`)
	s.refused(name("objective", "a", "b"), errorInvalid, "2 names for one objective")
	s.refused(name("constraints", "a"), errorInvalid, "1 names for 0 nonlinear constraints")
	s.refused(setNames(s.handle, nil, 0, nil), errorInvalid, "kind is a null pointer")
	s.refused(setNames(s.handle, variables, 2, nil), errorInvalid, "names is a null pointer")
	s.refused(setNames(s.handle, variables, 2, make([]*byte, 2)), errorInvalid, "name 0 is a null pointer")
	s.refused(setNames(s.handle, variables, -1, nil), errorInvalid, "count is -1")
	s.refused(setNames(s.handle, variables, math.MaxInt32, make([]*byte, 2)), errorTooLarge, "names; the limit")

	s.check(setNonlinear(s.handle, 1, nil, vector{4}, nil))
	s.check(setResiduals(s.handle, 1))
	s.check(name("constraints", "taken back"))
	want := map[string][]string{"variables": {"Ø, in mm", "=b"}, "objective": {"misfit"}, "constraints": nil, "residuals": {"at 1 s"}}
	for kind, names := range want {
		s.check(name(kind, names...))
	}
	s.check(setOptionText(s.handle, "journal", path))
	s.check(start(s.handle, 0, 0))
	var text *byte
	for kind, names := range want {
		var got []string
		for s.check(journalName(path, cString(kind), int32(len(got)), &text)) == 1 {
			got = append(got, goString(text))
		}
		same(t, kind, got, names)
	}
	s.refused(journalName(nil, variables, 0, &text), errorInvalid, "path is a null pointer")
	s.refused(journalName(path, variables, -1, &text), errorInvalid, "index is -1")
	s.refused(journalName(path, variables, 0, nil), errorInvalid, "text is a null pointer")
	s.refused(journalName(path, cString("rows"), 0, &text), errorInvalid, `no kind of names "rows"`)
}
