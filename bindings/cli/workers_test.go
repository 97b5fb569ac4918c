//go:build linux

package main_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"syscall"
	"testing"
)

const (
	record = "problem.fdfs/evaluations.jsonl"
	// sleeping leaves no process behind when fdfs is killed.
	sleeping = "-trouble sleep -pids {{problem_dir}}/pids -while {{problem_dir}}/stuck"
)

// setUpWorkers gives a bounded problem with asynchronous workers.
func (u *user) setUpWorkers(flags, keys string) {
	u.setUp(flags, keys)
	u.edit("problem.toml", "start = -1", "start = -1, lower = -5, upper = 5")
	u.write("problem.toml", u.read("problem.toml")+"[options]\nasynchronous = true\n")
	u.write("stuck", "")
}

func TestOneSlowEvaluationHoldsUpNoOther(t *testing.T) {
	t.Run("in a global run", func(t *testing.T) { outlast(t, "6", 99, "--global-search", "--maxfev", "100") })
	t.Run("the start of a local run", func(t *testing.T) { outlast(t, "1", 20) })
}

// outlast waits for so many evaluations beside one that never ends.
func outlast(t *testing.T, slow string, others int, flags ...string) {
	u := newUser(t)
	u.setUpWorkers(sleeping+" -only "+slow+" -seed {{evaluation}}", "workers = 3")
	r := u.start(append([]string{"run", "--json"}, flags...)...)
	u.await("the others", func() bool { return len(u.lines(record)) >= others && len(u.lines("pids")) > 0 })
	if len(u.survivors()) != 1 || u.read("problem.fdfs/evaluations/0000"+slow+"/deck.in") == "" {
		t.Error("the slow one has ended, or its folder is gone")
	}
	must(0, r.Process.Signal(os.Interrupt))
	if stopped := u.decode(r.finish(1)); stopped.StatusName != "stopped" || stopped.Nfev != len(u.lines(record)) || stopped.Nfail != 0 {
		t.Errorf("%+v", stopped)
	}
	u.await("the end of the slow one", func() bool { return u.survivors() == nil })
}

func TestAKillCostsOnlyThePointsInFlight(t *testing.T) {
	for _, workers := range []string{"4", "2", "7", "1"} {
		t.Run(workers, func(t *testing.T) {
			u := newUser(t)
			u.setUpFront(sleeping+" -after 12", "workers = 4") // which spends the whole budget
			u.write("stuck", "")
			r := u.start("run", "--asynchronous", "--maxfev", "30")
			u.await("a call that hangs", func() bool { return len(u.lines("pids")) > 0 })
			must(0, r.Process.Signal(syscall.SIGKILL))
			r.finish(-1)
			before := u.exported()
			if len(before) < len(u.lines("calls"))-4 {
				t.Fatalf("%d calls left %d evaluations", len(u.lines("calls")), len(before))
			}
			must(0, os.Remove(u.path("stuck")))
			u.write("calls", "")
			resumed := u.solve(0, "--asynchronous", "--maxfev", "30", "--workers", workers)
			for _, row := range before {
				u.write("calls", u.read("calls")+fmt.Sprintln(mustNumber(row["x"]), mustNumber(row["y"])))
			}
			u.expectAllPaidOnce(resumed)
			u.expectTheFront(resumed, anywhere)
			u.near([]float64{float64(resumed.Nfev)}, 0, 30)
		})
	}
}

func TestAsynchronousWorkersConvergeAmongFailures(t *testing.T) {
	for trouble, reason := range map[string]string{"crash": "exit status 3", "sleep": "timed out after 10s"} {
		t.Run(trouble, func(t *testing.T) {
			u := newUser(t)
			u.setUpWorkers("-only 2 -seed {{evaluation}} -trouble "+trouble, "workers = 4\ntimeout = 10")
			r := u.solve(0)
			u.near(r.X, 1e-3, 0.5, 1.5)
			u.expect(r.stderr, "evaluation 2 failed", reason)
			u.expectAllPaidOnce(r)
			u.expectTrueValues(u.exported())
			if len(u.glob("problem.fdfs/evaluations/*")) != 1+r.Nfail || r.Folder == "" {
				t.Errorf("%+v left %v", r, u.glob("problem.fdfs/evaluations/*"))
			}
		})
	}
}

func TestAnEarlyEndKeepsWhatIsInFlight(t *testing.T) {
	for status, flag := range map[string]string{"out_of_time": "--maxtime=0.2", "target_reached": "--f-target=12"} {
		t.Run(status, func(t *testing.T) {
			u := newUser(t)
			u.setUpWorkers("-slow 1", "workers = 3") // so that the first answer already comes after maxtime
			r := u.solve(anyEnding, flag)
			u.expect(r.StatusName, status)
			u.expectAllPaidOnce(r)
		})
	}
}

func TestIdleWorkersAreShown(t *testing.T) {
	u := newUser(t)
	u.setUp("", "workers = 20") // of which 9 evaluations cannot keep half busy
	stdout, _ := u.run(1, "run", "--maxfev", "9")
	u.expect(stdout, "Raise maxfev and run the same command again; no evaluation is repeated.", "set asynchronous", "The 20 workers were busy")
	r := u.solve(anyEnding, "--maxfev", "20", "--workers", "2", "--asynchronous")
	if strings.Contains(r.Message, "asynchronous") || r.Busy <= 0 || r.Busy > 1 {
		t.Errorf("%+v", r)
	}
	page, _ := u.run(0, "report", "-o", "-")
	u.expect(page, "The last run kept 2 workers busy", "<td>20</td><td>9</td>", "timeline")
	var heights []string
	for _, bar := range regexp.MustCompile(`M[\d.]+ ([\d.]+)H`).FindAllStringSubmatch(fmt.Sprint(regexp.MustCompile(`class="bar .*`).FindAllString(page, -1)), -1) {
		heights = append(heights, bar[1])
	}
	if lanes := slices.Compact(slices.Sorted(slices.Values(heights))); len(lanes) < 3 || len(lanes) > 9 {
		t.Errorf("the bars are at the heights %v", lanes)
	}
}

// Each run is one slow evaluation, so the engine, which ends it, takes 7 of 8 workers for idle.
func TestTheAdviceOnIdleWorkersIsGivenOnceAndOnlyToWorkers(t *testing.T) {
	u := newUser(t)
	u.setUp("-slow 1", "")
	u.edit("problem.toml", "c = { upper = 0 }", "")
	u.edit("problem.toml", "y = { start = -1 }", "y = { lower = 1, upper = 1 }")
	u.edit("problem.toml", "lower = -5, upper = 5", "lower = 3, upper = 3")
	for workers, want := range map[string]int{"1": 0, "8": 1} {
		r := u.solve(0, "--fresh", "--batch-size", "8", "--workers", workers)
		if strings.Count(r.Message, "idle") != want || r.Nfev != 1 {
			t.Errorf("on %s workers: %+v", workers, r)
		}
	}
}
