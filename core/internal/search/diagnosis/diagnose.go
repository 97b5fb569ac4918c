package diagnosis

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/noise"
	"fdfs/core/internal/search/trust"
)

// Finding is the cause of an alarm. If it is neither noise nor curvature, it is a kink.
type Finding struct {
	Noise, Curvature bool
	// Length is that of the step that raised the alarm.
	Length float64
	// Probed is the distance within which the probes lay.
	Probed float64
}

// Diagnose explains failed steps by a few points on a line that is far shorter. Noise is as large
// there; strong curvature shows as a parabola; a kink hardly shows at all. It records the noise
// that it finds, and quiets the alarm.
func (a *Alarm) Diagnose() Finding {
	r, length := a.region, probeShare*a.length
	finding := Finding{Curvature: slices.Max(a.misses) > 0, Length: a.length, Probed: 2 * length}
	var shorter []noise.Roughness
	distance := 0.0
	for k, found := range Probe(r, length) {
		// A large constant in a function hides its slope from short differences, as noise does.
		if hidden := floatSpacing * math.Abs(r.Centre().Value(k)) / a.models.UsualSlope(k); hidden > noticeableDistance && hidden < 1 {
			distance = max(distance, hidden)
		}
		miss, level, repeatable := a.misses[k], found.OffLine, found.Constant
		if found.Constant && miss > 0 && miss < roundingShare*r.Variation(k) {
			// A function that misses where it is constant close by is a staircase.
			level = max(level, miss/2)
			found.OffParabola = level
		}
		a.curvatures[k] = found.Curvature
		finding.Curvature = finding.Curvature && miss <= a.smoothError(k, a.length)
		if !(found.OffParabola > max(a.roundoff(k), length*a.smoothError(k, length))) || r.Hidden.YesOrNo(k) || !device.Noise.On() {
			continue
		}
		if found.Step > 0 && found.Step > roundingShare*r.Variation(k) {
			continue // to take a jump for noise would hide every gain below its height
		}
		if miss == 0 || level < convincingShare*miss {
			// The line may have crossed a kink. Noise outlives a shorter one, and even slight noise
			// matters to the differences of the nonsmooth search.
			if shorter == nil {
				shorter = Probe(r, max(secondProbeShare*length, shortestProbe))
			}
			repeatable = repeatable || shorter[k].Constant
			if !shorter[k].Constant {
				level = shorter[k].OffLine
				if level > agreeingShare*found.OffLine {
					level = math.Hypot(level, found.OffLine) / math.Sqrt2
				}
			}
			if level < max(survivingShare*found.OffParabola, a.roundoff(k)) || shorter[k].Curvature > 0 {
				continue
			}
		}
		finding.Noise = finding.Noise || r.Noise.Of(k) == 0 || miss > 0 && level > survivingShare*miss
		r.Noise.Measure(k, noise.Probe{Level: level, F: r.Centre().F, Repeatable: repeatable})
		distance = max(distance, level/(a.models.UsualSlope(k)+level))
	}
	r.Noise.SetDistance(distance)
	a.count = 0
	return finding
}

// Probe returns the roughness of each function along a random line from the centre.
func Probe(r *trust.Region, length float64) []noise.Roughness {
	points, offsets := sampleLine(r, r.RandomStep(length), probeOffsets)
	found := make([]noise.Roughness, r.Scope.Functions())
	for k := range found {
		positions, changes := []float64{0}, []float64{0}
		for j, p := range points {
			if change := r.Value(p, k) - r.Centre().Value(k); !math.IsNaN(change) {
				positions, changes = append(positions, offsets[j]*length), append(changes, change)
			}
		}
		if len(changes) > 2 && floats.Norm(changes, 1) == 0 {
			level := noise.OfQuantum(quantum(r, k)) // it may be rounded
			found[k] = noise.Roughness{OffLine: level, OffParabola: level, Constant: true}
		} else {
			found[k] = noise.Along(positions, changes, r.Noise.Of(k))
		}
	}
	return found
}

// sampleLine evaluates multiples of a step, each a little shorter while it fails, and returns the
// multiples that it ended with.
func sampleLine(r *trust.Region, step, offsets []float64) ([]*eval.Point, []float64) {
	offsets, points := slices.Clone(offsets), make([]*eval.Point, len(offsets))
	for range lineTries {
		var missing []int
		var xs [][]float64
		for j, p := range points {
			if p != nil && r.Complete(p) {
				continue
			}
			if p != nil {
				offsets[j] *= lineRetryShare
			}
			missing, xs = append(missing, j), append(xs, r.Local().Point(dense.Scaled(offsets[j], step)))
		}
		for i, p := range r.Scope.Evaluate(xs...) {
			points[missing[i]] = p
		}
	}
	return points, offsets
}

// MeasureNoise finds the noise at the centre before there is any model, and sets the floor by it.
func MeasureNoise(r *trust.Region) {
	distance := 0.0
	for k, found := range Probe(r, firstProbe) {
		size := math.Abs(r.Centre().Value(k)) + 1
		if found.OffLine > firstProbeRoundoff*size {
			r.Noise.Measure(k, noise.Probe{Level: found.OffLine, F: r.Centre().F})
		}
		distance = max(distance, min(r.Noise.Of(k)/size, greatestNoiseDistance))
	}
	r.Noise.SetDistance(distance)
	r.Noise.SetFloor(math.Sqrt(distance))
}
