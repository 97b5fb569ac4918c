package trust

import (
	"slices"

	"fdfs/core/internal/eval"
)

// Bet is a trial that has gone out. It keeps the centre and the merit of that time, since with several
// workers both may have changed when its values come back.
type Bet struct {
	Trial
	// X is where it leads.
	X    []float64
	then Region
}

// Bet places a trial.
func (r *Region) Bet(t Trial) Bet { return Bet{t, r.local.Point(t.Step), *r} }

// Ratio is [Region.Ratio] as it would have been, had the values come back at once.
func (b Bet) Ratio(p *eval.Point) float64 { return b.then.Ratio(b.Trial, p) }

// Overtaken reports whether the centre has moved since a bet was placed.
func (r *Region) Overtaken(b Bet) bool { return b.then.centre != r.centre }

// StepOf is a bet's step in the present units.
func (r *Region) StepOf(b Bet) []float64 {
	if b.then.local == r.local {
		return b.Step
	}
	return r.local.StepFor(b.then.local.Move(b.Step))
}

// Rebased is a bet's trial with its predictions as changes from the present centre.
func (r *Region) Rebased(b Bet) Trial {
	t := b.Trial
	if !r.Overtaken(b) {
		return t
	}
	t.Step, t.Values = r.StepOf(b), slices.Clone(t.Values)
	for k := range t.Values {
		t.Values[k] += b.then.Merit.base[k] - r.Merit.base[k]
	}
	return t
}
