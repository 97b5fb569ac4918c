package eval

import (
	"math"

	"fdfs/core/internal/space"
)

// Problem is what the algorithm knows of the functions before it calls them.
type Problem struct {
	Region      *space.Region
	Limits      []space.Limits // of the nonlinear constraints
	Residuals   int            // f is the sum of their squares, or 0
	Objectives  int            // f is the first of them, or 0
	Loss        Loss
	HasJacobian bool
	Cheap       bool // constraints are not charged
	// BatchSize is the number of workers. If the run is Asynchronous, each gets a new point as soon as it is free.
	BatchSize    int
	Asynchronous bool
	Tolerance    float64
}

// Variables is n.
func (p *Problem) Variables() int { return len(p.Region.Lower) }

// Functions counts f and the nonlinear constraints.
func (p *Problem) Functions() int { return len(p.Limits) + 1 }

// Feasible reports whether a point meets every constraint within the tolerance.
func (p *Problem) Feasible(point *Point) bool { return point.Violation <= p.Tolerance }

// Admits reports whether a point can be a centre. A known point may lie outside the region.
func (p *Problem) Admits(point *Point) bool { return point.HasC() && !point.outside }

// Excludes reports whether x violates a bound or a linear constraint by more than the tolerance.
func (p *Problem) Excludes(x []float64) bool { return p.Region.Violation(x) > p.Tolerance }

// Workable reports whether progress can be measured from a point: on f, or else on h.
func (p *Problem) Workable(point *Point) bool {
	return p.Admits(point) && (point.HasF() || !p.Feasible(point))
}

// H is h of equation (2) for the values c, or +Inf if one failed. It is zero within the tolerance.
func (p *Problem) H(c []float64) float64 {
	excess := func(i int) float64 { return math.Abs(p.Limits[i].Excess(c[i])) }
	largest := 0.0
	for i := range c {
		largest = max(largest, excess(i))
	}
	switch {
	case math.IsNaN(largest):
		return math.Inf(1)
	case largest <= p.Tolerance:
		return 0
	}
	return max(space.Violation(len(c), excess), largest) // the squares may underflow
}
