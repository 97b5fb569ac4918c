package line

import (
	"math"
	"slices"
)

const (
	// A quantum is the common divisor of the smallest distinct changes: at least and at most this many.
	fewestChanges, mostChanges = 4, 5
	// Euclid's algorithm takes these shares of the largest change, and of the value, for rounding.
	changeRounding, valueRounding = 1e-7, 1e-12
	// A divisor counts if it is this many times that rounding; any numbers have a smaller one.
	quantumMargin = 300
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
