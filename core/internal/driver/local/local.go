// Package local is one local solve: it enters the region, gives the method its searcher, and
// estimates the multipliers at the end.
package local

import (
	"math/rand/v2"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/kkt"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/search"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// A limit is active within this many final radii, and this many standard deviations of its noise.
const activeRadii, activeDeviations = 10, 3

// A shorter step across a linear equality would be lost in rounding.
const shortestCrossing = 1e-12

// Settings are the user's choices, with the defaults filled in.
type Settings struct {
	Start, Scale []float64
	// Suggested says that the scale is not the user's, so that the values may correct it.
	Suggested                  bool
	InitialRadius, FinalRadius float64
	ModelSearch                bool
	// Noise holds the user's levels: that of f, and then any of the constraints.
	Noise []float64
	// Inherited says that they are an earlier solve's measurements instead.
	Inherited bool
	// Floor is optional: a radius below which that noise is known to hide the curvature.
	Floor float64
	Seed  uint64
	// Hurried is optional, and says that only a certificate can still be paid for.
	Hurried func() bool
	// Observe is called at the end of each iteration, and says whether to go on.
	Observe func(method.Step) bool
}

// Solve is the state of one local solve.
type Solve struct {
	Settings
	scope    *eval.Scope
	random   *rand.Rand
	units    *space.Units
	noise    *noise.Levels
	searcher search.Searcher
	method   *method.Method

	iterations int
	crossings  []kkt.Crossing
	// inner is the last solve of the other variables, if some are choices or on a grid.
	inner *Solve
}

// New prepares a solve in the given scope.
func New(scope *eval.Scope, settings Settings) *Solve { return newSolve(scope, settings, nil) }

// newSolve begins with the sizes of a solve over a larger region, if there is one.
func newSolve(scope *eval.Scope, settings Settings, larger *space.Units) *Solve {
	s := &Solve{
		Settings: settings, scope: scope, random: rand.New(rand.NewPCG(settings.Seed, 0)),
		units: space.NewUnits(scope.Region, settings.Start, settings.Scale),
		noise: noise.NewLevels(scope.Functions(), settings.Noise, settings.InitialRadius, settings.FinalRadius),
	}
	if settings.Inherited {
		s.noise.MarkInherited()
	}
	s.noise.SetFloor(settings.Floor)
	if settings.Suggested {
		s.units.Suggest()
	}
	if larger != nil {
		s.units = larger.Over(scope.Region)
	}
	// Without the model search, the searcher only fits the gradients for the multipliers.
	s.searcher = search.New(trust.Setting{
		Scope: scope, Units: s.units, Noise: s.noise, Random: s.random, InitialRadius: s.InitialRadius, FinalRadius: s.FinalRadius,
	})
	var searcher method.Searcher
	if s.ModelSearch {
		searcher = s.searcher
	}
	s.method = method.New(scope, searcher, method.Settings{
		Units: s.units, Noise: s.noise, Random: s.random, InitialRadius: s.InitialRadius, FinalRadius: s.FinalRadius, Observe: s.observe,
		StencilIsFree: s.ModelSearch && s.searcher.SamplesAxes() && len(scope.History()) == 0,
	})
	return s
}

func (s *Solve) observe(step method.Step) bool {
	s.iterations++
	return s.Observe(step)
}

// Run solves until the run ends here, or the evaluator halts it.
func (s *Solve) Run() method.Outcome {
	x, inside := s.units.Enter(s.Start, s.scope.Tolerance)
	if !inside {
		s.scope.Evaluate(x)
		return method.Outcome{Ending: method.Inconsistent}
	}
	if s.scope.Region.HasChoices() {
		return s.runOnChoices(x)
	}
	if s.scope.Region.Grid != nil {
		return s.runOnGrid(x)
	}
	var further [][]float64
	if s.ModelSearch && len(s.scope.History()) == 0 {
		further = s.searcher.FirstBatch(s.scope.Region.At(x, s.units.Sizes()))[1:]
	}
	outcome := s.method.Solve(x, further...)
	if outcome.Ending == method.Converged {
		s.crossings = s.site().Cross(s.scope, max(s.FinalRadius, shortestCrossing), s.random)
	}
	return outcome
}

// site is the best point, seen in the units of a frame.
func (s *Solve) site() kkt.Site {
	y := s.scope.Best()
	return kkt.Site{
		Problem: s.scope.Problem, Point: y, Local: s.scope.Region.At(y.X, s.units.ForFrame(y.X, s.FinalRadius)), Reach: s.reach(),
	}
}

func (s *Solve) reach() float64 {
	if !s.ModelSearch || s.iterations == 0 {
		return activeRadii * s.FinalRadius
	}
	return activeRadii*s.FinalRadius + activeDeviations*s.searcher.LimitNoise()
}

// Conclude brings the filter up to date, and estimates the active set and the multipliers at the
// best point from the points around it. It evaluates nothing.
func (s *Solve) Conclude() kkt.Estimates {
	s.method.CloseFilter()
	if s.scope.Region.Grid != nil {
		return s.concludeOnGrid()
	}
	if y := s.scope.Best(); y == nil || !s.scope.Admits(y) {
		return kkt.Unknown(s.scope.Problem)
	}
	site := s.site()
	gradients, trusted := s.searcher.LastGradients(site.Point, site.Local.Unit)
	site.Reach = s.reach()
	return site.Estimate(gradients, trusted, s.crossings)
}

// FrameSize is delta.
func (s *Solve) FrameSize() float64 { return s.current().method.FrameSize() }

// Filter indexes the filter's points in the history.
func (s *Solve) Filter() []int { return s.current().method.Filter() }

// NoiseLevel is the standard deviation of the noise in f.
func (s *Solve) NoiseLevel() float64 { return s.innermost().noise.Of(0) }
