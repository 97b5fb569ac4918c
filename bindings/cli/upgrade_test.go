//go:build linux

package main_test

import (
	"fmt"
	"os"
	"strings"
	"testing"
)

// inherit gives the user a study that the command of that release has left, with the simulator's
// list of its calls. These files are never made anew.
func (u *user) inherit(release, study string) (calls int) {
	u.copyFrom("testdata/" + release + "/" + study)
	return len(u.lines("calls"))
}

func TestFoldersOfFormat1Resume(t *testing.T) {
	const journal = "problem.fdfs/journal.csv"
	bestLine := func(line string) bool { return strings.Contains(line, "0.9075990942660366") }
	for name, c := range map[string]struct {
		study, file string
		damage      func(*user)
		want        []float64
	}{
		"after kill -9":                 {"killed", "problem.toml", nil, []float64{0.5, 1.5}},
		"with a value unjournalled":     {"killed", "problem.toml", func(u *user) { u.deleteLines(journal, bestLine) }, []float64{0.5, 1.5}},
		"with a value unlogged":         {"killed", "problem.toml", func(u *user) { u.deleteLines(record, bestLine) }, []float64{0.5, 1.5}},
		"with no log":                   {"killed", "problem.toml", func(u *user) { must(0, os.Remove(u.path(record))) }, []float64{0.5, 1.5}},
		"with a torn log":               {"killed", "problem.toml", func(u *user) { u.write(record, u.read(record)[:len(u.read(record))-30]) }, []float64{0.5, 1.5}},
		"with failures in two passes":   {"mute", "problem.toml", nil, []float64{0, 1}},
		"of a fit with its own journal": {"fit", "problem.toml", nil, []float64{1, 2}},
		"of a file of NOMAD":            {"nomad", "param.txt", nil, []float64{0.5, 1.5}},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			paid := u.inherit("release-1.1.0", c.study)
			if c.damage != nil {
				c.damage(u)
			}
			stored := u.read(record)
			u.expect(first(u.run(0, "report", c.file, "-o", "-")), fmt.Sprintf("%d evaluations", paid), "Best design")
			if len(u.exported(c.file)) != paid || u.read(record) != stored {
				t.Errorf("reading gave %v, or changed the record", u.exported(c.file))
			}
			if r := u.solve(anyEnding, c.file, "--maxfev", fmt.Sprint(paid)); len(u.lines("calls")) != paid {
				t.Errorf("the budget began anew: %+v", r)
			}
			r := u.solve(0, c.file)
			u.near(r.X, 1e-4, c.want...)
			u.expectAllPaidOnce(r)
			if r.Nfev != r.Total || strings.Contains(r.stderr, "changed") {
				t.Errorf("%+v", r)
			}
			if c.study != "nomad" {
				u.expectTrueValues(u.exported())
			}
		})
	}
}

func TestAFolderOfFormat1TakesANewQuestion(t *testing.T) {
	u := newUser(t)
	u.inherit("release-1.1.0", "killed")
	journal := u.read("problem.fdfs/journal.csv")
	u.edit("problem.toml", "gain = { goal = \"maximize\" }\nc = { upper = 0 }\nproduct = {}", "product = { upper = 0 }\nc = { goal = 'minimize' }\ngain = { lower = 8 }")
	u.edit("problem.toml", "timeout = 1", "timeout = 60")
	r := u.solve(0)
	u.near(r.X, 1e-3, 0, 1)
	u.expect(r.stderr, "resuming from 8 evaluations", "trying again 1 point")
	u.expectTrueValues(u.exported())
	u.edit("calls", "4.5 -1\n", "") // the call that timed out
	r.Total--
	u.expectAllPaidOnce(r)
	if u.read("problem.fdfs/journals/1.csv") != journal || strings.Contains(r.stderr, "cannot serve") {
		t.Errorf("the old journal is gone, or its values: %s", r.stderr)
	}
}

func TestAFolderOfFormat1StillNoticesAnotherSimulator(t *testing.T) {
	u := newUser(t)
	u.inherit("release-1.1.0", "mute")
	record := u.read("problem.fdfs/evaluations.jsonl")
	u.edit("problem.toml", `"2.9"`, `"3.9"`)
	_, stderr := u.run(2, "run")
	u.expect(stderr, "has changed (the command)", "14 evaluations")
	if u.read("problem.fdfs/evaluations.jsonl") != record {
		t.Error("the refusal changed the record")
	}
}

func TestAFolderOfFormat2Resumes(t *testing.T) {
	u := newUser(t)
	paid := u.inherit("format-2", "two-questions")
	r := u.solve(0)
	u.near(r.X, 1e-4, 0, 1)
	u.expectAllPaidOnce(r)
	u.expectTrueValues(u.exported())
	u.expect(r.stderr, fmt.Sprintf("resuming from %d evaluations", paid), "this question has had 4")
	if strings.Contains(r.stderr, "changed") || len(u.glob("problem.fdfs/journals/*")) != 1 {
		t.Errorf("the question or its journal was not recognised: %s", r.stderr)
	}
}

func TestAFolderWithLabelsAndAFrontResumes(t *testing.T) {
	u := newUser(t)
	paid := u.inherit("format-2", "labels-and-front")
	page, _ := u.run(0, "report", "-o", "-")
	u.expect(page, "Trade-off", ">stainless<", "The last run kept 3 workers busy")
	r := u.solve(0, "--maxfev", "14")
	u.expectTheFront(r, anywhere)
	u.expectAllPaidOnce(r)
	u.expect(r.stderr, fmt.Sprintf("resuming from %d evaluations", paid), "this question has had 8", "a label that the problem no longer lists")
	if strings.Contains(r.stderr, "changed") || len(u.glob("problem.fdfs/journals/*")) != 1 {
		t.Errorf("the question or its journal was not recognised: %s", r.stderr)
	}
	for _, row := range u.exported() {
		u.expect(u.read("calls"), fmt.Sprintln(mustNumber(row["x"]), mustNumber(row["y"]), mustNumber(row["temper"]), row["steel"]))
	}
}
