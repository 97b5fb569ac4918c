package poll

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/gate"
)

// examineCone covers what the frame's directions may have missed. They generate the tangent cone
// only if the normals are independent, the bending is slight, and no edge is in the way. Otherwise
// their points still give f's gradient, and that says where to look.
func (b *bentFrame) examineCone() gate.Doubt {
	blocked := slices.ContainsFunc(b.report.Directions, Direction.obstructed)
	if len(b.report.Directions) == 0 && (b.dimension() > 0 && b.noise.Noisy() || b.farSides != nil) {
		return gate.NoSpan // the frame is wider than the feasible region
	}
	if !blocked && !b.irregular && !b.report.Has(Confined) {
		return gate.None
	}
	if b.isolated() {
		return gate.None
	}
	gradient, rank := b.nearbyGradient()
	if blocked && (b.report.Has(Blocked) || b.hasEvidence()) {
		for _, d := range b.report.Directions {
			if d.inward && d.obstructed() {
				rank++ // the point is held between the edge and a constraint
			}
		}
		if b.report.Has(Blocked) && (rank < b.dimension() || b.enclosed() || !b.hasValues()) {
			return gate.Corner
		}
		return b.examineEdge(gradient)
	}
	if rank < b.dimension() {
		return gate.NoSpan
	}
	// Earlier points may lend a gradient, but neither they nor one step along it can stand in for the whole frame.
	unseen := b.dimension() > 1 && !b.hasEvidence()
	descent := b.tangent.Project(dense.Scaled(-1, gradient))
	if slope := dense.Norm(descent); slope > negligibleDescent*dense.Norm(gradient) {
		b.enter(b.pollAlong(Direction{v: dense.Scaled(1/slope, descent)}))
	}
	if unseen || b.dimension() > 0 && !b.hasEvidence() {
		return gate.NoSpan
	}
	return gate.None
}

// lookAcross takes a step towards each far side of a thin region, which no direction of the frame does.
func (b *bentFrame) lookAcross() {
	for _, c := range b.farSides {
		d, _ := b.lookAt(Direction{v: c.Normal}, -acrossShare*c.Value)
		if d.Point != b.Centre && !d.obstructed() {
			b.enter(d)
		}
		if b.report.Winner != nil {
			return
		}
	}
}

// hasEvidence reports whether some direction has shown what f does along it.
func (b *bentFrame) hasEvidence() bool {
	return b.report.Has(Answered) || b.report.Has(Flat) || b.report.Has(Silent)
}

// hasValues reports whether f has had one in some direction, if only beyond a jump.
func (b *bentFrame) hasValues() bool {
	return slices.ContainsFunc(b.report.Directions, func(d Direction) bool { return d.Point != nil && d.Point.HasF() })
}

// isolated reports whether the only line through the centre is infeasible on both sides, within a frame
// across which f hardly changes.
func (b *bentFrame) isolated() bool {
	if len(b.Unit)-b.local.Fixed().Len() != 1 || b.hasEvidence() {
		return false
	}
	var steps dense.Matrix
	for _, p := range b.neighbours() {
		if b.local.Distance(p.X) <= 2*b.Size && !b.scope.Feasible(p) && math.Abs(p.F-b.Centre.F) <= b.Fineness*b.report.LocalScale() {
			steps = append(steps, b.local.Step(p.X))
		}
	}
	return slices.ContainsFunc(steps, func(step []float64) bool { return floats.Dot(step, steps[0]) < 0 })
}

// enclosed reports whether every direction is blocked, opposite ones included. One edge cannot do that.
func (b *bentFrame) enclosed() bool {
	directions := b.report.Directions
	return slices.ContainsFunc(directions, Direction.Free) && !slices.ContainsFunc(directions, func(d Direction) bool { return d.Point != nil && d.Outcome != Blocked })
}

// equalities spans the normals that no direction of the frame can follow.
func (b *bentFrame) equalities() *dense.Basis {
	span := &dense.Basis{}
	for _, c := range b.Constraints {
		if c.Equality {
			span.Add(c.Normal, independentPoint)
		}
	}
	return span
}

func (b *bentFrame) dimension() int { return len(b.Unit) - b.equalities().Len() }

// nearbyGradient is the simplex gradient of f on the frame's evidence, and where that does not span,
// on the nearest other points with values. It also gives the number of directions that they span.
func (b *bentFrame) nearbyGradient() (gradient []float64, rank int) {
	var points []*eval.Point
	for _, d := range b.report.Directions {
		if d.Outcome == Answered || d.Outcome == Flat {
			points = append(points, d.Point)
		}
	}
	span := b.equalities()
	fixed := span.Len()
	changes := make([]float64, fixed)
	for _, p := range append(points, b.neighbours()...) {
		step := b.local.Step(p.X)
		independent := span.Len() < len(step) && dense.Norm(step) > 0
		if independent {
			independent = span.Add(step, independentPoint*dense.Norm(step))
		}
		if independent {
			changes = append(changes, p.F-b.Centre.F)
		}
	}
	return span.Solve(changes, len(b.Unit)), span.Len() - fixed
}

// neighbours lists the points near the centre that have f and lie beyond no jump, nearest first.
func (b *bentFrame) neighbours() []*eval.Point {
	distances := map[*eval.Point]float64{}
	var points []*eval.Point
	for _, p := range b.scope.History() {
		distance := b.local.Distance(p.X)
		if p.HasF() && p.HasC() && !b.beyondJump(p) && distance > touching*b.Size && distance < neighbourFrames*b.Size {
			points, distances[p] = append(points, p), distance
		}
	}
	slices.SortStableFunc(points, func(p, q *eval.Point) int { return cmp.Compare(distances[p], distances[q]) })
	return points
}
