package poll

import (
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
)

// Zero has no size, so a variable that a bound keeps from crossing it may have its valley at any distance from there.

// lookNearZero measures each variable that has come close to zero by its distance from there. If f answers
// to doubling it, then that is its size.
func (b *bentFrame) lookNearZero() {
	for i, x := range b.Centre.X {
		if x == 0 || !b.report.NearZero(b.scope.Region, b.Centre.X, i) {
			continue
		}
		d := b.lookOnAxis(i, math.Abs(x)/b.Unit[i])
		if d.Outcome == Better {
			b.enter(d)
			return
		}
		scale := b.report.LocalScale()
		if math.Abs(x) > clearFrames*b.Size*b.Unit[i] || b.risesTowardsZero(i) {
			scale = min(scale, math.Abs(b.Centre.F)) // the variation may itself come from steps of the wrong size
		}
		if b.change(d) > b.Fineness*scale+b.Silence && !b.straightAlong(i, d) {
			b.report.Small = append(b.report.Small, i)
		}
	}
}

// risesTowardsZero reports whether f is higher where the frame has taken variable i most of its way there.
func (b *bentFrame) risesTowardsZero(i int) bool {
	return slices.ContainsFunc(b.report.Directions, func(d Direction) bool {
		return d.Outcome == Answered && math.Abs(d.v[i]) > leastAlignment && math.Abs(d.Point.X[i]) < zeroShare*math.Abs(b.Centre.X[i]) && d.Point.F > b.Centre.F
	})
}

// straightAlong reports whether f changes over a far longer step along variable i in proportion to the frame's own. Zero
// is then a place like any other, and a small size would hide that slope.
func (b *bentFrame) straightAlong(i int, long Direction) bool {
	if long.Outcome != Answered || long.Length < clearFrames*b.Size {
		return false
	}
	slope := func(d Direction) float64 { return (d.Point.F - b.Centre.F) / (d.Point.X[i] - b.Centre.X[i]) }
	return slices.ContainsFunc(b.report.Directions, func(d Direction) bool {
		return d.Outcome == Answered && !d.Grown && d.v[i]*long.v[i] > leastAlignment && math.Abs(slope(d)/slope(long)-1) < proportionTolerance
	})
}

// lookOnAxis moves variable i alone away from zero. The constraints' gradients may be no guide at that size,
// so the point stays as it is.
func (b *bentFrame) lookOnAxis(i int, length float64) Direction {
	d := Direction{v: make([]float64, len(b.Unit)), Length: length, inward: true}
	d.v[i] = 1
	if b.scope.Region.Upper[i] <= 0 {
		d.v[i] = -1
	}
	return b.judge(d, b.reach(dense.Scaled(length, d.v)))
}

// lookOffZero follows each direction that takes a variable off zero back towards it. Where the constraints
// have removed such a direction, it looks along the variable's axis.
func (b *bentFrame) lookOffZero() {
	for j, d := range b.report.Directions {
		if variables := b.takenOffZero(d); variables != nil && !d.Grown && b.report.Winner == nil {
			b.report.Directions[j] = b.shorten(d, variables, func(length float64) Direction {
				shorter, _ := b.lookAt(d, length)
				return shorter
			})
		}
	}
	for i, x := range b.Centre.X {
		atZero := b.scope.Region.OneSigned(i) && b.scope.Region.Width(i) > 0 && math.Abs(x) < zeroShare*b.Size*b.Unit[i]
		covered := slices.ContainsFunc(b.report.Directions, func(d Direction) bool { return slices.Contains(b.takenOffZero(d), i) })
		if atZero && !covered && b.gradients != nil && b.report.Winner == nil {
			look := func(length float64) Direction { return b.lookOnAxis(i, length) }
			if d := b.shorten(look(b.Size), []int{i}, look); d.Outcome == Better {
				b.enter(d)
			}
		}
	}
}

// takenOffZero lists the variables that a direction takes far from their bound at zero.
func (b *bentFrame) takenOffZero(d Direction) (variables []int) {
	for i, x := range b.Centre.X {
		if d.Point != nil && math.Abs(x) < zeroShare*math.Abs(d.Point.X[i]) && b.scope.Region.OneSigned(i) {
			variables = append(variables, i)
		}
	}
	return variables
}

// shorten looks ever closer along a direction while f changes out of proportion. If f comes down on the way,
// it has no jump at zero: the variables are too small for the frame, and the closest look is the evidence.
func (b *bentFrame) shorten(d Direction, variables []int, look func(length float64) Direction) Direction {
	stride, looks := zeroStride, zeroLooks
	if b.noise.Noisy() || b.noise.Rough(0) {
		stride, looks = math.Sqrt(zeroStride), 2*zeroLooks // above the noise a valley shows over one decade only
	}
	near, greatest, proportional := d, 0.0, true
	for range looks {
		change := b.change(near)
		if near.Outcome == Better || change <= b.Fineness*min(math.Abs(b.Centre.F), b.report.Scale)+b.Silence {
			break
		}
		if !math.IsInf(change, 1) {
			greatest = max(greatest, change)
		}
		near = look(stride * near.Length)
		if b.change(near) < 2*stride*change+b.Silence && near.Point.F > b.Centre.F-b.Silence && change < b.report.LocalScale() {
			break
		}
		proportional = false
	}
	if near.Outcome == Better {
		b.report.Winner = near.Point
		return near
	}
	steep := greatest > offZeroShare*b.report.LocalScale()+coarseSilences*b.Silence || !proportional && b.noise.Rough(0)
	if !steep || !(b.change(near) < greatest/2) {
		return d
	}
	for _, i := range variables {
		b.report.Wanted = append(b.report.Wanted, Size{i, max(math.Abs(near.Point.X[i]-b.Centre.X[i]), math.Abs(b.Centre.X[i])) / stride})
	}
	return near
}

// change is the size of f's along a direction, and infinite where it has no value.
func (b *bentFrame) change(d Direction) float64 {
	if d.Outcome == Blocked || !d.Point.HasF() {
		return math.Inf(1)
	}
	return math.Abs(d.Point.F - b.Centre.F)
}

// measureCramping finds each variable close to zero over whose step a constraint uses up a slack that is no
// rounding. The frame takes that constraint for active, and sees nothing of the room before it.
func (b *bentFrame) measureCramping() (cramped bool) {
	for k, gradient := range b.gradients {
		limits, value := b.scope.Limits[k], b.Centre.C[k]
		slack := min(value-limits.Lower, limits.Upper-value)
		ample := b.Size < crampedSize && slack > math.Sqrt(b.Size)+coarseSilences*b.noise.Of(k+1)
		for i, slope := range gradient {
			if ample && math.Abs(slope)*crampedFrames*b.Size > slack && b.report.NearZero(b.scope.Region, b.Centre.X, i) {
				cramped = true
				b.report.Wanted = append(b.report.Wanted, Size{i, max(math.Abs(b.Centre.X[i]), b.Unit[i]*slack/math.Abs(slope))})
			}
		}
	}
	return cramped
}
