package method

import (
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// Searcher is the finite process of Step 5(a). It proposes; only the filter and the frame decide.
type Searcher interface {
	// Reset forgets everything.
	Reset()
	// Start begins at p.
	Start(p *eval.Point)
	// Update takes in the scope's new points.
	Update()
	// Round evaluates a few points, or changes course. It returns false when the search has come to
	// rest: it promises no gain above least at any radius above the final one.
	Round(least float64) bool
	// Rejoin moves to y, the filter's most nearly feasible point, after a rest. It reports whether
	// there is reason to search on from there.
	Rejoin(y *eval.Point) bool
	// Resume continues from y, the centre after a frame of the given size.
	Resume(y *eval.Point, frameSize float64)
	// EstimateGradients offers the gradients of f and of the constraints at y, per given unit, or
	// nil if it has none that are accurate enough for a frame of the given size.
	EstimateGradients(y *eval.Point, unit []float64, size float64) dense.Matrix
	// State changes nothing.
	State() SearchState
}

// SearchState is how a searcher sees the problem.
type SearchState struct {
	// Centre may be slightly infeasible, and is nil before the start.
	Centre *eval.Point
	Radius float64
	// Slope is the size of f's gradient, and TangentSlope that of the part which no constraint blocks.
	Slope, TangentSlope float64
	Nonsmooth           bool
}

// search lets the searcher run until it finds a point that is not envelope filtered. The limit on
// rounds makes it the finite process that Step 5 asks for.
func (m *Method) search() bool {
	if m.searcher == nil || m.resting || m.stranded() {
		return false
	}
	if m.pending != nil {
		m.searcher.Start(m.pending)
		m.pending = nil
		if m.judge.escaped() {
			return true
		}
		m.judge.pass()
	}
	for range baseRounds + roundsPerVariable*m.scope.Variables() {
		m.searcher.Update()
		state := m.searcher.State()
		m.judge.slope.observe(state.Slope)
		m.judge.tangent.observe(state.TangentSlope)
		working := m.searcher.Round(m.envelopeAt(m.FinalRadius).Epsilon)
		if working && m.judge.escaped() {
			m.extending = false
			return true
		}
		if working {
			m.judge.pass()
			continue
		}
		m.judge.update()
		working = m.searcher.Rejoin(m.judge.centre())
		if !working {
			m.resize(m.FinalRadius)
			break
		}
	}
	m.judge.update()
	m.resize(min(m.delta, m.searcher.State().Radius)) // a larger frame would ask what the search has long known
	m.resting = true
	return false
}

// startSearchAt makes the searcher forget everything, and begin at p when its turn comes.
func (m *Method) startSearchAt(p *eval.Point) {
	m.pending, m.resting = p, false
	if m.searcher != nil {
		m.searcher.Reset()
	}
}

// wake hands the searcher the points that a frame has brought.
func (m *Method) wake() {
	if m.searcher != nil && m.pending == nil {
		m.searcher.Resume(m.judge.centre(), m.delta)
		m.resting = false
	}
}

// constraintEstimate lets a frame around y ask the searcher for gradients.
func (m *Method) constraintEstimate(y *eval.Point) func(unit []float64) dense.Matrix {
	if m.searcher == nil {
		return nil
	}
	return func(unit []float64) dense.Matrix {
		gradients := m.searcher.EstimateGradients(y, unit, m.delta)
		return gradients[min(len(gradients), 1):]
	}
}
