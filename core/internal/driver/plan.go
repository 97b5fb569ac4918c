package driver

import (
	"math"

	"fdfs/core/internal/eval"
)

// plan says how many evaluations the strategies may count on. It never reads the clock.
//
// Its horizon is the budget. A global search that the clock may end has no budget to count on, so it
// plans for a near horizon, and then for one twice as far: whenever the time is up, a certificate is not far behind.
type plan struct {
	scope   *eval.Scope
	horizon int
	// reached is the horizon before this one, or zero.
	reached int
	// locating says that half of the evaluations are kept for averaging.
	locating bool
}

func newPlan(scope *eval.Scope, global bool) *plan {
	p := &plan{scope: scope, horizon: scope.Remaining()}
	if global && scope.Timed() {
		p.horizon = p.horizonNear(max(firstHorizon*(scope.Variables()+1), firstHorizon*scope.BatchSize))
	}
	return p
}

// horizonNear leaves no stretch before the budget that is too short to plan for.
func (p *plan) horizonNear(wanted int) int {
	if budget := p.scope.Spent() + p.scope.Remaining(); wanted > budget/2 {
		return budget
	}
	return wanted
}

// extend moves the horizon on, and reports whether the budget allowed that.
func (p *plan) extend() bool {
	p.reached = p.horizon
	p.horizon = p.horizonNear(2 * min(max(p.reached, p.scope.Spent()), math.MaxInt/2))
	return p.horizon > p.reached && p.scope.Remaining() > 0
}

// left counts the evaluations up to the horizon.
func (p *plan) left() int { return p.horizon - p.scope.Spent() }

// hasRoom reports whether more is left than a reserve, and than the shortest descent needs.
func (p *plan) hasRoom(reserve int) bool {
	if p.locating {
		reserve = max(reserve, p.averagingShare())
	}
	least := baseReserve + reservePerVariable*p.scope.Variables()
	return p.left() > max(reserve, least)+reserveBatches*p.scope.BatchSize
}

// mustAverage reports whether the evaluations for locating are spent.
func (p *plan) mustAverage() bool { return p.locating && p.left() <= p.averagingShare() }

// averagingShare is half of the evaluations between the last horizon and this one.
func (p *plan) averagingShare() int { return (p.horizon - p.reached) / 2 }
