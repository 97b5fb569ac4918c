// Package cone linearises the limits near a point. Their normals give the tangent cone of
// equation (6), for a frame and for the multipliers alike.
package cone

import (
	"math"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/frame"
	"fdfs/core/internal/space"
)

// Cone holds each limit near a point as a normalised constraint c <= 0, the exact ones first.
type Cone struct {
	Constraints []frame.Constraint
	// Sides[k] says where Constraints[k] comes from.
	Sides []Side
}

// Side is one limit of the problem.
type Side struct {
	// Index counts the variables, the linear constraints and the nonlinear ones, in that order.
	Index int
	// Sign is 1 for an upper limit and -1 for a lower one.
	Sign float64
}

// At takes every finite limit within reach of y, given the nonlinear constraints' gradients. A
// feasible y counts as lying on the limits that it exceeds within the tolerance, so that no frame
// gains by using up more of it. From an infeasible y, an equality is just its violated side.
func At(problem *eval.Problem, y *eval.Point, local *space.Local, gradients dense.Matrix, reach float64) Cone {
	var c Cone
	for i, row := range local.Rows {
		kind := frame.Constraint{Weight: local.Lengths[i], Exact: true, Equality: row.Lower == row.Upper}
		c.add(i, kind, row.Lower, row.Upper, reach, func() []float64 { return local.Normal(i) })
	}
	feasible := problem.H(y.C) == 0
	for i, limits := range problem.Limits {
		length, value := dense.Norm(gradients[i]), y.C[i]
		if !(length > 0) || math.IsInf(length, 1) {
			continue
		}
		if feasible {
			value -= limits.Excess(value)
		}
		kind := frame.Constraint{Weight: length, Equality: feasible && limits.Equality()}
		lower, upper := (limits.Lower-value)/length, (limits.Upper-value)/length
		if kind.Equality {
			lower, upper = 0, 0
		}
		c.add(len(local.Rows)+i, kind, lower, upper, reach, func() []float64 { return dense.Scaled(1/length, gradients[i]) })
	}
	return c
}

// add takes the sides of lower <= normal . s <= upper that lie within reach.
func (c *Cone) add(index int, constraint frame.Constraint, lower, upper, reach float64, normal func() []float64) {
	// Of two sides that coincide only one counts: the violated one, or else the upper.
	redundant := -1.0
	if !constraint.Equality && upper > 0 {
		redundant = 1
	}
	for _, sign := range []float64{1, -1} {
		constraint.Value = min(-sign*lower, -sign*upper)
		onBoth := !constraint.Equality && upper == 0
		if constraint.Value < -reach || lower == upper && sign == redundant && !onBoth {
			continue
		}
		constraint.Normal = dense.Scaled(sign, normal())
		c.Constraints, c.Sides = append(c.Constraints, constraint), append(c.Sides, Side{index, sign})
	}
}
