package eval

import (
	"math"
	"slices"

	"fdfs/core/internal/space"
)

// Point is a record as a scope sees it: its outputs as f and c, set against the problem's limits.
// A value that failed, or was never evaluated, is NaN.
type Point struct {
	*Record
	F float64
	C []float64
	// R holds the residuals whose squares sum to f, if the problem has them and f has a value.
	R []float64
	// Residuals are those as the function gave them, before any loss.
	Residuals []float64
	// Objectives holds them likewise, if the problem has several.
	Objectives []float64
	// Violation is the largest violation of any constraint, or +Inf if one has no value.
	Violation float64

	// seen are the record's parts that the fields reflect.
	seen Parts
}

// view turns records into the points of one problem. Scopes that share it share the points.
type view struct {
	problem *Problem
	points  map[*Record]*Point
}

// of returns the same point for a record every time, brought up to date.
func (v *view) of(r *Record) *Point {
	p, known := v.points[r]
	if known && p.seen == r.has {
		return p
	}
	if !known {
		p = &Point{Record: r}
		v.points[r] = p
	}
	p.seen, p.F, p.C, p.Violation = r.has, math.NaN(), v.problem.constraintsOf(r), v.problem.Region.Violation(r.X)
	if r.has&Objective != 0 && !Failed(r.raw.F) {
		p.F, p.R, p.Objectives = r.raw.F, v.problem.Loss.Softened(r.raw.Residuals), r.raw.Objectives
		p.Residuals = r.raw.Residuals
		if v.problem.Loss.Rho != nil {
			p.F = sumOfSquares(p.R)
		}
	}
	for i, limits := range v.problem.Limits {
		p.Violation = max(p.Violation, math.Abs(limits.Excess(p.C[i])))
	}
	if math.IsNaN(p.Violation) {
		p.Violation = math.Inf(1)
	}
	return p
}

// constraintsOf may share its result with the record.
func (p *Problem) constraintsOf(r *Record) []float64 {
	if r.has&Constraints == 0 {
		return slices.Repeat([]float64{math.NaN()}, len(p.Limits))
	}
	values := withoutFailures(r.raw.C)
	for i, limits := range p.Limits {
		if meetsByInfinity(r.raw.C[i], limits) {
			values[i] = wellWithin(limits)
		}
	}
	return values
}

// meetsByInfinity reports whether a value that would count as failed lies on a constraint's open side.
func meetsByInfinity(value float64, limits space.Limits) bool {
	return Failed(value) && limits.Lower <= value && value <= limits.Upper
}

// wellWithin stands in for an infinite value on a constraint's open side. Models need a finite one, and see
// it as a constraint that is clipped far from its limit.
func wellWithin(limits space.Limits) float64 {
	switch {
	case !math.IsInf(limits.Lower, -1):
		return limits.Lower + max(math.Abs(limits.Lower), 1)
	case !math.IsInf(limits.Upper, 1):
		return limits.Upper - max(math.Abs(limits.Upper), 1)
	}
	return 0
}

// Outputs are the constraints' values as the functions gave them, with NaN for a failure.
func (p *Point) Outputs() []float64 {
	values := slices.Clone(p.C)
	for i, value := range values {
		if !math.IsNaN(value) {
			values[i] = p.raw.C[i]
		}
	}
	return values
}

// HasF reports whether f has a value.
func (p *Point) HasF() bool { return !math.IsNaN(p.F) }

// HasC reports whether every constraint has a value.
func (p *Point) HasC() bool { return !math.IsInf(p.Violation, 1) }

// Value is function k, in the numbering of the whole engine: f is 0, and constraint i is i + 1.
func (p *Point) Value(k int) float64 {
	if k == 0 {
		return p.F
	}
	return p.C[k-1]
}

// Values lists every function.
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
