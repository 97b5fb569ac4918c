package trust

import (
	"math"

	"fdfs/core/internal/probe/line"
	"fdfs/core/internal/probe/noise"
)

// Probe samples lines from the centre.
func (r *Region) Probe() line.Probe {
	return line.Probe{Scope: r.Scope, Centre: r.centre, Local: r.local, Random: r.Random, Value: r.Value}
}

// Learn takes what a probe has found of function k. Models fit through noise, and keep away from a
// jump of f as from a failing region.
func (r *Region) Learn(k int, found line.Finding) {
	switch {
	case found.Kind == line.Noise:
		r.Noise.Measure(k, noise.Probe{Level: found.Size, F: r.centre.F, Repeatable: found.Repeatable})
	case found.Kind == line.Step && k == 0:
		r.Hidden.SetJump(found.Size)
	}
}

// NoteRounding makes each function's rounding its noise, once the steps have become so short that it matters.
func (r *Region) NoteRounding() {
	for k := range r.Scope.Functions() {
		quantum, reach := r.Scope.Classifier.Quantum(r.centre, k), min(r.Radius.Value(), r.lastMove())
		if staircase := k == 0 && quantum > coarsestRounding*math.Abs(r.centre.F); staircase {
			continue // a probe measures its steps, which are roughness
		}
		if r.Noise.Quantum(k) > 0 || r.gradientNorms[k] > 0 && r.gradientNorms[k]*reach*min(reach, 1) < noticeableQuanta*quantum {
			r.Noise.SetQuantum(k, quantum)
		}
	}
}

// lastMove is the length of the centre's, or infinite before the first.
func (r *Region) lastMove() float64 {
	if len(r.trail) == 0 {
		return math.Inf(1)
	}
	return r.local.Distance(r.trail[len(r.trail)-1].X)
}
