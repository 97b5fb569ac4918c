package gradient

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// GridSearch is the search for a region with a grid. Its differences are the neighbours on the grid, which a
// certificate needs anyway, and its steps are rounded on the models. It makes no jumps.
type GridSearch struct {
	search *Search
	// sampled names the grid values at which the last leg began.
	sampled string
	ended   bool
}

// NewGridSearch returns a search that has no gradients yet.
func NewGridSearch(region *trust.Region) *GridSearch { return &GridSearch{search: New(region)} }

// SamplesAxes is false: the differences are shorter than the first radius.
func (g *GridSearch) SamplesAxes() bool { return false }

// Start begins at p.
func (g *GridSearch) Start(p *eval.Point) {
	g.search.region.MoveTo(p)
	g.search.Start()
}

// Descend evaluates a gradient or a step, and reports whether there was one. A leg that moves no grid variable
// is the last, since the others get a solve of their own.
func (g *GridSearch) Descend() bool {
	s, r := g.search, g.search.region
	if g.ended {
		return false
	}
	s.maySample = func() bool {
		before := g.sampled
		g.sampled = r.Scope.Region.GridKey(r.Centre().X)
		return g.sampled != before
	}
	g.ended = s.Round(0) != Working
	return !g.ended
}

// Jump finds none.
func (g *GridSearch) Jump(*space.Region, float64, float64) bool { return false }

// Promise is that of no jump.
func (g *GridSearch) Promise(*space.Region, float64) float64 { return math.Inf(1) }

// Rejoin continues from the best point, which someone else has found.
func (g *GridSearch) Rejoin() {
	r := g.search.region
	if best := r.Scope.Best(); r.Scope.Admits(best) {
		r.MoveTo(best)
		r.Radius.StartedOnGradients()
		// The neighbours that have led here are nearly those of the last gradient, so the models go first.
		g.search.leg, g.search.broken, g.ended = leg{}, 0, false
		if g.search.models.current() {
			g.search.models.observe(best)
		}
	}
}

// Radius is that of the trust region.
func (g *GridSearch) Radius() float64 { return g.search.region.Radius.Value() }

// onGrid replaces a solution by the best grid point that the models find, or else by no step.
func (s *Search) onGrid(problem subproblem.Problem, relaxed subproblem.Solution) subproblem.Solution {
	r := s.region
	cost := func(values []float64) float64 { return r.Merit.Penalised(values, gridPenaltyFactor) }
	none := make([]float64, len(relaxed.Values))
	solution, found := problem.SolveOnGrid(subproblem.Grid{
		Local: r.Local(), Part: r.Scope.Region, Solve: subproblem.Solve,
		Cost: func(values []float64) float64 { return cost(values) - cost(none) },
	})
	if !found {
		return subproblem.Solution{Step: make([]float64, len(relaxed.Step)), Values: none, Multipliers: relaxed.Multipliers}
	}
	return solution
}

// centreOnGrid corrects the slopes at p along each grid variable by its neighbours on both sides, since a forward
// difference would misplace the minimum by half a step. The gradients are in the models' units. For each such variable
// it returns the outputs' second derivatives, but not in a fit, whose slopes give the Hessian.
func (m *models) centreOnGrid(p *eval.Point, part *space.Region, gradients dense.Matrix) (curvatures dense.Matrix) {
	curvatures = make(dense.Matrix, len(p.X))
	var xs [][]float64
	var variables []int
	for i := range p.X {
		if !part.OnGrid(i) || p.X[i] == part.Lower[i] || p.X[i] == part.Upper[i] {
			continue
		}
		sides := [][]float64{part.Stepped(p.X, i, 1), part.Stepped(p.X, i, -1)}
		if !slices.ContainsFunc(sides, func(x []float64) bool { return part.Violation(x) > 0 }) {
			xs, variables = append(xs, sides...), append(variables, i)
		}
	}
	points, centre := m.region.Scope.Evaluate(xs...), m.point(p)
	for j, i := range variables {
		above, below := m.point(points[2*j]), m.point(points[2*j+1])
		up, down := above.X[i]-centre.X[i], centre.X[i]-below.X[i]
		along := make([]float64, len(centre.Values))
		for k, value := range centre.Values {
			ahead, behind := (above.Values[k]-value)/up, (value-below.Values[k])/down
			if slope := (ahead*down + behind*up) / (up + down); !math.IsNaN(slope) {
				gradients[k][i] = slope
			}
			along[k] = 2 * (ahead - behind) / (up + down)
		}
		if dense.Finite(along) && !m.squares {
			curvatures[i] = along
		}
	}
	return curvatures
}

// Explains vouches for no point.
func (g *GridSearch) Explains(p *eval.Point) bool { return false }
