package trust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

// Merit judges steps by the exact penalty f + penalty * h, with each constraint in h divided by its
// slope. The filter alone would accept too much to steer a trust region.
type Merit struct {
	centre  *eval.Point
	base    []float64      // the values at the centre, with noise smoothed out
	limits  []space.Limits // on the changes from those
	slopes  []float64
	penalty float64

	// penaltyFactor multiplies the penalty after the search has strayed from a feasible point for good.
	penaltyFactor float64
	// unscaled measures h in the user's units, to find the least violation of an infeasible problem.
	unscaled bool
	// tolerated is the best feasible point at the last rest. The limits are moved to admit it, or no
	// step could beat what it gains from the tolerance.
	tolerated *eval.Point
}

// centreOn moves each inequality inwards by a clearance, so that steps aim inside and not into the tolerance.
func (m *Merit) centreOn(problem *eval.Problem, centre *eval.Point, base, slopes []float64, clearance float64) {
	m.centre, m.base, m.slopes, m.limits = centre, base, slopes, slices.Clone(problem.Limits)
	m.unscaled = m.unscaled && !problem.Feasible(centre)
	steepest := 0.0
	for i := range m.limits {
		l := &m.limits[i]
		if inside := l.Tightened(clearance * slopes[i+1]); l.Excess(base[i+1]) == 0 {
			*l = inside.Admitting(base[i+1])
		} else {
			*l = inside
		}
		if m.tolerated != nil {
			*l = l.Admitting(m.tolerated.C[i])
		}
		l.Lower, l.Upper = l.Lower-base[i+1], l.Upper-base[i+1]
		if l.Excess(0) != 0 {
			slopes[i+1] = max(slopes[i+1], flattestSlope*math.Abs(l.Excess(0)))
			steepest = max(steepest, slopes[i+1])
		}
	}
	for k := range slopes {
		if k > 0 && m.unscaled {
			slopes[k] = steepest
		}
		if !(slopes[k] > vanishingSlope) {
			slopes[k] = 1
		}
	}
}

// Slope is the rate of change against which function k is measured. It is positive.
func (m *Merit) Slope(k int) float64 { return m.slopes[k] }

// Near reports whether function k is f, or a constraint violated or within a distance of a limit.
func (m *Merit) Near(k int, distance float64) bool {
	return k == 0 || m.limits[k-1].Lower > -distance*m.slopes[k] || m.limits[k-1].Upper < distance*m.slopes[k]
}

// violation is h after the given changes of the functions; nil means none.
func (m *Merit) violation(changes []float64) float64 {
	return space.Violation(len(m.limits), func(i int) float64 {
		if changes == nil {
			return m.limits[i].Excess(0) / m.slopes[i+1]
		}
		return m.limits[i].Excess(changes[i+1]) / m.slopes[i+1]
	})
}

// Adapt sets the penalty above the multipliers, and so that the step is a gain.
func (m *Merit) Adapt(solution subproblem.Solution) {
	needed, h := 0.0, m.violation(nil)
	for i, multiplier := range solution.Multipliers {
		needed = math.Hypot(needed, multiplier*m.slopes[i+1])
	}
	needed = min(needed, greatestMultiplier*m.slopes[0])
	if drop := h - m.violation(solution.Values); drop > significantDrop*h {
		needed = max(needed, solution.Values[0]/drop)
	}
	m.penalty = max(penaltyMargin*needed, leastPenalty*m.slopes[0]) * max(m.penaltyFactor, 1)
}

// Changes are the values at p less those at the centre.
func (m *Merit) Changes(p *eval.Point) []float64 {
	changes := p.Values()
	floats.Sub(changes, m.base)
	return changes
}

// GainOf is the decrease in merit for the given changes of the functions.
func (m *Merit) GainOf(changes []float64) float64 {
	return m.penalty*(m.violation(nil)-m.violation(changes)) - changes[0]
}

// Penalised is the merit after the given changes, with a multiple of the penalty.
func (m *Merit) Penalised(changes []float64, factor float64) float64 {
	return changes[0] + factor*m.penalty*m.violation(changes)
}

// gain is the decrease from the centre to p, or NaN if p lacks a value. A centre without f makes
// progress on h alone, and yields to any point that has f.
func (m *Merit) gain(p *eval.Point) float64 {
	changes := m.Changes(p)
	if !m.centre.HasF() {
		if p.HasF() && p.HasC() {
			return math.Inf(1)
		}
		changes[0] = 0
	}
	return m.GainOf(changes)
}

// lenient is the merit after the given changes, for the choice of active constraints of a trial. Beside
// a step much longer than its violation, the next step will mend that at the price of the multipliers, so
// the merit is then the Lagrangian. The exact penalty would refuse good steps along a curved constraint.
func (m *Merit) lenient(changes []float64, t Trial) float64 {
	priced, distance, inactive := 0.0, 0.0, 0.0
	for i, limits := range m.limits {
		off := limits.Excess(changes[i+1])
		switch {
		case t.Multipliers[i] > 0:
			off = changes[i+1] - limits.Upper
		case t.Multipliers[i] < 0:
			off = changes[i+1] - limits.Lower
		default:
			inactive = math.Hypot(inactive, off/m.slopes[i+1])
		}
		priced += t.Multipliers[i] * off
		distance = math.Hypot(distance, off/m.slopes[i+1])
	}
	strictness := min(distance/(mendableShare*dense.Norm(t.Step)), 1)
	return changes[0] + strictness*m.penalty*m.violation(changes) + (1-strictness)*(priced+m.penalty*inactive)
}
