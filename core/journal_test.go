package core_test

import (
	"errors"
	"math"
	"slices"
	"strings"
	"testing"

	"fdfs/core"
)

func forEachJournalCase(t *testing.T, test func(*testing.T, journalCase)) {
	for name, c := range journalCases() {
		t.Run(name, func(t *testing.T) { test(t, c) })
	}
}

// expectResumes interrupts the run every few parts, in mid-batch and between c and f too. The
// pieces must add up to the uninterrupted run.
func expectResumes(t *testing.T, c journalCase, whole journalRun) {
	t.Helper()
	var told []string
	for stride := 1 + len(whole.told)/20; ; {
		run := c.runFor(t, stride)
		if told = append(told, run.told...); run.Status != core.Stopped || len(told) > len(whole.told) {
			journalExpectSame(t, "the parts evaluated up to: "+run.Message, strings.Join(told, "\n"), strings.Join(whole.told, "\n"))
			journalExpectSame(t, "the resumed run", run.outcome, whole.outcome)
			break
		}
	}
	again := c.run(t)
	journalExpectSame(t, "the parts evaluated after the end", strings.Join(again.told, "\n"), "")
	journalExpectSame(t, "the finished run, repeated", again.outcome, whole.outcome)
}

// expectBuildsOn checks that a run pays for nothing twice and keeps the earlier best point.
func expectBuildsOn(t *testing.T, later, earlier journalRun) {
	t.Helper()
	for _, part := range later.told {
		if slices.Contains(earlier.told, part) {
			t.Fatalf("evaluated again: %s", part)
		}
	}
	const tolerance = 1e-8
	before, after := max(earlier.Violation, tolerance), max(later.Violation, tolerance)
	if !math.IsNaN(earlier.F) && !(after < before || after == before && later.F <= earlier.F) {
		t.Fatalf("the best point was lost: f %g and violation %g, after %g and %g", later.F, later.Violation, earlier.F, earlier.Violation)
	}
}

func TestJournalResumesBitForBit(t *testing.T) {
	forEachJournalCase(t, func(t *testing.T, c journalCase) { expectResumes(t, c.inNewFile(t), c.run(t)) })
}

func TestJournalCutAtEveryByteOfItsLastRecord(t *testing.T) {
	c := journalCases()["batches"].inNewFile(t)
	c.options.MaxEvaluations = 10
	whole := c.run(t)
	text := journalText(t, c.options.Journal)
	for size := strings.LastIndex(text[:len(text)-1], "\n") + 1; size < len(text)-1; size++ {
		journalWrite(t, c.options.Journal, text[:size])
		run := c.run(t)
		journalExpectSame(t, "the parts evaluated", strings.Join(run.told, "\n"), whole.told[len(whole.told)-1])
		journalExpectSame(t, "the resumed run", run.outcome, whole.outcome)
		journalExpectSame(t, "the file", journalText(t, c.options.Journal), text)
	}
}

func TestJournalWithALargerBudget(t *testing.T) {
	forEachJournalCase(t, func(t *testing.T, c journalCase) {
		short := c.inNewFile(t)
		short.options.MaxEvaluations = 10
		first := short.run(t)
		second := c.in(short.options.Journal).run(t)
		expectBuildsOn(t, second, first)
		if first.Status != core.OutOfEvaluations || len(second.told) == 0 {
			t.Fatalf("the first run ended as %v, and the second evaluated %d parts", first.Status, len(second.told))
		}
		journalExpectSame(t, "the longer run", second.outcome, c.run(t).outcome)
	})
}

func TestJournalWithASmallerBudget(t *testing.T) {
	forEachJournalCase(t, func(t *testing.T, c journalCase) {
		c = c.inNewFile(t)
		whole := c.run(t)
		short := c
		short.options.MaxEvaluations = 5
		run := short.run(t)
		expectBuildsOn(t, run, whole)
		if len(run.told) > 0 || run.Evaluations != whole.Evaluations {
			t.Errorf("it counts %d of %d evaluations, and evaluated %q", run.Evaluations, whole.Evaluations, run.told)
		}
		journalExpectSame(t, "the first run, repeated", c.run(t).outcome, whole.outcome)
	})
}

func TestJournalWithOtherOptions(t *testing.T) {
	changes := []func(*journalCase){
		func(c *journalCase) { c.options.InitialRadius = 0.3 },
		func(c *journalCase) { c.options.BatchSize, c.options.Seed = 2, 5 },
		func(c *journalCase) { c.problem.X0 = []float64{0, 0, 0} },
	}
	forEachJournalCase(t, func(t *testing.T, c journalCase) {
		c = c.inNewFile(t)
		runs := []journalRun{c.runFor(t, 25)}
		for _, change := range changes {
			change(&c)
			c.options.MaxEvaluations += 10
			whole := c.inCopy(t).run(t)
			for _, earlier := range runs {
				expectBuildsOn(t, whole, earlier)
			}
			expectResumes(t, c, whole)
			runs = append(runs, whole)
		}
	})
}

// The values are facts about the functions, so they serve under other bounds and limits too.
func TestJournalWithTighterLimits(t *testing.T) {
	c := journalCases()["plain"].inNewFile(t)
	c.run(t)
	c.problem.Upper = []float64{-1.5, 5, 5}
	c.problem.Nonlinear[0].Upper = 50
	c.options.MaxEvaluations = 200
	if run := c.run(t); run.X[0] > -1.5 || run.Violation > 1e-8 {
		t.Fatalf("the result breaks the new bounds: %+v", run.Result)
	}
}

func TestJournalErrorsReachTheCaller(t *testing.T) {
	c := journalCases()["plain"].inNewFile(t)
	expectError := func(problem core.Problem, cause string) {
		t.Helper()
		if _, err := core.NewSolver(problem, c.options); !errors.Is(err, core.ErrJournal) || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
	first := c.open(t)
	expectError(c.problem, "another solver")
	journalMust(t, first.Close())
	expectError(core.Problem{X0: []float64{1, 2, 3}}, "another problem")
}

func TestJournalHeaderGivesTheLimits(t *testing.T) {
	c := journalCases()["plain"].inNewFile(t)
	c.open(t)
	if text := journalText(t, c.options.Journal); !strings.Contains(text, "\n# lower -inf -0.5\n# upper 3 inf\n") {
		t.Errorf("the header is\n%s", text)
	}
}

// The fixture must open for good. Its points are on no path of the engine, so it is read as a
// later release would read it.
func TestJournalOfFormat1(t *testing.T) {
	limits := []core.Limits{{Lower: math.Inf(-1), Upper: 1}, {Lower: 0, Upper: math.Inf(1)}}
	c := journalCase{problem: core.Problem{X0: []float64{9, 9}, Nonlinear: limits}}.inNewFile(t)
	solver := c.extend(t, journalText(t, "testdata/journal-format-1.csv"), core.Values{F: 5, C: []float64{162, 0}})

	journalExpectSame(t, "the history", journalHistory(solver), `[0.1 0.2] -0.30000000000000004 [0.05000000000000001 0.1]
[0.6 0.7] -1.2999999999999998 [0.8499999999999999 0.09999999999999998]
[0.25 0.5] NaN [0.3125 0.25]
[1e+21 -5e-324] NaN [NaN NaN]
[2 3] NaN [13 1]
[0.5 0.75] -1.25 [0.8125 0.25]
[9 9] 5 [162 0]
`)
	if best := solver.Result(); !slices.Equal(best.X, []float64{0.6, 0.7}) {
		t.Errorf("the best point is %v", best.X)
	}
	c.open(t) // the extended file opens too
}
