package joint

import (
	"math"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

// merit compares points under any choices by f + penalty * h, with each constraint in h divided by its slope.
type merit struct {
	problem *eval.Problem
	// slopes are those of the leader's models, or nil before there are any.
	slopes  []float64
	penalty float64
	// strictness multiplies the penalty. It grows whenever that has let choices lead that have no feasible point.
	strictness float64
}

// violation is h for the values of all functions.
func (m *merit) violation(values []float64) float64 {
	return space.Violation(len(values)-1, func(i int) float64 {
		excess := m.problem.Limits[i].Excess(values[i+1])
		switch {
		case math.Abs(excess) <= m.problem.Tolerance:
			return 0
		case m.slopes == nil:
			return excess
		}
		return excess / m.slopes[i+1]
	})
}

func (m *merit) of(values []float64) float64 {
	return values[0] + m.strictness*m.penalty*m.violation(values)
}

// adapt sets the penalty above the multipliers of the leader's step, and so that this step is a gain.
func (m *merit) adapt(t *trial, before []float64) {
	needed := 0.0
	for i, multiplier := range t.multipliers {
		needed = math.Hypot(needed, multiplier*m.slopes[i+1])
	}
	needed = min(needed, greatestMultiplier*m.slopes[0])
	if h := m.violation(before); m.violation(t.values) < (1-significantDrop)*h {
		needed = max(needed, (t.values[0]-before[0])/(h-m.violation(t.values)))
	}
	m.penalty = penaltyMargin * max(needed, m.slopes[0])
}

func (m *merit) tighten() { m.strictness = min(strictnessGrowth*m.strictness, greatestStrictness) }
