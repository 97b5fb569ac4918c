// Package dense holds the few matrix operations that the engine repeats at every evaluation.
//
// They work on plain rows, over gonum's vector kernels. At the usual sizes gonum's mat and lapack
// spend most of their time on checks, allocation and condition estimates, and at large sizes they
// start a thread per core in the host.
package dense

import (
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// Check is called within algebra that may take long, and may panic to halt it. Nil does nothing.
type Check func()

// Now calls the check, if the algebra is in so many variables or rows that it takes noticeable time.
func (c Check) Now(size int) {
	const slowFrom = 200
	if c != nil && size >= slowFrom {
		c()
	}
}

// Matrix is a list of rows.
type Matrix [][]float64

// New returns a matrix of zeros.
func New(rows, columns int) Matrix {
	data, m := make([]float64, rows*columns), make(Matrix, rows)
	for i := range m {
		m[i] = data[i*columns : (i+1)*columns : (i+1)*columns]
	}
	return m
}

// NewLower returns a lower triangle of zeros: row i has i + 1 entries.
func NewLower(n int) Matrix {
	data, m := make([]float64, n*(n+1)/2), make(Matrix, n)
	for i := range m {
		m[i], data = data[:i+1:i+1], data[i+1:]
	}
	return m
}

// Norm is the Euclidean norm, without the cost of guarding against overflow.
func Norm(v []float64) float64 { return math.Sqrt(floats.Dot(v, v)) }

// Finite reports whether no entry is NaN or infinite.
func Finite(v []float64) bool {
	for _, value := range v {
		if value-value != 0 {
			return false
		}
	}
	return true
}

// Gaussian returns n standard normal numbers: a direction that favours none.
func Gaussian(random *rand.Rand, n int) []float64 {
	v := make([]float64, n)
	for i := range v {
		v[i] = random.NormFloat64()
	}
	return v
}

// Scaled returns factor * v.
func Scaled(factor float64, v []float64) []float64 {
	return floats.ScaleTo(make([]float64, len(v)), factor, v)
}

// Along returns x + t * v.
func Along(x []float64, t float64, v []float64) []float64 {
	return floats.AddScaledTo(make([]float64, len(x)), x, t, v)
}

// Median sorts v and returns its middle entry, the upper one of two.
func Median(v []float64) float64 {
	slices.Sort(v)
	return v[len(v)/2]
}

// AddOuter adds weight * v v' to a lower triangle.
func (m Matrix) AddOuter(weight float64, v []float64) {
	for i, row := range m {
		if factor := weight * v[i]; factor != 0 {
			floats.AddScaled(row, factor, v[:i+1])
		}
	}
}

// Times is M v for the symmetric matrix with this lower triangle.
func (m Matrix) Times(v []float64) []float64 {
	product := make([]float64, len(v))
	for i, row := range m {
		product[i] = floats.Dot(row, v[:i+1])
		floats.AddScaled(product[:i], v[i], row[:i])
	}
	return product
}

// Forward overwrites v with the solution of L y = v.
func (l Matrix) Forward(v []float64) {
	for i, row := range l {
		v[i] = (v[i] - floats.Dot(row[:i], v[:i])) / row[i]
	}
}

// Backward overwrites v with the solution of L' y = v.
func (l Matrix) Backward(v []float64) {
	for i := len(l) - 1; i >= 0; i-- {
		v[i] /= l[i][i]
		floats.AddScaled(v[:i], -v[i], l[i][:i])
	}
}

// RankOneWeight is the weight of residual residual' in the symmetric rank-one update for a move,
// and says whether the two are far enough from orthogonal for the update to be stable.
func RankOneWeight(residual, move []float64) (weight float64, stable bool) {
	const leastCosine = 0.01
	along := floats.Dot(residual, move)
	return 1 / along, math.Abs(along) > leastCosine*Norm(residual)*Norm(move)
}

// ScaledColumns returns a copy with each column multiplied by its factor.
func (m Matrix) ScaledColumns(factors []float64) Matrix {
	scaled := New(len(m), len(factors))
	for i, row := range m {
		floats.MulTo(scaled[i], row, factors)
	}
	return scaled
}
