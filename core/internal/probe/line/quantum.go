package line

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/probe/noise"
)

const (
	// A quantum is the common divisor of the smallest distinct changes: at least and at most this many.
	fewestChanges, mostChanges = 4, 5
	// Euclid's algorithm takes these shares of the largest change, and of the value, for rounding.
	changeRounding, valueRounding = 1e-7, 1e-12
	// A divisor counts if it is this many times that rounding; any numbers have a smaller one.
	quantumMargin = 300
	// The changes of the residuals are taken from this many of the nearest points, since there may be very many residuals.
	residualPoints = 40
)

// Quantum is the step to which function k is rounded near the centre. A function that is merely flat
// there has none, and gives zero. It evaluates nothing.
func (p Probe) Quantum(k int) float64 {
	var changes []float64
	for _, q := range p.Scope.History() {
		changes = append(changes, q.Value(k)-p.Centre.Value(k))
	}
	return commonDivisor(changes, p.Centre.Value(k))
}

// withRoundedResiduals adds to a finding about a sum of squares the noise that the rounding of its residuals causes. They are
// rounded to different steps, so their sum shows no digits, and on a short line only the finest of them changes.
func (p Probe) withRoundedResiduals(found Finding, s Suspect, short Profile) Finding {
	if p.Centre.R == nil || !device.Noise.On() {
		return found
	}
	level, near, stepped := 0.0, p.nearestWithResiduals(), false
	changes := make([]float64, len(near))
	for j, r := range p.Centre.Residuals {
		for i, q := range near {
			changes[i] = q.Residuals[j] - r
		}
		quantum := commonDivisor(changes, r)
		level = math.Hypot(level, 2*p.Centre.R[j]*noise.OfRounding(quantum))
		stepped = stepped || quantum > 0 && slices.ContainsFunc(near, func(q *eval.Point) bool { return q != p.Centre && q.Residuals[j] == r })
	}
	// The points of a line give the changes of a straight residual a common divisor too, but no steps and no scatter.
	shown := stepped || short.scatter(parabola) > survivingShare*level
	if !shown || level <= s.Roundoff || found.Kind == Noise && level < agreeingShare*found.Size {
		return found
	}
	return Finding{Kind: Noise, Size: level}
}

func (p Probe) nearestWithResiduals() (points []*eval.Point) {
	distances := map[*eval.Point]float64{}
	for _, q := range p.Scope.History() {
		if q.R != nil {
			points, distances[q] = append(points, q), p.Local.Distance(q.X)
		}
	}
	slices.SortStableFunc(points, func(q, r *eval.Point) int { return cmp.Compare(distances[q], distances[r]) })
	return points[:min(len(points), residualPoints)]
}

// commonDivisor is that of the smallest changes around a value. It reorders them.
func commonDivisor(changes []float64, value float64) float64 {
	changes = slices.DeleteFunc(changes, math.IsNaN)
	for j, change := range changes {
		changes[j] = math.Abs(change)
	}
	slices.Sort(changes)
	changes = slices.Compact(changes)
	if len(changes) < fewestChanges {
		return 0
	}
	changes = changes[:min(len(changes), mostChanges)]
	quantum, rounding := 0.0, changeRounding*changes[len(changes)-1]+valueRounding*math.Abs(value)
	for _, change := range changes {
		for change > rounding {
			quantum, change = change, math.Abs(math.Remainder(quantum, change))
		}
	}
	if quantum < quantumMargin*rounding {
		return 0
	}
	return quantum
}
