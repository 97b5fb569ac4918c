package study

import (
	"cmp"
	"context"
	"errors"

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
	s.Busy = s.workers.load.Busy(s.workers.lastEnded)
	errClose := s.solver.Close()
	result := s.solver.Result()
	if err == errBudgetSpent {
		err = nil
		setStatus(&result, s.statusAtBudget())
	} else {
		s.display.Print(s.solver.Log())
	}
	s.reword(&result)
	if err = cmp.Or(err, errClose); err != nil {
		result.Message = "An error ended the run: " + err.Error()
	}
	if s.problem.TradeOff() == nil {
		err = errors.Join(err, s.reassess(&result))
	}
	s.tidy(result, nil)
	return &result, errors.Join(err, s.store.End(result))
}
