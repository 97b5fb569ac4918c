package poll

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/space"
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
	// Coarseness is f's rise, over the most that a final frame of the right size shows.
	Coarseness float64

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
	// Doubt is the gap in the evidence, and Faded lists the variables that lie on a plateau.
	Doubt gate.Doubt
	Faded []int
	// Kinked says that f rises both ways in proportion to the step, along more than one direction.
	Kinked bool
	// Steep says that it does so along some free direction, and even beside its scale.
	Steep bool
	// Abrupt says that f rises off a constraint far more steeply than it usually changes, or not as a slope does.
	Abrupt bool
	// Small lists the variables close to zero whose size is their distance from there.
	Small []int
	// Wanted holds the sizes that other variables have shown.
	Wanted []Size
	// Jump is the height of a jump of f beside the centre, or zero.
	Jump float64
	// Variation is the usual change of f over a fair step from the centre.
	Variation float64
	// Scale is a change of f that matters: as large as f or one, unless f has never changed by so much.
	Scale float64
}

// Certifies reports whether the frame shows its centre to be stationary: it holds nothing better,
// and its evidence spans the tangent cone.
func (r *Report) Certifies() bool { return r.Winner == nil && r.Doubt == gate.None }

// Has reports whether some direction had the outcome.
func (r *Report) Has(outcome Outcome) bool {
	return slices.ContainsFunc(r.Directions, func(d Direction) bool { return d.Outcome == outcome })
}

// Held reports whether the centre lies against a limit: a direction leaves one, and f has not answered on the way towards it.
func (r *Report) Held() bool {
	return slices.ContainsFunc(r.Directions, func(d Direction) bool {
		return d.inward && !slices.ContainsFunc(r.Directions, func(e Direction) bool {
			return e.Outcome == Answered && !e.inward && floats.Dot(d.v, e.v) < -leastAlignment
		})
	})
}

// LocalScale is the scale without what f has fallen by on the way.
func (r *Report) LocalScale() float64 { return min(r.Scale, max(math.Abs(r.Centre.F), r.Variation)) }

// Even reports whether f has answered on all sides as on those of a bowl: at lengths that are short beside
// each variable's distance from a bound at zero, and with no edge or plateau.
func (r *Report) Even(region *space.Region) bool {
	return !r.Has(Blocked) && !r.Has(Flat) && !slices.ContainsFunc(r.Directions, func(d Direction) bool { return r.outreaches(d, region) })
}

// Outreaches reports whether a direction has had to grow, before f answered, to much of a variable's distance from a bound
// at zero. The valley may then follow that variable's logarithm.
func (r *Report) Outreaches(region *space.Region) bool {
	return slices.ContainsFunc(r.Directions, func(d Direction) bool { return d.Grown && d.Free() && r.outreaches(d, region) })
}

func (r *Report) outreaches(d Direction, region *space.Region) bool {
	for i, x := range r.Centre.X {
		if d.Point != nil && region.OneSigned(i) && math.Abs(d.Point.X[i]-x) > evenShare*math.Abs(x) {
			return true
		}
	}
	return false
}

// Extent is the greatest distance at which the frame looked.
func (r *Report) Extent() (extent float64) {
	for _, d := range r.Directions {
		extent = max(extent, d.Length)
	}
	return extent
}

// Coarseness is the greatest of the directions'.
func (r *Report) Coarseness() (greatest float64) {
	for _, d := range r.Directions {
		greatest = max(greatest, d.Coarseness)
	}
	return greatest
}

// NearZero reports whether variable i keeps its sign, and is far smaller at x than the frame's unit.
func (r *Report) NearZero(region *space.Region, x []float64, i int) bool {
	return region.OneSigned(i) && math.Abs(x[i]) < nearZeroShare*r.Unit[i]
}

// Uneven reports whether f rises along a free direction by far more than a parabola would at that size.
func (r *Report) Uneven(size float64) bool {
	return slices.ContainsFunc(r.Directions, func(d Direction) bool {
		return d.Outcome == Answered && d.Free() && !d.Grown && d.Point.F-r.Centre.F > unevenRatio*size*size*r.Variation
	})
}

// Size is the distance over which a variable acts.
type Size struct {
	Variable int
	Distance float64
}
