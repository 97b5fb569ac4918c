//go:build linux

package main_test

import (
	"fmt"
	"os"
	"slices"
	"strconv"
	"strings"
	"syscall"
	"testing"
)

const hanging = "-trouble hang -pids {{problem_dir}}/pids -while {{problem_dir}}/stuck"

// survivors lists the processes of the calls that hung which still run.
func (u *user) survivors() []int {
	var alive []int
	for _, line := range u.lines("pids") {
		status, _ := os.ReadFile("/proc/" + line + "/stat")
		if strings.Contains(string(status), "(simulator) ") && !strings.Contains(string(status), ") Z ") {
			alive = append(alive, must(strconv.Atoi(line)))
		}
	}
	return alive
}

func (u *user) awaitHanging(calls int) {
	u.Helper()
	u.await("calls to hang", func() bool { return len(u.lines("pids")) >= 2*calls })
}

func TestATimeOutEndsTheWholeGroup(t *testing.T) {
	u := newUser(t)
	u.write("stuck", "")
	// The limit grows until the program has had the time to start its child.
	for seconds := 1; len(u.lines("pids")) < 2 && !t.Failed(); seconds *= 2 {
		u.setUp(hanging, fmt.Sprint("timeout = ", seconds))
		u.write("pids", "")
		u.expect(u.solve(1, "--maxfev", "1", "--fresh").stderr, fmt.Sprintf("evaluation 1 failed: timed out after %ds", seconds))
	}
	u.await("the end of the group", func() bool { return u.survivors() == nil })
}

func TestTheFirstFailureIsShownAtOnce(t *testing.T) {
	u := newUser(t)
	u.setUp(hanging, "")
	u.write("stuck", "")
	u.write("fail-once.sh", "#!/bin/sh\nmkdir \"$1/failed\" || exit 0\necho no licence >&2\nexit 1\n")
	u.edit("problem.toml", `["simulator"`, `[["./fail-once.sh", "{{problem_dir}}"], ["simulator"`)
	u.edit("problem.toml", "]\ntemplates", "]]\ntemplates")
	r, log := u.command("run"), must(os.Create(u.path("log")))
	defer log.Close()
	r.Stderr = log
	must(0, r.Start())
	u.awaitHanging(1)
	u.expect(u.read("log"), "no licence")
	must(0, r.Process.Signal(os.Interrupt))
	r.finish(1)
}

func TestAnInterruptedRunResumesToTheSameResult(t *testing.T) {
	for _, signal := range []syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGKILL} {
		t.Run(signal.String(), func(t *testing.T) {
			u := newUser(t)
			whole := u.in("whole")
			whole.setUp("", "workers = 2")
			want := whole.solve(0)

			u.setUp(hanging+" -after 7", "workers = 2")
			u.write("stuck", "")
			r := u.start("run", "--json")
			u.awaitHanging(1)
			u.await("the other worker to hang or be journalled", func() bool {
				return 2*(len(u.lines("calls"))-strings.Count(u.read("problem.fdfs/journal.csv"), ",fc,")) == len(u.lines("pids"))
			})
			_, stderr := u.run(2, "run", "--fresh")
			u.expect(stderr, "another fdfs run")
			page, _ := u.run(0, "report", "-o", "-")
			u.expect(page, "not ended", "Best design")

			must(0, r.Process.Signal(signal))
			if signal == syscall.SIGKILL {
				r.finish(-1)
				defer func() {
					for _, pid := range u.survivors() { // the simulator's own children
						_ = syscall.Kill(pid, syscall.SIGKILL)
					}
				}()
			} else {
				if stopped := u.decode(r.finish(1)); stopped.StatusName != "stopped" || stopped.Nfail != 0 {
					t.Errorf("%+v", stopped)
				}
				u.await("the end of every process", func() bool { return u.survivors() == nil })
			}
			journal := u.read("problem.fdfs/journal.csv")
			recorded := strings.Count(journal, ",fc,")
			must(0, os.Remove(u.path("stuck")))
			must(0, os.Remove(u.path("calls")))
			got := u.solve(0)
			u.expect(got.stderr, fmt.Sprintf("resuming from %d evaluations", recorded))
			if strings.Contains(journal, "nan") || !slices.Equal(got.X, want.X) || got.Nfev != want.Nfev || len(u.lines("calls")) != want.Nfev-recorded {
				t.Errorf("got %+v in %d calls, want %+v, after\n%s", got, len(u.lines("calls")), want, journal)
			}
			if folders := u.glob("problem.fdfs/evaluations/*"); len(folders) != 1 {
				t.Errorf("left %v", folders)
			}
		})
	}
}

func TestWorkersRunAtTheSameTime(t *testing.T) {
	u := newUser(t)
	u.setUp(hanging, "")
	u.write("stuck", "")
	r := u.start("run", "--workers", "3")
	u.awaitHanging(3)
	// A scheduler signals the programs too. fdfs is paused meanwhile, and learns of both at once.
	must(0, r.Process.Signal(syscall.SIGSTOP))
	for _, pid := range u.survivors() {
		_ = syscall.Kill(pid, syscall.SIGTERM)
	}
	u.await("the end of the programs, whose children ignore the signal", func() bool { return len(u.survivors()) <= 3 })
	must(0, r.Process.Signal(syscall.SIGTERM))
	must(0, r.Process.Signal(syscall.SIGCONT))
	r.finish(1)
	if journal := u.read("problem.fdfs/journal.csv"); strings.Contains(journal, "nan") || len(u.lines("calls")) != 3 {
		t.Errorf("%d calls, and the journal is\n%s", len(u.lines("calls")), journal)
	}
}

func TestAChangeIsNoticedBeforeOldValuesAreTrusted(t *testing.T) {
	for name, change := range map[string][3]string{
		"the template deck.in":               {"deck.in", "{{x}}", "{{x:.3f}}"},
		"the command":                        {"problem.toml", `"-calls"`, `"-style", "names", "-calls"`},
		"the file wrapper":                   {"wrapper", "exec", ""},
		"the file {{problem_dir}}/second.sh": {"second.sh", "exec", ""},
		"the output f":                       {"problem.toml", `"minimize"`, `"minimize", pattern = 'f = (\S+)'`},
		"the list of variables":              {"problem.toml", "y = { start = -1 }", "y = { start = -1 }\nz = { lower = 1, upper = 1 }"},
	} {
		t.Run(name, func(t *testing.T) {
			u := newUser(t)
			u.setUp("", "")
			u.write("wrapper", `exec "$@"`)
			u.write("second.sh", `exec "$@"`)
			u.edit("problem.toml", `"simulator"`, `"sh", "wrapper", "sh", "{{problem_dir}}/second.sh", "simulator"`)
			u.solve(1, "--maxfev", "4")
			journal := u.read("problem.fdfs/journal.csv")
			u.edit(change[0], change[1], change[2])
			_, stderr := u.run(2, "run")
			u.expect(stderr, "problem.toml has changed ("+name+")", "--fresh")
			if len(u.lines("calls")) != 4 || u.read("problem.fdfs/journal.csv") != journal {
				t.Fatal("the refusal evaluated, or changed the journal")
			}
			if name == "the list of variables" {
				u.run(2, "run", "--trust-journal")
			} else {
				u.solve(1, "--maxfev", "4", "--trust-journal")
				u.solve(1, "--maxfev", "4")
			}
			u.solve(1, "--maxfev", "3", "--fresh")
			kept := "problem.fdfs/earlier-1/journal.csv"
			if name == "the output f" { // which has begun another journal
				kept = "problem.fdfs/earlier-1/journals/1.csv"
			}
			if len(u.lines("calls")) != 7 || u.read(kept) != journal {
				t.Errorf("%d calls, or the journal is lost", len(u.lines("calls")))
			}
			page, _ := u.run(0, "report", "problem.fdfs/earlier-1/journal.csv", "-o", "-")
			u.expect(page, "4 evaluations", "product")
		})
	}
}

func TestNewLimitsOrAMovedFolderKeepTheValues(t *testing.T) {
	top := newUser(t)
	u := top.in("here")
	u.setUp("", "")
	u.write("problem.toml", u.read("problem.toml")+"[options]\njournal = 'runs/mine.csv'\n")
	u.solve(0)
	must(0, os.Rename(top.path("here"), top.path("there")))
	u = top.in("there")
	u.edit("problem.toml", "upper = 0", "upper = -1")
	u.edit("deck.in", "\n", "\r\n")
	r := top.solve(0, "there")
	u.near(r.X, 1e-4, 0, 1)
	u.expect(r.stderr, "problem.toml has changed", "resuming from", "there/runs/mine.csv")
	calls := u.lines("calls")
	if distinct := slices.Compact(slices.Sorted(slices.Values(calls))); len(distinct) != len(calls) {
		t.Errorf("repeated some of %q", calls)
	}

	must(0, os.RemoveAll(u.path("runs/mine.csv.fdfs")))
	_, stderr := u.run(2, "run")
	u.expect(stderr, "nothing says for which problem")
	page, _ := u.run(0, "report", "runs/mine.csv", "-o", "-")
	u.expect(page, "<b>x2</b>", "<b>c1</b>")
}
