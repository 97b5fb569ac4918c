package quadratic

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

const (
	// metShare is the share of a neighbour's violation below which a descent from it has all but met the constraints.
	metShare = 0.01
	// The step that mends a neighbour's violation is taken to be this much longer than the step to it. A model is
	// trusted if its error there is at most the second share of the violation.
	mendingStep, toleratedError = 1.5, 0.1
	// mendingRadius is the multiple of the step to a neighbour within which the models may mend its violation.
	mendingRadius = 6
	// keptHope is the greatest error that a disappointing jump counts for, as a share of the recent one.
	keptHope = 0.8
)

// GridSearch is the search for a region with a grid. The models live between the grid points, and
// are fitted on them; branching on the models finds the best grid point of each subproblem.
//
// A choice is a value for every grid variable. The search descends in its trust region, and jumps
// to choices that lie beyond it.
type GridSearch struct {
	search *Search
	region *trust.Region
	// settled holds the choices to which no jump need go: their continuous variables have had their turn.
	settled map[string]bool
	mixed   bool // some free variable is continuous
	// misprediction is the recent error of the cost after a jump.
	misprediction float64
}

// NewGridSearch returns a search that has no models yet.
func NewGridSearch(region *trust.Region) *GridSearch {
	g := &GridSearch{search: New(region), region: region, settled: map[string]bool{}, mixed: region.Scope.Region.HasContinuous()}
	// Even cheap constraints are never called between the grid points.
	g.search.stepper.functions = g.search.models
	return g
}

// SamplesAxes is true: the models begin with such steps.
func (g *GridSearch) SamplesAxes() bool { return true }

// Start samples around p.
func (g *GridSearch) Start(p *eval.Point) {
	g.region.MoveTo(p)
	g.search.Start()
}

// Radius is that of the trust region.
func (g *GridSearch) Radius() float64 { return g.region.Radius.Value() }

// Descend takes a step in the trust region that promises to beat the best point. It reports whether
// there was one.
func (g *GridSearch) Descend() bool {
	r, s := g.region, g.search
	for s.Update(); r.Radius.Value() > max(finestGridRadius*r.InitialRadius, r.Noise.Floor()); s.Update() {
		repaired := s.repair()
		if repaired {
			return true
		}
		t, _, found := g.propose(r.Scope.Region, r.Radius.Value(), min(g.bar(), g.cost(r.Centre())), g.evaluated)
		if !found {
			break
		}
		r.Merit.Adapt(t.Solution)
		t.Gain = r.Merit.GainOf(t.Values)
		if r.Worthless(t, 0) {
			break
		}
		s.planMetric(t)
		fresh := s.try(t)
		if fresh {
			return true
		}
	}
	g.settled[r.Scope.Region.GridKey(r.Centre().X)] = true
	return false
}

// Jump evaluates the models' best point among the unsettled choices in a part of the region, within
// a multiple of the grid's spacing from the best point. That point must beat the best if the models
// err in its favour by the given multiple of their recent error. The next descent starts there. It
// reports whether there was such a point.
func (g *GridSearch) Jump(part *space.Region, spacings, optimism float64) bool {
	r := g.region
	t, cost, found := g.aim(part, spacings, optimism)
	if !found {
		return false
	}
	g.search.planMetric(t)
	points, _ := r.Evaluate(t.Step)
	p := points[0]
	g.settled[r.Scope.Region.GridKey(p.X)] = true
	r.NoteTrial(p)
	if !math.IsNaN(r.Gain(p)) {
		miss := math.Abs(g.cost(p) - cost)
		if optimism > 0 && !math.IsInf(optimism, 1) && g.cost(p) > cost {
			// Such a jump goes further the larger the error is, so its own disappointment must not add to that.
			miss = min(miss, keptHope*g.misprediction)
		}
		g.misprediction += mispredictionRate * (miss - g.misprediction)
		r.MoveTo(p)
	}
	g.search.lastStep = nil
	g.search.Resume()
	r.Radius.LengthChosen(dense.Norm(t.Step))
	return true
}

// Promise is the cost, by the models, of the point that a jump with no end of optimism would evaluate.
func (g *GridSearch) Promise(part *space.Region, spacings float64) float64 {
	_, cost, found := g.aim(part, spacings, math.Inf(1))
	if !found {
		return math.Inf(1)
	}
	return cost
}

// Explains reports whether the search has ruled out the grid values of p, which is infeasible. It has if a descent under
// them has all but met the constraints, with no better f. Otherwise the models must be accurate there, and hold no such point with a better f.
func (g *GridSearch) Explains(p *eval.Point) bool {
	scope := g.region.Scope
	key, best := scope.Region.GridKey(p.X), scope.Best()
	met := slices.DeleteFunc(slices.Clone(scope.History()), func(q *eval.Point) bool {
		return q.Violation > metShare*p.Violation || scope.Region.GridKey(q.X) != key
	})
	if len(met) > 0 {
		return !slices.ContainsFunc(met, func(q *eval.Point) bool { return q.F < best.F })
	}
	g.returnToBest()
	local := g.region.Local()
	step := local.Step(p.X)
	problem := g.search.stepper.subproblem(mendingRadius * dense.Norm(step))
	problem.Linear, problem.Start = local.Boxed(scope.Region.Holding(p.X), problem.Radius), step
	solution, violation := g.search.edge.Solve(problem), 0.0
	for i, limits := range scope.Limits {
		if excess := math.Abs(limits.Excess(p.C[i])); excess > 0 && g.search.models.Error(i+1, dense.Scaled(mendingStep, step)) > toleratedError*excess {
			return false
		}
		violation = max(violation, math.Abs(limits.Excess(best.C[i]+solution.Values[i+1])))
	}
	return violation > metShare*p.Violation || solution.Values[0] >= 0
}

// Rejoin continues from the best point, which someone else has found.
func (g *GridSearch) Rejoin() {
	r := g.region
	g.returnToBest()
	g.settled[r.Scope.Region.GridKey(r.Centre().X)] = true
	r.Radius.LengthChosen(g.coarsest(r.Scope.Region))
	// The points of a continuous solve would crowd out those that show the other choices.
	r.DropCluster(crowdedShare * r.Radius.Value())
}

func (g *GridSearch) returnToBest() {
	if best := g.region.Scope.Best(); g.region.Scope.Admits(best) {
		g.search.FitAt(best)
	}
}

func (g *GridSearch) aim(part *space.Region, spacings, optimism float64) (trust.Trial, float64, bool) {
	g.returnToBest()
	r, bar := g.region, math.Inf(1)
	if !math.IsInf(optimism, 1) {
		bar = g.bar() + optimism*g.misprediction
	}
	return g.propose(part, spacings*g.coarsest(part), bar, func(x []float64) bool {
		return g.settled[r.Scope.Region.GridKey(x)] || g.evaluated(x)
	})
}

// coarsest is the longest spacing among the variables that must move to reach a part of the region,
// or if none must, among all that can.
func (g *GridSearch) coarsest(part *space.Region) float64 {
	local, must, can := g.region.Local(), 0.0, 0.0
	for i, x := range local.Centre {
		if x < part.Lower[i] || x > part.Upper[i] {
			must = max(must, local.Spacing(i))
		} else if part.Width(i) > 0 {
			can = max(can, local.Spacing(i))
		}
	}
	if must > 0 {
		return must
	}
	return max(can, g.region.FinalRadius)
}

func (g *GridSearch) evaluated(x []float64) bool {
	return !g.mixed && !g.region.Scope.IsNew(x)
}

// penaltyFactor multiplies the penalty, since no penalty is exact on a grid: a slight violation may be
// the nearest that a choice can get.
func (g *GridSearch) penaltyFactor() float64 {
	if g.region.Scope.Feasible(g.region.Scope.Best()) {
		return gridPenaltyFactor
	}
	return infeasibleGridPenaltyFactor
}

func (g *GridSearch) cost(p *eval.Point) float64 {
	changes := g.region.Merit.Changes(p)
	if math.IsNaN(changes[0]) {
		changes[0] = 0
	}
	return g.region.Merit.Penalised(changes, g.penaltyFactor())
}

// bar is the cost of the best point.
func (g *GridSearch) bar() float64 { return g.cost(g.region.Scope.Best()) }

// propose returns the grid point of least cost within a radius, if that is clearly below a bar.
func (g *GridSearch) propose(part *space.Region, radius, bar float64, barred func([]float64) bool) (trust.Trial, float64, bool) {
	r, origin, penaltyFactor := g.region, g.bar(), g.penaltyFactor()
	cost := func(values []float64) float64 { return r.Merit.Penalised(values, penaltyFactor) - origin }
	solution, found := g.search.stepper.subproblem(radius).SolveOnGrid(subproblem.Grid{
		Local: r.Local(), Part: part, Barred: barred, Cost: cost, Solve: g.search.edge.Solve,
		Bar: bar - origin - leastGridGain*r.Merit.Slope(0)*min(radius, 1),
	})
	if !found {
		return trust.Trial{}, 0, false
	}
	return r.Trial(solution), cost(solution.Values) + origin, true
}
