package taylor

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// geometry holds the products of a set of steps, which all priors share.
type geometry struct {
	// room is the number of steps that it can take.
	n, room int
	// ratios has been applied to the steps. It is nil for the plain ones.
	ratios         Ratios
	arena          *dense.Arena
	steps, squares dense.Matrix
	lengths        []float64 // squared
	// rows holds the steps, and columns and squareColumns a row for each variable.
	rows, columns, squareColumns dense.Panel
	// The products are upper triangles.
	products, squareProducts dense.Panel
	// perStep has rows of scratch with an entry for each step, and perVariable one for each variable.
	perStep, perVariable dense.Panel
	valley               valley
	designs              map[Prior]*design
}

func newGeometry(steps dense.Matrix, n, room int, lengthwise Lengthwise, arena *dense.Arena) *geometry {
	panel := func(rows, columns int) dense.Panel { return dense.NewPanel(arena, rows, columns) }
	g := &geometry{
		n: n, room: room, arena: arena, steps: make(dense.Matrix, 0, room), squares: make(dense.Matrix, 0, room), lengths: arena.Vector(room)[:0],
		rows: panel(room, n), columns: panel(n, room), squareColumns: panel(n, room), products: panel(room, room), squareProducts: panel(room, room),
		perStep: panel(2, room), perVariable: panel(1, n), valley: valley{lengthwise: lengthwise}, designs: map[Prior]*design{},
	}
	g.store(steps)
	for i, step := range steps {
		g.lengths = append(g.lengths, g.products.Combine(i, i, step, g.columns)[i])
		g.squareProducts.Combine(i, i, g.squares[i], g.squareColumns)
	}
	return g
}

// store copies in further steps, without their products.
func (g *geometry) store(steps dense.Matrix) {
	first, count := len(g.steps), len(g.steps)+len(steps)
	for _, p := range []*dense.Panel{&g.columns, &g.squareColumns, &g.products, &g.squareProducts, &g.perStep} {
		*p = p.Narrowed(count)
	}
	for i, step := range steps {
		i += first
		copy(g.rows.Row(i), step)
		g.steps, g.squares = append(g.steps, g.rows.Row(i)), append(g.squares, floats.MulTo(g.arena.Vector(g.n), step, step))
		for j, entry := range step {
			g.columns.Row(j)[i], g.squareColumns.Row(j)[i] = entry, entry*entry
		}
	}
}

// add takes one more step.
func (g *geometry) add(step []float64) {
	i := len(g.steps)
	g.store(dense.Matrix{step})
	squares := g.perStep.Combine(1, 0, g.squares[i], g.squareColumns)
	for j, product := range g.productsWith(step) {
		g.products.Row(j)[i], g.squareProducts.Row(j)[i] = product, squares[j]
	}
	g.lengths = append(g.lengths, g.products.Row(i)[i])
}

// design returns the factorisation for a prior, which is an updated one where it can be.
func (g *geometry) design(prior Prior) *design {
	d, current := g.designs[prior], false
	if d != nil {
		current = d.catchUp()
	}
	if !current {
		d = newDesign(g, prior)
		g.designs[prior] = d
	}
	return d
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

func (g *geometry) relative() bool { return g.ratios != nil }
