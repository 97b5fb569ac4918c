package local

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/choice"
	"fdfs/core/internal/driver/grid"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/kkt"
	"fdfs/core/internal/search"
	"fdfs/core/internal/search/gradient"
	"fdfs/core/internal/search/joint"
	"fdfs/core/internal/search/quadratic"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// mostModelledOnGrid is the number of variables beyond which gradients serve a grid for far less time than quadratic models.
const mostModelledOnGrid = 60

// runOnGrid lets package grid choose the grid variables, and gives it local solves of the others.
func (s *Solve) runOnGrid(start []float64) method.Outcome {
	settings := grid.Settings{
		Scope: s.scope, Units: s.units, Random: s.random, InitialRadius: s.InitialRadius, Observe: s.observe, Hurried: s.Hurried,
		Polish: func(p, rival *eval.Point) method.Outcome {
			_, outcome := s.solveWithin(s.scope.Region.Holding(p.X), p, rival)
			return outcome
		},
	}
	setting := trust.Setting{
		Scope: s.scope, Units: s.units, Noise: s.noise, Random: s.random, InitialRadius: s.InitialRadius, FinalRadius: s.FinalRadius,
	}
	n := s.scope.Variables()
	// Linear constraints leave a gradient few grid points to be taken from, so models serve them as long as they can.
	many := n > mostModelledOnGrid && s.scope.Region.Rows == nil || !search.Modelled(n)
	switch {
	case s.ModelSearch && many && search.Differenced(s.scope):
		settings.Searcher = gradient.NewGridSearch(trust.New(setting))
	case s.ModelSearch && search.Modelled(n):
		settings.Searcher = quadratic.NewGridSearch(trust.New(setting))
	}
	return grid.Solve(settings, start)
}

// runOnChoices lets package choice pick the choices, and gives it local solves of the other variables.
func (s *Solve) runOnChoices(start []float64) method.Outcome {
	settings := choice.Settings{
		Scope: s.scope, Units: s.units, Random: s.random, InitialRadius: s.InitialRadius, Observe: s.observe, Hurried: s.Hurried,
		Polish: func(p, rival *eval.Point) (*eval.Point, method.Outcome) {
			return s.solveWithin(s.scope.Region.Choosing(p.X), p, rival)
		},
	}
	if s.ModelSearch && search.Modelled(s.scope.Variables()) && device.JointModels.On() {
		settings.Search = joint.New(joint.Setting{Scope: s.scope, Units: s.units, Random: s.random, InitialRadius: s.InitialRadius})
	}
	return choice.Solve(settings, start)
}

// solveWithin solves in a part of the region, from p, and returns the best point there. It gives up, without a claim,
// once it is too slow to beat a rival, which may be nil.
func (s *Solve) solveWithin(part *space.Region, p, rival *eval.Point) (*eval.Point, method.Outcome) {
	settings, before, scope := s.Settings, s.inner, s.scope.Restricted(part)
	settings.Start, settings.Seed, settings.Observe = p.X, s.random.Uint64(), s.observe
	s.inner = newSolve(scope, settings, s.units)
	outcome := newRace(scope, rival, s.ModelSearch).run(s.inner)
	if before != nil && before.scope.Best() == s.scope.Best() && scope.Best() != s.scope.Best() {
		s.inner = before
	}
	return scope.Best(), outcome
}

// current is the solve that has the best point.
func (s *Solve) current() *Solve {
	if s.inner != nil && s.inner.scope.Best() == s.scope.Best() {
		return s.inner.current()
	}
	return s
}

// innermost is the solve that has last worked on the continuous variables.
func (s *Solve) innermost() *Solve {
	if s.inner != nil {
		return s.inner.innermost()
	}
	return s
}

// concludeOnGrid gives no multiplier to a grid variable, which has no slope to balance.
func (s *Solve) concludeOnGrid() kkt.Estimates {
	estimates, region, y := kkt.Unknown(s.scope.Problem), s.scope.Region, s.scope.Best()
	if s.current() != s {
		estimates = s.inner.Conclude()
	}
	for i := range region.Grid {
		if region.OnGrid(i) && y != nil {
			estimates.Active[i], estimates.Multipliers[i] = y.X[i] == region.Lower[i] || y.X[i] == region.Upper[i], math.NaN()
		}
	}
	return estimates
}
