package bundle

import (
	"math"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

// Model holds the pieces of f and of each constraint.
type Model struct {
	// Pieces[k] belong to function k, the nearest first.
	Pieces [][]*Piece
	// Signs[k] is -1 if the pieces describe the negative of function k, and otherwise 1.
	Signs []float64
}

// Values is the model of each function's change at the step.
func (m *Model) Values(step []float64) []float64 {
	values := make([]float64, len(m.Pieces))
	for k, pieces := range m.Pieces {
		values[k] = math.Inf(-1)
		for _, piece := range pieces {
			values[k] = max(values[k], piece.At(step))
		}
		values[k] *= m.Signs[k]
	}
	return values
}

// Planes is the model with each piece replaced by a plane, through its value at the centre and with
// the gradient that was sampled.
func (m *Model) Planes() *Model {
	planes := &Model{Signs: m.Signs, Pieces: make([][]*Piece, len(m.Pieces))}
	for k, pieces := range m.Pieces {
		for _, piece := range pieces {
			centre := make([]float64, len(piece.Step))
			planes.Pieces[k] = append(planes.Pieces[k], &Piece{Sample: Sample{Step: centre, Value: piece.At(centre), Gradient: piece.Gradient}})
		}
	}
	return planes
}

// Solve minimises the model of f subject to those of the constraints, for the limits, slopes and
// region of the given problem. It also returns the pieces that bind.
func (m *Model) Solve(p subproblem.Problem) (subproblem.Solution, [][]*Piece) {
	if p.Variables >= reducedFrom {
		return m.solveInSpan(p)
	}
	return m.solve(p)
}

func (m *Model) solve(p subproblem.Problem) (subproblem.Solution, [][]*Piece) {
	n := p.Variables
	e := epigraph{n: n, slope: p.Slopes[0]}
	lifted := subproblem.Problem{Variables: n + 1, Free: 1, Radius: p.Radius, Slopes: []float64{p.Slopes[0]}, Check: p.Check}
	for k, pieces := range m.Pieces {
		for i, piece := range pieces {
			limits := space.Limits{Lower: math.Inf(-1)}
			if k > 0 {
				limits = p.Limits[k-1]
				if m.Signs[k] < 0 {
					limits.Lower, limits.Upper = -limits.Upper, -limits.Lower
				}
				if i > 0 {
					limits.Lower = math.Inf(-1) // the largest piece alone must reach a lower limit
				}
			}
			e.pieces, e.owners = append(e.pieces, piece), append(e.owners, k)
			lifted.Limits, lifted.Slopes = append(lifted.Limits, limits), append(lifted.Slopes, p.Slopes[k])
		}
	}
	for _, row := range p.Linear {
		if row.A != nil {
			row = qp.Row{A: append(row.A[:n:n], 0), Lower: row.Lower, Upper: row.Upper}
		}
		lifted.Linear = append(lifted.Linear, row)
	}
	lifted.Functions = e
	solution := subproblem.Solve(lifted)
	multipliers, binding := make([]float64, len(p.Limits)), make([][]*Piece, len(m.Pieces))
	for i, k := range e.owners {
		if solution.Multipliers[i] != 0 {
			binding[k] = append(binding[k], e.pieces[i])
		}
		if k > 0 {
			multipliers[k-1] += m.Signs[k] * solution.Multipliers[i]
		}
	}
	step := solution.Step[:n]
	return subproblem.Solution{Step: step, Values: m.Values(step), Multipliers: multipliers, Feasible: solution.Feasible}, binding
}

// epigraph is the smooth form of the problem: minimise one more variable, above every piece of f.
type epigraph struct {
	n      int
	slope  float64
	pieces []*Piece
	owners []int
}

func (e epigraph) Values(s []float64) []float64 {
	values := []float64{e.slope * s[e.n]}
	for i, piece := range e.pieces {
		values = append(values, piece.At(s[:e.n]))
		if e.owners[i] == 0 {
			values[i+1] -= values[0]
		}
	}
	return values
}

func (e epigraph) Gradients(s []float64) dense.Matrix {
	gradients := dense.New(len(e.pieces)+1, e.n+1)
	gradients[0][e.n] = e.slope
	for i, piece := range e.pieces {
		copy(gradients[i+1], piece.GradientAt(s[:e.n]))
		if e.owners[i] == 0 {
			gradients[i+1][e.n] = -e.slope
		}
	}
	return gradients
}

func (e epigraph) AddHessian(_, weights []float64, sum dense.Matrix) {
	for i, piece := range e.pieces {
		if weights[i+1] != 0 {
			piece.AddHessian(weights[i+1], sum)
		}
	}
}
