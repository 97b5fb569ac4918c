package taylor

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Across a curved valley, f is the square of (across - along^2). Its terms of third and fourth order
// are large, but few, since each holds the length along the valley. A prior with a bend has them in its
// covariance, as a polynomial in two products of steps: the plain one, and that along the valley.
const (
	// These are the variances of along across^2 and of along^4, where that of along^2 across is one.
	wideningVariance, quarticVariance = 0.3, 10
	// A prior with a bend must lower the misfit by this much, since a bend chosen by chance misleads the steps.
	bendPenalty = 4
)

// Lengthwise returns B s for a step s, where s' B s is the square of how far it goes along a valley.
type Lengthwise func(step []float64) []float64

// valley holds the steps as a bend sees them.
type valley struct {
	lengthwise Lengthwise
	// count is the number of steps that it has taken in.
	count int
	// rows holds B times each step, columns a row for each variable, and products an upper triangle.
	rows, columns, products dense.Panel
	// perStep has a row for the products with a step, and the others are scratch.
	perStep dense.Panel
}

// The rows of a valley's perStep. Those that name two factors hold the weights of their outer products.
const (
	alongRow = iota
	alongAlongRow
	alongAcrossRow
	acrossAcrossRow
	scratchRow
	valleyRows
)

// surveyed brings the valley up to date with the steps, so that only a prior with a bend pays for it.
func (g *geometry) surveyed() *valley {
	v, count := &g.valley, len(g.steps)
	if v.count == count {
		return v
	}
	if v.count == 0 {
		v.rows, v.columns = dense.NewPanel(g.arena, g.room, g.n), dense.NewPanel(g.arena, g.n, g.room)
		v.products, v.perStep = dense.NewPanel(g.arena, g.room, g.room), dense.NewPanel(g.arena, valleyRows, g.room)
	}
	v.columns, v.products, v.perStep = v.columns.Narrowed(count), v.products.Narrowed(count), v.perStep.Narrowed(count)
	for i := v.count; i < count; i++ {
		copy(v.rows.Row(i), v.lengthwise(g.steps[i]))
		for j, entry := range v.rows.Row(i) {
			v.columns.Row(j)[i] = entry
		}
	}
	for i := v.count; i < count; i++ {
		if v.count == 0 {
			v.products.Combine(i, i, g.steps[i], v.columns)
			continue
		}
		for j, product := range v.productsWith(g.steps[i])[:i+1] {
			v.products.Row(j)[i] = product
		}
	}
	v.count = count
	return v
}

func (v *valley) productsWith(step []float64) []float64 {
	return v.perStep.Combine(alongRow, 0, step, v.columns)
}

// bendCovariance is that of the bend's terms at two steps with the given products.
func (p Prior) bendCovariance(across, along float64) float64 {
	along *= p.Bend
	return along * (across*(along+wideningVariance*across) + quarticVariance*along*along*along)
}

// bendValue is that of the bend's terms at a step with the given products.
func (q *quadratic) bendValue(across, along []float64) (value float64) {
	for j, weight := range q.weights {
		value += weight * q.bendCovariance(across[j], along[j])
	}
	return value
}

func (q *quadratic) addBendGradient(across, along, gradient []float64) {
	v := &q.valley
	onSteps, onValley := v.perStep.Row(acrossAcrossRow), v.perStep.Row(scratchRow)
	for j, weight := range q.weights {
		a, c := q.Bend*along[j], across[j]
		onSteps[j] = weight * a * (a + 2*wideningVariance*c)
		onValley[j] = weight * q.Bend * (c*(2*a+wideningVariance*c) + 4*quarticVariance*a*a*a)
	}
	floats.Add(gradient, q.perVariable.Combine(0, 0, onSteps, q.rows))
	floats.Add(gradient, q.perVariable.Combine(0, 0, onValley, v.rows))
}

// addBendHessians adds the weighted Hessians of the bends of some models, which share this geometry,
// to a lower triangle.
func (g *geometry) addBendHessians(step []float64, models []*quadratic, weights []float64, sum dense.Matrix) {
	v := &g.valley
	across, along := g.productsWith(step), v.productsWith(step)
	aa, ac, cc := v.perStep.Row(alongAlongRow), v.perStep.Row(alongAcrossRow), v.perStep.Row(acrossAcrossRow)
	clear(aa)
	clear(ac)
	clear(cc)
	for k, q := range models {
		for j, weight := range q.weights {
			a, c, w := q.Bend*along[j], across[j], 2*weights[k]*weight
			aa[j] += w * q.Bend * q.Bend * (c + 6*quarticVariance*a*a)
			ac[j] += w * q.Bend * (a + wideningVariance*c)
			cc[j] += w * wideningVariance * a
		}
	}
	mixed := v.perStep.Row(scratchRow)
	for i, row := range sum[:g.n] {
		onValley, onSteps := v.columns.Row(i), g.columns.Row(i)
		for j := range mixed {
			mixed[j] = aa[j]*onValley[j] + ac[j]*onSteps[j]
		}
		floats.Add(row[:i+1], g.perVariable.Combine(0, 0, mixed, v.rows)[:i+1])
		for j := range mixed {
			mixed[j] = ac[j]*onValley[j] + cc[j]*onSteps[j]
		}
		floats.Add(row[:i+1], g.perVariable.Combine(0, 0, mixed, g.rows)[:i+1])
	}
}
