package core_test

import (
	"fmt"
	"math"
	"path/filepath"
	"reflect"
	"strings"
	"testing"

	"fdfs/core"
)

// resumeWithEach makes runs of one call on one journal. No point may be evaluated twice, the calls
// of all runs must fit the budget and be the count reported, and a run that is repeated must replay.
func resumeWithEach(t *testing.T, box blackBox, runs ...core.Options) (last core.Result) {
	t.Helper()
	path := filepath.Join(t.TempDir(), "journal.csv")
	seen := map[string]bool{}
	f := func(x vec) float64 {
		if seen[bitsOf(x...)] {
			t.Fatalf("%v was evaluated twice", x)
		}
		seen[bitsOf(x...)] = true
		return box.f(x)
	}
	for i, options := range runs {
		before, repeated := len(seen), i > 0 && reflect.DeepEqual(options, runs[i-1])
		options.Journal = path
		result, err := core.Minimize(box.problem(), core.Functions{Objective: f}, options)
		journalMust(t, err)
		if len(seen) > max(options.MaxEvaluations, before) || len(seen) != result.Evaluations {
			t.Errorf("with a budget of %d, the runs made %d calls and reported %d", options.MaxEvaluations, len(seen), result.Evaluations)
		}
		if repeated && (len(seen) > before || fmt.Sprint(untimed(result)) != fmt.Sprint(untimed(last))) {
			t.Errorf("the same run again made %d evaluations, and went from\n%+v to\n%+v", len(seen)-before, last, result)
		}
		last = result
	}
	return last
}

func TestJournalKeepsOneBudgetForAPlanThatChanges(t *testing.T) {
	box := wellsInBox()
	box.f = withNoise(box.f, 0.05, 1)
	resumeWithMore(t, box, core.Options{GlobalSearch: true, Stochastic: true}, 400, 420, 420, 440, 440, 300, 300)
}

func TestJournalKeepsOneBudgetWhateverTheLimitsWere(t *testing.T) {
	var runs []core.Options
	for _, options := range []core.Options{
		{MaxEvaluations: 100, BatchSize: 4},
		{MaxEvaluations: 103, BatchSize: 8},
		{MaxEvaluations: 103},
		{MaxEvaluations: 200, BatchSize: 3, MaxIterations: 5},
		{MaxEvaluations: 200, BatchSize: 2, MaxSeconds: 1e6},
	} {
		options.GlobalSearch = true
		runs = append(runs, options, options)
	}
	resumeWithEach(t, wellsInBox(), runs...)
}

// Each way of splitting a point over records must be charged once, and survive a crash after the paths part.
func TestJournalKeepsOneBudgetUnderAnotherBatchSize(t *testing.T) {
	forEachJournalCase(t, func(t *testing.T, c journalCase) {
		c = c.inNewFile(t)
		c.options.MaxEvaluations = 10
		first := c.run(t)
		c.options.MaxEvaluations, c.options.BatchSize = 13, 6
		whole := c.inCopy(t).run(t)
		expectBuildsOn(t, whole, first)
		points := map[string]bool{}
		for _, part := range append(first.told, whole.told...) {
			_, x, _ := strings.Cut(part, " ")
			points[x] = true
		}
		if len(points) > 13 || len(points) != whole.Evaluations || len(whole.told) == 0 {
			t.Errorf("%d points were paid for, and %d reported; the second run evaluated %q", len(points), whole.Evaluations, whole.told)
		}
		expectResumes(t, c, whole)
	})
}

func TestJournalOfAnotherCallIsFree(t *testing.T) {
	for name, change := range map[string]func(*journalCase){
		"start":   func(c *journalCase) { c.problem.X0 = []float64{0, 0, 0} },
		"bounds":  func(c *journalCase) { c.problem.Upper = []float64{-1.5, 5, 5} },
		"options": func(c *journalCase) { c.options.InitialRadius = 0.3 },
	} {
		c := journalCases()["plain"].inNewFile(t)
		c.options.MaxEvaluations = 15
		c.run(t)
		change(&c)
		// Both calls may begin with the same point, which then counts.
		if run := c.run(t); len(run.told) == 0 || run.Evaluations > len(run.told)/2+1 {
			t.Errorf("with other %s, it counts %d evaluations and told %d parts", name, run.Evaluations, len(run.told))
		}
	}
}

func TestAConstraintThatIsMetByInfinityIsNoLostSimulator(t *testing.T) {
	problem := core.Problem{X0: vec{-1.2, 1}, Nonlinear: []core.Limits{{Lower: 0, Upper: math.Inf(1)}}}
	options, calls := core.Options{MaxEvaluations: 30, Journal: filepath.Join(t.TempDir(), "journal.csv")}, 0
	for range 2 {
		_, err := core.Minimize(problem, core.Functions{Simulation: func(x, c vec) float64 {
			calls, c[0] = calls+1, math.Inf(1)
			return bananaValley(x)
		}}, options)
		journalMust(t, err)
	}
	if calls != 30 {
		t.Errorf("a run of 30 evaluations and its replay made %d calls", calls)
	}
}
