package trust

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
)

// Ratio is that of the gain at a trial's point p to the predicted one, or NaN if p cannot be a centre.
// A step is not blamed for a shortfall that noise can explain, or that the next step will mend.
func (r *Region) Ratio(t Trial, p *eval.Point) float64 {
	gain, allowance := r.Gain(p), Significance*r.MeritNoise()
	if r.constrained(t) && !math.IsNaN(gain) && device.Leniency.On() {
		gain = max(gain, t.Gain+r.Merit.lenient(t.Values, t)-r.Merit.lenient(r.Merit.Changes(p), t))
	}
	return (gain + allowance) / (t.Gain + allowance)
}

// Circling reports whether a recent centre was better than a trial's point p, by the trial's merit. That
// changes with the multipliers, so a search can gain at every step by leaving the constraints and coming back.
func (r *Region) Circling(t Trial, p *eval.Point) bool {
	if !r.constrained(t) || r.Noise.Noisy() || !device.Circling.On() {
		return false
	}
	lenient, gain := r.Merit.lenient(r.Merit.Changes(p), t), r.Gain(p)
	return slices.ContainsFunc(r.trail, func(q *eval.Point) bool {
		return r.Gain(q) > gain && r.Merit.lenient(r.Merit.Changes(q), t) < lenient
	})
}

// constrained reports whether a trial meets the models of the constraints, and some of those hold it back.
func (r *Region) constrained(t Trial) bool { return t.Feasible && r.centre.HasF() && !t.Free() }

// Free reports whether no nonlinear constraint holds the step back.
func (t Trial) Free() bool { return floats.Norm(t.Multipliers, 1) == 0 }
