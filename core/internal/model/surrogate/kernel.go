package surrogate

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// The terms of the covariance beside the Matérn one. For places u and v, centred and of about unit length,
// they are u'v, (u'v)², the sum of u²v², and independent noise. A choice adds to u'v where it is the same.
const (
	linear = iota
	products
	squares
	noise
	terms
)

// kernel gives the covariances of any place with those of the fit. Its panels have a row for each
// variable and a column for each point.
type kernel struct {
	axes Axes
	// mean and spread standardise a place.
	mean   []float64
	spread float64
	places dense.Matrix
	// columns and squared hold the places and their squares, with zeros for the choices.
	columns, squared dense.Panel
	// choices lists the categorical variables, and sameChoice is what one of them adds to u'v.
	choices    []int
	sameChoice float64

	// weights are the inverse squares of the lengths, and norms the places' weighted squares.
	weights, norms []float64
	variances      [terms]float64

	// After a call of covariances these hold, for each point, u'v, the sum of u²v², and the Matérn
	// term's first and second derivatives by the weighted square of the distance.
	dots, squareDots, slopes, bends []float64
	sums                            dense.Panel
	factors                         []float64
}

func newKernel(arena *dense.Arena, axes Axes, xs [][]float64) *kernel {
	n, count := len(axes), len(xs)
	k := &kernel{
		axes: axes, mean: make([]float64, n), spread: 1, weights: make([]float64, n), factors: make([]float64, n), sameChoice: 1 / float64(n),
		columns: dense.NewPanel(arena, n, count), squared: dense.NewPanel(arena, n, count), sums: dense.NewPanel(arena, 3, count),
		norms: arena.Vector(count), slopes: arena.Vector(count), bends: arena.Vector(count),
	}
	for i, a := range axes {
		if a.Categorical {
			k.choices = append(k.choices, i)
		}
	}
	k.centre(xs)
	for j, x := range xs {
		k.places = append(k.places, k.place(x))
		for i, u := range k.places[j] {
			if !axes[i].Categorical {
				k.columns.Row(i)[j], k.squared.Row(i)[j] = u, u*u
			}
		}
	}
	return k
}

// centre sets the mean and the spread.
func (k *kernel) centre(xs [][]float64) {
	total, column := 0.0, make([]float64, len(xs))
	for i, a := range k.axes {
		if a.Categorical {
			continue
		}
		for j, x := range xs {
			column[j] = a.Place(x[i])
		}
		k.mean[i] = floats.Sum(column) / float64(len(xs))
		floats.AddConst(-k.mean[i], column)
		total += floats.Dot(column, column)
	}
	if total > 0 {
		k.spread = math.Sqrt(total / float64(len(xs)))
	}
}

func (k *kernel) place(x []float64) []float64 {
	u := k.axes.Place(x)
	for i, a := range k.axes {
		if !a.Categorical {
			u[i] = (u[i] - k.mean[i]) / k.spread
		}
	}
	return u
}

// set takes the logarithms of the lengths, and then of the terms' variances.
func (k *kernel) set(parameters []parameter) {
	for i := range k.weights {
		k.weights[i] = math.Exp(-2 * parameters[i].value)
	}
	for t := range k.variances {
		k.variances[t] = math.Exp(parameters[len(k.weights)+t].value)
	}
	copy(k.norms, k.sums.Combine(0, 0, k.weights, k.squared))
}

// covariances sets those of a place with the points from one on, without the noise, and returns its own variance.
func (k *kernel) covariances(u []float64, from int, row []float64) float64 {
	norm, dot, squareDot := 0.0, float64(len(k.choices))*k.sameChoice, 0.0
	for i, a := range k.axes {
		k.factors[i] = 0
		if square := u[i] * u[i]; !a.Categorical {
			k.factors[i] = square
			norm, dot, squareDot = norm+k.weights[i]*square, dot+square, squareDot+square*square
		}
	}
	k.squareDots = k.sums.Combine(0, from, k.factors, k.squared)
	k.dots = k.sums.Combine(1, from, u, k.columns)
	crossed := k.sums.Combine(2, from, floats.MulTo(k.factors, k.weights, u), k.columns)
	for j := from; j < len(k.places); j++ {
		square := max(norm+k.norms[j]-2*crossed[j], 0)
		for _, i := range k.choices {
			if u[i] == k.places[j][i] {
				k.dots[j] += k.sameChoice
			} else {
				square += k.weights[i]
			}
		}
		// Matérn's covariance of order 5/2.
		r := math.Sqrt(5 * square)
		decay := math.Exp(-r)
		row[j] = (1+r+r*r/3)*decay + k.trend(k.dots[j], k.squareDots[j])
		k.slopes[j], k.bends[j] = -5.0/6*(1+r)*decay, 25.0/12*decay
	}
	return 1 + k.trend(dot, squareDot)
}

func (k *kernel) trend(dot, squareDot float64) float64 {
	return levelVariance + dot*(k.variances[linear]+k.variances[products]*dot) + k.variances[squares]*squareDot
}

// gradient is that of the weighted sum of the covariances, by the place for which they were last set.
func (k *kernel) gradient(u, weights []float64) []float64 {
	radial, trend := make([]float64, len(weights)), make([]float64, len(weights))
	for j, weight := range weights {
		radial[j], trend[j] = 2*weight*k.slopes[j], weight*(k.variances[linear]+2*k.variances[products]*k.dots[j])
	}
	gradient, total := make([]float64, len(u)), floats.Sum(radial)
	for i, a := range k.axes {
		if column := k.columns.Row(i); !a.Categorical {
			gradient[i] = k.weights[i]*(u[i]*total-floats.Dot(radial, column)) + floats.Dot(trend, column) +
				2*k.variances[squares]*u[i]*floats.Dot(weights, k.squared.Row(i))
		}
	}
	return gradient
}

// addHessian is gradient for the second derivatives.
func (k *kernel) addHessian(u, weights []float64, sum dense.Matrix) {
	n, count := len(u), len(weights)
	offsets := dense.New(n, count)
	radial, trend, total := make([]float64, count), make([]float64, count), floats.Dot(weights, k.slopes)
	for i, a := range k.axes {
		if a.Categorical {
			continue
		}
		column := k.columns.Row(i)
		for j, weight := range weights {
			offsets[i][j] = 2 * k.weights[i] * (u[i] - column[j])
			radial[j], trend[j] = weight*k.bends[j]*offsets[i][j], 2*weight*k.variances[products]*column[j]
		}
		for l := range i + 1 {
			sum[i][l] += floats.Dot(radial, offsets[l]) + floats.Dot(trend, k.columns.Row(l))
		}
		sum[i][i] += 2*k.weights[i]*total + 2*k.variances[squares]*floats.Dot(weights, k.squared.Row(i))
	}
}
