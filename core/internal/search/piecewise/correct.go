package piecewise

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/qp"
)

// correct brings the infeasible trial point p back to the constraints, by Newton steps on the
// gradients sampled nearest to the centre. A few gradients teach the pieces little curvature in a
// large problem, so without this no trial point would be feasible until the very end.
func (s *Search) correct(p *evaluator.Point) *evaluator.Point {
	r := s.region
	unit, radius := r.Local().Unit, r.Radius.Value()
	for range mostCorrections {
		if r.Scope.Feasible(p) || !p.HasC() {
			break
		}
		local := r.Scope.Region.At(p.X, unit)
		rows := local.Within(radius)
		for i, limits := range r.Scope.Limits {
			normal := floats.MulTo(make([]float64, len(unit)), s.samples.all[0].gradients[i+1], unit)
			if slope := dense.Norm(normal); slope > 0 {
				limits = limits.Tightened(overshoot * math.Abs(limits.Excess(p.C[i])))
				reach := slope * radius
				rows = append(rows, qp.Row{
					A: dense.Scaled(1/slope, normal), Lower: (limits.Lower - p.C[i]) / reach, Upper: (limits.Upper - p.C[i]) / reach,
				})
			}
		}
		solution, ok := qp.Solve(nil, make([]float64, len(unit)), rows)
		if !ok || dense.Norm(solution.P) > 1 {
			break
		}
		q := r.Scope.Evaluate(local.Point(dense.Scaled(radius, solution.P)))[0]
		if !(q.Violation < p.Violation) || math.IsNaN(r.Gain(q)) {
			break
		}
		p = q
	}
	return p
}
