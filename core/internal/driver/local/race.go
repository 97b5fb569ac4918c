package local

import "fdfs/core/internal/eval"

const (
	// A race is reviewed after so many evaluations for each free variable, and one more. Frames alone are slower.
	lapWithModels, lapWithFrames = 4, 12
	// baseLap is added to that, and is about what it takes to recognise a kink.
	baseLap = 16
	// A lap must close this share of the gap in f, or of the violation.
	leastClosing = 0.2
)

// race watches a solve in a part of the region that has a better point to beat.
type race struct {
	scope *eval.Scope
	rival *eval.Point
	// lap is the number of evaluations between reviews. The last one was at this length of the history, and this best point.
	lap, reviewed int
	best          *eval.Point
	lost          bool
}

func newRace(scope *eval.Scope, rival *eval.Point, models bool) *race {
	simplex := 1
	for i := range scope.Variables() {
		if scope.Region.Width(i) > 0 {
			simplex++
		}
	}
	r := &race{scope: scope, rival: rival, lap: lapWithFrames * simplex, reviewed: len(scope.History()), best: scope.Best()}
	if models {
		r.lap = lapWithModels * simplex
	}
	r.lap = max(baseLap+r.lap, lapWithModels*scope.BatchSize)
	return r
}

// review calls the race lost if a whole lap has brought the solve little nearer to its rival.
func (r *race) review() {
	then, now, count := r.best, r.scope.Best(), len(r.scope.History())
	if r.rival == nil || count < r.reviewed+r.lap || r.scope.Better(now, r.rival) {
		return
	}
	r.best, r.reviewed = now, count
	if r.scope.Feasible(then) {
		r.lost = then.F-now.F < leastClosing*(then.F-r.rival.F) || then == now
	} else {
		r.lost = now.Violation > (1-leastClosing)*then.Violation
	}
}
