// Package driver turns a run into local solves: it enters the region, gives the method its
// searcher, and estimates the multipliers at the end.
package driver

import (
	"math/rand/v2"

	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/kkt"
	"fdfs/core/internal/method"
	"fdfs/core/internal/noise"
	"fdfs/core/internal/search"
	"fdfs/core/internal/search/trust"
	"fdfs/core/internal/space"
)

// A limit is active within this many final radii, and this many standard deviations of its noise.
const activeRadii, activeDeviations = 10, 3

// Settings are the user's choices, with the defaults filled in.
type Settings struct {
	Start, Scale               []float64
	InitialRadius, FinalRadius float64
	ModelSearch                bool
	// Noise holds the user's levels: that of f, and then any of the constraints.
	Noise         []float64
	Seed          uint64
	MaxIterations int
	// Report is called at the end of each iteration.
	Report func(method.Step)
}

// Driver is the state of one run.
type Driver struct {
	Settings
	scope    *evaluator.Scope
	random   *rand.Rand
	units    *space.Units
	noise    *noise.Levels
	searcher search.Searcher
	method   *method.Method

	iterations int
	crossings  []kkt.Crossing
}

// New prepares a run in the given scope.
func New(scope *evaluator.Scope, settings Settings) *Driver {
	d := &Driver{
		Settings: settings, scope: scope, random: rand.New(rand.NewPCG(settings.Seed, 0)),
		units: space.NewUnits(scope.Region, settings.Start, settings.Scale),
		noise: noise.NewLevels(scope.Functions(), settings.Noise, settings.InitialRadius, settings.FinalRadius),
	}
	// Without the model search, the searcher only fits the gradients for the multipliers.
	d.searcher = search.New(trust.Setting{
		Scope: scope, Units: d.units, Noise: d.noise, Random: d.random, InitialRadius: d.InitialRadius, FinalRadius: d.FinalRadius,
	})
	var searcher method.Searcher
	if d.ModelSearch {
		searcher = d.searcher
	}
	d.method = method.New(scope, searcher, method.Settings{
		Units: d.units, Noise: d.noise, Random: d.random, InitialRadius: d.InitialRadius, FinalRadius: d.FinalRadius, Observe: d.observe,
		StencilIsFree: d.ModelSearch && d.searcher.SamplesAxes() && len(scope.History()) == 0,
	})
	return d
}

func (d *Driver) observe(step method.Step) bool {
	d.iterations++
	d.Report(step)
	return d.iterations < d.MaxIterations
}

// Run solves until the run ends here, or the evaluator halts it.
func (d *Driver) Run() method.Outcome {
	x, inside := d.units.Enter(d.Start, d.scope.Tolerance)
	if !inside {
		d.scope.Evaluate(x)
		return method.Outcome{Ending: method.Inconsistent}
	}
	var further [][]float64
	if d.ModelSearch && len(d.scope.History()) == 0 {
		further = d.searcher.FirstBatch(d.scope.Region.At(x, d.units.Sizes()))[1:]
	}
	outcome := d.method.Solve(x, further...)
	if outcome.Success() && d.method.GainNoise() == 0 {
		d.crossings = d.site().Cross(d.scope, d.FinalRadius, d.random)
	}
	return outcome
}

// site is the best point, seen in the units of a frame.
func (d *Driver) site() kkt.Site {
	y := d.scope.Best()
	return kkt.Site{
		Problem: d.scope.Problem, Point: y, Local: d.scope.Region.At(y.X, d.units.ForFrame(y.X, d.FinalRadius)), Reach: d.reach(),
	}
}

func (d *Driver) reach() float64 {
	if !d.ModelSearch || d.iterations == 0 {
		return activeRadii * d.FinalRadius
	}
	return activeRadii*d.FinalRadius + activeDeviations*d.searcher.LimitNoise()
}

// Conclude brings the filter up to date, and estimates the active set and the multipliers at the
// best point from the points around it. It evaluates nothing.
func (d *Driver) Conclude() kkt.Estimates {
	d.method.CloseFilter()
	if y := d.scope.Best(); y == nil || !d.scope.Admits(y) {
		return kkt.Unknown(d.scope.Problem)
	}
	site := d.site()
	gradients, trusted := d.searcher.LastGradients(site.Point, site.Local.Unit)
	site.Reach = d.reach()
	return site.Estimate(gradients, trusted, d.crossings)
}

// FrameSize is delta.
func (d *Driver) FrameSize() float64 { return d.method.FrameSize() }

// Filter indexes the filter's points in the history.
func (d *Driver) Filter() []int { return d.method.Filter() }

// NoiseLevel is the standard deviation of the noise in f.
func (d *Driver) NoiseLevel() float64 { return d.noise.Of(0) }
