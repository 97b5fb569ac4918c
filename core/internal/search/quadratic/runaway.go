package quadratic

import (
	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
)

// runaway watches for a centre that buys ever lower f with ever more violation. The merit allows
// that where the constraints grow so steep that any violation looks like a short distance.
type runaway struct {
	// records counts the centres since the last feasible one that multiplied the worst violation.
	records int
	worst   float64
	// anchored says that some centre was feasible, so that there is a place to go back to.
	anchored bool
}

func (r *runaway) note(problem *eval.Problem, centre, next *eval.Point) {
	switch {
	case problem.Feasible(next) || problem.Feasible(centre):
		*r = runaway{worst: next.Violation, anchored: true}
	case next.Violation > runawayGrowth*r.worst:
		r.records, r.worst = r.records+1, next.Violation
	}
}

func (r *runaway) evident() bool {
	return r.anchored && r.records >= runawayRecords && device.Runaway.On()
}
