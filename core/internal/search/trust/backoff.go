package trust

import (
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
)

// BackOff solves again with each wall and each noisy inequality moved inwards by its model's error,
// at the cost of at most half the gain.
func (r *Region) BackOff(problem subproblem.Problem, first subproblem.Solution, solve Solver, modelError func(k int) float64) subproblem.Solution {
	margins, cost, needed := make([]float64, len(problem.Limits)), 0.0, false
	for i, limits := range problem.Limits {
		if limits.Equality() || !r.Hidden.Wall(i+1) && r.Noise.Of(i+1) == 0 {
			continue
		}
		margins[i] = r.Noise.Of(i+1) + valueRounding*math.Abs(r.centre.C[i]) + r.Merit.Slope(i+1)*(stepRounding+stepTolerance*dense.Norm(first.Step))
		if r.Hidden.Wall(i + 1) {
			margins[i] += Significance * modelError(i+1)
		}
		cost += math.Abs(first.Multipliers[i]) * margins[i]
		needed = needed || first.Values[i+1]+margins[i] > limits.Upper || first.Values[i+1]-margins[i] < limits.Lower
	}
	if !needed {
		return first
	}
	share := 1.0
	if gain := r.Merit.GainOf(first.Values); r.Centre().HasF() && cost > gain/2 {
		share = max(gain/2/cost, 0)
	}
	problem.Limits, problem.Start = slices.Clone(problem.Limits), first.Step
	for i, margin := range margins {
		problem.Limits[i] = problem.Limits[i].Tightened(min(share*margin, greatestBackOff*problem.Radius*problem.Slopes[i+1]))
	}
	second := solve(problem)
	if r.Merit.GainOf(second.Values) > 0 {
		return second
	}
	return first
}
