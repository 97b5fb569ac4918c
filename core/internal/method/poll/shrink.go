package poll

import "math"

// lookNearZero measures each variable that has come close to a bound at zero by its distance from there.
// If f answers to doubling it, then that is its size.
func (b *bentFrame) lookNearZero() {
	for i, x := range b.Centre.X {
		if x == 0 || !b.report.NearZero(b.scope.Region, b.Centre.X, i) {
			continue
		}
		axis := make([]float64, len(b.Unit))
		axis[i] = math.Copysign(1, x)
		d, _ := b.lookAt(Direction{v: axis}, math.Abs(x)/b.Unit[i])
		if d.Outcome == Better {
			b.enter(d)
			return
		}
		if math.Abs(d.Point.F-b.Centre.F) > b.Fineness*b.report.Scale+b.Silence {
			b.report.Small = append(b.report.Small, i)
		}
	}
}

// lookOffZero shortens each direction that takes a variable off a bound at zero, while f rises out of
// proportion. Zero has no size, so a valley may lie at any distance from it.
func (b *bentFrame) lookOffZero() {
	for j, d := range b.report.Directions {
		if d.Point == nil || d.Grown || !b.leavesZero(d) {
			continue
		}
		for range zeroLooks {
			rise := d.Point.F - b.Centre.F
			if d.obstructed() {
				rise = math.Inf(1)
			}
			if rise <= b.Fineness*min(math.Abs(b.Centre.F), b.report.Scale)+b.Silence {
				break
			}
			stride := zeroStride
			if b.noise.Any() && rise > offZeroShare*b.report.Scale {
				stride = math.Sqrt(zeroStride) // above the noise a valley shows over one decade only
			}
			d, _ = b.lookAt(d, stride*d.Length)
			if d.Outcome == Better {
				b.report.Directions[j], b.report.Winner = d, d.Point
				return
			}
			if d.Outcome == Answered && !math.IsInf(rise, 1) && inProportion(d.Point.F-b.Centre.F, rise, stride) && rise < b.report.Scale {
				break
			}
		}
	}
}

func (b *bentFrame) leavesZero(d Direction) bool {
	for i, x := range b.Centre.X {
		if math.Abs(x) < zeroShare*math.Abs(d.Point.X[i]) && b.scope.Region.OneSigned(i) {
			return true
		}
	}
	return false
}

// inProportion reports whether a rise has fallen with the length, as that of a slope or a parabola does.
func inProportion(shorter, longer, stride float64) bool {
	return shorter > 0 && shorter < 2*stride*longer
}

// measureCramping finds each variable close to zero over whose step a constraint uses up a slack that is no
// rounding. The frame takes that constraint for active, and sees nothing of the room before it.
func (b *bentFrame) measureCramping() {
	for k, gradient := range b.gradients {
		limits, value := b.scope.Limits[k], b.Centre.C[k]
		slack := min(value-limits.Lower, limits.Upper-value)
		ample := b.Size < crampedSize && slack > math.Sqrt(b.Size)+coarseSilences*b.noise.Of(k+1)
		for i, slope := range gradient {
			if ample && math.Abs(slope)*crampedFrames*b.Size > slack && b.report.NearZero(b.scope.Region, b.Centre.X, i) {
				b.report.Cramped = append(b.report.Cramped, Room{i, max(math.Abs(b.Centre.X[i]), b.Unit[i]*slack/math.Abs(slope))})
			}
		}
	}
}

// measureCoarseness sets each direction's rise against the most that a frame of the right size shows. One
// that leaves a constraint rises with the slope across that, which says nothing of a minimum within it,
// unless it leaves zero and rises by much of f's scale.
func (b *bentFrame) measureCoarseness() {
	allowed := b.Fineness * b.report.Scale
	if b.report.Has(Blocked) {
		allowed /= edgeFineness
	}
	allowed += coarseSilences * b.Silence
	for j, d := range b.report.Directions {
		switch {
		case d.Outcome != Answered || d.Grown:
		case d.Free():
			b.report.Directions[j].Coarseness = (d.Point.F - b.Centre.F) / allowed
		case b.leavesZero(d) && b.report.Variation > 0:
			b.report.Directions[j].Coarseness = (d.Point.F - b.Centre.F) / (offZeroShare*b.report.Scale + allowed)
		}
	}
}

// kinked reports whether the centre lies on a kink that is not along the frame's directions.
func (b *bentFrame) kinked() bool {
	steep := 0
	for _, d := range b.report.Directions {
		if d.Outcome == Answered && d.Free() && !d.Grown && d.Point.F-b.Centre.F > kinkShare*b.Size*b.report.Variation {
			steep++
		}
	}
	return steep > 2 && b.Size < kinkShare*kinkShare
}
