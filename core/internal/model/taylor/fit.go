package taylor

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Prior says what a function is expected to be like. Its Taylor coefficients at the centre are
// taken as independent normal variables, those of second order with variance one.
type Prior struct {
	// Length is the distance at which the terms of third order match those of second order.
	Length float64
	// Diagonal is the extra variance of the Hessian's diagonal.
	Diagonal float64
	// Isotropic is the variance of a multiple of the identity in the Hessian, which a good metric makes large.
	Isotropic float64
	// Bend is the size of the terms of a curved valley.
	Bend float64
	// Relative says that all this holds in the logarithms of the positive variables.
	Relative bool
	// Noise is the standard deviation of a value's error.
	Noise float64
}

// Evidence is outside knowledge of a function's noise: a standard deviation, and the number of
// measurements that it is worth.
type Evidence struct {
	Level, Weight float64
}

const (
	// gradientPrecision leaves the gradient all but free.
	gradientPrecision = 1e-4
	// roundingNoise and jitter keep the covariance definite when points nearly coincide.
	roundingNoise = 1e-15
	jitter        = 1e-13
	// If that fails, the diagonal is inflated by ever larger shares.
	leastInflation, inflationGrowth, greatestInflation = 1e-12, 100, 1e4
	// cubicScatter is the share of the cubic terms' variance that is treated as independent error.
	cubicScatter = 0.01
)

// design is the factorisation for one set of points and one prior. It serves any number of
// functions.
type design struct {
	Prior
	*geometry
	factor         dense.Panel // of the covariance of all but the linear terms
	linear         dense.Basis // the whitened steps, a column per variable, over the gradient's prior
	logDeterminant float64
	// order counts the steps that it has taken in. Its vectors have zeros in the room for more.
	order     int
	inflation float64
}

func (p Prior) covariance(product, squares, lengths float64) float64 {
	noise := p.Noise + roundingNoise
	// The noise of the centre's value is shared by all differences from it.
	return product*product*(0.25+product/(p.Length*p.Length)) + 0.25*(p.Diagonal*squares+p.Isotropic*lengths) + noise*noise
}

// remainder is the variance of what the polynomial leaves out, so that far points count less.
func (p Prior) remainder(product float64) float64 {
	far, noise := product/(p.Length*p.Length), p.Noise+roundingNoise
	return product*product*(jitter*(1+p.Diagonal+p.Isotropic)+far*(cubicScatter+far)) + noise*noise
}

func newDesign(g *geometry, prior Prior) *design {
	count, n := len(g.steps), g.n
	d := &design{Prior: prior, geometry: g, factor: dense.NewPanel(g.arena, g.room, g.room+n), order: count}
	for ; ; d.inflation = max(inflationGrowth*d.inflation, leastInflation) {
		d.fillCovariance()
		definite := d.factor.Cholesky(count, nil)
		if definite {
			break
		}
		if d.inflation > greatestInflation {
			panic("the points of a model are not finite")
		}
	}
	d.linear = dense.Basis{Q: make(dense.Matrix, 0, n), L: make(dense.Matrix, 0, n), Arena: g.arena}
	for i := range n {
		column := g.arena.Vector(g.room + n)
		for j := range count {
			column[j] = d.factor.Row(j)[g.room+i]
		}
		column[g.room+i] = gradientPrecision
		coordinates, rest := d.linear.Split(column)
		d.linear.Append(column, coordinates, rest)
	}
	d.measure()
	return d
}

// catchUp takes in the geometry's new steps, each at the cost of a triangular solve. It reports
// whether it could.
func (d *design) catchUp() bool {
	if d.order == len(d.steps) {
		return true
	}
	for ; d.order < len(d.steps); d.order++ {
		i, column := d.order, d.arena.Vector(d.order+1)
		for j := range column {
			column[j] = d.covariance(d.products.Row(j)[i], d.squareProducts.Row(j)[i], d.lengths[j]*d.lengths[i])
		}
		if d.Bend > 0 {
			v := d.surveyed()
			for j := range column {
				column[j] += d.bendCovariance(d.products.Row(j)[i], v.products.Row(j)[i])
			}
			column[i] += jitter * d.bendCovariance(d.lengths[i], v.products.Row(i)[i])
		}
		column[i] += d.remainder(d.lengths[i]) + d.inflation*column[i]
		whitened := d.factor.Row(i)[d.room:]
		copy(whitened, d.steps[i])
		definite := d.factor.Border(column)
		if !definite {
			return false
		}
		d.linear.SetEntries(i, d.arena.Copy(whitened))
	}
	d.measure()
	return true
}

func (d *design) measure() {
	d.logDeterminant = 0
	for i, row := range d.linear.L {
		d.logDeterminant += 2 * math.Log(row[i])
	}
	for i := range d.order {
		d.logDeterminant += 2 * math.Log(d.factor.Row(i)[i])
	}
}

// fillCovariance writes each point's covariances with the later ones, and then its step.
func (d *design) fillCovariance() {
	count := len(d.steps)
	cubic, diagonal, shared := 1/(d.Length*d.Length), 0.25*d.Diagonal, d.covariance(0, 0, 0)
	for i, step := range d.steps {
		row, isotropic := d.factor.Row(i)[i:count], 0.25*d.Isotropic*d.lengths[i]
		products, squares, lengths := d.products.Row(i)[i:][:len(row)], d.squareProducts.Row(i)[i:][:len(row)], d.lengths[i:][:len(row)]
		for j, product := range products {
			row[j] = product*product*(0.25+product*cubic) + diagonal*squares[j] + isotropic*lengths[j] + shared
		}
		if d.Bend > 0 {
			along := d.surveyed().products.Row(i)[i:][:len(row)]
			for j, product := range products {
				row[j] += d.bendCovariance(product, along[j])
			}
			row[0] += jitter * d.bendCovariance(products[0], along[0])
		}
		row[0] += d.remainder(d.lengths[i]) + d.inflation*row[0]
		copy(d.factor.Row(i)[d.room:], step)
	}
}

// quadratic is the change of one function from the centre.
type quadratic struct {
	*design
	warp     warp
	scale    Scale
	constant float64
	gradient []float64
	// The Hessian is the sum of weights[j] steps[j] steps[j]' / 2, plus the diagonal.
	weights, diagonal []float64
	// amplitude is the likeliest size of the second derivatives, and misfit is minus twice the
	// log-likelihood of the prior.
	amplitude, misfit float64
}

// fit returns the posterior mean for the changes y at the design's points.
func (d *design) fit(y []float64, dimension int, evidence Evidence) *quadratic {
	count, n := len(y), d.linear.Len()
	residual := d.arena.Vector(d.room + n)
	copy(residual, y)
	d.factor.Forward(residual[:count])
	gradient, rest := d.linear.Split(residual)
	d.linear.L.Backward(gradient)
	freedom := float64(max(count-dimension, 1))
	q := &quadratic{design: d, gradient: gradient, weights: residual[:count], misfit: d.logDeterminant}
	if evidence.Weight > 0 {
		// The evidence counts as that many more residuals of pure noise.
		rest = math.Hypot(rest, math.Sqrt(evidence.Weight)*evidence.Level/d.Noise)
		freedom += evidence.Weight
		q.misfit += 2 * evidence.Weight * math.Log(d.Noise)
	}
	q.amplitude = rest / math.Sqrt(freedom)
	q.misfit += 2 * freedom * math.Log(q.amplitude)
	return q
}

// finish completes a fit that has been chosen.
func (q *quadratic) finish() {
	q.factor.Backward(q.weights)
	q.constant = q.Noise * q.Noise * floats.Sum(q.weights)
	q.diagonal = make([]float64, q.n)
	floats.AddConst(0.5*q.Isotropic*floats.Dot(q.weights, q.lengths), q.diagonal)
	if q.Diagonal > 0 {
		for j, w := range q.weights {
			floats.AddScaled(q.diagonal, 0.5*q.Diagonal*w, q.squares[j])
		}
	}
}

// variance is that of the polynomial's value at s, for an amplitude of one.
func (d *design) variance(s []float64) float64 {
	s = d.ratios.apply(s)
	count, square := len(d.steps), floats.MulTo(make([]float64, len(s)), s, s)
	k, length := make([]float64, count), floats.Dot(s, s)
	for j, step := range d.steps {
		k[j] = d.covariance(floats.Dot(step, s), floats.Dot(d.squares[j], square), d.lengths[j]*length)
	}
	own := d.covariance(length, floats.Dot(square, square), length*length)
	if d.Bend > 0 {
		across := d.productsWith(s)
		for j, along := range d.valley.productsWith(s) {
			k[j] += d.bendCovariance(across[j], along)
		}
		own += d.bendCovariance(length, floats.Dot(s, d.valley.lengthwise(s)))
	}
	d.factor.Forward(k)
	unexplained := slices.Clone(s)
	d.linear.L.Forward(unexplained)
	for i, q := range d.linear.Q {
		unexplained[i] -= floats.Dot(q[:count], k)
	}
	return max(own-floats.Dot(k, k), 0) + floats.Dot(unexplained, unexplained) + d.remainder(length)
}
