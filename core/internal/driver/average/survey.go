package average

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
)

// A regression knows only that it misfits, and not along which variable, so it shrinks every axis. On an
// ellipsoid that is decades too small it then sees a minimum anywhere. A survey measures each variable by
// itself, without a model, and no ellipsoid may settle that is far from one that a survey has passed.

// surveyed is an ellipsoid that a survey has passed.
type surveyed struct {
	centre, widths []float64
}

// vouched reports whether the last survey still speaks for the ellipsoid.
func (a *Average) vouched() bool {
	if !device.Survey.On() {
		return true
	}
	if a.surveyed == nil || dense.Norm(a.shape.Step(a.surveyed.centre)) > surveyReach*a.radius() {
		return false
	}
	for i, was := range a.surveyed.widths {
		if width := a.shape.Width(i); !a.scope.Region.OnGrid(i) && (width < was/narrowTolerance || width > was*wideTolerance) {
			return false
		}
	}
	return true
}

// survey corrects the ellipsoid along each continuous variable, until so many evaluations are spent.
func (a *Average) survey(limit int) {
	a.surveyed = nil
	passed := &surveyed{centre: a.shape.Centre(), widths: make([]float64, len(a.Unit))}
	if !a.scope.Region.HasContinuous() {
		a.surveyed = passed
		return
	}
	x, twins := a.middle(), firstTwins
	if a.scope.Spent()+twins >= limit {
		return
	}
	points := a.scope.Evaluate(append([][]float64{x}, a.twinsOf(x, twins)...)...)
	place := a.sites.add(points[0], points[1:], a.aim != nil)
	if a.sites.level(0) == 0 || len(place.draws[0]) == 0 {
		return
	}
	for i := range a.Unit {
		if width := a.shape.Width(i); width > 0 && !a.scope.Region.OnGrid(i) {
			length, finished := a.newGauge(place, i).measure(surveyLength*width, limit)
			if !finished {
				return
			}
			a.correct(i, length/(surveyLength*width))
		}
		passed.widths[i] = a.shape.Width(i)
	}
	a.surveyed = passed
}

// correct scales the ellipsoid along variable i, if it is far off. What the rounds before have seen then proves nothing.
func (a *Average) correct(i int, factor float64) {
	if factor < narrowTolerance && factor > 1/wideTolerance {
		return
	}
	a.shape.Stretch(i, factor)
	a.Unit, a.verdict.gradients = a.shape.Unit(), nil
	a.Spans[i] = max(a.Spans[i], a.shape.Width(i)*a.Unit[i]/greatestExtent)
	a.shape.Confine(leastGridSteps, greatestExtent, a.Spans)
	a.sizer.curvature, a.reach, a.largest = firstCurvature, 1, 0
	for j := range a.trail {
		a.trail[j].settled = false
	}
}
