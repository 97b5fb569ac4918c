package test

import (
	"fmt"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fdfs/core"
)

// An example prints its objective after a word, and must reach the published optimum.
type example struct {
	source, word string
	optimum      float64
}

var (
	weldedBeam = example{"examples/c/welded_beam.c", "cost", 1.724852}
	spring     = example{"examples/cpp/spring.cpp", "weight", 0.012665}
	truss      = example{"examples/fortran/truss.f90", "volume", 263.8958}
)

func (e example) path() string { return filepath.Join(root, e.source) }

func (e example) check(t *testing.T, output string) {
	t.Helper()
	match := regexp.MustCompile(`(?m)^` + e.word + ` (\S+) after`).FindStringSubmatch(output)
	if match == nil || math.Abs(must(strconv.ParseFloat(match[1], 64))/e.optimum-1) > 1e-4 {
		t.Errorf("%s did not reach %g:\n%s", e.source, e.optimum, output)
	}
}

func TestMakeRun(t *testing.T) {
	output := newShell(t).run("make", makeArguments("run")...)
	weldedBeam.check(t, output)
	if strings.Count(output, "frame size") != 1 || !strings.Contains(output, "at its limit") {
		t.Errorf("the table of disp or the active constraints are missing:\n%s", output)
	}
}

func TestExamplesOfAFit(t *testing.T) {
	for _, source := range []string{"examples/c/fit.c", "examples/cpp/fit.cpp"} {
		s, fit := newShell(t), example{source, "misfit", 1168.009}
		output := s.run(s.compile(fit.path()))
		fit.check(t, output)
		if !strings.Contains(output, "b1 = 213.8 +- 12.35\nb2 = 0.5472 +- 0.1046") {
			t.Errorf("%s missed the certified values:\n%s", source, output)
		}
	}
}

func TestExampleWithStockSizes(t *testing.T) {
	s := newShell(t)
	output := s.run(s.compile(filepath.Join(root, "examples/cpp/stock_plates.cpp")))
	var cost, evaluations, shell, head float64
	_, err := fmt.Sscanf(output, "cost %g after %g evaluations\nplates of %g and %g", &cost, &evaluations, &shell, &head)
	if err != nil || math.Mod(shell, 0.0625) != 0 || math.Mod(head, 0.0625) != 0 || math.Abs(cost/6059.714-1) > 1e-4 {
		t.Errorf("%v: %s", err, output)
	}
}

// checkTube reads the front that an example prints. The lightest tubes are of carbon, and the stiffest of steel. In
// about one order of answers in 150 an asynchronous run has yet to find those, so only a repeatable run must.
func checkTube(t *testing.T, output string, repeatable bool) {
	t.Helper()
	rows := regexp.MustCompile(`(\S+) kg sags +(\S+) mm: (\w+), wall (1|1\.5|2|3|4|6)(\.0)?\n`).FindAllStringSubmatch(output, -1)
	if len(rows) < 10 || len(rows) != strings.Count(output, "\n") || rows[0][3] != "carbon" || repeatable && rows[len(rows)-1][3] != "steel" {
		t.Fatalf("the front is\n%s", output)
	}
	figure := func(row []string, column int) float64 { return must(strconv.ParseFloat(row[column], 64)) }
	for i, row := range rows[1:] {
		if figure(row, 1) < figure(rows[i], 1) || figure(row, 2) > figure(rows[i], 2) {
			t.Errorf("%q follows %q", row[0], rows[i][0])
		}
	}
}

func TestExamplesOfAFront(t *testing.T) {
	for source, repeatable := range map[string]bool{"examples/c/tube.c": true, "examples/cpp/tube.cpp": false} {
		s := newShell(t)
		checkTube(t, s.run(s.compile(filepath.Join(root, source), "-pthread")), repeatable)
	}
}

// One draw has a standard deviation of 1.4.
func TestExampleOfARandomFunction(t *testing.T) {
	s := newShell(t)
	output := s.run(s.compile(filepath.Join(root, "examples/cpp/random_demand.cpp")))
	var estimate, evaluations, standardError float64
	_, err := fmt.Sscanf(output, "cost %g after %g evaluations, with a standard error of %g,", &estimate, &evaluations, &standardError)
	if err != nil || !(math.Abs(estimate-25.42) < 1 && standardError > 0 && standardError < 0.7) {
		t.Errorf("%v: %s", err, output)
	}
}

func TestPkgConfigConsumer(t *testing.T) {
	prefix := t.TempDir()
	s := newShell(t, "PKG_CONFIG_PATH="+prefix+"/lib/pkgconfig", "LD_LIBRARY_PATH="+prefix+"/lib")
	s.run("make", makeArguments("install", "PREFIX="+prefix)...)
	flags := strings.Fields(s.run(need(t, "pkg-config"), "--cflags", "--libs", "fdfs = "+core.Version))
	s.run("cc", slices.Concat([]string{weldedBeam.path(), "-o", "beam"}, flags, []string{"-lm"})...)
	// A built program needs only the versioned name.
	if err := os.Remove(prefix + "/lib/libfdfs.so"); err != nil {
		t.Fatal(err)
	}
	weldedBeam.check(t, s.run("./beam"))
	if output := s.run(prefix+"/bin/fdfs", "--version"); !strings.Contains(output, core.Version) {
		t.Errorf("the installed command printed %q", output)
	}
}

func TestFortranConsumers(t *testing.T) {
	compiler, prefix := need(t, "gfortran"), t.TempDir()
	s := newShell(t, "PKG_CONFIG_PATH="+prefix+"/lib/pkgconfig", "LD_LIBRARY_PATH="+prefix+"/lib")
	s.run("make", makeArguments("install", "PREFIX="+prefix)...)
	module := strings.TrimSpace(s.run(need(t, "pkg-config"), "--variable=fortran_module", "fdfs"))
	// Simulation codes often trap floating-point exceptions, which the engine must not set off.
	flags := slices.Concat(warnings, []string{"-std=f2018", "-pedantic", "-fcheck=all", "-ffpe-trap=invalid,zero,overflow"})
	run := func(source string) string {
		s.run(compiler, slices.Concat(flags, []string{module, source, "-o", "program", "-L" + prefix + "/lib", "-lfdfs"})...)
		return s.run("./program")
	}
	truss.check(t, run(truss.path()))
	checkTube(t, run(filepath.Join(root, "examples/fortran/tube.f90")), true)
	run(filepath.Join(root, "bindings/fortran/testdata/conversions.f90"))

	blocks := regexp.MustCompile("(?s)```(?:fortran|cmake)\n(.*?)```").FindAllStringSubmatch(readFile(root, "docs/fortran.md"), -1)
	if len(blocks) != 2 {
		t.Fatal("docs/fortran.md should have a program, and then its CMakeLists.txt")
	}
	s.write("main.f90", blocks[0][1])
	s.write("CMakeLists.txt", blocks[1][1])
	s.run(need(t, "cmake"), "-S", ".", "-B", "out", "-DCMAKE_PREFIX_PATH="+prefix, "-DCMAKE_Fortran_FLAGS="+strings.Join(flags, " "))
	s.run("cmake", "--build", "out")
	if output := s.run("out/main"); !strings.Contains(output, "0.894 0.447") {
		t.Errorf("the program of the manual printed %q", output)
	}
}

func TestCMakeConsumerOfAStagedInstall(t *testing.T) {
	cmake, stage := need(t, "cmake"), filepath.Join(t.TempDir(), "with space")
	need(t, "c++")
	s := newShell(t)
	s.run("make", makeArguments("install", "DESTDIR="+stage, "PREFIX=/opt/fdfs")...)
	s.write("CMakeLists.txt", `cmake_minimum_required(VERSION 3.10)
project(consumer CXX)
find_package(fdfs 2 QUIET)
if(fdfs_FOUND)
  message(FATAL_ERROR "release 1 passed for release 2")
endif()
find_package(fdfs 1.0 REQUIRED)
add_executable(spring "`+spring.path()+`")
target_link_libraries(spring PRIVATE fdfs::fdfs)
`)
	s.run(cmake, "-S", ".", "-B", "out", "-DCMAKE_PREFIX_PATH="+stage+"/opt/fdfs", "-DCMAKE_CXX_FLAGS="+strings.Join(warnings, " "))
	s.run(cmake, "--build", "out")
	spring.check(t, s.run("out/spring"))
}

func TestProgramsOfTheManual(t *testing.T) {
	blocks := regexp.MustCompile("(?s)```(c|cpp)\n(.*?)```").FindAllStringSubmatch(readFile(root, "docs/c.md"), -1)
	if len(blocks) == 0 {
		t.Fatal("docs/c.md has no programs")
	}
	for _, block := range blocks {
		s := newShell(t)
		if output := s.run(s.compile(s.write("snippet."+block[1], block[2]))); !strings.Contains(output, "0.894 0.447") {
			t.Errorf("%s\nprinted %q", block[2], output)
		}
	}
}

func TestBuildNamesAMissingCompiler(t *testing.T) {
	s := shell{t, root, []string{"CC=no-such-compiler"}}
	output := s.run("sh", "-c", `! go run ./capi/build "$0"`, filepath.Join(t.TempDir(), "libfdfs.so"))
	if !strings.Contains(output, `C compiler "no-such-compiler" was not found`) {
		t.Errorf("the error is %q", output)
	}
}
