package method

import (
	"math"
	"slices"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/evaluator"
)

// initialise is Step 1: it finds a first point with values, if it can, and sets h_max.
func (m *Method) initialise(x []float64, further [][]float64) bool {
	batch := m.scope.Evaluate(append([][]float64{slices.Clone(x)}, further...)...)
	start := batch[0]
	// A known point may be better. One of the first batch serves only if the start has failed, since
	// the rest of that batch lies around the start.
	if best := m.scope.Best(); best != nil && m.scope.Admits(best) && (!m.workable(start) || !slices.Contains(batch, best)) {
		start = best
	}
	if !m.workable(start) {
		start = m.explore(x, m.workable)
	}
	if start == nil {
		return false
	}
	m.judge.filter.HMax, m.pending = violationCeiling*max(1, m.judge.entry(start).H), start
	return true
}

// workable reports whether progress can be measured from p: on f, or else on h.
func (m *Method) workable(p *evaluator.Point) bool {
	return m.scope.Admits(p) && (p.HasF() || !m.scope.Feasible(p))
}

// explore looks for a wanted point around x, where the values give no direction, at distances that
// spread both ways from the first radius. It returns nil if it finds none.
func (m *Method) explore(x []float64, wanted func(*evaluator.Point) bool) *evaluator.Point {
	local := m.scope.Region.At(x, m.Units.Sizes())
	var steps dense.Matrix
	for try := range min(baseExplorations+explorationsPerVariable*len(x), mostExplorations) {
		direction := dense.Gaussian(m.Random, len(x))
		reach := m.InitialRadius * explorationReaches[try%len(explorationReaches)]
		length := reach * (leastReachShare + m.Random.Float64()) / dense.Norm(direction)
		steps = append(steps, dense.Scaled(length, direction), dense.Scaled(-length, direction))
	}
	for batch := range slices.Chunk(steps, m.scope.BatchSize) {
		var xs [][]float64
		for _, step := range batch {
			xs = append(xs, local.Point(local.Project(step)))
		}
		points := m.scope.Evaluate(xs...)
		if i := slices.IndexFunc(points, wanted); i >= 0 {
			return points[i]
		}
	}
	return nil
}

// stranded reports whether the values give no direction from the centre: it is feasible but f has
// never had a value, or h is flat around it.
func (m *Method) stranded() bool {
	y := m.judge.centre()
	return !m.judge.hasF && m.scope.Feasible(y) || m.finished() && m.flat(y)
}

// flat reports whether a constraint that y violates showed no slope in the last frame.
func (m *Method) flat(y *evaluator.Point) bool {
	for i, slope := range m.poller.ConstraintSlopes() {
		if excess := math.Abs(m.scope.Limits[i].Excess(y.C[i])); excess > m.scope.Tolerance && slope < flatSlope*excess {
			return true
		}
	}
	return false
}

// lookAround explores from a stranded centre, and begins anew at any point to go on from.
func (m *Method) lookAround() bool {
	found := m.explore(m.judge.centre().X, m.judge.advances)
	if found == nil {
		return false
	}
	m.certificate, m.delta, m.pending, m.resting = nil, m.InitialRadius, found, false
	m.Units.Reset()
	m.Noise.Reset()
	if m.searcher != nil {
		m.searcher.Reset()
	}
	return true
}
