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

// Values are the user's answer, as given.
type Values struct {
	F                                  float64
	C, Jacobian, Residuals, Objectives []float64
}

// Record holds the raw outputs at one x. It knows nothing of what is asked of them; a [Point] does.
type Record struct {
	X []float64
	// Index is the record's place in the run's history, or -1.
	Index int

	raw Values
	has Parts
	key key
	// serial is the order of creation, which does not depend on the order of answers.
	serial int
	// charged and failed say that the run's counts include it.
	charged, failed bool
	// queued says that it waits its turn to leave the cache.
	queued bool
	// held counts the waits that need it, for which it stays in the cache.
	held int
	// owner is the scope that has sent it out, until it is back, and launched the time of that in rounds.
	owner    *Scope
	launched float64
	// outside says that it lies off the region: known beforehand, or placed there on purpose.
	outside bool
}

// store copies the parts that the record lacks, and returns them.
func (r *Record) store(parts Parts, values Values) Parts {
	parts &^= r.has
	r.has |= parts
	if parts&Objective != 0 {
		r.raw.F, r.raw.Residuals, r.raw.Objectives = values.f(), slices.Clone(values.Residuals), slices.Clone(values.Objectives)
	}
	if parts&Constraints != 0 {
		r.raw.C = slices.Clone(values.C)
	}
	if parts&Jacobian != 0 {
		r.raw.Jacobian = slices.Clone(values.Jacobian)
	}
	return parts
}

// f is the one number that ranks a point. The first of several objectives stands for them all, and fails with any.
func (v Values) f() float64 {
	switch {
	case len(v.Residuals) > 0:
		return sumOfSquares(v.Residuals)
	case slices.ContainsFunc(v.Objectives, Failed):
		return math.NaN()
	case len(v.Objectives) > 0:
		return v.Objectives[0]
	}
	return v.F
}

func sumOfSquares(values []float64) (sum float64) {
	for _, value := range values {
		sum += value * value
	}
	return sum
}
