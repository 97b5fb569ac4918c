//go:build linux

package main_test

import (
	"encoding/json"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/creack/pty"
	"golang.org/x/text/encoding/unicode"
)

func TestTheStarterRunsAsItIs(t *testing.T) {
	u := newUser(t)
	u.environment = []string{"PATH="}
	u.run(0, "init")
	stdout, _ := u.run(0, "check")
	u.expect(stdout, "demo 3.0 15.0", "339.29", "from 'area =' in stdout")
	radius := math.Cbrt(330 / (2.5 * math.Pi))
	u.near(u.solve(0).X, 1e-4, radius, 2.5*radius)
	stdout, _ = u.run(0, "run")
	u.expect(regexp.MustCompile(" +").ReplaceAllString(stdout, " "), "radius 3.476", "volume 330 ml >= 330 at lower limit", "slim 0 >= 0 at lower limit")
	u.run(0, "report")

	u.write("problem.toml", "mine")
	_, stderr := u.run(2, "init")
	u.expect(stderr+u.read("problem.toml"), "exists already", "mine")
}

func TestJSONAndTheBestFolder(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	stdout, stderr := u.run(0, "run", "--json", "--disp")
	var keys map[string]any
	must(0, json.Unmarshal([]byte(stdout), &keys))
	for _, key := range strings.Fields("x fun success status message nfev") {
		if keys[key] == nil {
			t.Errorf("%s is missing from %s", key, stdout)
		}
	}
	u.expect(stderr, "frame size")
	r := u.decode(stdout, stderr)
	u.near(append(r.X, *r.Fun, r.Outputs["product"].(float64), r.Variables["y"].(float64)), 1e-4, 0.5, 1.5, 0.5, 0.75, 1.5)
	if !r.Success || r.Nfev != len(u.lines("calls")) || len(r.Active) != 1 || r.Active["c"] != "upper" {
		t.Errorf("%+v after %d calls", r, len(u.lines("calls")))
	}
	var x, y float64
	must(fmt.Sscan(string(must(os.ReadFile(filepath.Join(r.Folder, "deck.in")))), &x, &y))
	u.near(r.X, 0, x, y)
	if folders := u.glob("problem.fdfs/evaluations/*"); len(folders) != 1 {
		t.Errorf("left %v", folders)
	}
}

func TestMaximisingToATarget(t *testing.T) {
	u := newUser(t)
	u.setUp("", `keep = "all"`)
	u.edit("problem.toml", "f = { goal = \"minimize\" }\nc = { upper = 0 }", `gain = { goal = "maximise" }`)
	r := u.solve(0, "--f_target", "9")
	if r.StatusName != "target_reached" || *r.Fun < 9 || *r.Fun > 10 || r.Outputs["gain"] != *r.Fun || len(u.glob("problem.fdfs/evaluations/*")) != r.Nfev {
		t.Errorf("%+v", r)
	}
	u.near([]float64{*u.solve(0).Fun}, 1e-8, 10)
}

func TestEveryWayInAndOut(t *testing.T) {
	u := newUser(t)
	u.write("in/deck.template", "{{x:24.16e}} {{y}}")
	u.write("data/y.txt", "copied")
	u.write("prepare.sh", "#!/bin/sh\ncat > from-stdin.txt && grep -q copied data/y.txt && echo '' >> data/y.txt\n")
	u.write("problem.toml", `
command = [["./prepare.sh"], ["simulator", "-style", "files", "from-stdin.txt"]]
templates = { "deck.in" = 'in\deck.template' }
files = ["data"]
stdin = "deck.in"
workers = 3
[variables]
x = { start = 3 }
y = { lower = 1, upper = 5 }
[outputs]
f = { goal = "minimize", file = "out.txt", position = 1 }
c = { upper = 0, file = "out.json", json = "limits[0].c" }
product = { file = "out.txt", position = -1 }
ratio = { pattern = 'ratio is (\S+)' }
absent = { goal = "ignore" }
`)
	r := u.in("elsewhere").solve(0, "../problem.toml")
	u.near(append(r.X, r.Outputs["product"].(float64), r.Outputs["ratio"].(float64)), 1e-4, 0.5, 1.5, 0.75, 1.0/3)
	if r.Nfail != 0 || r.Outputs["absent"] != nil || u.read("data/y.txt") != "copied" {
		t.Errorf("%+v", r)
	}
}

func TestGridsAndLinearConstraints(t *testing.T) {
	u := newUser(t)
	u.setUp("", `keep = "all"`)
	u.edit("problem.toml", `unit = "mm"`, "integer = true")
	u.edit("problem.toml", "start = -1", "start = -1, step = 0.1")
	u.write("problem.toml", u.read("problem.toml")+"[linear]\ngap = { sum = { y = 1, x = -1 }, upper = 0.25 }\n")
	u.near(u.solve(anyEnding).X, 0, 1, 1)
	for _, path := range u.glob("problem.fdfs/evaluations/*/deck.in") {
		deck := string(must(os.ReadFile(path)))
		var x, y float64
		must(fmt.Sscan(deck, &x, &y))
		if !regexp.MustCompile(`^-?\d+\n-?\d+\.\d\n$`).MatchString(deck) || y-x > 0.25 {
			t.Errorf("sent %q", deck)
		}
	}
}

func TestAFitGivesStandardErrors(t *testing.T) {
	u := newUser(t)
	u.setUp("-style line", "")
	u.write("measured.csv", "\ufefflevel\r\n1.1\r\n2.9\r\n4.9\r\n7.1\r\n")
	u.edit("problem.toml", "f = { goal = \"minimize\" }\nc = { upper = 0 }", `level = { goal = "fit", data = "measured.csv", sigma = 0.1 }`)
	// These are the textbook values for a straight line.
	r := u.solve(0)
	u.near(append(append(r.X, *r.Fun), r.Residuals...), 1e-4, 1, 2, 4, -1, 1, 1, -1)
	u.near(r.Stderr, 1e-4, math.Sqrt(0.02*0.7), math.Sqrt(0.02/5))
	stdout, _ := u.run(0, "run")
	u.expect(stdout, "standard error 0.12", "sum of squares", "level[4]", "fitted to 7.1")
}

func TestALossDiscountsAnOutlier(t *testing.T) {
	u := newUser(t)
	u.setUp("-style line", "")
	u.edit("problem.toml", "f = { goal = \"minimize\" }\nc = { upper = 0 }", `level = { goal = "fit", data = [1, 3, 9, 7] }`)
	u.near(u.solve(0).X, 1e-4, 1.4, 2.4)
	u.write("problem.toml", u.read("problem.toml")+"[options]\nloss = \"huber\"\nf_scale = 0.1\n")
	// The outlier now pulls as a misfit of 0.1 does, which the other three balance.
	r := u.solve(0)
	u.near(r.X, 1e-4, 1+1.0/70, 2+1.0/70)
	stdout, _ := u.run(0, "run")
	u.expect(stdout, "huber loss", "standard error")
	if *r.Fun > 0.8 {
		t.Errorf("the loss is %g", *r.Fun)
	}

	// The flags ask the same question as the file.
	u.edit("problem.toml", "loss = \"huber\"\nf_scale = 0.1\n", "")
	if again, _ := u.run(0, "run", "--loss", "huber", "--f-scale", "0.1"); again != stdout {
		t.Errorf("with the flags it printed\n%s\nand with the file\n%s", again, stdout)
	}
}

func TestGlobalSearchListsItsSolutions(t *testing.T) {
	u := newUser(t)
	u.setUp("-style wells", "")
	u.edit("problem.toml", "c = { upper = 0 }\nproduct = {}", "[options]\nglobal_search = true\nmaxfev = 300")
	u.edit("problem.toml", "start = 3, lower = -5, upper = 5", "start = 1, lower = -2, upper = 2")
	r := u.solve(anyEnding)
	if len(r.Solutions) < 2 || r.Solutions[0].X[0] > 0 || r.Solutions[1].X[0] < 0 || r.Solutions[0].Fun != *r.Fun {
		t.Errorf("%+v", r)
	}
	stdout, _ := u.run(anyEnding, "run")
	page, _ := u.run(0, "report", "-o", "-")
	u.expect(stdout, "local solution")
	u.expect(page, "Local solutions")
}

func TestARandomObjectiveGetsAnEstimate(t *testing.T) {
	u := newUser(t)
	u.setUp("-style random -seed {{evaluation}}", "")
	u.edit("problem.toml", "f = { goal = \"minimize\" }\nc = { upper = 0 }", `gain = { goal = "maximize" }`)
	r := u.solve(anyEnding, "--stochastic", "--maxfev", "200")
	u.near([]float64{r.Estimate, r.Error}, 0.1, 10, 0)
	stdout, _ := u.run(anyEnding, "run", "--stochastic", "--maxfev", "200")
	u.expect(stdout, "of an expected", "standard error")
}

func TestFailedPointsAreKeptAndExplained(t *testing.T) {
	for trouble, reason := range map[string]string{
		"crash": "simulator ended with exit status 3",
		"mute":  `cannot read c from 'c =' in stdout: not found; the nearest name there is "f"`,
		"flood": "stdout is longer than the limit of 0.25 MiB",
	} {
		t.Run(trouble, func(t *testing.T) {
			u := newUser(t)
			u.setUp("-above 2.9 -trouble "+trouble, "output_limit = 0.25")
			stdout, stderr := u.run(1, "check")
			u.expect(stdout+stderr, "not read", reason)

			r := u.solve(0)
			u.near(r.X, 1e-3, 0.5, 1.5)
			u.expect(r.stderr, "evaluation 1 failed: "+reason, "problem.fdfs/evaluations/00001")
			u.expect(u.read("problem.fdfs/evaluations/00001/fdfs-failure.txt"), reason, "x = 3.0")
			if kept := u.glob("problem.fdfs/evaluations/*/fdfs-failure.txt"); len(kept) != r.Nfail || strings.Contains(r.stderr, "\x1b") {
				t.Errorf("kept %v of %+v", kept, r)
			}
			if size := len(u.read("problem.fdfs/evaluations/00001/fdfs-stdout.txt")); size > 1<<18 {
				t.Errorf("kept %d bytes", size)
			}
			if trouble == "crash" {
				u.expect(r.stderr, "tangled")
			}
		})
	}
}

func TestAMendedSetUpIsTriedAgain(t *testing.T) {
	u := newUser(t)
	u.setUp("-trouble crash -while {{problem_dir}}/broken", "")
	u.write("broken", "")
	if r := u.solve(1, "--maxfev", "3"); r.Fun != nil || r.Success || r.Nfail != 3 {
		t.Errorf("%+v", r)
	}
	page, _ := u.run(0, "report", "-o", "-")
	u.expect(page, "exit status 3")
	must(0, os.Remove(u.path("broken")))
	if r := u.solve(0); r.Nfail != 0 {
		t.Errorf("%+v", r)
	}
}

func TestBadInputEndsWithTwo(t *testing.T) {
	u := newUser(t)
	u.setUp("", "")
	u.write("absent.toml", strings.Replace(problem("", ""), `"simulator"`, `"no-such-simulator"`, 1))
	u.write("script.toml", strings.Replace(problem("", ""), `"simulator"`, `"script"`, 1))
	u.write("script", "echo f = 1\n")
	u.write("typo.toml", problem("", "timeuot = 3"))
	for arguments, message := range map[string]string{
		"run --json typo.toml":          `typo.toml:3: unknown key "timeuot"; the nearest is "timeout"`,
		"run --json absent.toml":        "absent.toml:1: cannot start no-such-simulator",
		"check script.toml":             "a script needs a first line",
		"run nowhere.toml":              "nowhere.toml: there is no such file",
		"run --max-fev 3":               `the nearest is "--maxfev"`,
		"run --maxfev 0":                "--maxfev: invalid argument",
		"run --x-scale 1,2,3":           "x_scale has 3 values for 2 variables",
		"run --workers 0":               "from 1 to 1024",
		"run --journal deck.in":         "not an fdfs journal",
		"run --fresh --trust-journal":   "fresh",
		"report":                        "there is no journal",
		"rnu":                           "run",
		"run problem.toml problem.toml": "at most 1",
	} {
		stdout, stderr := u.run(2, strings.Fields(arguments)...)
		u.expect(stderr, message)
		if stdout != "" || u.read("calls") != "" {
			t.Errorf("%s printed %q or evaluated", arguments, stdout)
		}
	}
}

func TestTheRunIsTheSameHoweverItIsSaved(t *testing.T) {
	u := newUser(t)
	u.setUp("", "# café")
	u.solve(0)
	windows := strings.NewReplacer("\n", "\r\n").Replace
	for folder, save := range map[string]func(string) string{
		"Études $(touch x); 'à' la \"mer\"": func(s string) string { return s },
		"mark":                              func(s string) string { return "\ufeff" + windows(s) },
		"code page":                         func(s string) string { return strings.ReplaceAll(windows(s), "é", "\xe9") },
		"wide": func(s string) string {
			return must(unicode.UTF16(unicode.LittleEndian, unicode.UseBOM).NewEncoder().String(windows(s)))
		},
	} {
		other := u.in(folder)
		other.write("problem.toml", save(u.read("problem.toml")))
		other.write("deck.in", save(u.read("deck.in")))
		u.solve(0, folder)
		if other.read("problem.fdfs/journal.csv") != u.read("problem.fdfs/journal.csv") {
			t.Errorf("the journal of %q differs", folder)
		}
	}
}

func TestATerminalShowsProgress(t *testing.T) {
	u := newUser(t)
	u.setUp("-trouble hang -after 6 -pids {{problem_dir}}/pids", "")
	u.awaitProgress(`\r6/1500 \| best f [\d.e-]+.* \| at most [\d.]+ \w+ left \| x=\S+ y=`)
}

func TestTheProgressLineShowsTheWorkersAndTheFront(t *testing.T) {
	u := newUser(t)
	u.setUpFront("-trouble sleep -after 20", "workers = 2\n")
	u.awaitProgress(`\r\d+/300 \| front of \d+ \| [12] of 2 workers, \d+% busy \| .* left \| f \S+ to \S+, reach`)
}

// awaitProgress runs the problem on a terminal, until that shows the line.
func (u *user) awaitProgress(pattern string) {
	terminal, device, err := pty.Open()
	must(0, err)
	defer terminal.Close()
	must(0, pty.Setsize(terminal, &pty.Winsize{Rows: 24, Cols: 120}))
	screen := must(os.Create(u.path("screen")))
	defer screen.Close()
	go io.Copy(screen, terminal)
	r := u.command("run", "--json")
	r.Stderr = device
	must(0, r.Start())
	must(0, device.Close())
	line := regexp.MustCompile(pattern)
	u.await("the line", func() bool { return line.MatchString(u.read("screen")) })
	must(0, r.Process.Signal(os.Interrupt))
	u.decode(r.finish(1))
}
