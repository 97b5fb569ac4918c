package poll

import (
	"slices"

	"fdfs/core/internal/eval"
)

// Outcome is what one direction of a frame showed.
type Outcome int

// The outcomes. The first four are evidence about f.
const (
	// Better means that its point would replace the centre.
	Better Outcome = iota
	// Answered means that its point differs from the centre by more than rounding and noise, and is no better.
	Answered
	// Flat means that f did not answer at any length, up to the bounds or the farthest look.
	Flat
	// Confined means that the constraints leave it no room, although their gradients promised some.
	Confined
	// Silent means that f did not answer at the frame's size, and no farther look was taken.
	Silent
	// Blocked means that a function failed there, that f jumped up, or that a constraint only said no.
	Blocked
)

// Direction is one direction of a frame, with the last point that it led to, if any.
type Direction struct {
	Outcome Outcome
	Point   *eval.Point
	// Length is the distance at which the outcome was found. Grown says that f was silent at the frame's size.
	Length float64
	Grown  bool

	v []float64
	// inward marks a direction that leaves a constraint, and has no opposite.
	inward bool
}

// obstructed reports whether the direction met an edge of which the frame knows no normal.
func (d Direction) obstructed() bool {
	return d.Outcome == Blocked || d.Outcome == Confined && d.Point != nil
}

// Free reports whether the direction has an opposite.
func (d Direction) Free() bool { return !d.inward }

// Doubt is a reason for which a frame that holds nothing better proves nothing.
type Doubt int

// The doubts.
const (
	NoDoubt Doubt = iota
	// Unexamined means that the frame was not of the final size.
	Unexamined
	// NoValues means that the functions have stopped giving values, even between points that had them.
	NoValues
	// Corner means that several edges meet at the centre, between which a descent may slip.
	Corner
	// NoSpan means that the points with evidence do not span the directions that the constraints allow.
	NoSpan
)

// Report says what a frame showed.
type Report struct {
	Centre *eval.Point
	// Unit is the frame's length of one along each variable.
	Unit []float64
	// Directions lists those that were polled, in order. The poll ends at the first that is better.
	Directions []Direction
	// Visited indexes the centre and every point evaluated for the frame, in the run's history.
	Visited []int
	// Winner is a point that would replace the centre, or nil.
	Winner *eval.Point
	Doubt  Doubt
	// Jump is the height of a jump of f beside the centre, or zero.
	Jump float64
	// Variation is the usual change of f over a fair step from the centre.
	Variation float64
}

// Certifies reports whether the frame shows its centre to be stationary: it holds nothing better,
// and its evidence spans the tangent cone.
func (r *Report) Certifies() bool { return r.Winner == nil && r.Doubt == NoDoubt }

// Has reports whether some direction had the outcome.
func (r *Report) Has(outcome Outcome) bool {
	return slices.ContainsFunc(r.Directions, func(d Direction) bool { return d.Outcome == outcome })
}

// Extent is the greatest distance at which the frame looked.
func (r *Report) Extent() (extent float64) {
	for _, d := range r.Directions {
		extent = max(extent, d.Length)
	}
	return extent
}
