package bundle

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/subproblem"
)

const (
	// From this many variables on, it pays to look for a smaller space.
	reducedFrom = 150
	// A vector with a smaller share outside the span adds nothing, and a row violated by less is met.
	spanRounding = 1e-12
)

// solveInSpan is solve in the span of the pieces' gradients and curvature, and of the rows that
// prove to bind. The ball favours no other direction, so the solution lies there.
func (m *Model) solveInSpan(p subproblem.Problem) (subproblem.Solution, [][]*Piece) {
	n, all := p.Variables, slices.Concat(m.Pieces...)
	var span dense.Basis
	add := func(v []float64) {
		p.Check.Now(n)
		span.Add(v, spanRounding*dense.Norm(v))
	}
	for _, piece := range all {
		add(piece.Gradient)
		for _, vector := range piece.vectors {
			add(vector)
		}
	}
	var normals dense.Matrix
	var taken []qp.Row
	for waiting := slices.Clone(p.Linear); span.Len() > 0 && span.Len() < n/2; {
		small, reduced := m.within(span.Q), p
		reduced.Variables, reduced.Linear = span.Len(), slices.Clone(taken)
		for j, normal := range normals {
			reduced.Linear[j].A = span.Q.Apply(make([]float64, span.Len()), normal)
		}
		solution, binding := small.solve(reduced)
		step := make([]float64, n)
		for j, q := range span.Q {
			floats.AddScaled(step, solution.Step[j], q)
		}
		count := len(taken)
		waiting = slices.DeleteFunc(waiting, func(row qp.Row) bool {
			value := row.Dot(step) / p.Radius
			violated := value < row.Lower-spanRounding || value > row.Upper+spanRounding
			if violated {
				taken = append(taken, row)
			}
			return violated
		})
		if len(taken) == count {
			solution.Step = step
			return solution, m.originals(small, binding)
		}
		for _, row := range taken[count:min(len(taken), n/2)] {
			normal := make([]float64, n)
			row.AddTo(normal, 1)
			normals = append(normals, normal)
			add(normal)
		}
		if len(taken) >= n/2 {
			break
		}
	}
	return m.solve(p)
}

// within is the model of the steps that combine the vectors of a basis, as a function of their weights.
func (m *Model) within(basis dense.Matrix) *Model {
	project := func(v []float64) []float64 { return basis.Apply(make([]float64, len(basis)), v) }
	centre, origin := make([]float64, len(basis[0])), make([]float64, len(basis))
	small := &Model{Signs: m.Signs, Pieces: make([][]*Piece, len(m.Pieces))}
	for k, pieces := range m.Pieces {
		for _, piece := range pieces {
			image := &Piece{Sample: Sample{Step: origin, Value: piece.At(centre), Gradient: project(piece.GradientAt(centre))}, weights: piece.weights}
			for _, vector := range piece.vectors {
				image.vectors = append(image.vectors, project(vector))
			}
			small.Pieces[k] = append(small.Pieces[k], image)
		}
	}
	return small
}

// originals replaces pieces of the small model by this one's.
func (m *Model) originals(small *Model, images [][]*Piece) [][]*Piece {
	for k, pieces := range images {
		for j, image := range pieces {
			pieces[j] = m.Pieces[k][slices.Index(small.Pieces[k], image)]
		}
	}
	return images
}
