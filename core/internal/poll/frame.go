package poll

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/cone"
	"fdfs/core/internal/dense"
	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/frame"
	"fdfs/core/internal/space"
)

// bentFrame ties the geometry of package frame to the user's functions.
type bentFrame struct {
	Request
	frame.Frame
	scope     *evaluator.Scope
	local     *space.Local
	gradients dense.Matrix
	sides     []cone.Side
	working   *frame.WorkingSet
	report    *Report
}

// newFrame aligns a frame with the nearby constraints. A sharper one takes new, shorter differences.
func (p *Poller) newFrame(request Request, sharper bool) *bentFrame {
	y, near := request.Centre, max(gamma, 2*request.Size)
	b := &bentFrame{Request: request, scope: p.scope, local: p.scope.Region.At(y.X, request.Unit())}
	b.gradients = p.updateGradients(request, b.local, sharper)
	limits := cone.At(p.scope.Problem, y, b.local, b.gradients, bendingReach*near)
	b.sides = limits.Sides
	b.Frame = frame.Frame{
		Constraints: limits.Constraints, H: p.scope.H(y.C), Delta: request.Size, Tau: request.Tau,
		Probe: func(step []float64) (float64, []float64) {
			reached := b.probe(step)
			return reached.h, reached.values
		},
	}
	aligned := b.Constraints
	if slices.ContainsFunc(aligned, func(c frame.Constraint) bool { return c.Value > near }) {
		// Far from the feasible region h is smooth, and only the exact constraints, which come
		// first, need the frame aligned.
		aligned = aligned[:slices.IndexFunc(aligned, func(c frame.Constraint) bool { return !c.Exact })]
	}
	b.working = frame.NewWorkingSet(aligned, len(y.X), near, tieShare*request.Size, p.random)
	return b
}

// probed is a point whose constraints are known: h, and the Value of each of the frame's constraints.
type probed struct {
	x      []float64
	h      float64
	values []float64
}

// probe evaluates the constraints after a step, and corrects it back onto the equalities.
func (b *bentFrame) probe(step []float64) probed {
	lastLength := math.Inf(1)
	for try := 0; ; try++ {
		step = b.local.Project(step)
		x := b.local.Point(step)
		c := b.scope.Constraints(slices.Clone(x))[0]
		if !dense.Finite(c) && try == 0 {
			step = dense.Scaled(constraintStandInShare, step)
			continue
		}
		reached := probed{x, b.scope.H(c), b.valuesAt(step, c)}
		correction := b.working.Correction(reached.values)
		length := dense.Norm(correction)
		converging := length < contraction*lastLength && length <= 2*b.Size && try < mostCorrections
		if reached.h == 0 || !converging || !b.offEqualities(c) {
			return reached
		}
		step, lastLength = dense.Along(step, 1, correction), length
	}
}

func (b *bentFrame) valuesAt(step, c []float64) []float64 {
	values := make([]float64, len(b.sides))
	for k, side := range b.sides {
		constraint := b.Constraints[k]
		if constraint.Exact {
			values[k] = constraint.Value + floats.Dot(constraint.Normal, step)
		} else {
			i := side.Index - len(b.local.Rows)
			values[k] = constraint.Value + side.Sign*(c[i]-b.Centre.C[i])/constraint.Weight
		}
	}
	return values
}

// offEqualities reports whether c has left an equality on which the centre lies.
func (b *bentFrame) offEqualities(c []float64) bool {
	for i, limits := range b.scope.Limits {
		if limits.Equality() && math.Abs(limits.Excess(c[i])) > b.scope.Tolerance {
			return b.H == 0
		}
	}
	return false
}

// restoration is the Gauss-Newton step on h from an infeasible centre, cut to the frame's size.
// The frame's points alone would never land on an equality.
func (b *bentFrame) restoration() []float64 {
	if b.H == 0 {
		return nil
	}
	constraints := space.Linearised{Limits: b.scope.Limits, Values: b.Centre.C, Gradients: b.gradients}
	step := b.local.Restoration(constraints, overshoot, b.Size)
	if step == nil {
		return nil
	}
	return dense.Scaled(min(b.Size/dense.Norm(step), 1), step)
}
