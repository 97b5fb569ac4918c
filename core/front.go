package core

import (
	"cmp"
	"fmt"
	"math"
	"slices"
	"strings"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
)

// defaultFrontGradients sizes the default budget of a front, which is always spent in full.
const defaultFrontGradients = 100

func (p Problem) checkObjectives() error {
	switch {
	case p.Objectives < 0:
		return invalid("the number of objectives is %d; it cannot be negative", p.Objectives)
	case p.Objectives == 1:
		return invalid("a front needs at least 2 objectives, and there is 1; minimize it as a single f")
	case p.Objectives > maxObjectives:
		return fmt.Errorf("%w: %d objectives; the limit is %d, so make constraints of some", ErrTooLarge, p.Objectives, maxObjectives)
	case p.Objectives > 0 && p.Residuals > 0:
		return invalid("the problem has both residuals and several objectives; make the sum of the squares one of the objectives")
	}
	return nil
}

// resolveFront checks the options that depend on the number of objectives, and fills in a front's defaults.
func (o *Options) resolveFront(p Problem) error {
	switch {
	case p.Objectives == 0 && len(o.Worst) > 0:
		return invalid("f_worst needs several objectives, and the problem has one")
	case p.Objectives == 0:
		return nil
	case o.Target != nil && !math.IsInf(*o.Target, -1):
		return invalid("f_target has no meaning for several objectives; give the worst values of interest as f_worst")
	case len(o.Worst) > 0 && len(o.Worst) != p.Objectives:
		return invalid("f_worst has %d values for %d objectives; use inf for one that has no worst value", len(o.Worst), p.Objectives)
	}
	if len(o.Worst) == 0 {
		o.Worst = slices.Repeat([]float64{math.Inf(1)}, p.Objectives)
	}
	o.Worst = slices.Clone(o.Worst)
	o.MaxEvaluations = cmp.Or(o.MaxEvaluations, defaultFrontGradients*(len(p.X0)+1))
	return nil
}

// Front indexes that of [Result] in the history.
func (s *Solver) Front() []int {
	s.mu.Lock()
	defer s.mu.Unlock()
	var indexes []int
	for _, p := range s.frontPoints() {
		indexes = append(indexes, p.Index)
	}
	return indexes
}

func (s *Solver) frontPoints() []*eval.Point {
	if s.front == nil {
		return nil
	}
	return s.front.Points()
}

// explainFront is explain for several objectives. Such a run has no end of its own but an exhausted grid,
// so to reach a limit with a front in hand is its success.
func (s *Solver) explainFront(ending any) (Status, string) {
	outcome, own := ending.(method.Outcome)
	exhausted := own && outcome.Ending == method.Converged
	count := len(s.frontPoints())
	size := fmt.Sprintf("Points on the front: %d.", count)
	switch {
	case count > 0 && ending == eval.OutOfEvaluations:
		return FrontFound, size + " For more, raise maxfev" + andRunAgain
	case count > 0 && ending == eval.OutOfTime:
		return FrontFound, size + " For more, raise maxtime" + andRunAgain
	case count > 0 && exhausted:
		return FrontFound, size + " The search found no new point to try."
	case exhausted && s.evaluator.Counts.Failures == len(s.evaluator.Whole.History()):
		ending = method.Outcome{Ending: method.NothingEvaluated}
	case exhausted:
		ending = method.Outcome{Ending: method.Infeasible}
	}
	status, detail := s.explain(ending)
	switch best := s.best(); {
	case status == InternalError || best == nil || !best.HasF() && s.evaluator.Feasible(best):
		return status, detail
	case count > 0:
		return status, join(detail, size)
	case !s.evaluator.Feasible(best):
		return status, join(detail, "No feasible point was found, so there is no front.")
	}
	return status, join(detail, "No feasible point is within f_worst, so there is no front; raise f_worst.")
}

func join(sentence, next string) string { return strings.TrimSpace(sentence + " " + next) }
