package method

import (
	"math"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/probe/sample"
)

// explore looks for a wanted point around x, where the values give no direction. It returns nil if
// it finds none.
func (m *Method) explore(x []float64, wanted func(*eval.Point) bool) *eval.Point {
	return sample.Around(m.scope, m.Units, m.Random, x, m.InitialRadius, wanted)
}

// stranded reports whether the values give no direction from a centre that is yet to be explored:
// it is feasible but f has never had a value, or it violates a constraint that is flat there.
func (m *Method) stranded() bool {
	y := m.judge.centre()
	if !m.judge.hasF && m.scope.Feasible(y) {
		return true
	}
	for i, limits := range m.scope.Limits {
		excess := math.Abs(limits.Excess(y.C[i]))
		if excess > m.scope.Tolerance && (m.explored == nil && m.constant(i) || m.explored != y && m.finished() && m.flat(i, excess)) {
			return true
		}
	}
	return false
}

// constant reports whether constraint i has had one value at enough points to span the space.
func (m *Method) constant(i int) bool {
	value, count := m.judge.centre().C[i], 0
	for _, p := range m.scope.History() {
		if p.C[i] == value {
			count++
		} else if !math.IsNaN(p.C[i]) {
			return false
		}
	}
	return count > m.scope.Variables()
}

// flat reports whether constraint i showed no slope in the last frame.
func (m *Method) flat(i int, excess float64) bool {
	return m.poller.ConstraintSlopes()[i] < flatSlope*excess
}

// lookAround explores from a stranded centre, and begins anew at any point to go on from.
func (m *Method) lookAround() bool {
	y := m.judge.centre()
	m.explored = y
	found := m.explore(y.X, func(p *eval.Point) bool { return m.judge.advances(p) && (!m.judge.hasF || m.leavesFlat(y, p)) })
	m.judge.update()
	if found != nil {
		m.explored = nil
		m.Noise.Reset()
		m.restart(found)
	}
	return found != nil
}

// leavesFlat reports whether p lowers a violation of y that has shown no slope.
func (m *Method) leavesFlat(y, p *eval.Point) bool {
	slopes := m.poller.ConstraintSlopes()
	for i, limits := range m.scope.Limits {
		excess := math.Abs(limits.Excess(y.C[i]))
		if math.Abs(limits.Excess(p.C[i])) < excess && (slopes == nil || m.flat(i, excess)) {
			return true
		}
	}
	return false
}
