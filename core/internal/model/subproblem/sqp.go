package subproblem

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/space"
)

// solver is sequential quadratic programming on t = s / Radius, with each function divided by
// its slope, so that all quantities are of order one. The ball is one more quadratic constraint.
type solver struct {
	Problem
	limits []space.Limits

	radius    float64
	restoring bool // minimise h^2 / 2 in place of f
	damping   float64
	// rows, multipliers and penalties cover the models, then the ball, then the linear rows.
	rows                   []qp.Row
	multipliers, penalties []float64
	gradient               []float64
	hessian                dense.Matrix
	factor                 dense.Panel
}

type point struct {
	t, values []float64
}

func newSolver(p Problem) *solver {
	m, count := len(p.Limits), len(p.Limits)+1+len(p.Linear)
	s := &solver{
		Problem: p, limits: make([]space.Limits, m), rows: make([]qp.Row, count),
		multipliers: make([]float64, count), penalties: make([]float64, m+1),
		hessian: dense.NewLower(p.Variables), factor: dense.NewPanel(nil, p.Variables, p.Variables),
	}
	for i, l := range p.Limits {
		scale := p.Slopes[i+1] * p.Radius
		s.limits[i] = space.Limits{Lower: l.Lower / scale, Upper: l.Upper / scale}
	}
	return s
}

func (s *solver) at(t []float64) point {
	values := s.Values(dense.Scaled(s.Radius, t))
	for i := range values {
		values[i] /= s.Slopes[i] * s.Radius
	}
	return point{t, values}
}

func (s *solver) length(t []float64) float64 { return dense.Norm(t[:s.Variables-s.Free]) }

func (s *solver) violation(p point) float64 {
	h := space.Violation(len(s.limits), func(i int) float64 { return s.limits[i].Excess(p.values[i+1]) })
	if math.IsNaN(h) {
		return math.Inf(1)
	}
	return h
}

// ball is the trust region as a constraint, with a gradient of unit length on its boundary.
func (s *solver) ball(t []float64) float64 {
	length := s.length(t)
	return (length*length - s.radius*s.radius) / (2 * s.radius)
}

func (s *solver) merit(p point) float64 {
	merit := s.penalties[len(s.limits)] * max(s.ball(p.t), 0)
	if s.restoring {
		h := s.violation(p)
		return merit + h*h/2
	}
	for i, l := range s.limits {
		merit += s.penalties[i] * math.Abs(l.Excess(p.values[i+1]))
	}
	return merit + p.values[0]
}

func (s *solver) descend(p point, radius float64, restoring bool) point {
	s.radius, s.restoring, s.damping = radius, restoring, firstDamping
	if restoring {
		s.damping = slightDamping * min(s.violation(p), 1)
	}
	clear(s.multipliers)
	clear(s.penalties)
	first := p.values[0]
	for range maxIterations {
		if s.Check != nil {
			s.Check()
		}
		s.linearise(p)
		step, ok := s.step(p)
		if !ok {
			break
		}
		size := dense.Norm(step)
		next, full, ok := s.lineSearch(p, step)
		if !ok && size > accuracy && s.damping < 1 {
			// The step was taken without the constraints' curvature, which the multipliers now supply.
			s.damping = max(dampingJump*s.damping, firstDamping)
			continue
		}
		if !ok {
			break
		}
		// Convergence is quadratic, but for degenerate cases, which end when the gains are negligible.
		settled := size <= accuracy*dense.Norm(next.t) && (s.damping <= slightDamping || size <= shortestStep)
		if !restoring && full && s.violation(next) <= negligible {
			settled = settled || math.Abs(p.values[0]-next.values[0]) < accuracy*math.Abs(next.values[0]-first)
		}
		p = next
		if settled || restoring && s.violation(p) <= vanishing {
			break
		}
		if full {
			s.damping = max(s.damping*min(dampingFall, size), leastDamping)
		} else {
			s.damping = max(dampingRise*s.damping, firstDamping)
		}
	}
	return p
}

// linearise sets the gradient, the normals and the Hessian of the Lagrangian at p.
func (s *solver) linearise(p point) {
	m, step := len(s.limits), dense.Scaled(s.Radius, p.t)
	gradients, weights := s.Gradients(step), make([]float64, m+1)
	for i, gradient := range gradients {
		floats.Scale(1/s.Slopes[i], gradient)
	}
	s.gradient, weights[0] = gradients[0], 1
	copy(weights[1:], s.multipliers)
	if s.restoring {
		clear(s.gradient)
		weights[0] = 0
	}
	for i, l := range s.limits {
		s.rows[i] = qp.Row{A: gradients[i+1], Soft: s.restoring}
		if s.restoring && s.Direct {
			weights[i+1] = 0
		} else if s.restoring {
			weights[i+1] = l.Excess(p.values[i+1])
		}
	}
	s.rows[m] = qp.Row{A: dense.Scaled(1/s.radius, p.t), Lower: math.Inf(-1)}
	clear(s.rows[m].A[s.Variables-s.Free:])
	for i, row := range s.Linear {
		value := row.Dot(p.t)
		row.Lower, row.Upper = min(row.Lower-value, 0), max(row.Upper-value, 0)
		s.rows[m+1+i] = row
	}
	s.placeLimits(p, nil)
	for i, row := range s.hessian {
		clear(row)
		if i < s.Variables-s.Free {
			row[i] = s.multipliers[m] / s.radius
		}
	}
	for i := range weights {
		weights[i] *= s.Radius / s.Slopes[i]
	}
	s.AddHessian(step, weights, s.hessian)
}

// placeLimits makes the rows' linear functions agree with p, which is reached by the given step.
func (s *solver) placeLimits(p point, step []float64) {
	for i := range len(s.limits) + 1 {
		limits, value := space.Limits{Lower: math.Inf(-1)}, 0.0
		if i < len(s.limits) {
			limits, value = s.limits[i], p.values[i+1]
		} else {
			value = s.ball(p.t)
		}
		if step != nil {
			value -= s.rows[i].Dot(step)
		}
		s.rows[i].Lower, s.rows[i].Upper = limits.Lower-value, limits.Upper-value
	}
}

// step solves the quadratic program, damped until it is convex and stays near the ball.
func (s *solver) step(p point) ([]float64, bool) {
	stiffened, relaxed := false, false
	for range mostDampings {
		definite := s.factor.Factorise(s.hessian, s.damping, s.Check)
		if !definite && !stiffened && !s.restoring {
			stiffened = s.stiffen()
			if stiffened {
				continue
			}
		}
		if !definite {
			s.damping = max(dampingRise*s.damping, convexDamping)
			continue
		}
		solution, ok := qp.SolveChecked(&s.factor, s.gradient, s.rows, s.Check)
		if ok {
			size := s.length(solution.P)
			if s.length(dense.Along(p.t, 1, solution.P)) <= greatestOvershoot*s.radius {
				s.adopt(solution.Multipliers)
				return solution.P, true
			}
			if s.damping < greatestDamping*(1+s.multipliers[len(s.limits)]) || s.restoring {
				s.damping *= max(2, size/s.radius)
				continue
			}
		}
		// The linearised constraints cannot be met nearby: settle for not making them worse.
		if relaxed {
			break
		}
		relaxed, s.damping = true, min(max(s.damping, slightDamping), 1)
		for i := range s.rows {
			s.rows[i].Lower, s.rows[i].Upper = min(s.rows[i].Lower, 0), max(s.rows[i].Upper, 0)
		}
	}
	return nil, false
}

// stiffen adds the squared residuals of the active rows to the objective. That mends curvature
// across them, and changes neither the step nor the multipliers while they stay active.
func (s *solver) stiffen() bool {
	weight, found := 0.0, false
	for _, row := range s.hessian {
		weight = max(weight, stiffening*dense.Norm(row))
	}
	for i := range s.rows {
		row := &s.rows[i]
		s.Check.Now(s.Variables)
		if s.multipliers[i] == 0 && row.Lower != row.Upper {
			continue
		}
		limit, w := row.Upper, weight
		if s.multipliers[i] < 0 {
			limit = row.Lower
		}
		if row.A == nil {
			s.hessian[row.Variable][row.Variable] += w
		} else {
			w /= max(floats.Dot(row.A, row.A), flattestRow)
			s.hessian.AddOuter(w, row.A)
		}
		row.AddTo(s.gradient, -w*limit)
		found = true
	}
	return found
}

func (s *solver) adopt(multipliers []float64) {
	s.multipliers = multipliers
	for i := range s.penalties {
		needed := penaltyMargin*math.Abs(multipliers[i]) + leastPenalty*min(s.damping, 1)
		s.penalties[i] = max(needed, (s.penalties[i]+needed)/2)
	}
}

// lineSearch tries the step, then its second-order correction, then shorter steps along the arc
// that joins the two.
func (s *solver) lineSearch(p point, step []float64) (next point, full, ok bool) {
	merit := s.merit(p)
	merit += meritRounding * math.Abs(merit)
	next = s.at(dense.Along(p.t, 1, step))
	if s.merit(next) <= merit {
		return next, true, true
	}
	correction := make([]float64, len(step))
	if dense.Finite(next.values) {
		s.placeLimits(next, step)
		if solution, ok := qp.SolveChecked(&s.factor, s.gradient, s.rows, s.Check); ok && floats.Distance(solution.P, step, 2) < dense.Norm(step) {
			floats.SubTo(correction, solution.P, step)
			next = s.at(dense.Along(p.t, 1, solution.P))
			if s.merit(next) <= merit {
				return next, true, true
			}
		}
	}
	for share := firstShare; share > leastShare && share*dense.Norm(step) > shortestStep; share *= shareFall {
		next = s.at(dense.Along(dense.Along(p.t, share, step), share*share, correction))
		if s.merit(next) < merit {
			return next, false, true
		}
	}
	return p, false, false
}
