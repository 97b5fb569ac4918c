package surrogate

import (
	"math"

	"fdfs/core/internal/space"
)

// unboundedRatio is the span of a logarithmic variable without an upper bound.
const unboundedRatio = 100

// AxesOf gives the axes of a region whose variables have these spans. A positive variable counts by its logarithm
// if the user says so, or if actsByRatio does, which sees the finite ratio of its bounds.
func AxesOf(region *space.Region, spans []float64, actsByRatio func(variable int, ratio float64) bool) (axes Axes) {
	for i, span := range spans {
		axis, ratio := Axis{Span: span}, region.Upper[i]/region.Lower[i]
		switch unbounded := math.IsInf(ratio, 1); {
		case region.Width(i) == 0:
			axis.Span = 0
		case region.IsChoice(i):
			axis.Categorical = true
		case region.IsLog(i) && unbounded:
			axis = Axis{Span: math.Log(unboundedRatio), Log: true}
		case region.IsLog(i) || region.Lower[i] > 0 && !unbounded && actsByRatio(i, ratio):
			axis = Axis{Span: math.Log(ratio), Log: true}
		}
		axes = append(axes, axis)
	}
	return axes
}
