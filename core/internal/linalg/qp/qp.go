// Package qp solves strictly convex quadratic programs by the dual active-set method of Goldfarb
// and Idnani, which needs no feasible start and copes with dependent constraints.
package qp

import (
	"math"
	"slices"
	"sync"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Row is the constraint Lower <= a . p <= Upper.
type Row struct {
	// A is the normal a, best of about unit length. If it is nil, a is the unit vector of Variable.
	A            []float64
	Variable     int
	Lower, Upper float64
	// Soft makes the row a term of the objective instead: half its squared violation.
	Soft bool
}

// Dot is a . p.
func (r *Row) Dot(p []float64) float64 {
	if r.A == nil {
		return p[r.Variable]
	}
	return floats.Dot(r.A, p)
}

// AddTo adds factor * a to v.
func (r *Row) AddTo(v []float64, factor float64) {
	if r.A == nil {
		v[r.Variable] += factor
	} else {
		floats.AddScaled(v, factor, r.A)
	}
}

// Solution is a minimiser with its multipliers: g + B p + sum Multipliers[i] a_i = 0.
type Solution struct {
	P, Multipliers []float64
}

const (
	// A row violated by less than this, relative to the step, is met.
	slack = 1e-13
	// A normal this close to the span of the active ones is dependent.
	dependence = 1e-10
	// A dependent row violated by less than this repeats the active ones, up to rounding.
	repetition = 1e-9
)

// Solve minimises g . p + p' B p / 2 subject to the rows, where B = U' U and a nil factor U means
// the identity. It fails if the rows are inconsistent.
func Solve(factor *dense.Panel, g []float64, rows []Row) (Solution, bool) {
	return SolveChecked(factor, g, rows, nil)
}

// SolveChecked is Solve for a program that may be large.
func SolveChecked(factor *dense.Panel, g []float64, rows []Row, check dense.Check) (Solution, bool) {
	if manySoft(rows, len(g)) {
		return solveSoft(factor, g, rows, check)
	}
	s := solvers.Get().(*solver)
	defer solvers.Put(s)
	s.reset(factor, rows, len(g))
	floats.ScaleTo(s.z[:s.n], -1, g)
	factor.Forward(s.z[:s.n])
	// The method is finite in exact arithmetic; the limit guards against cycling through rounding.
	for range 20 + 5*(s.n+len(rows)) {
		check.Now(max(s.n, len(rows)))
		s.locate()
		row, side := s.mostViolated()
		if row < 0 {
			return s.solution()
		}
		consistent := s.activate(row, side)
		if !consistent {
			break
		}
	}
	return Solution{}, false
}

// solver works on z = (L' p, violations of the soft rows), in which the problem is a projection.
type solver struct {
	factor  *dense.Panel
	rows    []Row
	n       int
	slot    []int // of each soft row in z
	z, p    []float64
	active  []active
	normals dense.Basis
	settled []bool // active, or a repetition of active rows

	arena                    dense.Arena
	normal, direction, rates []float64 // work space
}

var solvers = sync.Pool{New: func() any { return new(solver) }}

func (s *solver) reset(factor *dense.Panel, rows []Row, n int) {
	s.arena.Reset()
	s.factor, s.rows, s.n, s.active, s.slot, s.settled = factor, rows, n, s.active[:0], s.slot[:0], s.settled[:0]
	s.normals = dense.Basis{Q: s.normals.Q[:0], L: s.normals.L[:0], Arena: &s.arena}
	size := n
	for i := range rows {
		s.slot, s.settled = append(s.slot, size), append(s.settled, false)
		if rows[i].Soft {
			size++
		}
	}
	s.z, s.p = s.arena.Vector(size), make([]float64, n)
	s.normal, s.direction, s.rates = s.arena.Vector(size), s.arena.Vector(size), s.arena.Vector(size)
}

type active struct {
	row        int
	side       float64 // 1 at the upper limit, -1 at the lower
	multiplier float64
}

func (s *solver) locate() {
	copy(s.p, s.z)
	s.factor.Backward(s.p)
}

// excess is the violation of one side of a row, negative if it has room.
func (s *solver) excess(i int, side float64) float64 {
	row := &s.rows[i]
	value := row.Dot(s.p)
	if row.Soft {
		value -= s.z[s.slot[i]]
	}
	if side > 0 {
		return value - row.Upper
	}
	return row.Lower - value
}

func (s *solver) mostViolated() (worst int, side float64) {
	worst, most := -1, slack*min(dense.Norm(s.p), 1)
	for i := range s.rows {
		if s.settled[i] {
			continue
		}
		row := &s.rows[i]
		value := row.Dot(s.p)
		if value-row.Upper > most {
			worst, side, most = i, 1, value-row.Upper
		} else if row.Lower-value > most {
			worst, side, most = i, -1, row.Lower-value
		}
	}
	return worst, side
}

// activate moves onto a violated row, releasing the active rows whose multipliers reach zero.
func (s *solver) activate(i int, side float64) bool {
	normal, direction := s.normal, s.direction
	clear(normal)
	s.rows[i].AddTo(normal[:s.n], side)
	s.factor.Forward(normal[:s.n])
	if s.rows[i].Soft {
		normal[s.slot[i]] = -side
	}
	excess, multiplier, length := s.excess(i, side), 0.0, dense.Norm(normal)
	for {
		copy(direction, normal)
		coordinates, rest := s.normals.Split(direction)
		rates := append(s.rates[:0], coordinates...)
		s.normals.L.Backward(rates)
		full := math.Inf(1)
		if rest > dependence*length {
			full = excess / (rest * rest)
		} else if multiplier == 0 && excess <= repetition*(1+dense.Norm(s.p)) {
			s.settled[i] = true
			return true
		}
		step, blocking := full, -1
		for k, a := range s.active {
			if row := &s.rows[a.row]; rates[k] > 0 && row.Lower != row.Upper && a.multiplier < step*rates[k] {
				step, blocking = max(a.multiplier, 0)/rates[k], k
			}
		}
		if !(step < math.Inf(1)) {
			return false
		}
		for k := range s.active {
			s.active[k].multiplier -= step * rates[k]
		}
		floats.AddScaled(s.z, -step, direction)
		excess, multiplier = excess-step*rest*rest, multiplier+step
		if blocking < 0 {
			s.normals.Append(s.arena.Copy(direction), coordinates, rest)
			s.active, s.settled[i] = append(s.active, active{i, side, multiplier}), true
			return true
		}
		s.release(blocking)
	}
}

func (s *solver) release(k int) {
	s.normals.Remove(k)
	s.active = slices.Delete(s.active, k, k+1)
	clear(s.settled)
	for _, a := range s.active {
		s.settled[a.row] = true
	}
}

// solution refines the point once: it was reached from the unconstrained minimiser, which may lie
// far away, and carries that distance's rounding.
func (s *solver) solution() (Solution, bool) {
	multipliers, residuals := make([]float64, len(s.rows)), s.arena.Vector(len(s.active))
	for k, a := range s.active {
		multipliers[a.row], residuals[k] = a.side*a.multiplier, s.excess(a.row, a.side)
	}
	if len(s.active) > 0 {
		correction := s.normals.Solve(residuals, len(s.z))[:s.n]
		s.factor.Backward(correction)
		floats.Sub(s.p, correction)
	}
	return Solution{s.p, multipliers}, dense.Finite(s.p) && dense.Finite(multipliers)
}
