package poll

import (
	"slices"

	"fdfs/core/internal/evaluator"
)

// Outcome is what one direction of a frame showed.
type Outcome int

// The outcomes.
const (
	// Better means that its point would replace the centre.
	Better Outcome = iota
	// NoBetter means that its point has values, and is envelope filtered.
	NoBetter
	// Vanished means that bending or the region left nothing of it.
	Vanished
	// Infeasible means that no bending met (14), as at a kink of c or an edge beyond which c fails.
	Infeasible
	// Failed means that f had no value there, nor close by.
	Failed
)

// Direction is one direction of a frame, with the point that it led to, if any.
type Direction struct {
	Outcome Outcome
	Point   *evaluator.Point
}

// Report says what a frame showed.
type Report struct {
	Centre *evaluator.Point
	// Directions lists those that were polled, in order. The poll ends at the first that is better.
	Directions []Direction
	// Visited indexes the centre and every point evaluated for the frame, in the run's history.
	Visited []int
	// Winner is a point that would replace the centre, or nil.
	Winner *evaluator.Point
	// Degenerate says that the frame was aligned with only some of the nearby constraints.
	Degenerate bool
	// Slope is the greatest rate at which f changed along a direction.
	Slope float64
}

// Certifies reports whether the frame shows its centre to be stationary at the frame's size.
func (r *Report) Certifies() bool { return r.Winner == nil }

// Obstructed reports whether some direction had no feasible point with a value.
func (r *Report) Obstructed() bool {
	return slices.ContainsFunc(r.Directions, func(d Direction) bool { return d.Outcome == Infeasible || d.Outcome == Failed })
}
