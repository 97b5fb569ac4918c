package core_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"testing"
	"time"

	"gonum.org/v1/gonum/floats"

	"fdfs/core"
	"fdfs/core/internal/linalg/dense"
)

// manyConstraints is the point nearest to (2, ..., 2) within m curved limits, of which the start violates some.
func manyConstraints(n, m int) (core.Problem, core.Functions) {
	random, normals := rand.New(rand.NewPCG(1, 0)), make(dense.Matrix, m)
	for k := range normals {
		normals[k] = dense.Gaussian(random, n)
	}
	problem := core.Problem{X0: slices.Repeat(vec{-0.5}, n), Nonlinear: slices.Repeat([]core.Limits{{Lower: math.Inf(-1), Upper: 1}}, m)}
	return problem, core.Functions{
		Objective: func(x vec) float64 { return math.Pow(floats.Distance(x, slices.Repeat(vec{2}, n), 2), 2) },
		Constraints: func(x, c vec) {
			for k, normal := range normals {
				c[k] = floats.Dot(normal, x) + 0.1*floats.Dot(x, x) + 0.1*math.Sin(x[k%n])
			}
		},
	}
}

func minimizeEach(b *testing.B, problem core.Problem, functions core.Functions) {
	for b.Loop() {
		result, err := core.Minimize(problem, functions, core.Options{})
		if err != nil || result.Status != core.Converged {
			b.Fatal(result.Message, err)
		}
		b.ReportMetric(float64(result.Evaluations), "evaluations")
	}
}

func BenchmarkManyConstraints(b *testing.B) {
	for _, m := range []int{100, 1000, 10_000} {
		problem, functions := manyConstraints(10, m)
		b.Run(fmt.Sprint(m), func(b *testing.B) { minimizeEach(b, problem, functions) })
	}
}

func BenchmarkManyKnownPoints(b *testing.B) {
	for _, count := range []int{1000, 10_000, 100_000} {
		problem, functions := manyConstraints(10, 3)
		random := rand.New(rand.NewPCG(2, 0))
		for range count {
			x, c := dense.Gaussian(random, 10), make(vec, 3)
			functions.Constraints(x, c)
			problem.Known = append(problem.Known, core.Known{X: x, F: functions.Objective(x), C: c})
		}
		b.Run(fmt.Sprint(count), func(b *testing.B) { minimizeEach(b, problem, functions) })
	}
}

// BenchmarkLateStop reports by how much the worst of a few runs overshoots its limit on time.
func BenchmarkLateStop(b *testing.B) {
	for _, size := range [][2]int{{10, 10_000}, {140, 2000}, {190, 10_000}, {1000, 1000}} {
		problem, functions := manyConstraints(size[0], size[1])
		b.Run(fmt.Sprintf("%dx%d", size[0], size[1]), func(b *testing.B) {
			for b.Loop() {
				late := 0.0
				for _, seconds := range []float64{1, 3, 9} {
					began := time.Now()
					if _, err := core.Minimize(problem, functions, core.Options{MaxSeconds: seconds}); err != nil {
						b.Fatal(err)
					}
					late = max(late, time.Since(began).Seconds()-seconds)
				}
				b.ReportMetric(late, "s-late")
			}
		})
	}
}
