// Package noise holds what is known of the noise in the functions, for the frame and the searches alike.
package noise

import (
	"slices"

	"fdfs/core/internal/device"
)

// A level from the user, or from a probe, counts as this many measurements.
const (
	givenWeight  = 1000
	probedWeight = 4
)

// A level is stale once f has fallen by this many times it.
const staleDeviations = 300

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

	levels   []float64
	evidence []Evidence
	probe    Probe // the last of f
	floor    float64
	distance float64
}

// NewLevels starts from the user's levels, of which there may be fewer than functions.
func NewLevels(functions int, given []float64, initialRadius, finalRadius float64) *Levels {
	l := &Levels{
		given: given, initialRadius: initialRadius, finalRadius: finalRadius,
		levels: make([]float64, functions), evidence: make([]Evidence, functions),
	}
	l.Reset()
	return l
}

// Reset forgets all but the user's levels.
func (l *Levels) Reset() {
	clear(l.levels)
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
func (l *Levels) Of(k int) float64 { return l.levels[k] }

// Any reports whether some function has noise.
func (l *Levels) Any() bool { return slices.Max(l.levels) > 0 }

// Evidence is what was given or measured for function k.
func (l *Levels) Evidence(k int) Evidence { return l.evidence[k] }

// Measure takes the result of a probe, unless the user gave the level.
func (l *Levels) Measure(k int, probe Probe) {
	l.set(k, Evidence{probe.Level, probedWeight})
	if k == 0 && l.evidence[0].Weight == probedWeight {
		l.probe = probe
	}
}

// Holds reports whether the level of f can be relied on where f has the given value. Roughness that
// repeats depends on the place and on the scale, and any noise may fall with f.
func (l *Levels) Holds(f float64) bool {
	return l.probe.Level == 0 || !l.probe.Repeatable && l.probe.F-f < staleDeviations*l.levels[0]
}

// Refine takes a model's estimate of a measured level.
func (l *Levels) Refine(k int, estimate float64) {
	if l.evidence[k].Weight < givenWeight && estimate > 0 {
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
