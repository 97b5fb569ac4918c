// Package hidden learns the constraints that the user has not stated as smooth functions: the
// places where an evaluation fails, where f jumps up, or where a constraint only says no.
//
// A wall is an inequality beyond which f has no value, because the user keeps it feasible, or
// because f has failed there and never succeeded. A point is barred if it has failed for a reason that no
// model describes, or a yes/no constraint refuses it. A fence is the estimated edge of a region of barred points.
package hidden

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

// Constraints hold what the points have shown of each function. Methods take the search's centre,
// whose values are always believed.
type Constraints struct {
	limits     []space.Limits
	classifier *eval.Classifier
	functions  []function
	// jump is the height of a jump of f near the centre, or zero.
	jump float64
}

type function struct {
	// crossed marks a constraint beyond which f has had a value, and which is therefore no wall.
	wall, crossed bool
}

// NewConstraints knows only the walls that the user has declared.
func NewConstraints(scope *eval.Scope) *Constraints {
	limits := scope.Limits
	c := &Constraints{limits: limits, classifier: scope.Classifier, functions: make([]function, len(limits)+1)}
	for i, l := range limits {
		c.functions[i+1].wall = l.Kept
	}
	return c
}

// Value is function k at p, or NaN if it failed, is a sentinel, or lies beyond a jump.
func (c *Constraints) Value(p *eval.Point, k int, centre *eval.Point) float64 {
	if p == centre {
		return p.Value(k)
	}
	if k == 0 && c.jump > 0 && p.F-centre.F > c.jump/2 {
		return math.NaN()
	}
	return c.classifier.Value(p, k)
}

// Complete reports whether p has every value that the centre has.
func (c *Constraints) Complete(p, centre *eval.Point) bool {
	for k := range c.functions {
		if math.IsNaN(c.Value(p, k, centre)) && (k > 0 || centre.HasF()) {
			return false
		}
	}
	return true
}

// Barred reports whether p lies where no step should go, for a reason that no model describes.
func (c *Constraints) Barred(p, centre *eval.Point) bool {
	return c.classifier.Refusals(p) > 0 || !p.HasC() || !c.Complete(p, centre) && !c.beyondWall(p, centre)
}

func (c *Constraints) beyondWall(p, centre *eval.Point) bool {
	for i := range c.limits {
		if c.violates(p, i) && c.afterViolation(i, p, centre).wall {
			return true
		}
	}
	return false
}

func (c *Constraints) violates(p *eval.Point, i int) bool {
	return !c.limits[i].Equality() && math.Abs(c.limits[i].Excess(p.C[i])) > 0
}

// afterViolation is what is known of inequality i, given that p violates it.
func (c *Constraints) afterViolation(i int, p, centre *eval.Point) function {
	f := c.functions[i+1]
	f.crossed = f.crossed || !math.IsNaN(c.Value(p, 0, centre))
	f.wall = c.limits[i].Kept || !f.crossed && device.Walls.On()
	return f
}

// LearnWalls takes in a new point.
func (c *Constraints) LearnWalls(p, centre *eval.Point) {
	for i := range c.limits {
		if c.violates(p, i) {
			c.functions[i+1] = c.afterViolation(i, p, centre)
		}
	}
}

// Wall reports whether function k is a wall.
func (c *Constraints) Wall(k int) bool { return c.functions[k].wall }

// Walled reports whether any is.
func (c *Constraints) Walled() bool {
	return slices.ContainsFunc(c.functions, func(f function) bool { return f.wall })
}
