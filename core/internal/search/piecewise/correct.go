package piecewise

import (
	"math"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// correct brings the infeasible trial point p back to the constraints, by Newton steps on the
// gradients sampled nearest to the centre. A few gradients teach the pieces little curvature in a
// large problem, so without this no trial point would be feasible until the very end.
func (s *Search) correct(p *eval.Point) *eval.Point {
	r := s.region
	unit, radius := r.Local().Unit, r.Radius.Value()
	gradients := s.samples.all[0].gradients[1:].ScaledColumns(unit)
	for range mostCorrections {
		if r.Scope.Feasible(p) || !p.HasC() {
			break
		}
		local := r.Scope.Region.At(p.X, unit)
		step := local.Restoration(space.Linearised{Limits: r.Scope.Limits, Values: p.C, Gradients: gradients}, overshoot, radius)
		if step == nil || dense.Norm(step) > radius {
			break
		}
		q := r.Scope.Evaluate(local.Point(step))[0]
		if !(q.Violation < p.Violation) || math.IsNaN(r.Gain(q)) {
			break
		}
		p = q
	}
	return p
}
