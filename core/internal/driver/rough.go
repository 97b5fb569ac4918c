package driver

import (
	"math"

	"fdfs/core/internal/device"
	"fdfs/core/internal/driver/descent"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// lookout is a local run. On a rough function it looks again at larger sizes: before a long descent
// goes on, and before the run ends. A look gets a small share of the evaluations so far, and more
// once one has paid.
type lookout struct {
	*Driver
	// paid counts the looks that have found a better point, and failed those since that have not.
	paid, failed int
	// detoured says that the run has had its one detour.
	detoured bool
	detour   *detour
	gauge    gauge
}

func (l *lookout) run() method.Outcome {
	a, due := l.leader, firstLook*(l.scope.Variables()+1)
	for {
		for a.Paused() && !(a.Cost >= due && l.suspect(a) && a.Slow()) {
			a, due = l.step(a, due)
		}
		step := 0.0
		if l.suspect(a) {
			step = l.look(a)
		}
		best := l.scope.Best()
		switch {
		case step > 0 || !a.Paused() && (!a.Ended || best != a.Best()):
			a.Close()
			a, due = l.descentFrom(best, max(step, polishStep)), laterLook*(l.scope.Variables()+1)
		case a.Ended:
			return a.Outcome
		default:
			due = lookSpacing * a.Cost
		}
	}
}

// step advances a descent. It returns the one to go on with, and the cost at which that is due for a look.
func (l *lookout) step(a *descent.Descent, due int) (*descent.Descent, int) {
	l.advance(a)
	if l.scope.Region.Grid != nil && l.Local.ModelSearch && a.Cost >= due {
		l.gauge.measure(a)
	}
	refused, simplex := l.refused(a), l.scope.Variables()+1
	if refused {
		l.goRound()
	}
	switch best := l.scope.Best(); {
	case refused && l.scope.Feasible(best):
		a.Close()
		return l.descentFrom(best, 0), firstLook * simplex
	case l.paid+l.failed > 0 && l.stuck(a):
		return l.closer(a), math.MaxInt
	case l.reopened(a):
		a.Close()
		return l.descentFrom(a.Best(), polishStep), laterLook * simplex
	}
	return a, due
}

// refused reports whether a descent has long been without a feasible point, and is getting no nearer.
// Until then it looks around by itself, and farther than a detour.
func (l *lookout) refused(a *descent.Descent) bool {
	return device.Detours.On() && !l.detoured && l.Local.ModelSearch && a.Paused() && a.Cost >= firstLook*(l.scope.Variables()+1) &&
		!l.scope.Feasible(l.scope.Best()) && a.Refused()
}

// goRound takes a detour, if there is one, until it has found a feasible point.
func (l *lookout) goRound() {
	end := l.scope.Spent() + detourPatience*(l.scope.Variables()+1)
	for spent := -1; spent < l.scope.Spent() && l.scope.Spent() < end && !l.scope.Feasible(l.scope.Best()) && l.hasRoom(l.reserve()); {
		ready := l.detour.ready()
		if !ready {
			return
		}
		l.detoured, spent = true, l.scope.Spent()
		l.detour.turn()
	}
}

// suspect reports whether a descent may be held by roughness, with room left to find out.
func (l *lookout) suspect(a *descent.Descent) bool {
	best := a.Best()
	if best == nil || !best.HasF() || !l.scope.Admits(best) || !device.SecondLook.On() || !l.Local.ModelSearch || l.scope.Variables() > mostCloudVariables {
		return false
	}
	return (a.Rough() && !a.Settled() || l.paid > 0 || l.gauge.jagged) && l.hasRoom(l.reserve())
}

func (l *lookout) reserve() int { return lookReserve * (l.scope.Variables() + 1) }

func leastGain(a *descent.Descent) float64 {
	return max(lookDeviations*a.NoiseLevel(), lookGain*a.Variation())
}

// look returns a first step for a descent from the better point that it has found, or else zero.
func (l *lookout) look(a *descent.Descent) (step float64) {
	l.survey()
	from, least := l.scope.Best(), leastGain(a)
	pays := func(from *eval.Point) bool { return l.gains(from, least) }
	long := l.scope.Spent() >= firstLook*(l.scope.Variables()+1)
	if l.paid == 0 && !long {
		for left := int(glanceShare*float64(l.scope.Spent())) / l.scope.BatchSize; left > 0 && !pays(from); left-- {
			l.scope.Child().Evaluate(l.pokes(l.anchor(), l.scope.BatchSize, shortestGlance, longestGlance)...)
		}
		if !pays(from) {
			return 0
		}
	}
	for {
		step = l.widen(pays)
		if pays(from) {
			l.paid, l.failed = l.paid+1, 0
			return step
		}
		l.failed++
		if l.paid == 0 || l.failed >= lookTries || !a.Ended || !l.hasRoom(l.reserve()) {
			return 0
		}
	}
}

// widen follows a cloud from the best point while it keeps paying, and returns its last spread.
func (l *lookout) widen(pays func(from *eval.Point) bool) float64 {
	mark, spread := l.scope.Best(), lookSpread
	if l.failed%2 == 1 {
		spread = secondSpread
	}
	wide := l.newCloud(spread, 1)
	patience := int(lookShare * float64(l.scope.Spent()))
	if l.paid > 0 {
		patience = paidPatience * (l.scope.Variables() + 1)
	}
	for end := l.scope.Spent() + patience; l.scope.Spent() < end && !wide.Ended(); {
		advanced := l.advanceCloud(wide, l.reserve())
		if !advanced {
			break
		}
		if pays(mark) {
			mark, end = l.scope.Best(), l.scope.Spent()+paidPatience*(l.scope.Variables()+1)
		}
	}
	return wide.Spread()
}

// gains reports whether the best point is better than an earlier one by more than least, or has
// halved its violation.
func (l *lookout) gains(from *eval.Point, least float64) bool {
	best := l.scope.Best()
	if !l.scope.Feasible(from) {
		return best.Violation < from.Violation/2 || l.scope.Feasible(best)
	}
	return best.F < from.F-least
}
