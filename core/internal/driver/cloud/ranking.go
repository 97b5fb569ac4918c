package cloud

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/driver/table"
	"fdfs/core/internal/eval"
)

// ranking orders points by f plus a penalty on each violation. A point that lacks a value, or that
// violates a constraint by far more than that usually varies, comes after all others.
type ranking struct {
	problem *eval.Problem
	// spreads are the functions' interquartile ranges over the recent points.
	spreads, penalties []float64
	// boost raises the penalties while the leaders stay infeasible.
	boost float64
}

// sort puts the best first, under penalties that suit the recent points and the models' multipliers.
func (r *ranking) sort(points, recent []*eval.Point, multipliers []float64) {
	r.spreads, r.penalties = table.Tabulate(r.problem, recent, outlierSpreads).Spreads, make([]float64, len(r.problem.Limits))
	for i := range r.penalties {
		if r.spreads[i+1] > 0 {
			r.penalties[i] = r.boost * leastPenalty * cmp.Or(r.spreads[0], 1) / r.spreads[i+1]
		}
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
	case !p.HasF():
		return valueless, r.violation(p)
	case r.problem.Region.Violation(p.X) > r.problem.Tolerance:
		return refused, p.Violation
	}
	merit = p.F
	refusals := 0
	for i, limits := range r.problem.Limits {
		excess := math.Abs(limits.Excess(p.C[i]))
		if excess > r.problem.Tolerance && r.penalties[i] == 0 {
			refusals++
		}
		merit += r.penalties[i] * excess
	}
	if refusals > 0 {
		// f must not lead a cloud further into a region that it has to leave.
		return refused, float64(refusals)
	}
	return valued, merit
}

// violation sums the excesses, each in its constraint's spread.
func (r *ranking) violation(p *eval.Point) (sum float64) {
	for i, limits := range r.problem.Limits {
		sum += math.Abs(limits.Excess(p.C[i])) / cmp.Or(r.spreads[i+1], 1)
	}
	return sum
}

func (r *ranking) median(points []*eval.Point) *eval.Point {
	return slices.SortedStableFunc(slices.Values(points), r.compare)[len(points)/2]
}
