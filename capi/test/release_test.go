package test

import (
	"crypto/sha256"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// A release is a folder with its headers, programs that use what it added to the interface, and
// files that it stored. When one of them fails, mend fdfs: its users cannot edit theirs either.
type release string

const (
	release100 release = "testdata/release-1.0.0"
	release110 release = "testdata/release-1.1.0"
)

// A releasedProgram prints its answer if all is well.
type releasedProgram struct {
	release
	source, answer string
}

// allHolds ends the output of the programs that check their own answers.
const allHolds = "all holds"

func TestReleaseIsUnedited(t *testing.T) {
	for _, r := range []release{release100, release110} {
		checkSums(t, string(r))
	}
}

func checkSums(t *testing.T, folder string) {
	listed := slices.Collect(strings.Lines(readFile(folder + ".sha256")))
	err := filepath.WalkDir(folder, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || entry.IsDir() {
			return err
		}
		line := fmt.Sprintf("%x  %s\n", sha256.Sum256([]byte(readFile(path))), path)
		if !slices.Contains(listed, line) {
			t.Errorf("%s was edited or added", path)
		}
		listed = slices.DeleteFunc(listed, func(line string) bool { return strings.HasSuffix(line, "  "+path+"\n") })
		return nil
	})
	if err != nil || len(listed) > 0 {
		t.Errorf("files are missing: %q, %v", listed, err)
	}
}

func (r release) path(name string) string { return must(filepath.Abs(filepath.Join(string(r), name))) }

// check runs the program as a subtest, by the command that prepare gives. It works on a copy of the
// stored files, since resuming a journal appends to it.
func (p releasedProgram) check(t *testing.T, variant string, prepare func(s shell, source string) []string) {
	t.Run(strings.TrimSpace(filepath.Base(string(p.release))+"/"+p.source+" "+variant), func(t *testing.T) {
		s := newShell(t, "FDFS_LIBRARY="+filepath.Join(built, "libfdfs.so"), "PYTHONOPTIMIZE=",
			"PATH="+filepath.Join(built, "bin")+string(filepath.ListSeparator)+os.Getenv("PATH"))
		if err := os.CopyFS(filepath.Join(s.directory, "stored"), os.DirFS(p.path("stored"))); err != nil {
			t.Fatal(err)
		}
		command := prepare(s, p.path(p.source))
		if output := s.run(command[0], command[1:]...); !strings.Contains(output, p.answer) {
			t.Errorf("the output lacks %q:\n%s", p.answer, output)
		}
	})
}

// The old headers stand for a program that was built then, and today's for one that is built again.
func TestReleaseInCAndCPlusPlus(t *testing.T) {
	for _, p := range []releasedProgram{
		{release100, "c/interface.c", allHolds}, {release100, "c/welded_beam.c", "cost 1.72"},
		{release100, "cpp/interface.cpp", allHolds}, {release100, "cpp/spring.cpp", "weight 0.0126"},
		{release110, "c/interface.c", allHolds}, {release110, "cpp/interface.cpp", allHolds},
	} {
		for age, headers := range map[string]string{"old": p.path("include"), "current": filepath.Join(root, "include")} {
			p.check(t, "with "+age+" headers", func(s shell, source string) []string {
				// A frozen file cannot answer a new warning, but a call that no longer fits is still an error.
				return []string{s.compile(source, "-I"+headers, "-Wno-error", "-pedantic-errors")}
			})
		}
	}
}

func TestReleaseInFortran(t *testing.T) {
	compiler, p := need(t, "gfortran"), releasedProgram{release110, "fortran/interface.f90", allHolds}
	for age, folder := range map[string]string{"old": p.path("include"), "current": filepath.Join(root, "bindings/fortran")} {
		p.check(t, "with the "+age+" module", func(s shell, source string) []string {
			s.run(compiler, "-std=f2018", "-fcheck=all", filepath.Join(folder, "fdfs.f90"), source, "-o", "program",
				"-L"+built, "-lfdfs", "-Wl,-rpath,"+built)
			return []string{"./program"}
		})
	}
}

func buildGo(s shell, source string) []string {
	binary := filepath.Join(s.directory, "program")
	s.run("go", "-C", source, "build", "-buildvcs=false", "-o", binary)
	return []string{binary}
}

func TestReleaseInGo(t *testing.T) {
	for _, p := range []releasedProgram{
		{release100, "go/interface", allHolds}, {release100, "go/journals", allHolds}, {release100, "go/truss", "volume 263.8"},
		{release110, "go/interface", allHolds},
	} {
		p.check(t, "", buildGo)
	}
}

func TestReleaseOfTheCommand(t *testing.T) {
	need(t, "awk")
	newShell(t).run("make", makeArguments("command")...)
	releasedProgram{release110, "go/command", allHolds}.check(t, "", buildGo)
}

func TestReleaseInPython(t *testing.T) {
	python := need(t, "python")
	if err := exec.Command(python, "-c", "import importlib.metadata as m; m.version('fdfs')").Run(); err != nil {
		skipIfMissing(t, fmt.Errorf("fdfs is not installed in %s: %w", python, err))
	}
	for _, p := range []releasedProgram{
		{release100, "python/interface.py", allHolds}, {release100, "python/basic.py", "volume 263.8"},
		{release110, "python/interface.py", allHolds},
	} {
		p.check(t, "", func(_ shell, source string) []string { return []string{python, source} })
	}
}

func TestReleaseInJulia(t *testing.T) {
	julia, project := need(t, "julia"), "--project="+filepath.Join(root, "bindings/julia")
	for _, p := range []releasedProgram{
		{release100, "julia/interface.jl", allHolds}, {release100, "julia/pressure_vessel.jl", "5885."},
		{release100, "julia/bare_ccall.jl", "[0.6, 0.8]"}, {release110, "julia/interface.jl", allHolds},
	} {
		p.check(t, "", func(_ shell, source string) []string {
			// Compiling would take far longer than these programs run.
			return []string{julia, "--startup-file=no", "--compile=min", "-O0", project, source}
		})
	}
}
