package driver

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/driver/schedule"
	"fdfs/core/internal/eval"
)

// lookAgain is the strategy by which a local run on a rough function looks at larger sizes: before a
// long descent goes on, and before the run ends. A look gets a small share of the evaluations so far,
// and more once one has paid.
type lookAgain struct {
	run       *run
	descents  *descents
	roughness *roughness
	// paid counts the looks that have found a better point, and failed those since that have not.
	paid, failed int
	// watched is the descent that due is about: the cost at which it gets its next look. Ended is
	// the last one whose end has had a look.
	watched, ended *descent.Descent
	due            int
}

func newLookAgain(r *run, d *descents, rough *roughness) *lookAgain {
	return &lookAgain{run: r, descents: d, roughness: rough, watched: d.leader, due: r.simplices(firstLook)}
}

func (l *lookAgain) Share() float64 {
	a, due := l.descents.leader, l.due
	if a != l.watched {
		due = l.run.simplices(laterLook)
	}
	interrupts := a.Paused() && a.ModelSearch && a.Cost >= due
	if (interrupts || a.Ended && a != l.ended) && l.suspect(a) && (a.Ended || a.Slow()) {
		return schedule.Urgent
	}
	return 0
}

// suspect reports whether a descent may be held by roughness, with room left to find out.
func (l *lookAgain) suspect(a *descent.Descent) bool {
	r, best := l.run, a.Best()
	possible := device.SecondLook.On() && r.Local.ModelSearch && !r.plan.locating && r.scope.Variables() <= mostCloudVariables
	if !possible || best == nil || !best.HasF() || !r.scope.Admits(best) {
		return false
	}
	return (a.Rough() && !a.AtNoiseFloor() || l.paid > 0 || l.roughness.jagged) && l.hasRoom(0)
}

func (l *lookAgain) hasRoom(count int) bool {
	return l.run.plan.hasRoom(l.run.simplices(closingReserve) + count)
}

// Turn is one whole look. If it pays, a new descent begins at the better point.
func (l *lookAgain) Turn() {
	a := l.descents.leader
	l.watched, l.due = a, lookSpacing*a.Cost
	if a.Ended {
		l.ended = a
	}
	from, least := l.run.scope.Best(), a.LeastGain()
	if l.paid == 0 && l.run.scope.Spent() < l.run.simplices(firstLook) {
		l.perturb(from, least)
		if !l.gains(from, least) {
			return
		}
	}
	for {
		spread := l.followCloud(least)
		if l.gains(from, least) {
			l.paid, l.failed = l.paid+1, 0
			a.Close()
			l.descents.advance(l.descents.from(l.run.scope.Best(), max(spread, polishStep)))
			return
		}
		l.failed++
		if l.paid == 0 || l.failed >= len(lookSpreads) || !a.Ended || !l.hasRoom(0) {
			return
		}
	}
}

// perturb is all that a short run can afford, unless it gains.
func (l *lookAgain) perturb(from *eval.Point, least float64) {
	scope := l.run.scope
	for left := int(shortLookShare*float64(scope.Spent())) / scope.BatchSize; left > 0 && !l.gains(from, least); left-- {
		scope.Evaluate(l.run.perturbations(scope.BatchSize, shortestLook, longestLook)...)
	}
}

// followCloud follows one from the best point while it keeps paying, and returns its last spread.
func (l *lookAgain) followCloud(least float64) float64 {
	r := l.run
	mark, c := r.scope.Best(), r.newCloud(lookSpreads[l.failed%len(lookSpreads)], 1)
	patience := int(lookShare * float64(r.scope.Spent()))
	if l.paid > 0 {
		patience = r.simplices(paidPatience)
	}
	for end := r.scope.Spent() + patience; r.scope.Spent() < end && !c.Ended() && l.hasRoom(c.Generation()); {
		r.advanceCloud(c)
		if l.gains(mark, least) {
			mark, end = r.scope.Best(), r.scope.Spent()+r.simplices(paidPatience)
		}
	}
	return c.Spread()
}

// gains reports whether the best point is better than an earlier one by more than least, or has
// halved its violation.
func (l *lookAgain) gains(from *eval.Point, least float64) bool {
	scope := l.run.scope
	if !scope.Feasible(from) {
		return scope.Best().Violation < from.Violation/2 || scope.Feasible(scope.Best())
	}
	return scope.Best().F < from.F-least
}
