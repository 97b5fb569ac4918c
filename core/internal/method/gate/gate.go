// Package gate is the one check that every success passes, whether it comes from a frame, a grid, a
// global search or averaging. It evaluates nothing, and believes no model.
package gate

import (
	"math"

	"fdfs/core/internal/eval"
)

// Doubt is a reason for which a point is not shown to be a minimum.
type Doubt int

// The doubts.
const (
	None Doubt = iota
	// Unexamined means that there is no evidence yet.
	Unexamined
	// Beaten means that a feasible point that was evaluated is clearly better.
	Beaten
	// NoValues means that the functions have stopped giving values, even between points that had them.
	NoValues
	// Corner means that several edges meet at the point, between which a descent may slip.
	Corner
	// Kink means that f has one at the point, along which a descent may slip.
	Kink
	// NoSpan means that the points with evidence do not span the directions that the constraints allow.
	NoSpan
	// LostNeighbour means that a neighbour on the grid, which may be better, has failed.
	LostNeighbour
	// TooCoarse means that f rises so far across the evidence that a minimum could lie within it.
	TooCoarse
	// Plateau means that the effect of some variables has faded away, so that f says nothing of them.
	Plateau
	// RunOff means that a variable has gone so far out that the noise may be its rounding.
	RunOff
	// TooRough means that steps or ripples of f are as large as what may be left to gain.
	TooRough
	// Unsettled means that the noise hides whether f falls further.
	Unsettled
)

// Claim is a point that is offered as a minimum, with what its evidence has shown.
type Claim struct {
	Point *eval.Point
	// F is its value, or for a random function the expected one. Margin is the greatest gain on that
	// which the evidence allows for, and noise explains.
	F, Margin float64
	// Redrawn is optional, and reports whether further draws have shown a point's value to be luck.
	Redrawn func(*eval.Point) bool
	// Doubt is the gap in the evidence that its maker has found, and Variables are those that it concerns.
	Doubt     Doubt
	Variables []int
	// Coarseness is how far f changes across the evidence, over the most that it may.
	Coarseness float64
}

// Check returns the first doubt about a claim, given all that a scope has evaluated.
func Check(scope *eval.Scope, c Claim) Doubt {
	switch {
	case c.Doubt != None:
		return c.Doubt
	case c.Point == nil || !c.Point.HasF() || !scope.Feasible(c.Point):
		return Unexamined
	case math.IsNaN(scope.Classifier.Value(c.Point, 0)):
		return Plateau // of a sentinel
	case c.Rival(scope) != nil:
		return Beaten
	case c.Coarseness > 1:
		return TooCoarse
	}
	return None
}

// Rival is the best feasible point that clearly beats the claim, or nil.
func (c Claim) Rival(scope *eval.Scope) (rival *eval.Point) {
	for _, p := range scope.History() {
		beats := p.F < c.F-c.Margin && scope.Feasible(p) && scope.Admits(p) && scope.Better(p, rival)
		if beats && (c.Redrawn == nil || !c.Redrawn(p)) {
			rival = p
		}
	}
	return rival
}
