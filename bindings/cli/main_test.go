//go:build linux

// These tests meet the built command as its users do.
package main_test

import (
	"bytes"
	"context"
	"encoding/json"
	"fmt"
	"log"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"syscall"
	"testing"
	"time"
)

// patience only keeps a broken test from hanging.
const patience = 5 * time.Minute

// built holds fdfs and the simulator, and is on the PATH of the tests.
var built string

func TestMain(m *testing.M) {
	built = must(os.MkdirTemp("", "fdfs-cli"))
	defer os.RemoveAll(built)
	build("linux")
	m.Run()
}

func build(system string) {
	extension := map[string]string{"windows": ".exe"}[system]
	for name, source := range map[string]string{"fdfs": ".", "simulator": "./testdata/simulator"} {
		command := exec.Command("go", "build", "-o", filepath.Join(built, name+extension), source)
		command.Env = append(os.Environ(), "CGO_ENABLED=0", "GOOS="+system)
		if output, err := command.CombinedOutput(); err != nil {
			log.Panicf("go build: %v\n%s", err, output)
		}
	}
}

// must is for steps that cannot fail unless the test itself is broken.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

// need finds a program. Without it the test is skipped, but not in CI.
func need(t *testing.T, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	skipAfter(t, err)
	return path
}

// needToRun is the same for a right that not every user has.
func needToRun(t *testing.T, arguments ...string) {
	t.Helper()
	if output, err := exec.Command(arguments[0], arguments[1:]...).CombinedOutput(); err != nil {
		skipAfter(t, fmt.Errorf("%v: %w: %s", arguments, err, output))
	}
}

func skipAfter(t *testing.T, err error) {
	t.Helper()
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("CI skips nothing: %v", err)
	} else if err != nil {
		t.Skip(err)
	}
}

// A user works in a folder of their own.
type user struct {
	*testing.T
	folder      string
	fdfs        []string
	environment []string
}

func newUser(t *testing.T) *user {
	t.Parallel()
	return &user{t, t.TempDir(), []string{filepath.Join(built, "fdfs")}, []string{"PATH=" + built + ":" + os.Getenv("PATH")}}
}

// in gives the same user in a new folder below.
func (u *user) in(folder string) *user {
	moved := *u
	moved.folder = u.path(folder)
	must(0, os.MkdirAll(moved.folder, 0o777))
	return &moved
}

func (u *user) path(name string) string { return filepath.Join(u.folder, name) }

func (u *user) write(name, content string) {
	must(0, os.MkdirAll(filepath.Dir(u.path(name)), 0o777))
	withoutForks(func() { must(0, os.WriteFile(u.path(name), []byte(content), 0o777)) })
}

func (u *user) copyFrom(folder string) {
	withoutForks(func() { must(0, os.CopyFS(u.folder, os.DirFS(folder))) })
}

// withoutForks keeps another test's child from inheriting a file that is being written. Until that child
// has started its program, the file could not be run: "text file busy".
func withoutForks(write func()) {
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	write()
}

// read gives nothing for a file that is missing.
func (u *user) read(name string) string {
	content, _ := os.ReadFile(u.path(name))
	return string(content)
}

func (u *user) lines(name string) []string {
	return strings.FieldsFunc(u.read(name), func(r rune) bool { return r == '\n' })
}

func (u *user) edit(name, old, new string) {
	u.Helper()
	u.expect(u.read(name), old)
	u.write(name, strings.Replace(u.read(name), old, new, 1))
}

func (u *user) glob(pattern string) []string { return must(filepath.Glob(u.path(pattern))) }

func (u *user) expect(text string, parts ...string) {
	u.Helper()
	for _, part := range parts {
		if !strings.Contains(text, part) {
			u.Errorf("%q is not in:\n%.3000s", part, text)
		}
	}
}

func (u *user) near(got []float64, tolerance float64, want ...float64) {
	u.Helper()
	for i := range want {
		if len(got) != len(want) || !(math.Abs(got[i]-want[i]) <= tolerance) {
			u.Fatalf("got %v, want %v", got, want)
		}
	}
}

func (u *user) await(what string, happened func() bool) {
	u.Helper()
	for deadline := time.Now().Add(patience); !happened(); time.Sleep(10 * time.Millisecond) {
		if time.Now().After(deadline) {
			u.Fatalf("waited in vain for %s", what)
		}
	}
}

type running struct {
	*exec.Cmd
	u              *user
	stdout, stderr bytes.Buffer
}

func (u *user) command(arguments ...string) *running {
	ctx, cancel := context.WithTimeout(u.Context(), 2*patience)
	u.Cleanup(cancel)
	r := &running{Cmd: exec.CommandContext(ctx, u.fdfs[0], append(u.fdfs[1:len(u.fdfs):len(u.fdfs)], arguments...)...), u: u}
	r.Dir, r.Env, r.Stdout, r.Stderr, r.WaitDelay = u.folder, append(os.Environ(), u.environment...), &r.stdout, &r.stderr, 10*time.Second
	return r
}

func (u *user) start(arguments ...string) *running {
	r := u.command(arguments...)
	must(0, r.Start())
	return r
}

// anyEnding stands for the exit codes 0 and 1, where the test is not about the engine.
const anyEnding = -2

func (r *running) finish(code int) (stdout, stderr string) {
	r.u.Helper()
	_ = r.Wait()
	if got := r.ProcessState.ExitCode(); got != code && !(code == anyEnding && (got == 0 || got == 1)) {
		r.u.Fatalf("%v ended with %d, not %d:\n%s%s", r.Args, got, code, &r.stdout, &r.stderr)
	}
	return r.stdout.String(), r.stderr.String()
}

func (u *user) run(code int, arguments ...string) (stdout, stderr string) {
	u.Helper()
	return u.start(arguments...).finish(code)
}

type result struct {
	X, Residuals, Stderr []float64
	Fun                  *float64
	Success              bool
	Status, Nfev, Nfail  int
	StatusName           string `json:"status_name"`
	Message, Folder      string
	Variables            map[string]any
	Outputs              map[string]any
	Active               map[string]string
	Solutions            []struct {
		X   []float64
		Fun float64
	}
	Estimate    float64 `json:"fun_estimate"`
	Error       float64 `json:"fun_stderr"`
	Total       int     `json:"nfev_total"`
	Provisional bool
	Multipliers map[string]struct {
		Slope   *float64
		Meaning string
	}
	NearMisses []struct {
		X          []float64
		Fun        float64
		Violations map[string]float64
	} `json:"near_misses"`
	Front []struct {
		X         []float64
		Variables map[string]any
		Outputs   map[string]float64
		Folder    string
	}
	Busy   float64
	stderr string
}

func (u *user) decode(stdout, stderr string) result {
	u.Helper()
	r := result{stderr: stderr}
	if err := json.Unmarshal([]byte(stdout), &r); err != nil {
		u.Fatalf("stdout is not one object: %v\n%s", err, stdout)
	}
	return r
}

func (u *user) solve(code int, arguments ...string) result {
	u.Helper()
	return u.decode(u.run(code, append([]string{"run", "--json"}, arguments...)...))
}

// problem gives the usual one, with the simulator's flags and further keys at the top.
func problem(flags, keys string) string {
	command := ""
	for _, flag := range strings.Fields(flags) {
		command += `"` + flag + `", `
	}
	return `command = ["simulator", "-calls", "{{problem_dir}}/calls", ` + command + `"deck.in"]
templates = ["deck.in"]
` + keys + `
[variables]
x = { start = 3, lower = -5, upper = 5, unit = "mm" }
y = { start = -1 }

[outputs]
f = { goal = "minimize" }
c = { upper = 0 }
product = {}
`
}

func (u *user) setUp(flags, keys string) {
	u.write("problem.toml", problem(flags, keys))
	u.write("deck.in", "{{x}}\n{{ y }}\n")
}
