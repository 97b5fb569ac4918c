package core_test

import (
	"bufio"
	"errors"
	"fmt"
	"maps"
	"math/rand/v2"
	"os"
	"os/exec"
	"slices"
	"strings"
	"syscall"
	"testing"
	"time"

	"fdfs/core"
)

func TestJournalSurvivesKills(t *testing.T) {
	cases := journalCases()
	if path := os.Getenv("FDFS_TEST_JOURNAL"); path != "" {
		fmt.Println("opening")
		run := cases[os.Getenv("FDFS_TEST_CASE")].in(path).runWatched(t, func(event, part string) bool {
			fmt.Println(event, part)
			time.Sleep(100 * time.Microsecond)
			return true
		})
		journalWrite(t, path+".outcome", run.outcome)
		return
	}
	random := rand.New(rand.NewPCG(5, 9))
	for kills := 0; kills < 50; {
		for _, name := range slices.Sorted(maps.Keys(cases)) {
			whole, path := cases[name].run(t), cases[name].inNewFile(t).options.Journal
			told := map[string]bool{}
			// The first kill falls around the creation of the file.
			for lines := 1; runAndKill(t, name, path, lines, time.Duration(random.IntN(1e6)), told); kills++ {
				lines = 1 + random.IntN(len(whole.told)/2)
			}
			journalExpectSame(t, name, journalText(t, path+".outcome"), whole.outcome)
		}
	}
}

// runAndKill runs a case in a new process, kills that a moment after it has printed some lines,
// and reports whether it was still running then. The process must not ask for anything in told.
func runAndKill(t *testing.T, name, path string, lines int, moment time.Duration, told map[string]bool) bool {
	child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	child.Env = append(os.Environ(), "FDFS_TEST_JOURNAL="+path, "FDFS_TEST_CASE="+name)
	pipe, err := child.StdoutPipe()
	journalMust(t, err)
	journalMust(t, child.Start())
	var output strings.Builder
	for scanner := bufio.NewScanner(pipe); scanner.Scan(); {
		fmt.Fprintln(&output, scanner.Text())
		switch event, part, _ := strings.Cut(scanner.Text(), " "); {
		case event == "told":
			told[part] = true
		case event == "asked" && told[part]:
			t.Errorf("%s: evaluated again: %s", name, part)
		}
		if lines--; lines == 0 {
			time.Sleep(moment)
			journalMust(t, child.Process.Signal(syscall.SIGKILL))
		}
	}
	err = child.Wait()
	killed := child.ProcessState.Sys().(syscall.WaitStatus).Signal() == syscall.SIGKILL
	if err != nil && !killed || t.Failed() {
		t.Fatalf("%s: %v\n%s", name, err, &output)
	}
	return killed
}

func TestJournalOnAFullDisk(t *testing.T) {
	// The limit would also hit the log of opened files that `go test` keeps, so it needs a process of its own.
	if os.Getenv("FDFS_TEST_FULL_DISK") == "" {
		child := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
		child.Env = append(os.Environ(), "FDFS_TEST_FULL_DISK=1")
		if output, err := child.CombinedOutput(); err != nil {
			t.Fatalf("%v\n%s", err, output)
		}
		return
	}
	plain := journalCases()["plain"]
	c := plain.inNewFile(t)
	c.runFor(t, 10)
	before := journalText(t, c.options.Journal)
	solver := c.open(t)
	requests, err := solver.Ask()
	journalMust(t, err)

	var old syscall.Rlimit
	journalMust(t, syscall.Getrlimit(syscall.RLIMIT_FSIZE, &old))
	journalMust(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &syscall.Rlimit{Cur: uint64(len(before) + 9), Max: old.Max}))
	tellError := solver.Tell(requests[0].ID, journalValues(requests[0].X))
	_, askError := solver.Ask()
	journalMust(t, syscall.Setrlimit(syscall.RLIMIT_FSIZE, &old))
	if !errors.Is(tellError, core.ErrJournal) || !errors.Is(askError, core.ErrJournal) {
		t.Fatalf("tell gave %v, and ask %v", tellError, askError)
	}
	journalExpectSame(t, "the file", journalText(t, c.options.Journal), before)

	_, err = solver.Ask() // with room again, this writes the value that was held back
	journalMust(t, err)
	journalMust(t, solver.Close())
	rest, whole := c.run(t), plain.run(t)
	journalExpectSame(t, "the parts evaluated", strings.Join(rest.told, "\n"), strings.Join(whole.told[12:], "\n"))
	journalExpectSame(t, "the resumed run", rest.outcome, whole.outcome)
}
