//go:build linux

package main_test

import (
	"encoding/csv"
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

// exported gives each row of fdfs export by the names of its columns.
func (u *user) exported(arguments ...string) (rows []map[string]string) {
	u.Helper()
	lines := must(csv.NewReader(strings.NewReader(first(u.run(0, append([]string{"export", "-o", "-"}, arguments...)...)))).ReadAll())
	for _, cells := range lines[1:] {
		row := map[string]string{}
		for i, cell := range cells {
			row[lines[0][i]] = cell
		}
		rows = append(rows, row)
	}
	return rows
}

// expectTrueValues checks each output that a row has against the simulator's formulas.
func (u *user) expectTrueValues(rows []map[string]string) {
	u.Helper()
	for _, row := range rows {
		x, y := must(strconv.ParseFloat(row["x"], 64)), must(strconv.ParseFloat(row["y"], 64))
		f := (x-1)*(x-1) + (y-2)*(y-2)
		for name, want := range map[string]float64{"f": f, "gain": 10 - f, "c": x + y - 2, "product": x * y, "level[4]": x + 3*y} {
			if row[name] != "" && row["status"] != "failed" {
				u.near([]float64{must(strconv.ParseFloat(row[name], 64))}, 1e-12*(1+f), want)
			}
		}
	}
}

// expectAllPaidOnce checks the count against the simulator's own.
func (u *user) expectAllPaidOnce(r result) {
	u.Helper()
	calls := u.lines("calls")
	if distinct := slices.Compact(slices.Sorted(slices.Values(calls))); len(distinct) != len(calls) || r.Total != len(calls) {
		u.Errorf("%d calls at %d points, and the result is %+v", len(calls), len(distinct), r)
	}
}

func (u *user) deleteLines(name string, doomed func(line string) bool) {
	u.Helper()
	kept := slices.DeleteFunc(u.lines(name), doomed)
	if len(kept) == len(u.lines(name)) {
		u.Fatalf("no such line is in\n%s", u.read(name))
	}
	u.write(name, strings.Join(kept, "\n")+"\n")
}

func (u *user) deleteLastLine(name string) {
	last := u.lines(name)[len(u.lines(name))-1]
	u.deleteLines(name, func(line string) bool { return line == last })
}

const (
	usualVariables = "x = { start = 3, lower = -5, upper = 5, unit = \"mm\" }\ny = { start = -1 }"
	usualOutputs   = "f = { goal = \"minimize\" }\nc = { upper = 0 }\nproduct = {}"
)

func TestANewQuestionKeepsEveryEvaluation(t *testing.T) {
	for name, c := range map[string]struct {
		outputs string
		want    []float64 // x, y and the objective
	}{
		"the other sign":        {"f = { goal = 'maximize' }\nc = {}\n[linear]\nbox = { sum = { y = 1 }, lower = -1, upper = 2 }\nright = { sum = { x = 1 }, lower = 0 }", []float64{5, -1, 25}},
		"swapped roles":         {"f = { upper = 2 }\nc = { goal = 'minimize' }", []float64{0, 1, -1}},
		"a limit on a third":    {"f = { goal = 'minimize' }\nproduct = { upper = 0 }\nc = { upper = 0 }", []float64{0, 2, 1}},
		"no limit":              {"f = { goal = 'minimize' }", []float64{1, 2, 0}},
		"names that swap":       {"c = { goal = 'minimize', key = 'f' }\nf = { upper = -1, key = 'c' }", []float64{0, 1, 2}},
		"a derived objective":   {"f = {}\nc = {}\ncost = { goal = 'minimize', expression = 'f + 2 * c' }", []float64{0, 1, 0}},
		"a fit to those values": {"c = { goal = 'fit', data = 1 }\ngap = { goal = 'fit', expression = 'y - x', data = 1 }", []float64{1, 2, 0}},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.setUp("", "")
			before := u.solve(0)
			u.edit("problem.toml", usualOutputs, c.outputs)
			r := u.solve(0, "--maxfev", "150")
			u.near(append(r.X, *r.Fun), 1e-3, c.want...)
			u.expect(r.stderr, "asks a new question", fmt.Sprintf("resuming from %d evaluations", before.Nfev), "at most 150 new evaluations")
			u.expectAllPaidOnce(r)
			if r.Nfev != r.Total-before.Nfev || strings.Contains(r.stderr, "cannot serve") {
				t.Errorf("%+v after %+v", r, before)
			}
			stdout, _ := u.run(0, "run", "--maxfev", "150")
			u.expect(stdout, fmt.Sprintf("%d evaluations for this question; %d paid in all", r.Nfev, r.Total))
			u.expectAllPaidOnce(r)
		})
	}
}

func TestAnotherOrderIsTheSameQuestion(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	before := u.solve(1, "--maxfev", "6")
	u.edit("problem.toml", usualVariables, "y = { start = -1 }\nx = { start = 3, lower = -5, upper = 5 }")
	u.edit("problem.toml", usualOutputs, "product = {}\nc = { upper = 0 }\nf = { goal = 'minimize' }")
	r := u.solve(1, "--maxfev", "6")
	u.near(append(r.X, *r.Fun, float64(r.Nfev)), 0, before.X[1], before.X[0], *before.Fun, 6)
	u.expect(r.stderr+r.StatusName, "at most 0 new evaluations", "out_of_evaluations")
	r = u.solve(0)
	u.near(r.X, 1e-4, 1.5, 0.5)
	u.expectAllPaidOnce(r)
	u.expectTrueValues(u.exported())
}

func TestTheBudgetIsTheTotalOfAQuestion(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.edit("problem.toml", "start = -1", "start = -1, lower = -5, upper = 5")
	spend := func(wantAsked, wantTotal int, flags ...string) {
		u.Helper()
		r := u.solve(anyEnding, append(flags, "--global-search")...)
		u.expectAllPaidOnce(r)
		u.near([]float64{float64(r.Nfev), float64(r.Total)}, 0, float64(wantAsked), float64(wantTotal))
	}
	spend(4, 4, "--maxfev", "4")
	spend(4, 4, "--maxfev", "4", "--workers", "3")
	spend(7, 7, "--maxfev", "7", "--workers", "2", "--seed", "5", "--initial-radius", "0.3")
	spend(7, 7, "--maxfev", "2")
	u.edit("problem.toml", "upper = 0", "upper = 0.5")
	spend(3, 10, "--maxfev", "3")
	u.edit("problem.toml", "upper = 0.5", "upper = 0")
	spend(9, 12, "--maxfev", "9", "--workers", "4")
}

func TestASecondQuestionResumesOnItsOwnPath(t *testing.T) {
	top := newUser(t)
	var journals []string
	for _, interrupted := range []bool{false, true} {
		u := top.in(fmt.Sprint(interrupted))
		u.setUp(hanging+" -after 5", "")
		u.solve(1, "--maxfev", "3")
		u.edit("problem.toml", "upper = 0", "upper = -1")
		if interrupted {
			u.write("stuck", "")
			r := u.start("run")
			u.awaitHanging(1)
			must(0, r.Process.Signal(syscall.SIGTERM))
			r.finish(1)
			must(0, os.Remove(u.path("stuck")))
			u.deleteLastLine("calls")
			// A crash between the two writes leaves the last value in the record alone.
			u.deleteLastLine("problem.fdfs/journal.csv")
		}
		u.expectAllPaidOnce(u.solve(0))
		journals = append(journals, u.read("problem.fdfs/journals/1.csv")+u.read("problem.fdfs/journal.csv"))
	}
	if journals[0] != journals[1] {
		t.Errorf("the interrupted run has\n%s\nand the other\n%s", journals[1], journals[0])
	}
}

func TestEitherFileMakesUpForTheOther(t *testing.T) {
	for name, damage := range map[string]func(*user){
		"the record lacks its end": func(u *user) { u.deleteLastLine("problem.fdfs/evaluations.jsonl") },
		"the record is gone":       func(u *user) { must(0, os.Remove(u.path("problem.fdfs/evaluations.jsonl"))) },
		"the journal is an old copy": func(u *user) {
			for range 4 {
				u.deleteLastLine("problem.fdfs/journal.csv")
			}
		},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.setUp("", "")
			before := u.solve(1, "--maxfev", "6")
			damage(u)
			r := u.solve(1, "--maxfev", "6", "--initial-radius", "0.1")
			u.near(r.X, 0, before.X...)
			u.expectAllPaidOnce(r)
			u.expectTrueValues(u.exported())
		})
	}
}

func TestDeletingAFailureHasItTriedAgain(t *testing.T) {
	for _, file := range []string{"journal.csv", "evaluations.jsonl"} {
		t.Run(file, func(t *testing.T) {
			u := newUser(t)
			u.setUp("-trouble crash -above 2.9 -while {{problem_dir}}/broken", "")
			u.write("broken", "")
			u.solve(0)
			must(0, os.Remove(u.path("broken")))
			u.deleteLines("problem.fdfs/"+file, func(line string) bool { return strings.Contains(line, ",3,-1,") || strings.Contains(line, "[3,-1]") })
			u.solve(0)
			if !slices.ContainsFunc(u.exported(), func(row map[string]string) bool { return row["x"] == "3" && row["f"] == "13" }) {
				t.Errorf("the start has no value after %q", u.lines("calls"))
			}
		})
	}
}

func TestDeletingTheJournalStartsAfresh(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.solve(1, "--maxfev", "3")
	must(0, os.Remove(u.path("problem.fdfs/journal.csv")))
	r := u.solve(1, "--maxfev", "3")
	u.expect(r.stderr, "the journal has been deleted")
	if len(u.lines("calls")) != 6 || r.Total != 3 || len(u.lines("problem.fdfs/earlier-1/evaluations.jsonl")) != 3 {
		t.Errorf("%+v", r)
	}
}

func TestALostLicenceSpoilsNoLaterQuestion(t *testing.T) {
	u := newUser(t)
	u.setUp("-trouble crash -after 3 -while {{problem_dir}}/broken", "")
	u.write("broken", "")
	if r := u.solve(1, "--maxfev", "16"); r.Nfail != 13 {
		t.Fatalf("%+v", r)
	}
	must(0, os.Remove(u.path("broken")))
	lost := u.exported()[15]
	u.edit("problem.toml", usualVariables, fmt.Sprintf("x = { start = %s }\ny = { start = %s }", lost["x"], lost["y"]))
	u.solve(1, "--maxfev", "1")
	if again := u.exported()[16]; again["x"] != lost["x"] || again["y"] != lost["y"] || again["f"] == "" {
		t.Errorf("after %v came %v", lost, again)
	}
}

func TestALongerTimeoutTriesItsPointsAgain(t *testing.T) {
	u := newUser(t)
	u.setUp("-trouble sleep -above 2.9 -while {{problem_dir}}/slow", "timeout = 1")
	u.write("slow", "")
	before := u.solve(anyEnding, "--maxfev", "6")
	must(0, os.Remove(u.path("slow")))
	u.edit("problem.toml", "timeout = 1", "timeout = 0.9")
	if same := u.solve(anyEnding, "--maxfev", "6"); before.Nfail == 0 || same.Total != before.Total {
		t.Fatalf("%+v, and then %+v", before, same)
	}
	u.edit("problem.toml", "timeout = 0.9", "timeout = 60")
	r := u.solve(0)
	u.expect(r.stderr, fmt.Sprintf("trying again %d point", before.Nfail))
	u.near(r.X, 1e-4, 0.5, 1.5)
	valued := map[[2]string]int{}
	for _, row := range u.exported() {
		valued[[2]string{row["x"], row["y"]}] += min(len(row["f"]), 1)
	}
	for point, count := range valued {
		if count != 1 {
			t.Errorf("%v has %d values", point, count)
		}
	}
	if again := u.solve(0); again.Total != r.Total || r.Total != len(valued)+before.Nfail {
		t.Errorf("%+v, and then %+v", r, again)
	}
}

func TestAnOutputThatWasNeverListed(t *testing.T) {
	for keep, lacking := range map[string]string{"all": "", "failed": "5 evaluations did not read gain"} {
		t.Run(keep, func(t *testing.T) {
			u := newUser(t)
			u.setUp("", "keep = '"+keep+"'")
			u.solve(1, "--maxfev", "6")
			u.edit("problem.toml", `f = { goal = "minimize" }`, "gain = { goal = 'maximize' }")
			r := u.solve(0)
			u.near(append(r.X, *r.Fun), 1e-4, 0.5, 1.5, 9.5)
			u.expect(r.stderr, lacking)
			u.expectTrueValues(u.exported())
			if lacking == "" {
				u.expectAllPaidOnce(r)
			} else {
				u.expect(first(u.run(0, "report", "-o", "-")), "lacks an output")
			}
			if again := u.solve(0); r.Nfail != 0 || again.Total != r.Total {
				t.Errorf("%+v, and then %+v", r, again)
			}
		})
	}
}

func TestTrustMatchesVariablesByName(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.solve(1, "--maxfev", "6")
	u.edit("problem.toml", usualVariables, "y = { start = -1 }\nwidth = { start = 3, lower = -5, upper = 5 }")
	u.edit("deck.in", "{{x}}", "{{width}}")
	_, stderr := u.run(2, "run")
	u.expect(stderr, "the list of variables", "--trust-journal")
	r := u.solve(0, "--trust-journal")
	u.near(r.X, 1e-4, 1.5, 0.5)
	u.expectAllPaidOnce(r)
	if row := u.exported()[0]; row["width"] != "3" || r.Total != r.Nfev {
		t.Errorf("%v and %+v", row, r)
	}
}

func TestANewerFolderIsLeftAlone(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.solve(1, "--maxfev", "2")
	u.edit("problem.fdfs/evaluations.jsonl", `"format":2`, `"format":3`)
	_, stderr := u.run(2, "run")
	u.expect(stderr, "evaluations.jsonl has format 3", "upgrade fdfs")
}

// NFS refuses an exclusive lock on a file that is open only for reading.
func TestTheLockIsOpenForWriting(t *testing.T) {
	u := newUser(t)
	u.setUp("-trouble sleep -pids {{problem_dir}}/pids", "")
	r := u.start("run")
	defer r.finish(1)
	defer r.Process.Signal(os.Interrupt)
	u.await("a call", func() bool { return len(u.lines("pids")) > 0 })
	for _, descriptor := range must(filepath.Glob(fmt.Sprintf("/proc/%d/fd/*", r.Process.Pid))) {
		if target, _ := os.Readlink(descriptor); strings.HasSuffix(target, "problem.fdfs/lock") && must(os.Lstat(descriptor)).Mode()&0o200 != 0 {
			return
		}
	}
	t.Error("it is not")
}

func TestAFullDiskRecordsNoTruncatedValue(t *testing.T) {
	u := newUser(t)
	// A limit on the size of files stands in for the disk. The program passes over the error, as most do.
	u.write("model", "#!/bin/sh\ntrap '' XFSZ\nprintf '%4091s123.456\\n' 'f = ' > out.txt\nexit 0\n")
	u.write("problem.toml", "command = ['./model', '{{x}}']\n[variables]\nx = { start = 1 }\n[outputs]\nf = { goal = 'minimize', file = 'out.txt' }\n")
	limited := *u
	limited.fdfs = append([]string{need(t, "prlimit"), "--fsize=4093"}, u.fdfs...)
	r := limited.solve(1)
	u.expect(r.Message, "may be cut short, so the evaluation is not recorded")
	u.near([]float64{float64(r.Total), *u.solve(1, "--maxfev", "1").Fun}, 0, 0, 123.456)
}
