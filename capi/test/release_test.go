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

// release holds the headers and examples of 1.0.0, programs that use the rest of its interface, and
// files that it stored. When one of them fails, mend fdfs: its users cannot edit theirs either.
const release = "testdata/release-1.0.0"

// allHolds ends the output of the programs that check their own answers.
const allHolds = "all holds"

func TestReleaseIsUnedited(t *testing.T) {
	listed := slices.Collect(strings.Lines(readFile(release + ".sha256")))
	err := filepath.WalkDir(release, func(path string, entry fs.DirEntry, err error) error {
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

// releaseShell works on a copy of the stored files, since resuming a journal appends to it.
func releaseShell(t *testing.T) shell {
	s := newShell(t, "FDFS_LIBRARY="+filepath.Join(built, "libfdfs.so"), "PYTHONOPTIMIZE=")
	if err := os.CopyFS(filepath.Join(s.directory, "stored"), os.DirFS(filepath.Join(release, "stored"))); err != nil {
		t.Fatal(err)
	}
	return s
}

func inRelease(name string) string { return must(filepath.Abs(filepath.Join(release, name))) }

func (s shell) prints(answer, program string, arguments ...string) {
	s.Helper()
	if output := s.run(program, arguments...); !strings.Contains(output, answer) {
		s.Errorf("the output lacks %q:\n%s", answer, output)
	}
}

// The old headers stand for a program that was built then, and today's for one that is built again.
func TestReleaseInCAndCPlusPlus(t *testing.T) {
	for source, answer := range map[string]string{
		"c/interface.c": allHolds, "c/welded_beam.c": "cost 1.72",
		"cpp/interface.cpp": allHolds, "cpp/spring.cpp": "weight 0.0126",
	} {
		for age, headers := range map[string]string{"old": inRelease("include"), "current": filepath.Join(root, "include")} {
			t.Run(source+" with "+age+" headers", func(t *testing.T) {
				s := releaseShell(t)
				// A frozen file cannot answer a new warning, but a call that no longer fits is still an error.
				s.prints(answer, s.compile(inRelease(source), "-I"+headers, "-Wno-error", "-pedantic-errors"))
			})
		}
	}
}

func TestReleaseInGo(t *testing.T) {
	for program, answer := range map[string]string{"interface": allHolds, "journals": allHolds, "truss": "volume 263.8"} {
		t.Run(program, func(t *testing.T) {
			s := releaseShell(t)
			binary := filepath.Join(s.directory, "program")
			s.run("go", "-C", inRelease("go/"+program), "build", "-buildvcs=false", "-o", binary)
			s.prints(answer, binary)
		})
	}
}

func TestReleaseInPython(t *testing.T) {
	python := need(t, "python")
	if err := exec.Command(python, "-c", "import importlib.metadata as m; m.version('fdfs')").Run(); err != nil {
		skipIfMissing(t, fmt.Errorf("fdfs is not installed in %s: %w", python, err))
	}
	for script, answer := range map[string]string{"interface.py": allHolds, "basic.py": "volume 263.8"} {
		t.Run(script, func(t *testing.T) { releaseShell(t).prints(answer, python, inRelease("python/"+script)) })
	}
}

func TestReleaseInJulia(t *testing.T) {
	julia, project := need(t, "julia"), "--project="+filepath.Join(root, "bindings/julia")
	for script, answer := range map[string]string{"interface.jl": allHolds, "pressure_vessel.jl": "5885.", "bare_ccall.jl": "[0.6, 0.8]"} {
		t.Run(script, func(t *testing.T) {
			// Compiling would take far longer than these programs run.
			releaseShell(t).prints(answer, julia, "--startup-file=no", "--compile=min", "-O0", project, inRelease("julia/"+script))
		})
	}
}
