package method

import (
	"slices"

	"fdfs/core/internal/probe/sizing"
)

// initialise is Step 1: it finds a first point with values, if it can, and sets h_max.
func (m *Method) initialise(x []float64, further [][]float64) bool {
	batch := m.scope.Evaluate(append([][]float64{slices.Clone(x)}, further...)...)
	start := batch[0]
	// A known point may be better. One of the first batch serves only if the start has failed, since
	// the rest of that batch lies around the start.
	if best := m.scope.Best(); best != nil && m.scope.Admits(best) && (!m.scope.Workable(start) || !slices.Contains(batch, best)) {
		start = best
	}
	if !m.scope.Workable(start) {
		start = m.explore(x, m.scope.Workable)
	}
	if start == nil {
		return false
	}
	sizing.Test(m.scope, m.Units, start, m.InitialRadius, m.StencilIsFree)
	m.judge.filter.HMax, m.pending = violationCeiling*max(1, m.judge.entry(start).H), start
	return true
}
