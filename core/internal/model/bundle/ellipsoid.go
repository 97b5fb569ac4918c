package bundle

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/subproblem"
)

// SolveIn is Solve among the steps that combine the axes with weights whose norm is at most the
// radius. No axis may be longer than one. It also returns those weights.
func (m *Model) SolveIn(axes dense.Matrix, p subproblem.Problem) (solution subproblem.Solution, binding [][]*Piece, weights []float64) {
	n, image := p.Variables, m.within(axes)
	p.Linear, p.Slopes = slices.Clone(p.Linear), slices.Clone(p.Slopes)
	for i, row := range p.Linear {
		normal := make([]float64, n)
		row.AddTo(normal, 1)
		normal = axes.Apply(make([]float64, n), normal)
		length := dense.Norm(normal)
		p.Linear[i] = qp.Row{A: dense.Scaled(1/length, normal), Lower: row.Lower / length, Upper: row.Upper / length}
	}
	// Along a ridge f changes far less than across it, and the solver's tolerances must follow.
	steepest := spanRounding * p.Slopes[0]
	for _, piece := range image.Pieces[0] {
		steepest = max(steepest, dense.Norm(piece.Gradient))
	}
	p.Slopes[0] = steepest
	solution, binding = image.solve(p)
	weights, solution.Step = solution.Step, make([]float64, n)
	for j, axis := range axes {
		floats.AddScaled(solution.Step, weights[j], axis)
	}
	return solution, m.originals(image, binding), weights
}
