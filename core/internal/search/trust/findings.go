package trust

import (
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
