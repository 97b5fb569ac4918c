package model

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
)

// geometry holds the products of a set of steps, which all priors share.
type geometry struct {
	n              int
	arena          *dense.Arena
	steps, squares dense.Matrix
	lengths        []float64 // squared
	// rows holds the steps again, and columns a row for each variable.
	rows, columns dense.Panel
	// The products are upper triangles.
	products, squareProducts dense.Panel
	// perStep has rows of scratch with an entry for each step, and perVariable one for each variable.
	perStep, perVariable dense.Panel
	designs              map[Prior]*design
}

func newGeometry(steps dense.Matrix, n int, arena *dense.Arena) *geometry {
	count := len(steps)
	panel := func(rows, columns int) dense.Panel { return dense.NewPanel(arena, rows, columns) }
	g := &geometry{
		n: n, arena: arena, steps: steps, squares: make(dense.Matrix, count), lengths: arena.Vector(count),
		rows: panel(count, n), columns: panel(n, count), products: panel(count, count), squareProducts: panel(count, count),
		perStep: panel(2, count), perVariable: panel(1, n), designs: map[Prior]*design{},
	}
	squareColumns := panel(n, count)
	for i, step := range steps {
		g.squares[i] = floats.MulTo(arena.Vector(n), step, step)
		copy(g.rows.Row(i), step)
		for j, entry := range step {
			g.columns.Row(j)[i], squareColumns.Row(j)[i] = entry, entry*entry
		}
	}
	for i, step := range steps {
		g.lengths[i] = g.products.Combine(i, i, step, g.columns)[i]
		g.squareProducts.Combine(i, i, g.squares[i], squareColumns)
	}
	return g
}

func (g *geometry) design(prior Prior) *design {
	if g.designs[prior] == nil {
		g.designs[prior] = newDesign(g, prior)
	}
	return g.designs[prior]
}

// productsWith overwrites the first row of perStep.
func (g *geometry) productsWith(step []float64) []float64 {
	return g.perStep.Combine(0, 0, step, g.columns)
}

// sum is that of weights[j] factors[j] steps[j]. It overwrites the second row of perStep, and perVariable.
func (g *geometry) sum(weights, factors []float64) []float64 {
	return g.perVariable.Combine(0, 0, floats.MulTo(g.perStep.Row(1), weights, factors), g.rows)
}

// addOuters adds the sum of weights[j] steps[j] steps[j]' to a lower triangle.
func (g *geometry) addOuters(weights []float64, sum dense.Matrix) {
	for i, row := range sum[:g.n] {
		floats.Add(row[:i+1], g.sum(weights, g.columns.Row(i))[:i+1])
	}
}
