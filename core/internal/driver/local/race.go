package local

import (
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
)

const (
	// A race is reviewed after so many evaluations for each free variable, and one more. Frames alone are slower.
	lapWithModels, lapWithFrames = 4, 12
	// baseLap is added to that, and is about what it takes to recognise a kink.
	baseLap = 16
	// A lap must close this share of the gap in f, or of the violation.
	leastClosing = 0.2
	// A point with a lower f is ahead once it has this share of the first violation, however long the last digits take.
	nearlyFeasible = 0.01
)

// race watches a solve in a part of the region that has a better point to beat.
type race struct {
	scope *eval.Scope
	// first is the best point of the part at the start.
	rival, first *eval.Point
	// lap is the number of evaluations between reviews. The last one was at this length of the history, and this best point.
	lap, reviewed int
	best          *eval.Point
}

func newRace(scope *eval.Scope, rival *eval.Point, models bool) *race {
	simplex := 1
	for i := range scope.Variables() {
		if scope.Region.Width(i) > 0 {
			simplex++
		}
	}
	r := &race{scope: scope, rival: rival, first: scope.Best(), lap: lapWithFrames * simplex, reviewed: len(scope.History()), best: scope.Best()}
	if models {
		r.lap = lapWithModels * simplex
	}
	r.lap = max(baseLap+r.lap, lapWithModels*scope.BatchSize)
	return r
}

// raceLost unwinds the solve, which may be in the middle of a long iteration.
type raceLost struct{ *race }

// run ends the solve, without a claim, before the first batch after a lap that it has lost.
func (r *race) run(solve *Solve) (outcome method.Outcome) {
	if r.rival == nil {
		return solve.Run()
	}
	pause := r.scope.Pause
	r.scope.Pause = func(count int) {
		r.review()
		if pause != nil {
			pause(count)
		}
	}
	defer func() {
		if halt := recover(); halt == (raceLost{r}) {
			outcome = method.Outcome{Ending: method.Stalled, Claim: gate.Claim{Doubt: gate.Unexamined}}
		} else if halt != nil {
			panic(halt)
		}
	}()
	return solve.Run()
}

// review ends the race if a whole lap has brought the solve little nearer to its rival.
func (r *race) review() {
	then, now, count := r.best, r.scope.Best(), len(r.scope.History())
	ahead := r.scope.Better(now, r.rival) || now.F < r.rival.F && now.Violation < nearlyFeasible*r.first.Violation
	if count < r.reviewed+r.lap || ahead {
		return
	}
	r.best, r.reviewed = now, count
	closing := now.Violation <= (1-leastClosing)*then.Violation
	if r.scope.Feasible(then) {
		closing = then.F-now.F >= leastClosing*(then.F-r.rival.F)
	}
	if then == now || !closing {
		panic(raceLost{r})
	}
}
