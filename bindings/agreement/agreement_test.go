// Package agreement tests that every language drives the same engine in the same way.
//
// Each program in testdata solves the problem of [solveInGo], Hock and Schittkowski's number 71 with
// two linear constraints more, and prints each x at which f is called, and then the result. It does
// the same for [tradeInGo], whose result is a front. The functions only add and multiply, in one order,
// so that every language gets the same bits.
package agreement

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"

	"fdfs/core"
)

func solveInGo(t *testing.T) [][]float64 {
	inf := math.Inf(1)
	problem := core.Problem{
		X0: []float64{1, 5, 5, 1}, Lower: []float64{1, 1, 1, 1}, Upper: []float64{5, 5, 5, 5},
		Linear: []core.Linear{
			{Coefficients: []float64{0, 1, 0, 2}, Limits: core.Limits{Lower: -inf, Upper: 7.25}},
			{Coefficients: []float64{1, 0, 3, 0}, Limits: core.Limits{Lower: 5, Upper: inf}},
		},
		Nonlinear: []core.Limits{{Lower: 25, Upper: inf}, {Lower: 40, Upper: 40}},
	}
	var lines [][]float64
	// The conversions forbid fused multiply-adds.
	result, err := core.Minimize(problem, core.Functions{
		Objective: func(x []float64) float64 {
			lines = append(lines, x)
			return float64(x[0]*x[3]*(x[0]+x[1]+x[2])) + x[2]
		},
		Constraints: func(x, c []float64) {
			c[0] = x[0] * x[1] * x[2] * x[3]
			c[1] = float64(x[0]*x[0]) + float64(x[1]*x[1]) + float64(x[2]*x[2]) + float64(x[3]*x[3])
		},
		Jacobian: func(x, jacobian []float64) {
			copy(jacobian, []float64{
				x[1] * x[2] * x[3], x[0] * x[2] * x[3], x[0] * x[1] * x[3], x[0] * x[1] * x[2],
				2 * x[0], 2 * x[1], 2 * x[2], 2 * x[3],
			})
		},
	}, core.Options{Seed: 7})
	if err != nil || !result.Status.Success() {
		t.Fatal(err, result.Message)
	}
	return append(lines, result.X)
}

// tradeInGo has two objectives, a choice, a list, a logarithmic range and a condition. It is asynchronous,
// and always answers the oldest request.
func tradeInGo(t *testing.T) [][]float64 {
	problem := core.Problem{
		X0: []float64{1, 2, 1, 1}, Lower: []float64{0, 1, 0.125, 0}, Upper: []float64{2, 8, 16, 3},
		Objectives: 2, Nonlinear: []core.Limits{{Lower: math.Inf(-1), Upper: 10}},
	}
	options := core.Options{
		Categorical: []bool{true, false, false, false}, Values: [][]float64{nil, {1, 2, 4, 8}, nil, nil},
		LogScale: []bool{false, false, true, false}, Conditions: []core.Condition{{Variable: 3, Choice: 0, Values: []float64{1, 2}}},
		Worst: []float64{20, math.Inf(1)}, Asynchronous: true, BatchSize: 3, MaxEvaluations: 40,
	}
	var lines [][]float64
	result, err := core.Minimize(problem, core.Functions{ObjectiveSimulation: func(x, f, c []float64) {
		lines = append(lines, x)
		f[0] = float64(x[1]*x[2]) + x[0]
		f[1] = float64((x[2]-3)*(x[2]-3)) - float64(x[0]*x[3]) - x[1]
		c[0] = x[1] + x[2]
	}}, options)
	if err != nil || !result.Status.Success() {
		t.Fatal(err, result.Message)
	}
	for _, point := range result.Front {
		lines = append(lines, point.X, point.Objectives)
	}
	return lines
}

func TestEveryLanguageVisitsTheSamePoints(t *testing.T) {
	want, library := append(solveInGo(t), tradeInGo(t)...), findLibrary(t)
	compiled := func(compiler ...string) []string {
		const script = `l=$1; shift; "$@" -Wall -Wextra -Werror -ffp-contract=off -I../../include "$l" -Wl,-rpath,"${l%/*}" -o "$0" && "$0"`
		return append([]string{"sh", "-c", script, filepath.Join(t.TempDir(), "solve"), library}, compiler...)
	}
	t.Setenv("FDFS_LIBRARY", library)
	for _, language := range []struct {
		name           string
		probe, command []string
	}{
		{"C", []string{"cc", "--version"}, compiled("cc", "-std=c99", "testdata/solve.c")},
		{"C++", []string{"c++", "--version"}, compiled("c++", "-std=c++11", "testdata/solve.cpp")},
		{"Fortran", []string{"gfortran", "--version"}, compiled("gfortran", "-std=f2018", "-J"+t.TempDir(), "../fortran/fdfs.f90", "testdata/solve.f90")},
		{"Python", []string{"python", "-c", "import fdfs"}, []string{"python", "testdata/solve.py"}},
		{"Julia", []string{"julia", "--version"}, []string{"julia", "--startup-file=no", "--project=../julia", "testdata/solve.jl"}},
	} {
		t.Run(language.name, func(t *testing.T) {
			if err := exec.Command(language.probe[0], language.probe[1:]...).Run(); err != nil && os.Getenv("CI") != "true" {
				t.Skipf("skipped, since %q fails: %v", language.probe, err)
			}
			got := parse(t, run(t, language.command...))
			for i := range min(len(got), len(want)) {
				if !slices.Equal(got[i], want[i]) {
					t.Fatalf("point %d is %v, and in Go %v", i, got[i], want[i])
				}
			}
			if len(got) != len(want) {
				t.Fatalf("%d points, and in Go %d", len(got), len(want))
			}
		})
	}
}

// findLibrary gives FDFS_LIBRARY, or else builds the library under its soname.
func findLibrary(t *testing.T) string {
	if library := os.Getenv("FDFS_LIBRARY"); library != "" {
		return library
	}
	major, _, _ := strings.Cut(core.Version, ".")
	library := filepath.Join(t.TempDir(), "libfdfs.so."+major)
	run(t, "go", "-C", "../..", "run", "./capi/build", library)
	return library
}

func run(t *testing.T, words ...string) string {
	var log strings.Builder
	command := exec.Command(words[0], words[1:]...)
	command.Stderr = &log
	output, err := command.Output()
	if err != nil {
		t.Fatalf("%q: %v\n%s", words, err, &log)
	}
	return string(output)
}

func parse(t *testing.T, output string) (points [][]float64) {
	for line := range strings.Lines(output) {
		var point []float64
		for _, field := range strings.Fields(line) {
			value, err := strconv.ParseFloat(field, 64)
			if err != nil {
				t.Fatal(err)
			}
			point = append(point, value)
		}
		points = append(points, point)
	}
	return points
}
