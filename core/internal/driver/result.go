package driver

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method/kkt"
)

// averaged reports whether the result is that of averaging, and not the best single value.
func (d *Driver) averaged() bool { return d.Stochastic && d.averaging.verdict().Point != nil }

// Conclude estimates the active set and the multipliers at the best point. It evaluates nothing.
func (d *Driver) Conclude() kkt.Estimates {
	if d.averaged() {
		return d.averaging.best.Conclude()
	}
	leader := d.descents.leader
	if d.scope.Best() != leader.Scope.Best() {
		leader.Scope.Adopt(d.scope.History()...)
	}
	return leader.Conclude()
}

// Best is the point to return, or nil.
func (d *Driver) Best() *eval.Point {
	if d.averaged() {
		return d.averaging.verdict().Point
	}
	return d.scope.Best()
}

// Solutions lists the distinct local solutions of a global search, best first.
func (d *Driver) Solutions() []*eval.Point {
	solutions := d.basins.solutions()
	if !d.Global || !d.averaged() || !d.averaging.verdict().Settled {
		return solutions
	}
	// The other solutions are ranked by single values, which the estimate at the best outweighs.
	others := slices.DeleteFunc(solutions, func(p *eval.Point) bool { return d.averaging.best.Covers(p.X) })
	return slices.Insert(others, 0, d.Best())
}

// Estimate gives the expected value of a random f at the best point, and its standard error.
func (d *Driver) Estimate() (f, standardError float64) {
	switch best := d.Best(); {
	case d.averaged():
		return d.averaging.verdict().F, d.averaging.verdict().StdErr
	case d.Stochastic && d.averaging.exact && best.HasF():
		if d.MeasuredNoise() {
			return best.F, d.NoiseLevel() // it may have shown only after the twins
		}
		return best.F, 0
	}
	return math.NaN(), math.NaN()
}

// HasRandomConstraints reports whether averaging has found a constraint to be random.
func (d *Driver) HasRandomConstraints() bool {
	return d.averaged() && d.averaging.verdict().RandomConstraints
}

// MeetsConstraints reports whether it has shown the best point to meet them all.
func (d *Driver) MeetsConstraints() bool { return d.averaged() && d.averaging.verdict().Feasible }

// Descent numbers, from 0, the descent or cloud of a global search that reported last.
func (d *Driver) Descent() int {
	if !d.Global {
		return 0
	}
	return d.current
}

// FrameSize is delta.
func (d *Driver) FrameSize() float64 {
	if d.averaged() {
		return d.averaging.best.Size()
	}
	return d.descents.leader.FrameSize()
}

// Filter indexes the filter's points in the history.
func (d *Driver) Filter() []int { return d.descents.leader.Filter() }

// NoiseLevel is the standard deviation of the noise in f.
func (d *Driver) NoiseLevel() float64 {
	if d.averaged() || d.averaging.verdict().Point != nil && d.averaging.best.NoiseLevel() > 0 {
		return d.averaging.best.NoiseLevel()
	}
	return d.descents.leader.NoiseLevel()
}

// MeasuredNoise reports whether the run has found noise that the user did not declare.
func (d *Driver) MeasuredNoise() bool {
	return d.descents.leader.Measured() != nil || d.descents.leader.Inherited
}
