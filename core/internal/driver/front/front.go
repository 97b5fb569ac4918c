// Package front spends a run on the Pareto front of several objectives.
package front

import (
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/probe/sample"
	"fdfs/core/internal/space"
)

// A perturbation has a length between these shares of the spans.
const shortestMove, longestMove = 0.01, 0.5

// Settings are the user's choices, with the defaults filled in.
type Settings struct {
	Local local.Settings
	// Worst holds the worst value of interest of each objective, or +Inf.
	Worst         []float64
	Stochastic    bool
	MaxIterations int
	// Report is called at the end of each iteration.
	Report func(method.Step)
}

// Search is the state of one run.
type Search struct {
	Settings
	scope  *eval.Scope
	random *rand.Rand
	// shown serves the user, who may look at any time, so the search never reads it.
	shown archive
}

// New prepares a run in the given scope.
func New(scope *eval.Scope, settings Settings) *Search {
	return &Search{Settings: settings, scope: scope, random: rand.New(rand.NewPCG(settings.Local.Seed, 1)), shown: archive{scope: scope}}
}

// Points lists the front within the worst values, in the order of the objectives.
func (s *Search) Points() []*eval.Point {
	return slices.DeleteFunc(slices.Clone(s.shown.points()), func(p *eval.Point) bool { return !covers(p.Objectives, s.Worst) })
}

// Best is the first point of the front, or else the scope's best, or nil.
func (s *Search) Best() *eval.Point {
	for _, p := range s.shown.points() {
		if covers(p.Objectives, s.Worst) {
			return p
		}
	}
	return s.scope.Best()
}

// Run searches until the evaluator halts it. It ends as Infeasible if it finds no new point, whatever it has found.
func (s *Search) Run() method.Outcome {
	units := space.NewUnits(s.scope.Region, s.Local.Start, s.Local.Scale)
	start, inside := units.Enter(s.Local.Start, s.scope.Tolerance)
	s.scope.Evaluate(start)
	if !inside {
		return method.Outcome{Ending: method.Inconsistent}
	}
	sampler, found := sample.New(s.scope.Region, start, start, units.Sizes(), s.random), archive{scope: s.scope}
	for range s.MaxIterations {
		xs := s.scope.DrawNew(s.scope.BatchSize, func() []float64 {
			points := found.points()
			if len(points) == 0 {
				return sampler.Far(nil)
			}
			return sampler.Near(points[s.random.IntN(len(points))].X, shortestMove, longestMove)
		})
		if len(xs) == 0 {
			return method.Outcome{Ending: method.Infeasible}
		}
		s.scope.Evaluate(xs...)
		s.Report(method.Step{Kind: method.KindModel})
	}
	return method.Outcome{Ending: method.OutOfIterations}
}
