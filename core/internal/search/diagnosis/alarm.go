// Package diagnosis notices that smooth models have stopped predicting, and finds out why: noise,
// rounded values, strong curvature, or a kink. A smooth function's errors fall with the square of
// the step; those of a kink fall with the step, and those of noise not at all.
package diagnosis

import (
	"math"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/search/trust"
)

// Models is what a diagnosis asks of the models under suspicion, about function k.
type Models interface {
	// UsualSlope is the median rate of change between the centre and the points around it.
	UsualSlope(k int) float64
	// SlopeStdDev is the error that too few points leave at a step, per unit of curvature.
	SlopeStdDev(k int, step []float64) float64
	// Contorted reports whether the model needed far more curvature than its slope makes plausible.
	Contorted(k int) bool
	// Stiffest is a direction in which the model is most curved.
	Stiffest(k int) []float64
}

// Alarm watches the errors of one set of models.
type Alarm struct {
	region *trust.Region
	models Models
	// count rises with each step that fails by a suspicious error, and slowly falls otherwise.
	count float64
	// misses and length describe the last such step. A function that did not miss has zero.
	misses []float64
	length float64
	// step is the one to be explained, or nil at a rest.
	step []float64
	// smooth says that a test has found the functions smooth.
	smooth bool
	// falseAlarms make the alarm slower.
	falseAlarms int
	// curvatures are those that probes and tests have measured.
	curvatures []float64
	// checked is the centre at which the search last came to rest and was diagnosed.
	checked *eval.Point
}

// NewAlarm returns a quiet alarm.
func NewAlarm(region *trust.Region, models Models) *Alarm {
	return &Alarm{region: region, models: models, curvatures: make([]float64, region.Scope.Functions())}
}

// Ringing reports whether a diagnosis is due.
func (a *Alarm) Ringing() bool { return a.count >= alarmingMisses*float64(1+a.falseAlarms) }

// Stirring reports whether a recent step has failed suspiciously, on functions not yet found smooth.
func (a *Alarm) Stirring() bool { return a.count > 0 && !a.smooth }

// NoteFalseAlarm makes the alarm slower.
func (a *Alarm) NoteFalseAlarm() { a.falseAlarms++ }

// smoothError is the most that curvature and rounding usually explain over a length.
func (a *Alarm) smoothError(k int, length float64) float64 {
	return max(smoothMargin*max(a.models.UsualSlope(k), a.curvatures[k])*length*length, a.roundoff(k))
}

// roundoff is the error that floating point alone may put in a function.
func (a *Alarm) roundoff(k int) float64 {
	r := a.region
	return relativeRoundoff*math.Abs(r.Centre().Value(k)) + (stepRoundoff+r.Local().Resolution())*a.models.UsualSlope(k)
}

// Watch compares a step's outcome p with the prediction.
func (a *Alarm) Watch(t trust.Trial, p *eval.Point, ratio float64) {
	r, length, suspicious := a.region, dense.Norm(t.Step), false
	misses := make([]float64, r.Scope.Functions())
	for k, change := range r.Merit.Changes(p) {
		miss := math.Abs(change - t.Values[k])
		matters := k == 0 || t.Multipliers[k-1] != 0 || r.Scope.Limits[k-1].Excess(p.C[k-1]) != 0
		// Too few points explain an error too, as they do for long with many variables.
		if matters && miss > max(a.smoothError(k, length), trust.NoiseReach*r.Noise.Of(k)) &&
			miss > max(a.models.UsualSlope(k), a.curvatures[k])*a.models.SlopeStdDev(k, t.Step) {
			suspicious, misses[k] = true, miss
		}
	}
	if !suspicious {
		a.count = max(a.count-forgiveness, 0)
	} else if ratio < harmlessRatio {
		a.count, a.misses, a.length = a.count+1, misses, length
		a.step = t.Step
	}
}

// WatchRest takes a search that has come to rest after the given step, and reports whether a
// diagnosis is due: the rest came by shrinking, or on contorted models.
func (a *Alarm) WatchRest(lastStep []float64) bool {
	r := a.region
	if r.Noise.Noisy() || a.checked != nil && r.Local().Distance(a.checked.X) < checkedReach*r.FinalRadius {
		return false
	}
	suspicious := r.Radius.Collapsed()
	for k := range a.curvatures {
		suspicious = suspicious || a.models.Contorted(k) && r.Merit.Near(k, trust.SamePlace*r.FinalRadius)
	}
	if suspicious {
		a.checked, a.misses = r.Centre(), make([]float64, len(a.curvatures))
		a.step = nil
		a.length = max(dense.Norm(lastStep), restLength*r.FinalRadius)
	}
	return suspicious
}
