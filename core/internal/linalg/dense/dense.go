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

// A pivot below this share of its diagonal entry is rounding.
const leastPivot = 1e-15

// Check is called within algebra that may take long, and may panic to halt it. Nil does nothing.
type Check func()

// Now calls the check, if the algebra is in so many variables that it takes noticeable time.
func (c Check) Now(variables int) {
	const slowFrom = 200
	if c != nil && variables >= slowFrom {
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

// Cholesky makes l the factor of a + shift I, given as a lower triangle that may be l itself. It
// reports whether that matrix is positive definite.
func (l Matrix) Cholesky(a Matrix, shift float64) bool { return l.CholeskyChecked(a, shift, nil) }

// CholeskyChecked is Cholesky for a matrix that may be large.
func (l Matrix) CholeskyChecked(a Matrix, shift float64, check Check) bool {
	for first := 0; first < len(l); first += 4 {
		check.Now(len(l))
		block := l[first:min(first+4, len(l))]
		for i, row := range block {
			copy(row, a[first+i])
		}
		l[:first].ForwardAll(block)
		for i, row := range block {
			last := first + i
			for j := first; j < last; j++ {
				row[j] = (row[j] - floats.Dot(l[j][:j], row[:j])) / l[j][j]
			}
			diagonal := row[last] + shift
			pivot := diagonal - floats.Dot(row[:last], row[:last])
			if !(pivot > leastPivot*diagonal && pivot > 0) {
				return false
			}
			row[last] = math.Sqrt(pivot)
		}
	}
	return true
}

// ForwardAll is Forward for each vector. Four at a time share their passes over the factor, which
// about doubles the speed.
func (l Matrix) ForwardAll(vectors Matrix) {
	for ; len(vectors) >= 4; vectors = vectors[4:] {
		for i, row := range l {
			pivot, row := 1/row[i], row[:i]
			a, b, c, d := vectors[0][:i+1], vectors[1][:i+1], vectors[2][:i+1], vectors[3][:i+1]
			sa, sb, sc, sd := a[i], b[i], c[i], d[i]
			for j, entry := range row {
				sa -= entry * a[j]
				sb -= entry * b[j]
				sc -= entry * c[j]
				sd -= entry * d[j]
			}
			a[i], b[i], c[i], d[i] = sa*pivot, sb*pivot, sc*pivot, sd*pivot
		}
	}
	for _, v := range vectors {
		l.Forward(v)
	}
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
