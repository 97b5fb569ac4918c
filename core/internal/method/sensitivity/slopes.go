// Package sensitivity says how a result answers to its limits and its data, from evaluations at every
// distance around it. It needs no run, and evaluates nothing.
package sensitivity

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/fit"
	"fdfs/core/internal/space"
)

// mostVariables keeps the dense algebra at the end of a run within seconds.
const mostVariables = 100

// nearestDistances are those within which points are left out, as shares of how far the run has moved
// each variable, the most promising first. Near points show mostly rounding, and far ones curvature.
var nearestDistances = []float64{1e-5, 0, 1e-4, 1e-3, 1e-2}

// Point is an evaluation that has not failed.
type Point struct {
	X            []float64
	F            float64
	C, Residuals []float64
}

// Site is a feasible result among the evaluations, which may lie outside the region.
type Site struct {
	Region    *space.Region
	Tolerance float64
	Best      Point
	Points    []Point
}

// Jacobian gives the gradient of each residual in turn, or nil if the points do not show them.
func (s Site) Jacobian() (gradients [][]float64) {
	for i := 0; i < len(nearestDistances) && gradients == nil; i++ {
		gradients = s.slopes(nearestDistances[i], func(p Point) []float64 { return p.Residuals })
	}
	return gradients
}

// slopes gives the gradient of each quantity in turn at the best point, or nil if the effect of some
// variable is uncertain by more than 10%. It holds for the moves that the problem allows, and has
// zeros for the variables that cannot move on their own.
//
// A fit takes its Jacobian from points far enough apart to outweigh noise and rounding, so the quantities
// pass for the residuals of one.
func (s Site) slopes(nearest float64, quantities func(Point) []float64) (gradients [][]float64) {
	n := len(s.Best.X)
	if n > mostVariables {
		return nil
	}
	free, centre, units := s.freeVariables(), quantities(s.Best), s.extents(position)
	if free == nil {
		return nil
	}
	everywhere := &space.Region{Lower: slices.Repeat([]float64{math.Inf(-1)}, len(free)), Upper: slices.Repeat([]float64{math.Inf(1)}, len(free))}
	e := eval.New(eval.Settings{Problem: eval.Problem{Region: everywhere, Residuals: len(centre)}})
	for i, p := range slices.Concat([]Point{s.Best}, s.Points) {
		step := floats.SubTo(make([]float64, n), p.X, s.Best.X)
		floats.Div(step, units)
		if i == 0 || s.isComparable(p) && floats.Norm(step, 2) >= nearest {
			e.Know(dense.Pick(p.X, free), eval.Values{Residuals: floats.SubTo(make([]float64, len(centre)), quantities(p), centre)})
		}
	}
	history := e.Whole.History()
	if !history[0].HasF() {
		return nil
	}
	jacobian := fit.Run{Problem: &e.Problem, History: history, Best: history[0]}.Statistics().Jacobian
	if slices.ContainsFunc(jacobian, math.IsNaN) {
		return nil
	}
	for row := range slices.Chunk(jacobian, len(free)) {
		gradient := make([]float64, n)
		for k, i := range free {
			gradient[i] = row[k]
		}
		gradients = append(gradients, gradient)
	}
	return gradients
}

func position(p Point) []float64 { return p.X }

// extents gives the largest distance of each quantity from its value at the best point, or 1 for none.
func (s Site) extents(quantities func(Point) []float64) []float64 {
	centre := quantities(s.Best)
	farthest := make([]float64, len(centre))
	for _, p := range s.Points {
		for i, value := range quantities(p) {
			farthest[i] = max(farthest[i], math.Abs(value-centre[i]))
		}
	}
	for i := range farthest {
		farthest[i] = cmp.Or(farthest[i], 1)
	}
	return farthest
}

// freeVariables leaves out those that are held, and one that follows from each linear equality.
func (s Site) freeVariables() (free []int) {
	equalities := slices.DeleteFunc(slices.Clone(s.Region.Rows), func(row space.Row) bool { return !row.Equality() })
	var dependent []int
	for i := range s.Best.X {
		switch {
		case s.Holds(i):
		case len(dependent) < len(equalities) && rank(equalities, append(dependent, i)) > len(dependent):
			dependent = append(dependent, i)
		default:
			free = append(free, i)
		}
	}
	return free
}

func rank(rows []space.Row, variables []int) int {
	const rounding = 1e-12
	matrix := mat.NewDense(len(rows), len(variables), nil)
	for i, row := range rows {
		matrix.SetRow(i, dense.Pick(row.A, variables))
	}
	var svd mat.SVD
	factorised := svd.Factorize(matrix, mat.SVDNone)
	if !factorised {
		return 0
	}
	return svd.Rank(rounding)
}

// Holds reports whether a variable has no slope at the result: it is discrete, fixed, or without effect.
func (s Site) Holds(variable int) bool {
	return s.Region.OnGrid(variable) || s.Region.Width(variable) == 0 || !s.Region.Counts(s.Best.X, variable)
}

// isComparable reports whether the problem allows the move from the best point to another. One of
// an earlier problem may differ in what is now held.
func (s Site) isComparable(p Point) bool {
	for i := range p.X {
		if s.Holds(i) && s.Region.Counts(s.Best.X, i) && p.X[i] != s.Best.X[i] {
			return false
		}
	}
	return !slices.ContainsFunc(s.Region.Rows, func(row space.Row) bool {
		return row.Equality() && math.Abs(row.Excess(floats.Dot(row.A, p.X))) > s.Tolerance
	})
}
