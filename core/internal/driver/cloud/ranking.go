package cloud

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/driver/table"
	"fdfs/core/internal/eval"
)

// ranking orders points by f plus a penalty on each violation. A point that lacks a value, or that
// a yes/no constraint refuses, comes after all others.
type ranking struct {
	scope *eval.Scope
	// spreads are the functions' interquartile ranges over the recent points.
	spreads, penalties []float64
	// boost raises the penalties while the leaders stay infeasible.
	boost float64
}

// sort puts the best first, under penalties that suit the recent points and the models' multipliers.
func (r *ranking) sort(points, recent []*eval.Point, multipliers []float64) {
	r.spreads, r.penalties = table.Tabulate(r.scope, recent, outlierSpreads).Spreads, make([]float64, len(r.scope.Limits))
	for i := range r.penalties {
		// A constraint that has hardly varied must still keep out the points that violate it.
		r.penalties[i] = r.boost * leastPenalty * cmp.Or(r.spreads[0], 1) / cmp.Or(r.spreads[i+1], r.scope.Tolerance)
		if multipliers != nil {
			r.penalties[i] = min(max(r.penalties[i], multiplierMargin*math.Abs(multipliers[i])), greatestBoost*r.penalties[i])
		}
	}
	slices.SortStableFunc(points, r.compare)
	r.boost = max(r.boost/boostFactor, 1)
	if r.violation(points[0]) > slightViolation {
		r.boost = min(r.boost*boostFactor*boostFactor, greatestBoost)
	}
}

func (r *ranking) compare(p, q *eval.Point) int {
	pClass, pMerit := r.merit(p)
	qClass, qMerit := r.merit(q)
	return cmp.Or(cmp.Compare(pClass, qClass), cmp.Compare(pMerit, qMerit))
}

// The classes of points, the best first.
const (
	valued = iota
	refused
	valueless
	failed
)

func (r *ranking) merit(p *eval.Point) (class int, merit float64) {
	switch {
	case !p.HasC():
		return failed, 0
	case math.IsNaN(r.scope.Classifier.Value(p, 0)):
		return valueless, r.violation(p)
	case r.scope.Excludes(p.X):
		return refused, p.Violation
	}
	if refusals := r.scope.Classifier.Refusals(p); refusals > 0 {
		// f must not lead a cloud further into a region that it has to leave.
		return refused, float64(refusals)
	}
	merit = p.F
	for i, limits := range r.scope.Limits {
		merit += r.penalties[i] * math.Abs(limits.Excess(p.C[i]))
	}
	return valued, merit
}

// violation sums the excesses, each in its constraint's spread.
func (r *ranking) violation(p *eval.Point) (sum float64) {
	for i, limits := range r.scope.Limits {
		sum += math.Abs(limits.Excess(p.C[i])) / cmp.Or(r.spreads[i+1], 1)
	}
	return sum
}

func (r *ranking) median(points []*eval.Point) *eval.Point {
	return slices.SortedStableFunc(slices.Values(points), r.compare)[len(points)/2]
}
