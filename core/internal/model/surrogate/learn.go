package surrogate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

type prior struct{ mean, deviation float64 }

// parameter is one logarithm of the kernel, with the state of its ascent.
type parameter struct {
	prior
	value, stride, slope float64
}

func newParameters(variables int) (parameters []parameter) {
	for i := range variables + terms {
		p := lengthPrior
		if i >= variables {
			p = termPriors[i-variables]
		}
		parameters = append(parameters, parameter{prior: p, value: p.mean, stride: firstStride})
	}
	return parameters
}

// climb takes a step up the posterior, given the slope of the likelihood.
func (p *parameter) climb(slope float64) {
	slope -= (p.value - p.mean) / (p.deviation * p.deviation)
	switch {
	case slope == 0 || math.IsNaN(slope):
		return
	case slope*p.slope > 0:
		p.stride = min(strideGrowth*p.stride, greatestStride)
	case slope*p.slope < 0:
		p.stride = max(strideShrink*p.stride, leastStride)
	}
	p.slope = slope
	p.value += math.Copysign(p.stride*p.deviation, slope)
	p.value = min(max(p.value, p.mean-farthest*p.deviation), p.mean+farthest*p.deviation)
}

// learn moves the parameters one step. With each output's variance at its most likely value, the slope of
// the mean log-likelihood is half the sum of the entries of (mean of a a' / variance - inverse of K) dK,
// for the outputs' weights a: equation (5.9) of Rasmussen and Williams.
func (m *Model) learn() {
	k, n := m.kernel, len(m.axes)
	var outputs []output
	for _, o := range m.outputs {
		if o.warp.wildest > 0 && len(outputs) < learnedOutputs {
			outputs = append(outputs, o)
		}
	}
	if len(outputs) == 0 {
		return
	}
	slopes, inverse := make([]float64, n+terms), m.invert()
	for j, u := range k.places {
		row := inverse.Row(j)[j:]
		floats.Scale(-1, row)
		for _, o := range outputs {
			floats.AddScaled(row, o.weights[j]/(o.variance*float64(len(outputs))), o.weights[j:])
		}
		row[0] /= 2 // the other entries stand for two
		slopes[n+noise] += row[0] * k.variances[noise]
		k.covariances(u, j, m.row)
		k.addSlopes(slopes, j, row)
	}
	for i := range m.parameters {
		m.parameters[i].climb(slopes[i])
	}
}

// addSlopes adds the derivatives by the parameters of point j's weighted covariances with itself and the
// later points. It overwrites the weights.
func (k *kernel) addSlopes(slopes []float64, j int, weights []float64) {
	n, u := len(k.axes), k.places[j]
	for l, weight := range weights {
		dot := k.dots[j+l]
		slopes[n+linear] += weight * k.variances[linear] * dot
		slopes[n+products] += weight * k.variances[products] * dot * dot
		slopes[n+squares] += weight * k.variances[squares] * k.squareDots[j+l]
		weights[l] *= k.slopes[j+l]
	}
	total := floats.Sum(weights)
	for i, a := range k.axes {
		sum := u[i]*u[i]*total - 2*u[i]*floats.Dot(weights, k.columns.Row(i)[j:]) + floats.Dot(weights, k.squared.Row(i)[j:])
		if a.Categorical {
			sum = 0
			for l, weight := range weights {
				if k.places[j+l][i] != u[i] {
					sum += weight
				}
			}
		}
		slopes[i] -= 2 * k.weights[i] * sum
	}
}

// invert returns the inverse of the covariance, which lasts until the next call.
func (m *Model) invert() dense.Panel {
	count := len(m.kernel.places)
	for j := range count {
		clear(m.inverse.Row(j))
		m.inverse.Row(j)[j] = 1
	}
	m.factor.ForwardRows(m.inverse, count)
	m.factor.BackwardRows(m.inverse, count)
	return m.inverse
}
