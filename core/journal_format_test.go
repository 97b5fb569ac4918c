package core_test

import (
	"fmt"
	"math"
	"reflect"
	"slices"
	"strings"
	"testing"

	"fdfs/core"
)

func (c journalCase) expectFormat(t *testing.T, format int) {
	t.Helper()
	if first, _, _ := strings.Cut(journalText(t, c.options.Journal), "\n"); first != fmt.Sprint("# fdfs journal format ", format) {
		t.Errorf("got %q, want format %d", first, format)
	}
}

func TestJournalHasTheOldestFormatThatServes(t *testing.T) {
	for name, format := range map[string]int{"plain": 1, "residuals": 2} {
		c := journalCases()[name].inNewFile(t)
		c.runFor(t, 9)
		c.options.BatchSize = 5
		c.runFor(t, 9)
		c.expectFormat(t, format)
		c.options.InitialRadius = 0.3
		c.runFor(t, 0)
		c.expectFormat(t, format)
		c.runFor(t, 9)
		c.expectFormat(t, 3)
	}
}

func TestJournalOfAnEarlierReleaseIsOnlyAppendedTo(t *testing.T) {
	old := journalText(t, "testdata/journal-format-1.csv")
	c := journalCase{problem: core.Problem{
		X0: []float64{9, 9}, Nonlinear: make([]core.Limits, 2), Names: core.Names{Objective: "mass"},
		Known: []core.Known{{X: []float64{8, 8}, C: []float64{1, 1}}},
	}}.inNewFile(t)
	c.extend(t, old, core.Values{C: []float64{1, 2}})
	if added, ok := strings.CutPrefix(journalText(t, c.options.Journal), old); !ok || strings.Count(added, "\n") != 1 || !strings.Contains(added, ",fc,") {
		t.Errorf("the journal is now\n%s", journalText(t, c.options.Journal))
	}
}

func TestJournalRecordsKnownPointsOnce(t *testing.T) {
	c := journalCases()["warm start"].inNewFile(t)
	c.problem.Known = append(c.problem.Known, c.problem.Known[0])
	c.options.MaxEvaluations = 8
	expect := func(known, paid int) {
		t.Helper()
		points, err := core.ReadJournal(c.options.Journal)
		journalMust(t, err)
		if got := strings.Count(journalText(t, c.options.Journal), ",fck,"); got != known || len(points) != paid {
			t.Fatalf("the journal has %d known and %d evaluated points, want %d and %d", got, len(points), known, paid)
		}
	}
	c.runFor(t, 0)
	expect(1, 0)
	c.run(t)
	c.run(t)
	expect(1, 8)

	// Of the points that are given next, the journal lacks only one.
	given := c.problem.Known[0]
	evaluated, err := core.ReadJournal(c.options.Journal)
	journalMust(t, err)
	c.problem.Known = append(evaluated, core.Known{X: []float64{1, 1, 1}, F: 1, C: []float64{3, 0}})
	c.runFor(t, 0)
	expect(2, 8)

	// A run that is not given a known point neither evaluates nor counts it.
	c.problem.X0, c.problem.Known = given.X, nil
	whole := c.inCopy(t).run(t)
	if slices.Contains(whole.told, fmt.Sprint(core.Objective, given.X)) || whole.Evaluations != len(whole.told)/2 {
		t.Errorf("it counts %d evaluations, and evaluated %q", whole.Evaluations, whole.told)
	}
	expectResumes(t, c, whole)
}

// The fixture must open for good, and here under names in another order.
func TestJournalOfFormat3(t *testing.T) {
	c := journalCase{problem: core.Problem{
		X0: []float64{9, 8}, Nonlinear: []core.Limits{{Upper: math.Inf(1)}, {Lower: math.Inf(-1), Upper: 1}},
		Names: core.Names{Variables: []string{"wall, in mm", "width"}, Constraints: []string{"gap", "σ #1"}},
	}}.inNewFile(t)
	solver := c.extend(t, journalText(t, "testdata/journal-format-3.csv"), core.Values{F: 5, C: []float64{1, 145}})
	journalExpectSame(t, "the history", journalHistory(solver), `[0.75 0.5] -1.25 [0.25 0.8125]
[0.2 0.1] -0.3 [0.1 0.05]
[0.7 0.6] -1.3 [0.1 0.85]
[0.5 0.25] NaN [0.25 0.3125]
[9 8] 5 [1 145]
`)
	header, err := core.ReadJournalHeader(c.options.Journal)
	journalMust(t, err)
	if want := (core.Names{Variables: []string{"width", "wall, in mm"}, Objective: "=mass", Constraints: []string{"σ #1", "gap"}}); !reflect.DeepEqual(header.Names, want) {
		t.Errorf("the names are %q", header.Names)
	}
	points, err := core.ReadJournal(c.options.Journal)
	journalMust(t, err)
	journalExpectSame(t, "the points, in the file's order", fmt.Sprint(points),
		"[{[0.1 0.2] -0.3 [0.05 0.1] [] []} {[0.6 0.7] -1.3 [0.85 0.1] [] []} {[0.25 0.5] NaN [0.3125 0.25] [] []} {[8 9] 5 [145 1] [] []}]")
}

func TestJournalOfSeveralObjectives(t *testing.T) {
	c := journalCase{problem: core.Problem{
		X0: []float64{9, 8}, Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 1}}, Objectives: 2, Names: core.Names{Objectives: []string{"sag", "mass"}},
	}}.inNewFile(t)
	solver := c.extend(t, journalText(t, "testdata/journal-format-3-objectives.csv"), core.Values{Objectives: []float64{5, 1}, C: []float64{0}})
	var front [][]float64
	for _, p := range solver.Result().Front {
		front = append(front, p.Objectives)
	}
	journalExpectSame(t, "the front", fmt.Sprint(front), "[[4 1.25] [5 1] [9.5 0.3]]")
	points, err := core.ReadJournal(c.options.Journal)
	journalMust(t, err)
	journalExpectSame(t, "the last points, in the file's order", fmt.Sprint(points[2:]), "[{[0.25 0.5] NaN [0.3125] [] [0.75 NaN]} {[9 8] NaN [0] [] [1 5]}]")

	c.problem.Objectives, c.problem.Names = 3, core.Names{}
	_, err = core.NewSolver(c.problem, c.options)
	expectError(t, err, core.ErrJournal, "2 objectives, where this one has")
}

func TestBadNamesAreRefused(t *testing.T) {
	for cause, names := range map[string]core.Names{
		"1 names for 2 variables":             {Variables: []string{"a"}},
		"1 names for 0 nonlinear constraints": {Constraints: []string{"a"}},
		"1 names for 0 residuals":             {Residuals: []string{"a"}},
		"variable 1 is empty":                 {Variables: []string{"a", ""}},
		`two variables have the name "a"`:     {Variables: []string{"a", "a"}},
		"not UTF-8":                           {Objective: "\xe5"},
		"null character":                      {Objective: "a\x00"},
	} {
		expectError(t, core.Problem{X0: []float64{1, 2}, Names: names}.Validate(), core.ErrInvalid, cause)
	}
	expectError(t, core.Problem{X0: []float64{1}, Names: core.Names{Objective: strings.Repeat("a", 3<<20)}}.Validate(), core.ErrTooLarge, "names")
}
