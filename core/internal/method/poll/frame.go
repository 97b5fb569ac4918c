package poll

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/cone"
	"fdfs/core/internal/method/frame"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/space"
)

// bentFrame ties the geometry of package frame to the user's functions.
type bentFrame struct {
	*Poller
	Request
	frame.Frame
	local     *space.Local
	gradients dense.Matrix
	sides     []cone.Side
	tangent   frame.Cone
	working   *frame.WorkingSet
	report    *Report
	// sharp says that the gradients are this frame's own differences, and refuted that the
	// constraints' values have contradicted them, or have no chance to.
	sharp, refuted bool
	// irregular says that the directions may not generate the tangent cone.
	irregular bool
	// farSides count as equalities although they leave some room, since the region is thinner than the frame.
	farSides []frame.Constraint
}

// newFrame aligns a frame with the nearby constraints. A sharp one takes new, shorter differences.
func (p *Poller) newFrame(request Request, sharp bool) *bentFrame {
	y, near := request.Centre, max(gamma, 2*request.Size)
	b := &bentFrame{Poller: p, Request: request, local: p.scope.Region.At(y.X, request.Unit), sharp: sharp}
	b.report = &Report{Centre: y, Unit: request.Unit, Visited: []int{y.Index}, Doubt: gate.Unexamined}
	b.gradients = p.updateGradients(request, b.local, sharp)
	limits := cone.At(p.scope.Problem, y, b.local, b.gradients, bendingReach*near)
	b.sides = limits.Sides
	b.Frame = frame.Frame{
		Constraints: limits.Constraints, H: p.scope.H(y.C), Delta: request.Size, Tau: request.Tau,
		Probe: func(step []float64) (float64, []float64) {
			reached := b.probe(step)
			for tries := 1; math.IsInf(reached.h, 1) && tries <= fewestStandIns; tries++ {
				reached = b.probe(dense.Scaled(1+standInSpacing*float64(tries), step))
			}
			return reached.h, reached.values
		},
	}
	aligned := b.Constraints
	if slices.ContainsFunc(aligned, func(c frame.Constraint) bool { return c.Value > near }) {
		// Far from the feasible region h is smooth, and only the exact constraints, which come
		// first, need the frame aligned.
		aligned = aligned[:slices.IndexFunc(aligned, func(c frame.Constraint) bool { return !c.Exact })]
	}
	b.tangent = frame.Cone{Constraints: aligned, Variables: len(y.X), Reach: request.Size, Check: p.scope.Region.Check}
	b.working = frame.NewWorkingSet(aligned, len(y.X), near, tieShare*request.Size, p.random, p.scope.Region.Check)
	b.irregular = b.working.Degenerate
	if b.working.Degenerate && b.H == 0 && b.tangent.Descent() == nil {
		for _, k := range b.tangent.MarkEqualities() {
			if aligned[k].Value < -touching*request.Size {
				b.farSides = append(b.farSides, aligned[k])
			}
		}
		b.refuted = request.Final && b.closesNonlinear()
		b.working = frame.NewWorkingSet(aligned, len(y.X), near, tieShare*request.Size, p.random, p.scope.Region.Check)
	}
	return b
}

// closesNonlinear reports whether a nonlinear inequality counts as an equality. No frame point then
// crosses it, so none could show that its gradient is wrong.
func (b *bentFrame) closesNonlinear() bool {
	for k, side := range b.sides {
		if i := side.Index - len(b.local.Rows); i >= 0 && b.Constraints[k].Equality && !b.scope.Limits[i].Equality() {
			return true
		}
	}
	return false
}

// findDescent finds w_s by (11) and (12). If there is none, the gradients are at fault.
func (b *bentFrame) findDescent() {
	if !device.Bending.On() {
		return
	}
	descent := b.working.Descent()
	if b.working.Degenerate {
		if all := b.tangent.Descent(); all != nil {
			descent = all
		}
	}
	found := b.Backtrack(descent)
	b.refuted = b.refuted || !found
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
		reached := probed{x, b.scope.H(c), b.valuesAt(step, c)}
		b.refuted = b.refuted || b.contradicts(b.local.Step(x), c)
		correction := b.working.Correction(reached.values)
		length := dense.Norm(correction)
		converging := length > 0 && length < contraction*lastLength && length <= 2*b.Size && try < mostCorrections
		if reached.h == 0 || b.H > 0 || !converging || !b.offEqualities(c) {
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

// contradicts reports whether a nearby constraint has changed over a step in a way that its
// gradient, curvature and noise do not explain.
func (b *bentFrame) contradicts(step, c []float64) bool {
	if !b.Final {
		return false
	}
	for i, gradient := range b.gradients {
		slope, predicted, limits := dense.Norm(gradient), b.Centre.C[i]+floats.Dot(gradient, step), b.scope.Limits[i]
		near := limits.Excess(c[i]) != 0 || limits.Excess(predicted+slope*b.Size) != 0 || limits.Excess(predicted-slope*b.Size) != 0
		allowed := (gradientTolerance+usualCurvature*b.Size)*b.Size*slope + b.constraintSilence(i)
		if near && math.Abs(c[i]-predicted) > allowed && !b.scope.Classifier.YesNo(i+1) {
			return true
		}
	}
	return false
}

// constraintSilence is the greatest change of constraint i that rounding and noise explain.
func (b *bentFrame) constraintSilence(i int) float64 {
	return constraintRounding*math.Abs(b.Centre.C[i]) + constraintDeviations*b.noise.Of(i+1)
}

// saysNo reports whether p, unlike the centre, violates a yes/no constraint.
func (b *bentFrame) saysNo(p *eval.Point) bool { return b.H == 0 && b.scope.Classifier.Refusals(p) > 0 }

// offEqualities reports whether c has left a limit that the frame treats as an equality.
func (b *bentFrame) offEqualities(c []float64) bool {
	for k, side := range b.sides {
		i := side.Index - len(b.local.Rows)
		if i >= 0 && b.Constraints[k].Equality && math.Abs(b.scope.Limits[i].Excess(c[i])) > b.scope.Tolerance {
			return true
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
