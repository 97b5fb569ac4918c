package secant

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// A gradient that misses by less than this share is as good as its differences.
	gradientPrecision = 1e-6
	// The rank-one update needs the miss and the move to make at least this cosine.
	leastCosine = 0.1
)

// element is a quadratic in the few variables of a narrow output.
type element struct {
	variables []int
	gradient  []float64
	hessian   dense.Matrix
}

// cover adds the variables in which a gradient is not zero, and reports whether they are still at most so many.
// A slope may vanish by chance, so none is ever dropped.
func (e *element) cover(gradient []float64, most int) bool {
	for i, slope := range gradient {
		if slope != 0 && !slices.Contains(e.variables, i) {
			if len(e.variables) == most {
				return false
			}
			e.variables, e.gradient = append(e.variables, i), append(e.gradient, 0)
			e.hessian = append(e.hessian, make([]float64, len(e.variables)))
		}
	}
	return true
}

func (e *element) gather(v []float64) []float64 {
	own := make([]float64, len(e.variables))
	for j, i := range e.variables {
		own[j] = v[i]
	}
	return own
}

// update takes the gradient at the end of a move, which is nil for the first. The Hessian gets the symmetric
// rank-one update, which is exact on a quadratic after as many moves as its rank, or where that is
// unstable Powell's.
func (e *element) update(move, gradient []float64) {
	before := e.gradient
	e.gradient = gradient
	if move == nil {
		return
	}
	s := e.gather(move)
	miss := dense.Along(gradient, -1, before)
	floats.Sub(miss, e.hessian.Times(s))
	along, length := floats.Dot(miss, s), dense.Norm(s)
	switch size := dense.Norm(miss); {
	case length < gradientPrecision || size <= gradientPrecision*dense.Norm(gradient):
	case math.Abs(along) > leastCosine*size*length:
		e.hessian.AddOuter(1/along, miss)
	default:
		square := length * length
		for i, row := range e.hessian {
			for j := range row {
				row[j] += (miss[i]*s[j] + s[i]*miss[j] - along*s[i]*s[j]/square) / square
			}
		}
	}
}

func (e *element) change(move []float64) (sum float64) {
	for i, row := range e.hessian {
		rate := e.gradient[i] + row[i]*move[e.variables[i]]/2
		for j, entry := range row[:i] {
			rate += entry * move[e.variables[j]]
		}
		sum += rate * move[e.variables[i]]
	}
	return sum
}

// gradientAt is in the element's own variables.
func (e *element) gradientAt(move []float64) []float64 {
	gradient := e.hessian.Times(e.gather(move))
	floats.Add(gradient, e.gradient)
	return gradient
}

func (e *element) addGradient(move, sum []float64) {
	for j, slope := range e.gradientAt(move) {
		sum[e.variables[j]] += slope
	}
}

func (e *element) addHessian(weight float64, sum dense.Matrix) {
	for i, row := range e.hessian {
		for j, entry := range row {
			a, b := e.variables[i], e.variables[j]
			sum[max(a, b)][min(a, b)] += weight * entry
		}
	}
}

// addOuter adds weight * v v' in the element's variables.
func (e *element) addOuter(weight float64, v []float64, sum dense.Matrix) {
	for _, i := range e.variables {
		for _, j := range e.variables {
			if j <= i {
				sum[i][j] += weight * v[i] * v[j]
			}
		}
	}
}
