//go:build unix

package core_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"fdfs/core"
)

func journalReplace(t *testing.T, path, text string) {
	journalWrite(t, path+".new", text)
	journalMust(t, os.Rename(path+".new", path))
}

// disturbed runs the case, reads the file after the 10th part, and calls disturb after the 20th.
func (c journalCase) disturbed(t *testing.T, disturb func(early string)) {
	told, early := 0, ""
	c.runWatched(t, func(event, _ string) bool {
		if event != "told" {
			return true
		}
		told++
		switch told {
		case 10:
			early = journalText(t, c.options.Journal)
		case 20:
			disturb(early)
		}
		return true
	})
	if told <= 20 {
		t.Fatalf("the run ended after %d parts", told)
	}
}

func TestJournalOutlivesItsFile(t *testing.T) {
	whole := journalCases()["residuals"].inNewFile(t)
	whole.run(t)
	want := journalText(t, whole.options.Journal)
	for name, disturb := range map[string]func(path, early string){
		"deleted":                func(path, _ string) { journalMust(t, os.Remove(path)) },
		"its directory deleted":  func(path, _ string) { journalMust(t, os.RemoveAll(filepath.Dir(path))) },
		"renamed":                func(path, _ string) { journalMust(t, os.Rename(path, path+".old")) },
		"emptied":                func(path, _ string) { journalWrite(t, path, "") },
		"replaced by a copy":     func(path, _ string) { journalReplace(t, path, journalText(t, path)) },
		"replaced by an old one": func(path, early string) { journalReplace(t, path, early) },
		"overwritten by one":     func(path, early string) { journalWrite(t, path, early) },
	} {
		c := whole.inNewFile(t)
		c.disturbed(t, func(early string) { disturb(c.options.Journal, early) })
		journalExpectSame(t, name, journalText(t, c.options.Journal), want)
	}

	c := whole.inNewFile(t)
	edit := strings.NewReplacer("pass,", "# coarse mesh\npass,", strings.SplitAfter(want, "\n")[7], "").Replace
	c.disturbed(t, func(early string) { journalReplace(t, c.options.Journal, edit(early)) })
	journalExpectSame(t, "a comment added and a line deleted", journalText(t, c.options.Journal), edit(want))
}

func TestJournalMovesAsideForAnotherFile(t *testing.T) {
	other := journalCases()["plain"].inNewFile(t)
	other.problem.X0 = []float64{1, 1, 1}
	other.runFor(t, 4)
	for _, text := range []string{"my notes\n", journalText(t, other.options.Journal)} {
		c := journalCases()["plain"].inNewFile(t)
		solver, path := c.open(t), c.options.Journal
		var err error
		for count := range 5 {
			requests, errAsk := solver.Ask()
			journalMust(t, errAsk)
			if count == 4 {
				journalReplace(t, path, text)
			}
			err = solver.Tell(requests[0].ID, c.values(requests[0].X))
		}
		rescued, _ := filepath.Glob(path + ".rescued-*")
		if len(rescued) != 1 {
			t.Fatalf("the rescued files are %q, and the error is %v", rescued, err)
		}
		expectError(t, err, core.ErrJournal, "the journal is now "+rescued[0])
		journalMust(t, solver.Close())
		journalExpectSame(t, "the other file", journalText(t, path), text)
		if resumed := c.in(rescued[0]).runFor(t, 0); resumed.Evaluations != 5 {
			t.Errorf("the rescued journal holds %d evaluations, not 5", resumed.Evaluations)
		}
	}
}

func TestJournalDeletedAfterItsRunStaysDeleted(t *testing.T) {
	c := journalCases()["plain"].inNewFile(t)
	solver := c.open(t)
	journalMust(t, os.Remove(c.options.Journal))
	journalMust(t, solver.Close())
	if _, err := os.Stat(c.options.Journal); err == nil {
		t.Error("closing brought the file back")
	}
}

func TestJournalIgnoresALaterChdir(t *testing.T) {
	first, second := t.TempDir(), t.TempDir()
	t.Chdir(first)
	c := journalCases()["plain"].in("run.csv")
	c.disturbed(t, func(string) { t.Chdir(second) })
	if strays, _ := os.ReadDir(second); len(strays) > 0 {
		t.Errorf("the journal followed, as %v", strays)
	}
	if again := c.in(filepath.Join(first, "run.csv")).run(t); len(again.told) > 0 {
		t.Errorf("%d parts were lost", len(again.told))
	}
}
