package space

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// randomRegion has a vertex with more faces than variables, and the given number of equalities.
func randomRegion(random *rand.Rand, n, equalities int) (r *Region, vertex []float64) {
	vertex, inward := dense.Gaussian(random, n), dense.Gaussian(random, n)
	r = &Region{Lower: slices.Repeat([]float64{-10}, n), Upper: slices.Repeat([]float64{10}, n)}
	for i := range equalities + n + 1 {
		a := dense.Gaussian(random, n)
		floats.AddScaled(a, -floats.Dot(a, inward)/floats.Dot(inward, inward), inward)
		if i >= equalities {
			floats.AddScaled(a, -0.3, inward)
		}
		row := Row{A: a, Limits: Limits{Lower: math.Inf(-1), Upper: floats.Dot(a, vertex), Kept: true}}
		if i < equalities {
			row.Lower = row.Upper
		}
		r.Rows = append(r.Rows, row)
	}
	return r, vertex
}

func TestPointsStayInsideAndStencilsSpanTheRoom(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for trial := range 500 {
		n := 2 + random.IntN(5)
		equalities, unit := random.IntN(n-1), slices.Repeat([]float64{1}, n)
		r, vertex := randomRegion(random, n, equalities)
		far, ok := r.Enter(dense.Scaled(20, dense.Gaussian(random, n)), unit)
		if !ok {
			t.Fatalf("trial %d: the region was taken for empty", trial)
		}
		local := r.At(vertex, unit)
		steps, points := local.Stencil(0.1), [][]float64{far}
		if len(steps) != n-equalities {
			t.Fatalf("trial %d: %d steps for %d dimensions", trial, len(steps), n-equalities)
		}
		for _, step := range append(steps, local.Project(dense.Gaussian(random, n))) {
			points = append(points, local.Point(step))
		}
		for _, x := range points {
			if !r.Keeps(x) || r.Violation(x) > 1e-12 {
				t.Fatalf("trial %d: %v is outside by %g", trial, x, r.Violation(x))
			}
		}
	}
}

func TestEmptyRegionGivesItsLeastViolation(t *testing.T) {
	r := &Region{Lower: []float64{-5, -5}, Upper: []float64{5, 5}, Rows: []Row{
		{A: []float64{1, -1}, Limits: Limits{Lower: math.Inf(-1), Upper: -1}},
		{A: []float64{1, -1}, Limits: Limits{Lower: 0, Upper: math.Inf(1)}},
	}}
	unit := []float64{1, 1}
	if _, ok := r.Enter([]float64{1, 5}, unit); ok {
		t.Error("an empty region was entered")
	}
	if least := r.Violation(r.LeastViolating([]float64{1, 5}, unit)); math.Abs(least-0.5) > 1e-9 {
		t.Errorf("the violation is %g; want 0.5", least)
	}
}
