package alarm

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/search/trust"
)

// Cause is why the models have failed.
type Cause struct {
	// Kind is Noise if some is new, or explains a miss. Otherwise it is Smooth if curvature explains
	// every miss, and else Kink.
	Kind line.Kind
	// Length is that of the step that raised the alarm.
	Length float64
}

func (a *Alarm) suspects() []line.Suspect {
	suspects := make([]line.Suspect, len(a.misses))
	for k, miss := range a.misses {
		suspects[k] = a.suspect(k)
		suspects[k].Miss = miss
	}
	return suspects
}

// Diagnose has a probe explain the failed steps. It hands the findings to the region, and quiets the alarm.
func (a *Alarm) Diagnose() Cause {
	r, suspects := a.region, a.suspects()
	noisy, smooth, distance := false, slices.Max(a.misses) > 0, 0.0
	for k, found := range r.Probe().Examine(suspects, a.length) {
		s := suspects[k]
		// A large constant in a function hides its slope from short differences, as noise does.
		if hidden := floatSpacing * math.Abs(r.Centre().Value(k)) / s.Slope; hidden > noticeableDistance && hidden < 1 {
			distance = max(distance, hidden)
		}
		if found.Kind == line.Noise {
			noisy = noisy || s.Noise == 0 || s.Miss > 0 && found.Size > explainingShare*s.Miss
			distance = max(distance, found.Size/(s.Slope+found.Size))
		}
		r.Learn(k, found)
		a.curvatures[k], s.Curvature = found.Curvature, found.Curvature
		smooth = smooth && s.Miss <= s.SmoothError(a.length)
	}
	r.Noise.SetDistance(distance)
	a.count = 0
	switch {
	case noisy:
		return Cause{line.Noise, a.length}
	case smooth:
		return Cause{line.Smooth, a.length}
	}
	return Cause{line.Kink, a.length}
}

// TestSmoothness reports whether every function under suspicion is a cubic across the failed step, and
// curved enough to explain its miss. Then the models were at fault, and the alarm is quieted and
// learns that curvature.
func (a *Alarm) TestSmoothness() bool {
	if !device.Smoothness.On() || a.flat {
		return false
	}
	findings, changed := a.region.Probe().Cubic(a.suspects(), a.testLine())
	for k, found := range findings {
		miss := a.misses[k]
		suspected := miss > 0 || a.step == nil && a.region.Merit.Near(k, a.length) && changed[k]
		// Curvature that only the model has is that of a kink which the line did not reach.
		spurious := miss > 0 && miss > spuriousCurvature*found.Curvature*(a.length*a.length+a.models.SlopeStdDev(k, a.step))
		if suspected && found.Kind != line.Smooth || spurious {
			return false
		}
	}
	for k, found := range findings {
		a.curvatures[k] = max(a.curvatures[k], curvatureMargin*found.Curvature)
	}
	a.count, a.smooth = 0, true
	return true
}

// testLine is a step across the kink, if there is one: the model that missed most is stiffest that way.
// At a rest it is a random one.
func (a *Alarm) testLine() []float64 {
	r := a.region
	if a.step == nil {
		axes := r.Local().OnAxes()
		return r.Local().StepFor(axes.Move(axes.Along(r.RandomDirection(), a.length)))
	}
	worst := 0
	for k, miss := range a.misses {
		if miss/r.Merit.Slope(k) > a.misses[worst]/r.Merit.Slope(worst) {
			worst = k
		}
	}
	return r.Local().Along(a.models.Stiffest(worst), testLengths*a.length)
}

// MeasureNoise asks the same before there is any model, and sets the floor by the answer. A function's
// size stands in for its slope.
func MeasureNoise(r *trust.Region) {
	suspects, distance := make([]line.Suspect, r.Scope.Functions()), 0.0
	for k := range suspects {
		size := math.Abs(r.Centre().Value(k)) + 1
		suspects[k] = line.Suspect{Slope: size, Roundoff: roundoffWithoutModels * size, Noise: r.Noise.Of(k)}
	}
	for k, found := range r.Probe().Examine(suspects, lengthWithoutModels) {
		r.Learn(k, found)
		distance = max(distance, min(r.Noise.Of(k)/suspects[k].Slope, greatestNoiseDistance))
	}
	r.Noise.SetDistance(distance)
	r.Noise.SetFloor(math.Sqrt(distance))
}
