package diagnosis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/device"
	"fdfs/core/internal/noise"
	"fdfs/core/internal/search/trust"
)

// Finding is the cause of an alarm. If it is neither noise nor curvature, it is a kink.
type Finding struct {
	Noise, Curvature bool
	// Length is that of the step that raised the alarm.
	Length float64
}

// Diagnose explains failed steps by a few points on a line that is far shorter. Noise is as large
// there; strong curvature shows as a parabola; a kink hardly shows at all. It records the noise
// that it finds, and quiets the alarm.
func (a *Alarm) Diagnose() Finding {
	r, length := a.region, probeShare*a.length
	finding := Finding{Curvature: slices.Max(a.misses) > 0, Length: a.length}
	var shorter []noise.Roughness
	distance := 0.0
	for k, found := range Probe(r, length) {
		miss, level := a.misses[k], found.OffLine
		a.curvatures[k] = found.Curvature
		finding.Curvature = finding.Curvature && miss <= a.smoothError(k, a.length)
		if !(found.OffParabola > max(a.roundoff(k), length*a.smoothError(k, length))) || r.Hidden.YesOrNo(k) || !device.Noise.On() {
			continue
		}
		if miss == 0 || level < convincingShare*miss {
			// The line may have crossed a kink. Noise outlives a shorter one, and even slight noise
			// matters to the differences of the nonsmooth search.
			if shorter == nil {
				shorter = Probe(r, max(secondProbeShare*length, shortestProbe))
			}
			level = shorter[k].OffLine
			if level < max(survivingShare*found.OffParabola, a.roundoff(k)) || shorter[k].Curvature > 0 {
				continue
			}
		}
		finding.Noise = finding.Noise || r.Noise.Of(k) == 0 || miss > 0 && level > survivingShare*miss
		r.Noise.Measure(k, level)
		distance = max(distance, level/(a.models.UsualSlope(k)+level))
	}
	r.Noise.SetDistance(distance)
	a.count = 0
	return finding
}

// Probe returns the roughness of each function along a random line from the centre.
func Probe(r *trust.Region, length float64) []noise.Roughness {
	step := r.RandomStep(length)
	var steps dense.Matrix
	for _, offset := range probeOffsets {
		steps = append(steps, dense.Scaled(offset, step))
	}
	points, _ := r.Evaluate(steps...)
	found := make([]noise.Roughness, r.Scope.Functions())
	for k := range found {
		positions, changes := []float64{0}, []float64{0}
		for j, p := range points {
			if change := r.Value(p, k) - r.Centre().Value(k); !math.IsNaN(change) {
				positions, changes = append(positions, probeOffsets[j]*length), append(changes, change)
			}
		}
		if len(changes) > 2 && floats.Norm(changes, 1) == 0 {
			level := noise.OfQuantum(quantum(r, k)) // it may be rounded
			found[k] = noise.Roughness{OffLine: level, OffParabola: level}
		} else {
			found[k] = noise.Along(positions, changes, r.Noise.Of(k))
		}
	}
	return found
}

// MeasureNoise finds the noise at the centre before there is any model, and sets the floor by it.
func MeasureNoise(r *trust.Region) {
	distance := 0.0
	for k, found := range Probe(r, firstProbe) {
		size := math.Abs(r.Centre().Value(k)) + 1
		if found.OffLine > firstProbeRoundoff*size {
			r.Noise.Measure(k, found.OffLine)
		}
		distance = max(distance, min(r.Noise.Of(k)/size, greatestNoiseDistance))
	}
	r.Noise.SetDistance(distance)
	r.Noise.SetFloor(math.Sqrt(distance))
}
