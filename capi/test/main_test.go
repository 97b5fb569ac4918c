// Package test tests the built library as its users meet it: loaded by purego, linked into C and
// C++ programs, installed, under Wine, and by the programs of an earlier release.
package test

import (
	"context"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
	"time"
)

// root is the top of the repository, and built is the directory that holds the library.
var root, built string

func TestMain(m *testing.M) {
	root, built = must(filepath.Abs("../..")), must(os.MkdirTemp("", "fdfs-test"))
	defer os.RemoveAll(built)
	if output, err := exec.Command("make", makeArguments("lib")...).CombinedOutput(); err != nil {
		log.Panicf("make lib: %v\n%s", err, output)
	}
	load(filepath.Join(built, "libfdfs.so"))
	m.Run()
}

func makeArguments(more ...string) []string {
	return append([]string{"-s", "-C", root, "BUILD=" + built}, more...)
}

// need finds a program. Without it the test is skipped, but not in CI.
func need(t *testing.T, program string) string {
	t.Helper()
	path, err := exec.LookPath(program)
	skipIfMissing(t, err)
	return path
}

func skipIfMissing(t *testing.T, err error) {
	t.Helper()
	if err != nil && os.Getenv("CI") == "true" {
		t.Fatalf("CI skips nothing: %v", err)
	} else if err != nil {
		t.Skip(err)
	}
}

// A shell runs programs in a directory, with more environment variables.
type shell struct {
	*testing.T
	directory   string
	environment []string
}

func newShell(t *testing.T, environment ...string) shell { return shell{t, t.TempDir(), environment} }

// run gives all that a program prints. A failure or a hang ends the test.
func (s shell) run(program string, arguments ...string) string {
	s.Helper()
	ctx, cancel := context.WithTimeout(s.Context(), 5*time.Minute)
	defer cancel()
	command := exec.CommandContext(ctx, program, arguments...)
	command.Dir, command.Env, command.WaitDelay = s.directory, append(os.Environ(), s.environment...), time.Minute
	output, err := command.CombinedOutput()
	if err != nil {
		s.Fatalf("%s %s: %v\n%s", program, strings.Join(arguments, " "), err, output[max(0, len(output)-8000):])
	}
	return string(output)
}

var warnings = []string{"-Wall", "-Wextra", "-Werror"}

// compile builds a C or C++ program against the library in the build directory.
func (s shell) compile(source string, flags ...string) string {
	s.Helper()
	source = must(filepath.Abs(source))
	compiler, standard := "cc", "-std=c99"
	if filepath.Ext(source) == ".cpp" {
		compiler, standard = need(s.T, "c++"), "-std=c++11"
	}
	program := filepath.Join(s.directory, "program")
	arguments := []string{standard, source, "-o", program, "-L" + built, "-lfdfs", "-lm"}
	// The new tags let LD_LIBRARY_PATH come before the path in the program.
	arguments = append(arguments, "-Wl,--enable-new-dtags,-rpath,"+built)
	// The headers come last, so that the flags can name others.
	s.run(compiler, slices.Concat(arguments, warnings, flags, []string{"-I" + filepath.Join(root, "include")})...)
	return program
}

func (s shell) write(name, content string) string {
	s.Helper()
	path := filepath.Join(s.directory, name)
	if err := os.WriteFile(path, []byte(content), 0o644); err != nil {
		s.Fatal(err)
	}
	return path
}

// must is for steps that cannot fail unless the test itself is broken.
func must[T any](value T, err error) T {
	if err != nil {
		panic(err)
	}
	return value
}

func readFile(path ...string) string { return string(must(os.ReadFile(filepath.Join(path...)))) }
