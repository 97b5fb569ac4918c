// Package hidden learns the constraints that the user has not stated as smooth functions: the
// places where an evaluation fails, where f jumps up, or where a constraint only says no.
//
// A wall is an inequality beyond which f has no value, because the user keeps it feasible, or
// because f has failed there and never succeeded. A sentinel is a large number that a function
// returns in place of a failure. A fence is the estimated edge of a region of barred points.
package hidden

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

// Constraints hold what the points have shown of each function. Functions are numbered: f is 0,
// and the constraints follow. Methods take the search's centre, whose values are always believed.
type Constraints struct {
	limits    []space.Limits
	functions []function
	// jump is the height of a jump of f near the centre, or zero.
	jump float64
}

type function struct {
	// crossed marks a constraint beyond which f has had a value, and which is therefore no wall.
	wall, crossed bool
	// yesOrNo marks a constraint that takes only two values.
	yesOrNo bool
	// outlier is the last point left out of the models, and sentinel a value that two such points
	// have shared. Zero is none.
	outlier  *eval.Point
	sentinel float64
}

// NewConstraints knows only the walls that the user has declared.
func NewConstraints(limits []space.Limits) *Constraints {
	c := &Constraints{limits: limits, functions: make([]function, len(limits)+1)}
	for i, l := range limits {
		c.functions[i+1].wall = l.Kept
	}
	return c
}

// Value is function k at p, or NaN if it failed, is a sentinel, or lies beyond a jump.
func (c *Constraints) Value(p *eval.Point, k int, centre *eval.Point) float64 {
	if sentinel := c.functions[k].sentinel; sentinel != 0 && p.Value(k) == sentinel && p != centre {
		return math.NaN()
	}
	if k == 0 && c.jump > 0 && p.F-centre.F > c.jump/2 {
		return math.NaN()
	}
	return p.Value(k)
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
	for i, limits := range c.limits {
		if c.functions[i+1].yesOrNo && limits.Excess(p.C[i]) != 0 {
			return true
		}
	}
	return !p.HasC() || !c.Complete(p, centre) && !c.beyondWall(p, centre)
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

// LearnOutlier takes in a point whose value of function k dwarfs those around it.
func (c *Constraints) LearnOutlier(p *eval.Point, k int, centre *eval.Point) {
	f, value := &c.functions[k], p.Value(k)
	repeated := f.outlier != nil && f.outlier != p && f.outlier.Value(k) == value
	if repeated && math.Abs(value) > sentinelRatio*math.Abs(centre.Value(k)) {
		f.sentinel = value
	}
	f.outlier = p
}

// YesOrNo reports whether function k takes just two values, one on each side of its limit.
func (c *Constraints) YesOrNo(k int) bool { return c.functions[k].yesOrNo }

// LearnYesOrNo judges each constraint anew by the given points.
func (c *Constraints) LearnYesOrNo(points []*eval.Point) {
	enough := len(points) > 0 && len(points) >= len(points[0].X)+yesOrNoSurplus && device.Fence.On()
	for i, limits := range c.limits {
		values, two := eval.TwoValues(points, i)
		c.functions[i+1].yesOrNo = enough && two && (limits.Excess(values[0]) == 0) != (limits.Excess(values[1]) == 0)
	}
}
