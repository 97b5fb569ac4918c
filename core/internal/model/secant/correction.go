package secant

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// mostCorrections is the number of latest values through which a model passes.
	mostCorrections = 10
	// higherShare is the variance of each order's term as a share of the last one's, at the farthest point. One value
	// then gives a parabola, which can be followed beyond it.
	higherShare = 0.03
	// farScatter is the share of a value's variance that is taken for error far from the centre, where the terms that
	// the covariance leaves out show.
	farScatter = 0.01
	// jitter is the share of a value's variance that is taken for error, since the points may lie very close.
	jitter = 1e-10
)

// miss holds the errors of some outputs at a move from their anchor.
type miss struct{ move, errors []float64 }

// correction is the least change of the higher derivatives that explains the misses: the mean of a Gaussian
// process with the covariance p^2 + p^3 + p^4, where p = u' M v. With the Hessian for M it moves the minimum only
// along the steps that were tried, so that further steps make a line search. On a constraint it is the
// second-order correction.
type correction struct {
	// normals holds M times each move, and weights a row for each of them, with an entry for each output.
	normals, weights dense.Matrix
}

// newCorrection is exact at the centre, which is a move too. It takes a nil metric for the identity.
func newCorrection(misses []miss, centre []float64, metric dense.Matrix) (c correction) {
	longest := 0.0
	for _, m := range misses {
		normal := dense.Scaled(1, m.move)
		if metric != nil {
			normal = metric.Times(m.move)
		}
		c.normals, longest = append(c.normals, normal), max(longest, floats.Dot(normal, m.move))
	}
	if !(longest > 0) {
		return correction{}
	}
	count := len(misses)
	covariance := dense.NewLower(count)
	for i, row := range covariance {
		floats.Scale(higherShare/longest, c.normals[i])
		for j := range row {
			row[j] = kernel(floats.Dot(c.normals[i], misses[j].move), 0)
		}
		away := dense.Along(misses[i].move, -1, centre)
		share := floats.Dot(away, away) / floats.Dot(misses[i].move, misses[i].move)
		row[i] *= 1 + jitter + farScatter*min(share*share, 1)
	}
	factor, errors := dense.NewPanel(nil, count, count), dense.NewPanel(nil, count, len(misses[0].errors))
	definite := factor.Factorise(covariance, 0, nil)
	if !definite {
		return newCorrection(misses[1:], centre, metric)
	}
	for j, m := range misses {
		copy(errors.Row(j), m.errors)
		c.weights = append(c.weights, errors.Row(j))
	}
	factor.ForwardRows(errors, count)
	factor.BackwardRows(errors, count)
	return c
}

// kernel is the covariance, or its first or second derivative.
func kernel(p float64, order int) float64 {
	switch order {
	case 0:
		return p * p * (1 + p*(1+p))
	case 1:
		return p * (2 + p*(3+4*p))
	}
	return 2 + p*(6+12*p)
}

func (c correction) derivatives(move []float64, order int) []float64 {
	values := c.normals.Apply(make([]float64, len(c.normals)), move)
	for j, p := range values {
		values[j] = kernel(p, order)
	}
	return values
}

func (c correction) addValues(move, sum []float64) {
	for j, value := range c.derivatives(move, 0) {
		floats.AddScaled(sum, value, c.weights[j])
	}
}

// addGradient takes the first derivatives at a move.
func (c correction) addGradient(output int, slopes, sum []float64) {
	for j, slope := range slopes {
		floats.AddScaled(sum, slope*c.weights[j][output], c.normals[j])
	}
}

func (c correction) addHessian(move, weights []float64, sum dense.Matrix) {
	for j, second := range c.derivatives(move, 2) {
		sum.AddOuter(second*floats.Dot(weights, c.weights[j]), c.normals[j])
	}
}
