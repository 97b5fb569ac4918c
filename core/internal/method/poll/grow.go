package poll

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// growSilent looks farther along each direction in which f did not answer. There the frame is too
// small, not the centre optimal.
func (b *bentFrame) growSilent() {
	for j, d := range b.report.Directions {
		if d.Outcome != Silent {
			continue
		}
		d = b.grow(d)
		b.report.Directions[j] = d
		if d.Outcome == Better {
			b.report.Winner = d.Point
			return
		}
	}
}

// grow lengthens a silent direction until f answers. It then narrows down where that begins, since
// a long stride may have passed over something better.
func (b *bentFrame) grow(d Direction) Direction {
	leading := leadingVariable(d.v)
	perLength := math.Abs(d.v[leading]) * b.Unit[leading]
	farthest := b.Farthest[leading] / perLength
	silent, answer := d, Direction{Length: math.Inf(1)}
	for length := max(b.stride(d.Length), b.resolutions[leading]/perLength); ; {
		d.Grown = true
		next, exhausted := b.lookAt(d, min(length, farthest))
		switch next.Outcome {
		case Better:
			return next
		case Silent:
			silent = next
		default:
			answer = next
		}
		switch {
		case answer.Point == nil && math.IsInf(answer.Length, 1) && (exhausted || length >= farthest):
			b.resolutions[leading], silent.Outcome = min(silent.Length, 1)*perLength, Flat
			return silent
		case math.IsInf(answer.Length, 1):
			length = b.stride(length)
		case answer.Length > bracket*silent.Length && !b.gentle(answer):
			length = math.Sqrt(silent.Length * answer.Length)
		default:
			b.resolutions[leading] = answer.Length * perLength
			return b.scanPlateau(answer, silent)
		}
	}
}

// stride is the length to try after a silent one. Under noise an answer is usually near.
func (b *bentFrame) stride(length float64) float64 {
	if b.noise.Noisy() && length == b.Size {
		return bracket * length
	}
	return length * min(max(1/length, leastStride), greatestStride)
}

// gentle reports whether f has risen so little that nothing of note can lie on the way.
func (b *bentFrame) gentle(d Direction) bool {
	return d.Outcome == Answered && math.Abs(d.Point.F-b.Centre.F) <= max(gentleRise*b.Silence, negligibleShare*min(b.report.Variation, b.report.Scale))
}

// lookAt polls a direction at a length that the frame's bending does not cover. A point that is
// infeasible, and not plainly worse, is led back by Newton steps. It also reports whether the
// constraints have cut the step short.
func (b *bentFrame) lookAt(d Direction, length float64) (_ Direction, exhausted bool) {
	d.Length = length
	p := b.reach(dense.Scaled(length, d.v))
	for range mostFarCorrections {
		if !p.HasC() || b.scope.Feasible(p) && p.HasF() || p.F > b.Centre.F+b.Silence || b.failed(p) {
			break
		}
		corrected := b.correct(p, length)
		if corrected == nil || !(corrected.Violation < p.Violation) {
			break
		}
		p = corrected
	}
	d = b.judge(d, p)
	if d.Outcome == Confined && p.F > b.Centre.F+b.Silence {
		d.Outcome = Answered
	} else if d.Outcome == Confined && p.F >= b.Centre.F-b.Silence {
		d.Outcome, exhausted = Silent, true
	}
	return d, exhausted || floats.Dot(b.local.Step(p.X), d.v)+b.local.Resolution() < leastAlignment*length
}

// reach evaluates the admissible step nearest to one, and shorter stand-ins while it fails.
func (b *bentFrame) reach(step []float64) *eval.Point {
	p, _ := b.persist(func(share float64) *eval.Point {
		return b.visit(b.local.Point(b.local.Project(dense.Scaled(1/share, step))))
	})
	return p
}

// correct takes a Newton step from p towards the constraints, on the centre's gradients.
func (b *bentFrame) correct(p *eval.Point, reach float64) *eval.Point {
	local := b.scope.Region.At(p.X, b.Unit)
	step := local.Restoration(space.Linearised{Limits: b.scope.Limits, Values: p.C, Gradients: b.gradients}, farOvershoot, reach)
	if step == nil || dense.Norm(step) > 2*reach {
		return nil
	}
	return b.visit(local.Point(step))
}

func leadingVariable(v []float64) (leading int) {
	for i, entry := range v {
		if math.Abs(entry) > math.Abs(v[leading]) {
			leading = i
		}
	}
	return leading
}
