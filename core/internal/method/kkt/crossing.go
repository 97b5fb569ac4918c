package kkt

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/cone"
	"fdfs/core/internal/method/frame"
	"fdfs/core/internal/space"
)

// Crossing is a point a short step across a linear equality from another.
type Crossing struct {
	row      int
	from, to *eval.Point
}

func crossable(row space.Row) bool { return row.Equality() && !row.Kept }

// Cross steps the given distance across each linear equality that is not kept feasible. No other
// point leaves them, so nothing else tells their multipliers.
func (s Site) Cross(scope *eval.Scope, distance float64, random *rand.Rand) (crossings []Crossing) {
	y, n, all := s.Point, s.Problem.Variables(), s.Problem.Region.Rows
	if !slices.ContainsFunc(all, crossable) {
		return nil
	}
	touched := cone.At(s.Problem, y, s.Local, dense.New(len(y.C), n), s.Reach)
	working := frame.NewWorkingSet(touched.Constraints, n, math.Inf(1), 0, random, s.Problem.Region.Check)
	var xs [][]float64
	var rows []int
	for k, i := range working.Members {
		if row := touched.Sides[i].Index - n; row >= 0 && crossable(all[row]) && len(xs) < scope.Remaining() {
			// A bound that the equality touches may leave no room across it.
			if x := s.Problem.Region.Clip(s.Local.Across(working.S[k], distance)); s.Local.Distance(x) > distance/2 {
				xs, rows = append(xs, x), append(rows, row)
			}
		}
	}
	for j, p := range scope.EvaluateOutside(xs...) {
		crossings = append(crossings, Crossing{rows[j], y, p})
	}
	return crossings
}

// multiplier is the one that makes the Lagrangian stationary along the crossing.
func (c Crossing) multiplier(row space.Row, nonlinear []float64) float64 {
	change := c.to.F - c.from.F
	for i, multiplier := range nonlinear {
		change += multiplier * (c.to.C[i] - c.from.C[i])
	}
	return -change / floats.Dot(row.A, dense.Along(c.to.X, -1, c.from.X))
}
