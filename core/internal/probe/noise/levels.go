// Package noise holds what is known of the noise in the functions, for the frame and the searches alike.
package noise

import (
	"math"
	"slices"

	"fdfs/core/internal/device"
)

// A level from the user, or from a probe, counts as this many measurements.
const (
	givenWeight  = 1000
	probedWeight = 4
)

// A probe has so few points that the true level may be this many times what it measured.
const probeMargin = 5

// A level is stale once f has fallen by this many times it.
const staleDeviations = 300

// Noise often falls with f, so it also is once f has fallen to this share of itself.
const dwindledShare = 0.1

// That fall must exceed this many times the level.
const noticeableDeviations = 20

// Evidence is a standard deviation that was given or measured, and the measurements that it is worth.
type Evidence struct {
	Level, Weight float64
}

// Probe is a level that was measured at a point with the value F.
type Probe struct {
	Level, F float64
	// Repeatable says that it is the roughness of a staircase or a sawtooth.
	Repeatable bool
}

// Levels are the standard deviations of the functions' noise, and the lengths that follow from them.
type Levels struct {
	given                      []float64
	initialRadius, finalRadius float64

	levels []float64
	// quanta are the steps to which the functions are known to be rounded.
	quanta   []float64
	evidence []Evidence
	probe    Probe // the last of f
	floor    float64
	distance float64
	// fixed says that no model's estimate counts.
	fixed bool
}

// NewLevels starts from the user's levels, of which there may be fewer than functions.
func NewLevels(functions int, given []float64, initialRadius, finalRadius float64) *Levels {
	l := &Levels{
		given: given, initialRadius: initialRadius, finalRadius: finalRadius,
		levels: make([]float64, functions), quanta: make([]float64, functions), evidence: make([]Evidence, functions),
	}
	l.Reset()
	return l
}

// MarkInherited says that the given levels are an earlier solve's measurements, which a Reset forgets too.
func (l *Levels) MarkInherited() { l.given = nil }

// Reset forgets all but the user's levels.
func (l *Levels) Reset() {
	clear(l.levels)
	clear(l.quanta)
	clear(l.evidence)
	l.floor, l.distance, l.probe = 0, 0, Probe{}
	for k, level := range l.given {
		l.set(k, Evidence{level, givenWeight})
	}
}

func (l *Levels) set(k int, evidence Evidence) {
	if evidence.Level > 0 && l.evidence[k].Weight <= evidence.Weight && device.Noise.On() {
		l.levels[k], l.evidence[k] = evidence.Level, evidence
	}
}

// Of is the level of function k, or zero if none was found.
func (l *Levels) Of(k int) float64 { return max(l.levels[k], l.rounding(k)) }

// OfRounding is the standard deviation of a uniform error within a quantum.
func OfRounding(quantum float64) float64 { return quantum / math.Sqrt(12) }

func (l *Levels) rounding(k int) float64 { return OfRounding(l.quanta[k]) }

// SetQuantum takes the step to which function k is rounded at the centre.
func (l *Levels) SetQuantum(k int, quantum float64) {
	if device.Noise.On() {
		l.quanta[k] = quantum
	}
}

// Quantum is that step, or zero.
func (l *Levels) Quantum(k int) float64 { return l.quanta[k] }

// Rough reports whether function k has noise that its rounding does not explain.
func (l *Levels) Rough(k int) bool { return l.levels[k] > 0 && l.evidence[k].Level > l.quanta[k] }

// Checked is the level as far as a probe or the user vouches for it. A model's estimate may be its own misfit.
func (l *Levels) Checked(k int) float64 {
	return max(min(l.levels[k], probeMargin*l.evidence[k].Level), l.rounding(k))
}

// Any reports whether some function has noise.
func (l *Levels) Any() bool { return slices.Max(l.levels) > 0 || slices.Max(l.quanta) > 0 }

// Evidence is what was given or measured for function k.
func (l *Levels) Evidence(k int) Evidence {
	if !l.Rough(k) && l.quanta[k] > 0 {
		return Evidence{l.rounding(k), givenWeight}
	}
	return l.evidence[k]
}

// Measure takes the result of a probe, unless the user gave the level.
func (l *Levels) Measure(k int, probe Probe) {
	l.set(k, Evidence{probe.Level, probedWeight})
	if k == 0 && l.evidence[0].Weight == probedWeight {
		l.probe = probe
	}
}

// Holds reports whether the level of f can be relied on where f has the given value. Roughness that
// repeats depends on the place and on the scale, and any noise may fall with f.
func (l *Levels) Holds(f float64) bool { return !l.Stale(f) && !(l.probe.Repeatable && l.Rough(0)) }

// Stale reports whether f has fallen far since its level was measured.
func (l *Levels) Stale(f float64) bool {
	fall := (l.probe.F - f) / l.Checked(0)
	dwindled := fall > noticeableDeviations && math.Abs(f) < dwindledShare*math.Abs(l.probe.F)
	return l.probe.Level > 0 && l.Rough(0) && (fall > staleDeviations || dwindled)
}

// Fix keeps the levels as the probes measure them, for a solve whose points are not placed for a model.
func (l *Levels) Fix() { l.fixed = true }

// Refine takes a model's estimate of a measured level.
func (l *Levels) Refine(k int, estimate float64) {
	if l.Evidence(k).Weight < givenWeight && estimate > 0 && !l.fixed {
		l.levels[k] = estimate
	}
}

// Noisy reports whether noise is large enough to raise the final radius.
func (l *Levels) Noisy() bool { return l.floor > l.finalRadius }

// Floor is the least useful radius: the final one, or that below which noise hides curvature.
func (l *Levels) Floor() float64 { return max(l.floor, l.finalRadius) }

// SetFloor takes the radius below which noise hides curvature.
func (l *Levels) SetFloor(floor float64) {
	l.floor = 0
	if floor := min(floor, l.initialRadius/2); floor > l.finalRadius {
		l.floor = floor
	}
}

// Distance is the longest step over which some function's slope is lost in its measured noise.
func (l *Levels) Distance() float64 { return l.distance }

// SetDistance takes that distance from a probe.
func (l *Levels) SetDistance(distance float64) { l.distance = distance }

// Rescale forgets the lengths, after the sizes have changed.
func (l *Levels) Rescale() { l.floor, l.distance = 0, 0 }

// FloorFor is the radius at which a curvature changes a function by a few standard deviations of its noise.
func FloorFor(level, curvature float64) float64 {
	const margin = 3 // its square is that number
	return margin * math.Sqrt(level/curvature)
}
