package space

import (
	"math"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
)

// Linearised are nonlinear constraints at a centre, with their gradients in its units.
type Linearised struct {
	Limits    []Limits
	Values    []float64
	Gradients dense.Matrix
}

// Restoration is the Gauss-Newton step on the constraints' distances: the shortest admissible step
// that meets them, or comes nearest. It aims inside each inequality by a share of its violation, so
// that curvature does not leave it just short. Reach is about the longest step of use. It returns
// nil if there is no step.
func (l *Local) Restoration(c Linearised, overshoot, reach float64) []float64 {
	rows := l.Within(reach)
	for i, limits := range c.Limits {
		slope := dense.Norm(c.Gradients[i])
		if !(slope > 0) || math.IsInf(slope, 1) {
			continue
		}
		limits, scale := limits.Tightened(overshoot*math.Abs(limits.Excess(c.Values[i]))), softWeight/(slope*reach)
		rows = append(rows, qp.Row{
			A:     dense.Scaled(softWeight/slope, c.Gradients[i]),
			Lower: scale * (limits.Lower - c.Values[i]), Upper: scale * (limits.Upper - c.Values[i]), Soft: true,
		})
	}
	solution, ok := qp.SolveChecked(nil, make([]float64, len(l.Centre)), rows, l.Region.Check)
	if !ok {
		return nil
	}
	return dense.Scaled(reach, solution.P)
}
