package poll

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// measureCoarseness sets each direction's rise against the most that a frame of the right size shows. One
// that leaves a constraint rises with the slope across that, which says nothing of a minimum within it, but may be noise.
func (b *bentFrame) measureCoarseness() {
	allowed := b.Fineness * b.report.Scale
	if b.report.Has(Blocked) {
		allowed /= edgeFineness
	}
	allowed += coarseSilences * b.Silence
	for j, d := range b.report.Directions {
		if d.Outcome != Answered || d.Grown {
			continue
		}
		rise := d.Point.F - b.Centre.F
		coarseness := b.measureOvershoot(d)
		if d.Free() {
			coarseness = max(coarseness, rise/allowed)
		} else if rise > allowed {
			b.report.Abrupt = true
		}
		b.report.Directions[j].Coarseness = coarseness
	}
}

// measureOvershoot exceeds one if f has risen over a frame's step as it does over a fair one, which neither a constraint's
// slope nor noise explains. If the variable that has moved most was sized by its magnitude, that move is its size.
func (b *bentFrame) measureOvershoot(d Direction) float64 {
	rise, fair := d.Point.F-b.Centre.F, max(math.Abs(b.Centre.F), b.report.Variation)
	if math.Abs(b.Centre.F) < overshootShare*rise {
		fair = max(fair, b.Descent) // f has vanished, and its variation may be that along the floor of a valley
	}
	ratio := rise / ((overshootShare+jumpShare*b.Size)*fair + overshootSilences*b.Silence)
	i := leadingVariable(b.local.Step(d.Point.X))
	if ratio <= 1 || b.report.Variation == 0 || math.Abs(b.Centre.X[i]) < b.Unit[i]/2 {
		return 0
	}
	b.report.Wanted = append(b.report.Wanted, Size{i, math.Abs(d.Point.X[i] - b.Centre.X[i])})
	return ratio
}

// testSlope doubles one step off a vertex that the run has reached in a single stride. A few rises are all its
// evidence, and noise of which nobody knows gives those by chance.
func (b *bentFrame) testSlope() {
	directions := b.report.Directions
	j := slices.IndexFunc(directions, func(d Direction) bool { return d.Outcome == Answered && !d.Grown })
	if j < 0 || b.noise.Of(0) > 0 || slices.ContainsFunc(directions, Direction.Free) || b.approached() {
		return
	}
	step, rise := b.local.Step(directions[j].Point.X), directions[j].Point.F-b.Centre.F
	twice := b.reach(dense.Scaled(2, step))
	b.report.Abrupt = b.report.Abrupt || math.Abs(twice.F-b.Centre.F-2*rise) > slopeTolerance*math.Abs(rise)+coarseSilences*b.Silence
}

// approached reports whether a point outside the frame lies so close that the search would have met any noise.
func (b *bentFrame) approached() bool {
	return slices.ContainsFunc(b.scope.History(), func(p *eval.Point) bool {
		distance := b.local.Distance(p.X)
		return p.HasF() && distance > clearFrames*b.Size && distance < approachDistance
	})
}

// countSteep counts the free directions along which f rises at a fair share of a slope, as at a kink. It is zero in a
// frame so large that curvature would pass for one.
func (b *bentFrame) countSteep(slope float64) (steep int) {
	least := kinkShare*b.Size*slope + coarseSilences*b.Silence
	for _, d := range b.report.Directions {
		if d.Outcome == Answered && d.Free() && !d.Grown && d.Point.F-b.Centre.F > least && b.Size < kinkShare*kinkShare {
			steep++
		}
	}
	return steep
}
