// Package alarm notices that smooth models have stopped predicting, and has a probe find out why.
package alarm

import (
	"math"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/search/trust"
)

// Models is what a diagnosis asks of the models under suspicion, about function k.
type Models interface {
	// UsualSlope is the median rate of change between the centre and the points around it.
	UsualSlope(k int) float64
	// SlopeStdDev is the error that too few points leave at a step, per unit of curvature.
	SlopeStdDev(k int, step []float64) float64
	// Overfitted reports whether the model needed far more curvature than its slope makes plausible.
	Overfitted(k int) bool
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
	// flat says that the cause for suspicion is a function that has stopped changing.
	flat bool
	// smooth says that a test has found the functions smooth.
	smooth bool
	// falseAlarms make the alarm slower.
	falseAlarms int
	// curvatures are those that probes and tests have measured.
	curvatures []float64
	// checked is the centre at which the search last came to rest and was diagnosed.
	checked *eval.Point
	// wasFlat marks the functions whose flatness has been diagnosed.
	wasFlat []bool
}

// NewAlarm returns a quiet alarm.
func NewAlarm(region *trust.Region, models Models) *Alarm {
	count := region.Scope.Functions()
	return &Alarm{region: region, models: models, curvatures: make([]float64, count), wasFlat: make([]bool, count)}
}

// Ringing reports whether a diagnosis is due.
func (a *Alarm) Ringing() bool { return a.count >= alarmingMisses*float64(1+a.falseAlarms) }

// Suspicious reports whether a recent step has failed suspiciously, on functions not yet found smooth.
func (a *Alarm) Suspicious() bool { return a.count > 0 && !a.smooth }

// NoteFalseAlarm makes the alarm slower.
func (a *Alarm) NoteFalseAlarm() { a.falseAlarms++ }

// suspect is what the models and the earlier probes say of function k.
func (a *Alarm) suspect(k int) line.Suspect {
	r, slope := a.region, a.models.UsualSlope(k)
	return line.Suspect{
		Slope: slope, Curvature: a.curvatures[k], Noise: r.Noise.Of(k),
		Roundoff: relativeRoundoff*math.Abs(r.Centre().Value(k)) + (stepRoundoff+r.Local().Resolution())*slope,
	}
}

// Watch compares a step's outcome p with the prediction.
func (a *Alarm) Watch(t trust.Trial, p *eval.Point, ratio float64) {
	r, length, suspicious := a.region, dense.Norm(t.Step), false
	misses := make([]float64, r.Scope.Functions())
	for k, change := range r.Merit.Changes(p) {
		miss := math.Abs(change - t.Values[k])
		matters := k == 0 || t.Multipliers[k-1] != 0 || r.Scope.Limits[k-1].Excess(p.C[k-1]) != 0
		// Too few points explain an error too, as they do for long with many variables.
		if matters && miss > max(a.suspect(k).SmoothError(length), trust.NoiseReach*r.Noise.Of(k)) &&
			miss > max(a.models.UsualSlope(k), a.curvatures[k])*a.models.SlopeStdDev(k, t.Step) {
			suspicious, misses[k] = true, miss
		}
	}
	if !suspicious {
		a.count = max(a.count-missDecay, 0)
	} else if ratio < harmlessRatio {
		a.count, a.misses, a.length = a.count+1, misses, length
		a.step, a.flat = t.Step, false
	}
}

// WatchRest takes a search that has come to rest after the given step, and reports whether a
// diagnosis is due: the rest came by shrinking, on overfitted models, or where a function is flat.
func (a *Alarm) WatchRest(lastStep []float64) bool {
	r := a.region
	if r.Noise.Noisy() || a.diagnosedHere() {
		return a.WatchFlatness(r.FinalRadius)
	}
	suspicious := r.Radius.Collapsed()
	for k := range a.curvatures {
		suspicious = suspicious || a.models.Overfitted(k) && r.Merit.Near(k, trust.SamePlace*r.FinalRadius)
	}
	flat := a.WatchFlatness(r.FinalRadius)
	if suspicious && !flat {
		a.checked = r.Centre()
		a.raiseAtRest(max(dense.Norm(lastStep), restLength*r.FinalRadius), false)
	}
	return suspicious || flat
}

func (a *Alarm) diagnosedHere() bool {
	return a.checked != nil && a.region.Local().Distance(a.checked.X) < checkedReach*a.region.FinalRadius
}

// WatchFlatness reports whether a diagnosis is due because a function may be rounded: it has a slope, and
// yet the centre's value at most points within a few lengths. It suspects each function once.
func (a *Alarm) WatchFlatness(length float64) (due bool) {
	r := a.region
	for k := range a.curvatures {
		candidate := !a.wasFlat[k] && r.Noise.Of(k) == 0 && a.models.UsualSlope(k) > 0 && !r.Scope.Classifier.YesNo(k)
		if candidate && a.flatWithin(k, restLength*length) && r.Probe().Quantum(k) > 2*length*a.models.UsualSlope(k) {
			a.wasFlat[k], due = true, true
		}
	}
	if due {
		a.raiseAtRest(restLength*length, true)
	}
	return due
}

func (a *Alarm) flatWithin(k int, reach float64) bool {
	r, same, different := a.region, 0, 0
	for _, p := range r.Pool.Points() {
		switch {
		case p == r.Centre() || r.Local().Distance(p.X) >= reach:
		case p.Value(k) == r.Centre().Value(k):
			same++
		default:
			different++
		}
	}
	return same > different
}

func (a *Alarm) raiseAtRest(length float64, flat bool) {
	a.misses, a.step, a.length, a.flat = make([]float64, len(a.curvatures)), nil, length, flat
}
