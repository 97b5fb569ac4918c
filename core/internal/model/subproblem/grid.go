package subproblem

import (
	"math"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/space"
)

const (
	// Branching solves so many subproblems, and so many more for each variable.
	baseNodes, nodesPerVariable = 40, 20
	// gridSlack is the share of the best gain below which branching seeks no further one.
	gridSlack = 0.02
)

// Grid says which grid points a subproblem may choose from, and how they are compared.
type Grid struct {
	// Local is the view in which the steps are measured, and Part the region to search. It need not hold the centre.
	Local *space.Local
	Part  *space.Region
	// Barred is optional, and rules out the grid values of x.
	Barred func(x []float64) bool
	// Cost takes the values of the functions. It is zero for the point to beat, and must be below Bar.
	Cost func(values []float64) float64
	Bar  float64
	// Solve is [Solve], or does the same under further constraints.
	Solve func(Problem) Solution
}

// SolveOnGrid returns the step to the grid point of least cost that branching finds, if any.
func (p Problem) SolveOnGrid(g Grid) (Solution, bool) {
	local, solutions := g.Local, map[float64]Solution{}
	var last Solution
	best, found := space.Branching{
		Barred: g.Barred, Unit: local.Unit, Bar: g.Bar, Slack: gridSlack, Nodes: baseNodes + nodesPerVariable*len(local.Centre),
		Cost: func(x []float64) float64 {
			if step := local.Step(x); dense.Norm(step) <= ballTolerance*p.Radius {
				return g.Cost(p.Values(step))
			}
			return math.Inf(1)
		},
		Relax: func(box *space.Region, guess []float64) (space.Relaxed, bool) {
			p.Linear = local.Boxed(box, p.Radius)
			p.Start = startWithin(p.Linear, local.Step(guess), p.Radius)
			if p.Start == nil {
				return space.Relaxed{}, false
			}
			solution := g.Solve(p)
			cost := g.Cost(solution.Values)
			solutions[cost], last = solution, solution
			return space.Relaxed{X: box.Clip(local.Relaxed(solution.Step)), Cost: cost}, true
		},
	}.Solve(g.Part, local.Centre)
	if !found {
		return Solution{}, false
	}
	solution, solved := solutions[best.Cost]
	solution.Step = local.Step(best.X)
	if !solved { // it was rounded
		solution.Values, solution.Multipliers = p.Values(solution.Step), last.Multipliers
		solution.Feasible = space.Violation(len(p.Limits), func(i int) float64 { return p.Limits[i].Excess(solution.Values[i+1]) / p.Slopes[i+1] }) <= tolerable*p.Radius
	}
	return solution, true
}

// startWithin returns a step within the radius that meets the rows, near a guess if it can be, or nil.
func startWithin(rows []qp.Row, guess []float64, radius float64) []float64 {
	for _, share := range []float64{1, 0} {
		nearest, consistent := qp.Solve(nil, dense.Scaled(-share/radius, guess), rows)
		if !consistent {
			break
		}
		if dense.Norm(nearest.P) <= 1 {
			return dense.Scaled(radius, nearest.P)
		}
	}
	return nil
}
