package eval

import (
	"math"
	"slices"
)

// Parts is a set of the things that can be evaluated at a point.
type Parts int

// The parts, numbered as in package core.
const (
	Objective Parts = 1 << iota
	Constraints
	Jacobian
)

// absurd is the magnitude from which a value is taken for a failure. Its square is still finite.
const absurd = 1e100

// Point is what is known at one x. A value that failed, or was never evaluated, is NaN.
type Point struct {
	X []float64
	F float64
	C []float64
	// R holds the residuals, if the problem has them and f has a value.
	R []float64
	// Violation is the largest violation of any constraint, or +Inf if one has no value.
	Violation float64
	// Index is the point's place in the history, or -1.
	Index int

	jacobian        []float64
	key             key
	has             Parts
	serial          int // order of creation, which does not depend on the order of answers
	charged, failed bool
	passing         bool // it has its place in the evaluator's queue of that name
	outside         bool // of the region: known beforehand, or placed there on purpose
}

// HasF reports whether f has a value.
func (p *Point) HasF() bool { return !math.IsNaN(p.F) }

// HasC reports whether every constraint has a value.
func (p *Point) HasC() bool { return !math.IsInf(p.Violation, 1) }

// Value numbers the functions: f is 0, and the constraints follow.
func (p *Point) Value(function int) float64 {
	if function == 0 {
		return p.F
	}
	return p.C[function-1]
}

// Values lists f and then the constraints.
func (p *Point) Values() []float64 { return append([]float64{p.F}, p.C...) }

// better orders points for the result. Ties go to the older point.
func (p *Point) better(q *Point, tolerance float64) bool {
	if p.outside != q.outside {
		return q.outside
	}
	if pWhole, qWhole := p.HasF() && p.HasC(), q.HasF() && q.HasC(); pWhole != qWhole {
		return pWhole
	}
	if pv, qv := max(p.Violation, tolerance), max(q.Violation, tolerance); pv != qv {
		return pv < qv
	}
	if p.HasF() != q.HasF() {
		return p.HasF()
	}
	return p.F < q.F || !(p.F > q.F) && p.serial < q.serial
}

func usable(value float64) float64 {
	if math.Abs(value) < absurd {
		return value
	}
	return math.NaN()
}

// TwoValues reports whether constraint i takes exactly two values at the points, each more than once.
func TwoValues(points []*Point, i int) (values [2]float64, two bool) {
	var repeated [2]bool
	count := 0
	for _, p := range points {
		switch side := slices.Index(values[:count], p.C[i]); {
		case side >= 0:
			repeated[side] = true
		case math.IsNaN(p.C[i]):
		case count == len(values):
			return values, false
		default:
			values[count] = p.C[i]
			count++
		}
	}
	return values, repeated[0] && repeated[1]
}
