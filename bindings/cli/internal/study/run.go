package study

import (
	"cmp"
	"context"
	"errors"
	"regexp"
	"slices"
	"time"

	"fdfs/bindings/cli/internal/sensitivity"
	"fdfs/core"
)

// Run goes on until the engine ends the run or the context is done. Even with an error, the result
// holds the best point; it is nil only if the engine could not start. No program is left running.
func (s *Study) Run(ctx context.Context) (*core.Result, error) {
	defer s.unlock()
	s.workers = newWorkers(s.problem)
	err := s.evaluate(ctx, new(list(s.retries())))
	err = cmp.Or(err, s.startEngine(ctx))
	if s.solver == nil {
		return nil, err
	}
	if err == nil {
		err = s.evaluate(ctx, s.solver)
	}
	s.Busy = s.workers.load.Busy(time.Now())
	errClose := s.solver.Close()
	result := s.solver.Result()
	if err == errBudgetSpent {
		err = nil
		setStatus(&result, s.statusAtBudget())
	} else {
		s.display.Print(s.solver.Log())
	}
	result.Message = engineIdleAdvice.ReplaceAllString(result.Message, "") + s.idleAdvice()
	if err = cmp.Or(err, errClose); err != nil {
		result.Message = "An error ended the run: " + err.Error()
	}
	if s.problem.TradeOff() == nil {
		s.explain(&result)
	}
	s.tidy(result, nil)
	return &result, errors.Join(err, s.store.End(result))
}

func (s *Study) statusAtBudget() core.Status {
	if len(s.History.Front) > 0 {
		return core.FrontFound
	}
	return core.OutOfEvaluations
}

// engineIdleAdvice gives way to the study's. The engine sees only asks and tells, so it takes batch_size for
// the number of workers, and the time in which the study records an evaluation for theirs.
var engineIdleAdvice = regexp.MustCompile(` The \d+ workers were idle .*`)

// idleAdvice follows from the share that the summary prints.
func (s *Study) idleAdvice() string {
	if s.problem.Options.Asynchronous || s.problem.Workers == 1 || s.Busy == 0 || s.Busy >= 0.5 {
		return ""
	}
	return " The workers were mostly idle; set asynchronous, so that none waits for the slowest of a batch."
}

func setStatus(result *core.Result, status core.Status) {
	table := core.StatusTable()
	info := table[slices.IndexFunc(table, func(info core.StatusInfo) bool { return info.Status == status })]
	result.Status, result.Message = status, info.Message
}

// explain adds what the evaluations show of the result.
func (s *Study) explain(result *core.Result) {
	result.Active, result.Multipliers = sensitivity.Multipliers(s.History, *result)
	outOfBudget := slices.Contains([]core.Status{core.OutOfEvaluations, core.OutOfTime, core.OutOfIterations}, result.Status)
	if !outOfBudget || result.Residuals == nil {
		return
	}
	if fit, justified := sensitivity.ProvisionalFit(s.History, *result); justified {
		result.Fit = fit
		result.Message += " The standard errors are provisional, since the fit has not converged."
	} else {
		result.Message += " The evaluations so far justify no standard errors."
	}
}
