package qp

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// Each soft row that the dual method activates adds a dimension, so that its time grows as their cube. Beyond so
	// many for each variable, and a few, Newton's method is quicker.
	softPerVariable, fewSoft = 2, 100
	// Newton's method is finite too, and seldom needs a third of these iterations.
	mostNewtonSteps = 40
	// bisections give a line search's length to twelve digits.
	bisections = 40
)

func manySoft(rows []Row, n int) bool {
	count := 0
	for i := range rows {
		if rows[i].Soft {
			count++
		}
	}
	return count > softPerVariable*n+fewSoft
}

func (r *Row) excessOf(value float64) float64 { return value - min(max(value, r.Lower), r.Upper) }

// solveSoft is Newton's method on the piecewise quadratic, with exact line searches. Its time is linear in the soft rows.
func solveSoft(factor *dense.Panel, g []float64, rows []Row, check dense.Check) (Solution, bool) {
	n := len(g)
	b, hard := hessianOf(factor, n), slices.DeleteFunc(slices.Clone(rows), func(row Row) bool { return row.Soft })
	p, values, whole := make([]float64, n), make([]float64, len(rows)), dense.NewPanel(nil, n, n)
	var last Solution
	for iteration := range mostNewtonSteps {
		hessian, gradient := dense.NewLower(n), slices.Clone(g)
		for i := range rows {
			if row := &rows[i]; row.Soft && (row.excessOf(values[i]) != 0 || row.Lower == row.Upper) {
				check.Now(n)
				normal := make([]float64, n)
				row.AddTo(normal, 1)
				hessian.AddOuter(1, normal)
				row.AddTo(gradient, row.excessOf(values[i])-values[i])
			}
		}
		for i, row := range b {
			floats.Add(hessian[i], row)
		}
		check.Now(len(rows))
		ok := whole.Factorise(hessian, 0, check)
		if ok {
			last, ok = SolveChecked(&whole, gradient, hard, check)
		}
		if !ok {
			return Solution{}, false
		}
		step, rates, share, crossed := dense.Along(last.P, -1, p), make([]float64, len(rows)), 1.0, false
		for i := range rows {
			if row := &rows[i]; row.Soft {
				rates[i] = row.Dot(step)
				crossed = crossed || row.Lower != row.Upper && row.side(values[i]) != row.side(values[i]+rates[i])
			}
		}
		if crossed && iteration > 0 { // zero need not meet the hard rows
			curved := b.Times(step)
			share = lineMinimum(floats.Dot(g, step)+floats.Dot(curved, p), floats.Dot(curved, step), rows, values, rates)
		}
		floats.AddScaled(p, share, step)
		floats.AddScaled(values, share, rates)
		if !crossed || share*dense.Norm(step) <= slack*dense.Norm(p) {
			break
		}
	}
	multipliers := make([]float64, len(rows))
	for i := range rows {
		if rows[i].Soft {
			multipliers[i] = rows[i].excessOf(values[i])
		} else {
			multipliers[i], last.Multipliers = last.Multipliers[0], last.Multipliers[1:]
		}
	}
	return Solution{p, multipliers}, dense.Finite(p)
}

// side is 1 above a row's limits, -1 below them, and else 0.
func (r *Row) side(value float64) int {
	switch {
	case value > r.Upper:
		return 1
	case value < r.Lower:
		return -1
	}
	return 0
}

// lineMinimum is the share of a step, at most all, at which a parabola plus the soft rows' terms is least.
func lineMinimum(slope, curvature float64, rows []Row, values, rates []float64) float64 {
	low, high := 0.0, 1.0
	for range bisections {
		share := (low + high) / 2
		rise := slope + share*curvature
		for i, rate := range rates {
			rise += rate * rows[i].excessOf(values[i]+share*rate)
		}
		if rise > 0 {
			high = share
		} else {
			low = share
		}
	}
	return high
}

// hessianOf is the lower triangle of U' U.
func hessianOf(factor *dense.Panel, n int) dense.Matrix {
	b, row := dense.NewLower(n), make([]float64, n)
	for i := range n {
		if factor == nil {
			b[i][i] = 1
			continue
		}
		clear(row[:i])
		copy(row[i:], factor.Row(i)[i:])
		b.AddOuter(1, row)
	}
	return b
}
