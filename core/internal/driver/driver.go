// Package driver turns a run into local solves.
package driver

import (
	"math"

	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/kkt"
	"fdfs/core/internal/local"
	"fdfs/core/internal/method"
)

// Settings are the user's choices, with the defaults filled in.
type Settings struct {
	// Local holds those of the first local solve. The driver sets its Observe.
	Local              local.Settings
	Global, Stochastic bool
	MaxIterations      int
	// Report is called at the end of each iteration.
	Report func(method.Step)
}

// Driver is the state of one run.
type Driver struct {
	Settings
	scope      *evaluator.Scope
	solve      *local.Solve
	iterations int
}

// New prepares a run in the given scope.
func New(scope *evaluator.Scope, settings Settings) *Driver {
	d := &Driver{Settings: settings, scope: scope}
	d.Local.Observe = d.observe
	d.solve = local.New(scope, d.Local)
	return d
}

func (d *Driver) observe(step method.Step) bool {
	d.iterations++
	d.Report(step)
	return d.iterations < d.MaxIterations
}

// Run solves until the run ends here, or the evaluator halts it.
func (d *Driver) Run() method.Outcome { return d.solve.Run() }

// Conclude estimates the active set and the multipliers at the best point. It evaluates nothing.
func (d *Driver) Conclude() kkt.Estimates { return d.solve.Conclude() }

// Best is the point to return, or nil.
func (d *Driver) Best() *evaluator.Point { return d.scope.Best() }

// Solutions lists the distinct local solutions of a global search, best first.
func (d *Driver) Solutions() []*evaluator.Point { return nil }

// Estimate gives the expected value of a random f at the best point, and its standard error.
func (d *Driver) Estimate() (f, standardError float64) { return math.NaN(), math.NaN() }

// Descent numbers the current local solve, from 0.
func (d *Driver) Descent() int { return 0 }

// FrameSize is delta.
func (d *Driver) FrameSize() float64 { return d.solve.FrameSize() }

// Filter indexes the filter's points in the history.
func (d *Driver) Filter() []int { return d.solve.Filter() }

// NoiseLevel is the standard deviation of the noise in f.
func (d *Driver) NoiseLevel() float64 { return d.solve.NoiseLevel() }
