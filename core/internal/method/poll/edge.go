package poll

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/probe/sample"
)

// findJumps marks as blocked the directions in which f rose out of all proportion, and rises hardly
// more at twice the length. Such a value says where an edge is, and nothing of f's slope.
func (b *bentFrame) findJumps() {
	gentlest := math.Inf(1)
	for _, d := range b.report.Directions {
		if d.Outcome == Answered {
			gentlest = min(gentlest, math.Abs(d.Point.F-b.Centre.F))
		}
	}
	least := jumpShare * b.report.Variation * b.Size
	if b.noise.Noisy() {
		// The frame is then so large that the variation would pass any jump for a slope.
		least = min(least, jumpShare*b.Silence)
	}
	for j, d := range b.report.Directions {
		// Without noise, a jump after silence is only the next step of a staircase.
		if d.Outcome != Answered || d.Grown && !b.noise.Noisy() || d.Point == b.Centre {
			continue
		}
		rise := d.Point.F - b.Centre.F
		steep := rise > jumpRatio*min(gentlest, b.Size*b.report.Variation) && rise > max(least, jumpRatio*b.Silence)
		if steep && !b.beyondJump(d.Point) && !b.risesOpposite(d, rise/2) {
			// The point may have been bent far from its direction, so the look follows the point.
			step := b.local.Step(d.Point.X)
			twice, _ := b.lookAt(Direction{v: dense.Scaled(1/dense.Norm(step), step)}, 2*dense.Norm(step))
			if twice.Outcome == Answered {
				profile := line.Profile{Positions: []float64{0, 1, 2}, Changes: []float64{0, rise, twice.Point.F - b.Centre.F}}
				if height, at := profile.Step(); at == 1 {
					b.report.Jump = height
				}
			}
		}
		if b.beyondJump(d.Point) {
			b.report.Directions[j].Outcome = Blocked
			b.report.Abrupt = b.report.Abrupt || d.inward // one chance draw looks the same
		}
	}
}

// risesOpposite reports whether f has risen by so much on the other side. A well that is narrower than
// the frame, and levels off, would pass for two jumps.
func (b *bentFrame) risesOpposite(d Direction, rise float64) bool {
	return slices.ContainsFunc(b.report.Directions, func(e Direction) bool {
		return e.Outcome == Answered && floats.Dot(d.v, e.v) < -leastAlignment && e.Length <= d.Length && e.Point.F-b.Centre.F > rise
	})
}

func (b *bentFrame) beyondJump(p *eval.Point) bool {
	return b.report.Jump > 0 && p.F-b.Centre.F > b.report.Jump/2
}

// examineEdge looks for a descent along an edge whose normal is unknown. If the centre is optimal
// that normal is the steepest descent of f, so the frame is aligned with f's level set instead:
// every direction that is tilted slightly downhill must be blocked. Where the blocked directions
// span more than a plane, a corner could pass that test too, so those tilted uphill must be open.
func (b *bentFrame) examineEdge(gradient []float64) gate.Doubt {
	var blocked dense.Basis
	for _, d := range b.report.Directions {
		if d.obstructed() {
			blocked.Add(d.v, independentPoint)
		}
	}
	uphill := slices.Clone(gradient)
	blocked.Split(uphill)
	floats.SubTo(uphill, gradient, uphill)
	slope := dense.Norm(uphill)
	if slope == 0 {
		return gate.None
	}
	floats.Scale(1/slope, uphill)
	var level, leaving dense.Matrix
	var span dense.Basis
	span.Add(uphill, 0)
	for _, q := range blocked.Q {
		independent := span.Add(q, independentPoint)
		if independent {
			level = append(level, span.Q[span.Len()-1], dense.Scaled(-1, span.Q[span.Len()-1]))
		}
	}
	for _, d := range b.report.Directions {
		// Where f is level along no mix of the two, the direction that leaves is the steepest itself.
		if v := dense.Along(d.v, -floats.Dot(gradient, d.v)/slope, uphill); d.inward && d.Outcome == Answered && dense.Norm(v) > independentPoint {
			leaving = append(leaving, v)
		}
	}
	for _, v := range slices.Concat(level, leaving) {
		d := b.lookAlongEdge(v, uphill, -edgeTilt)
		if d.Outcome == Silent {
			d = b.grow(d)
		}
		b.enter(d)
		if d.Outcome == Better {
			return gate.None
		}
	}
	for j := 0; blocked.Len() > 2 && b.report.Has(Blocked) && j < len(level); j++ {
		d := b.lookAlongEdge(level[j], uphill, edgeTilt*math.Sqrt(float64(blocked.Len())))
		if d.Outcome == Blocked {
			return gate.Corner
		}
	}
	return gate.None
}

// lookAlongEdge polls a level direction with a tilt. It is long beside the frame, since the centre
// may lie up to a frame inside the edge.
func (b *bentFrame) lookAlongEdge(level, uphill []float64, tilt float64) Direction {
	v := dense.Along(level, tilt*dense.Norm(level), uphill)
	d, _ := b.lookAt(Direction{v: dense.Scaled(1/dense.Norm(v), v)}, max(min(b.Size/edgeTilt, longestEdgeLook), b.Size))
	if d.Outcome == Answered && b.beyondJump(d.Point) {
		d.Outcome = Blocked
	}
	return d
}

// checkAlive asks between the centre and the latest points that had values, or else close by.
func (b *bentFrame) checkAlive() bool {
	hasValue := func(p *eval.Point) bool { return p.HasC() && (p.HasF() || !b.Centre.HasF()) }
	good := slices.DeleteFunc(slices.Clone(b.scope.History()), func(p *eval.Point) bool { return p == b.Centre || !hasValue(p) })
	return sample.CheckAlive(b.scope, hasValue, func(try int) []float64 {
		step := b.local.Along(dense.Gaussian(b.random, len(b.Unit)), b.Size)
		if len(good) > 0 {
			step = b.local.Step(good[len(good)-1-try%len(good)].X)
		}
		return b.local.Point(b.local.Project(dense.Scaled(b.random.Float64(), step)))
	})
}
