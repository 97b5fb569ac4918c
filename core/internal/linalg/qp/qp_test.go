package qp

import (
	"math"
	"math/rand/v2"
	"testing"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// randomRows are consistent, with repeated normals, equalities, and many rows through one point.
func randomRows(random *rand.Rand, n int) []Row {
	inside, rows := dense.Gaussian(random, n), make([]Row, random.IntN(3*n+1))
	for i := range rows {
		row := &rows[i]
		switch random.IntN(4) {
		case 0:
			row.Variable = random.IntN(n)
		case 1:
			*row = rows[random.IntN(i+1)]
		default:
			row.A = dense.Gaussian(random, n)
		}
		room := []float64{0, 0, 1, math.Inf(1)}
		row.Lower, row.Upper = row.Dot(inside)-room[random.IntN(4)], row.Dot(inside)+room[random.IntN(4)]
		if row.Soft = random.IntN(6) == 0; row.Soft {
			row.Lower, row.Upper = row.Lower+2, row.Upper+2
		}
	}
	return rows
}

func TestSolutionsMeetTheOptimalityConditions(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 0))
	for trial := range 3000 {
		n := 1 + random.IntN(7)
		hessian, factor := dense.NewLower(n), dense.NewPanel(nil, n, n)
		for range n + 1 {
			hessian.AddOuter(1, dense.Gaussian(random, n))
		}
		factor.Factorise(hessian, 0, nil)
		g, rows := dense.Gaussian(random, n), randomRows(random, n)
		solution, ok := Solve(&factor, g, rows)
		if !ok {
			t.Fatalf("trial %d: consistent rows were refused", trial)
		}
		residual, size := dense.Along(g, 1, hessian.Times(solution.P)), 1+floats.Norm(solution.Multipliers, 1)
		for i, row := range rows {
			value, multiplier := row.Dot(solution.P), solution.Multipliers[i]
			row.AddTo(residual, multiplier)
			if row.Soft {
				value -= multiplier
			}
			if value > row.Upper+1e-7 || value < row.Lower-1e-7 {
				t.Fatalf("trial %d: row %d is violated", trial, i)
			}
			if multiplier > 1e-7 && value < row.Upper-1e-7 || multiplier < -1e-7 && value > row.Lower+1e-7 {
				t.Fatalf("trial %d: row %d has the multiplier %g away from that limit", trial, i, multiplier)
			}
		}
		if dense.Norm(residual) > 1e-8*size {
			t.Fatalf("trial %d: the Lagrangian's gradient is %v", trial, residual)
		}
	}
}

func TestInconsistentRowsAreRefused(t *testing.T) {
	rows := []Row{{Variable: 0, Upper: 1}, {Variable: 1, Upper: 1}, {A: []float64{1, 1}, Lower: 3, Upper: math.Inf(1)}}
	if solution, ok := Solve(nil, []float64{0, 0}, rows); ok {
		t.Errorf("got %v", solution.P)
	}
}

func TestNewtonAgreesWithTheDualMethodOnSoftRows(t *testing.T) {
	const n, m = 6, 80
	random := rand.New(rand.NewPCG(7, 0))
	for range 20 {
		rows := []Row{{Variable: 0, Lower: 0.5, Upper: 1}, {A: dense.Gaussian(random, n), Lower: -1, Upper: -1}}
		for range m {
			lower := random.NormFloat64()
			rows = append(rows, Row{A: dense.Gaussian(random, n), Lower: lower, Upper: lower + float64(random.IntN(3)), Soft: true})
		}
		b, factor, g := dense.NewLower(n), dense.NewPanel(nil, n, n), dense.Gaussian(random, n)
		b.AddOuter(1, dense.Gaussian(random, n))
		factor.Factorise(b, 0.01, nil)
		want, _ := Solve(&factor, g, rows)
		got, ok := solveSoft(&factor, g, rows, nil)
		if !ok || !floats.EqualApprox(got.P, want.P, 1e-8) || !floats.EqualApprox(got.Multipliers, want.Multipliers, 1e-7) {
			t.Fatalf("got %v; want %v", got, want)
		}
	}
}
