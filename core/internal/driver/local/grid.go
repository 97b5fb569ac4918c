package local

import (
	"math"

	"fdfs/core/internal/driver/grid"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/kkt"
	"fdfs/core/internal/search"
	"fdfs/core/internal/search/quadratic"
	"fdfs/core/internal/search/trust"
)

// runOnGrid lets package grid choose the grid variables, and gives it local solves of the others.
func (s *Solve) runOnGrid(start []float64) method.Outcome {
	settings := grid.Settings{
		Scope: s.scope, Units: s.units, Random: s.random, InitialRadius: s.InitialRadius, Observe: s.observe, Polish: s.polish, Hurried: s.Hurried,
	}
	if s.ModelSearch && search.Modelled(s.scope.Variables()) {
		settings.Searcher = quadratic.NewGridSearch(trust.New(trust.Setting{
			Scope: s.scope, Units: s.units, Noise: s.noise, Random: s.random, InitialRadius: s.InitialRadius, FinalRadius: s.FinalRadius,
		}))
	}
	return grid.Solve(settings, start)
}

// polish solves for the continuous variables, with the others as they are at p.
func (s *Solve) polish(p *eval.Point) method.Outcome {
	settings := s.Settings
	settings.Start, settings.Seed, settings.Observe = p.X, s.random.Uint64(), s.observe
	s.continuous = newSolve(s.scope.Restricted(s.scope.Region.Holding(p.X)), settings, s.units)
	return s.continuous.Run()
}

// current is the solve that has the best point.
func (s *Solve) current() *Solve {
	if s.continuous != nil && s.continuous.scope.Best() == s.scope.Best() {
		return s.continuous
	}
	return s
}

// concludeOnGrid gives no multiplier to a grid variable, which has no slope to balance.
func (s *Solve) concludeOnGrid() kkt.Estimates {
	estimates, region, y := kkt.Unknown(s.scope.Problem), s.scope.Region, s.scope.Best()
	if s.current() != s {
		estimates = s.continuous.Conclude()
	}
	for i := range region.Grid {
		if region.OnGrid(i) && y != nil {
			estimates.Active[i], estimates.Multipliers[i] = y.X[i] == region.Lower[i] || y.X[i] == region.Upper[i], math.NaN()
		}
	}
	return estimates
}
