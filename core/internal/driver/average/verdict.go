package average

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/method/kkt"
)

// Verdict is what the last round says.
type Verdict struct {
	// Point is the evaluated one that is judged best, or nil before there is any estimate.
	Point *eval.Point
	// F is the expected value of f there, and StdErr its standard error.
	F, StdErr float64
	// Feasible says that the point meets the constraints, the random ones by [ConfidentDeviations].
	Feasible bool
	// RandomConstraints says that there are such.
	RandomConstraints bool
	// Reliable says that the models fit, and Settled that they also see nothing better than the point
	// by more than the noise.
	Reliable, Settled bool
	// Drifting says that the centre still moves on, or the estimate falls by more than its error, if not by more than the noise.
	Drifting bool
	// Promise is that gain, over the noise.
	Promise float64
	// LuckyExcess is how much worse the best single draw is expected to be, over the noise.
	LuckyExcess float64
	// misfit is the models' scatter, over the most that noise explains, and noise that of the Lagrangian.
	misfit, noise float64
	// gradients are those of f and of the constraints at the point, per unit.
	gradients dense.Matrix
}

// estimate is a verdict's f, after so many evaluations of the run.
type estimate struct {
	spent     int
	f, stdErr float64
	settled   bool
	centre    []float64
}

// mostlySettled reports whether most of the latest rounds saw nothing better. One round may see a gain by chance, or miss one.
func (a *Average) mostlySettled() bool {
	latest, count := a.trail[max(len(a.trail)-votingRounds, 0):], 0
	for _, e := range latest {
		if e.settled {
			count++
		}
	}
	return 2*count > len(latest)
}

// drift is how far the estimate has fallen over the second half of the rounds' evaluations, with its standard error, and
// how far the centre has moved. In a bent valley every ellipsoid seems to hold a minimum, and only that shows otherwise.
func (a *Average) drift() (fall, stdErr, distance float64) {
	now := a.trail[len(a.trail)-1]
	half := (a.trail[0].spent + now.spent) / 2
	end := max(slices.IndexFunc(a.trail, func(e estimate) bool { return e.spent > half }), 1)
	then := slices.MinFunc(a.trail[max(end-votingRounds, 0):end], func(e, f estimate) int { return cmp.Compare(e.stdErr, f.stdErr) })
	return then.f - now.f, math.Hypot(then.stdErr, now.stdErr), dense.Norm(a.shape.Step(then.centre))
}

// Fall is how far the estimate lies below the first one, in standard deviations of the noise.
func (a *Average) Fall() float64 {
	if a.verdict.Point == nil || !a.verdict.Feasible || a.verdict.noise == 0 {
		return 0
	}
	return (a.sites.first - a.verdict.F) / a.verdict.noise
}

// Verdict holds as of the last round.
func (a *Average) Verdict() Verdict { return a.verdict }

// Claim offers the verdict's point to the gate.
func (a *Average) Claim() gate.Claim {
	v := a.verdict
	claim := gate.Claim{
		Point: v.Point, F: v.F, Margin: luckyDeviations*v.noise + clearDeviations*v.StdErr, Coarseness: v.misfit,
		Redrawn: func(p *eval.Point) bool { return a.sites.of[p] != nil },
	}
	if !v.Settled {
		claim.Doubt = gate.Unsettled
	}
	return claim
}

// decide takes the models' verdict where they fit. Where they do not, the draws at the best site say more.
func (a *Average) decide(modelled Verdict, levels []float64) {
	best := a.sites.best(levels)
	switch {
	case modelled.Reliable && modelled.Feasible || best == nil && modelled.Point != nil:
		a.verdict = modelled
	case best != nil:
		a.verdict = Verdict{
			Point: best.point, F: best.mean(0), StdErr: best.stdErr(0, levels[0]), noise: levels[0],
			Feasible: true, RandomConstraints: floats.Sum(levels[1:]) > 0, gradients: modelled.gradients,
		}
	default:
		a.verdict.Settled = false // the last verdict stands, but proves nothing any more
	}
}

// challenger is the luckiest point that has not been drawn again, if luck hardly explains it, or nil.
func (a *Average) challenger() *eval.Point {
	claim := a.Claim()
	if claim.Point == nil {
		return nil
	}
	// Where the noise grows with f, its level here says nothing of a point far away.
	if rival := claim.Rival(a.scope); rival != nil || !a.Leads {
		return rival
	}
	claim.Margin = 0
	if rival := claim.Rival(a.scope); rival != nil && !a.Covers(rival.X) && !a.verdict.Reliable {
		return rival
	}
	return nil
}

// answerChallenge draws again at a challenger, and goes back to the best site if that clearly beats the aim.
func (a *Average) answerChallenge(levels []float64) {
	if p := a.challenger(); p != nil && (a.Leads || a.Covers(p.X)) {
		a.sites.add(p, a.scope.Evaluate(a.twinsOf(p.X, min(challengeTwins, a.scope.Remaining()))...), false)
	}
	best := a.sites.best(levels)
	if best == nil || a.latest == nil || best == a.latest || len(a.latest.draws[0]) == 0 || !best.clearlyBelow(a.latest, levels[0]) {
		return
	}
	a.moveTo(best.point)
	if !a.verdict.Reliable || a.verdict.F > best.mean(0)+clearDeviations*best.stdErr(0, levels[0]) {
		a.retreat()
		a.decide(Verdict{}, levels)
	}
}

// confirm spends the last few evaluations on the verdict's point. If their mean contradicts the models,
// which may be biased there, it becomes the estimate.
func (a *Average) confirm(levels []float64) {
	v, count := &a.verdict, min(a.scope.Remaining(), Reserve)
	if v.Point == nil || levels[0] == 0 || count == 0 {
		return
	}
	place := a.sites.add(v.Point, a.scope.Evaluate(a.twinsOf(v.Point.X, count)...), true)
	if stdErr := place.stdErr(0, levels[0]); math.Abs(place.mean(0)-v.F) > clearDeviations*math.Hypot(stdErr, v.StdErr) {
		v.Settled = v.Settled && place.mean(0)-v.F <= v.noise
		v.F, v.StdErr = place.mean(0), stdErr
	}
}

// Conclude estimates the active set and the multipliers at the verdict's point.
func (a *Average) Conclude() kkt.Estimates {
	p := a.verdict.Point
	if a.verdict.gradients == nil {
		return kkt.Unknown(a.scope.Problem)
	}
	site := kkt.Site{Problem: a.scope.Problem, Point: p, Local: a.scope.Region.At(p.X, a.Unit), Reach: activeShare * a.Size()}
	return site.Estimate(a.verdict.gradients, a.verdict.Settled, nil)
}
