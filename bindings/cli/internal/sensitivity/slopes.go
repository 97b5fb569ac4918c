// Package sensitivity says how a result answers to its limits and its data, from the evaluations
// around it. It evaluates nothing, and leaves the regression to the engine.
package sensitivity

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
	"gonum.org/v1/gonum/mat"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/core"
)

// mostVariables keeps the dense algebra at the end of a run within seconds.
const mostVariables = 100

// nearestDistances are those within which points are left out, as shares of how far the run has moved
// each variable, the most promising first. Near points show mostly rounding, and far ones curvature.
var nearestDistances = []float64{1e-5, 0, 1e-4, 1e-3, 1e-2}

// slopes gives the gradient of each quantity in turn at the best point, or nil if the effect of some
// variable is uncertain by more than 10%. It holds for the moves that the problem allows, and has
// zeros for the variables that cannot move on their own.
//
// The engine estimates the Jacobian of a fit when that ends, from points far enough apart to outweigh
// noise and rounding. So it is given a fit to the best point's own values, which that point ends at once.
func slopes(h *history.History, best history.Point, nearest float64, quantities func(history.Point) []float64) [][]float64 {
	if len(best.X) > mostVariables {
		return nil
	}
	free, centre := freeVariables(h, best.X), quantities(best)
	fit := core.Problem{X0: pick(best.X, free), Residuals: len(centre)}
	units := extents(h, best, func(p history.Point) []float64 { return p.X })
	for i, p := range slices.Concat([]history.Point{best}, h.Points()) {
		step := floats.SubTo(make([]float64, len(p.X)), p.X, best.X)
		floats.Div(step, units)
		if i == 0 || p.Valued() && isComparable(h, p, best) && floats.Norm(step, 2) >= nearest {
			fit.Known = append(fit.Known, core.Known{X: pick(p.X, free), Residuals: floats.SubTo(make([]float64, len(centre)), quantities(p), centre)})
		}
	}
	solver, err := core.NewSolver(fit, core.Options{Target: new(0.0)})
	if err != nil {
		return nil
	}
	defer solver.Close()
	_, err = solver.Ask()
	jacobian := solver.Result().Fit.Jacobian
	if err != nil || slices.ContainsFunc(jacobian, math.IsNaN) {
		return nil
	}
	var gradients [][]float64
	for row := range slices.Chunk(jacobian, len(free)) {
		gradient := make([]float64, len(best.X))
		for k, i := range free {
			gradient[i] = row[k]
		}
		gradients = append(gradients, gradient)
	}
	return gradients
}

// extents gives the largest distance of each quantity from its value at the best point, or 1 for none.
func extents(h *history.History, best history.Point, quantities func(history.Point) []float64) []float64 {
	centre, points := quantities(best), slices.DeleteFunc(h.Points(), func(p history.Point) bool { return !p.Valued() })
	farthest := make([]float64, len(centre))
	for _, p := range points {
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
func freeVariables(h *history.History, x []float64) (free []int) {
	equalities := slices.DeleteFunc(slices.Clone(h.Linear), func(row problem.Linear) bool { return row.Lower != row.Upper })
	var dependent []int
	for i := range h.Variables {
		switch {
		case isHeld(h, x, i):
		case len(dependent) < len(equalities) && rank(equalities, append(dependent, i)) > len(dependent):
			dependent = append(dependent, i)
		default:
			free = append(free, i)
		}
	}
	return free
}

func rank(rows []problem.Linear, variables []int) int {
	const rounding = 1e-12
	matrix := mat.NewDense(len(rows), len(variables), nil)
	for i, row := range rows {
		matrix.SetRow(i, pick(row.Coefficients, variables))
	}
	var svd mat.SVD
	if !svd.Factorize(matrix, mat.SVDNone) {
		return 0
	}
	return svd.Rank(rounding)
}

func pick(values []float64, indices []int) []float64 {
	picked := make([]float64, len(indices))
	for k, i := range indices {
		picked[k] = values[i]
	}
	return picked
}

func isHeld(h *history.History, x []float64, variable int) bool {
	v := h.Variables[variable]
	return v.IsDiscrete() || v.Lower == v.Upper || !h.IsActive(x, variable)
}

// isComparable reports whether the problem allows the move from the best point to another. One of
// an earlier question may differ in what is now held.
func isComparable(h *history.History, p, best history.Point) bool {
	for i := range p.X {
		if isHeld(h, best.X, i) && h.IsActive(best.X, i) && p.X[i] != best.X[i] {
			return false
		}
	}
	return !slices.ContainsFunc(h.Linear, func(row problem.Linear) bool { return row.Lower == row.Upper && row.Excess(row.At(p.X)) > h.Tolerance })
}
