package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/sensitivity"
	"fdfs/bindings/cli/internal/simulator"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// errBudgetSpent ends a run by the study's count, which has all that the question has cost.
var errBudgetSpent = errors.New("the budget is spent")

// Run goes on until the engine ends the run or the context is done. Even with an error, the result
// holds the best point; it is nil only if the engine could not start. No program is left running.
func (s *Study) Run(ctx context.Context) (*core.Result, error) {
	defer s.unlock()
	err := s.evaluate(ctx, s.retries(), func(int, core.Values) error { return nil })
	err = cmp.Or(err, s.startEngine(ctx))
	if s.solver == nil {
		return nil, err
	}
	if err == nil {
		err = s.askAndTell(ctx)
	}
	errClose := s.solver.Close()
	result := s.solver.Result()
	if err == errBudgetSpent {
		err = nil
		setStatus(&result, core.OutOfEvaluations)
	} else {
		s.display.Print(s.solver.Log())
	}
	if err = cmp.Or(err, errClose); err != nil {
		result.Message = "An error ended the run: " + err.Error()
	}
	s.explain(&result)
	s.tidy(result)
	return &result, errors.Join(err, s.store.End(result))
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

func (s *Study) tidy(result core.Result) {
	best, _ := s.History.At(result.X)
	s.contents.Folders.Tidy(best.Entry.Number)
}

func (s *Study) askAndTell(ctx context.Context) error {
	for ctx.Err() == nil {
		requests, err := s.solver.Ask()
		if err != nil || len(requests) == 0 {
			return err
		}
		if s.room() == 0 {
			return errBudgetSpent
		}
		s.display.Print(s.solver.Log())
		s.tidy(s.solver.Result())
		if err := s.evaluate(ctx, requests[:min(len(requests), s.room())], s.solver.Tell); err != nil {
			return err
		}
	}
	return nil
}

type outcome struct {
	id int
	*simulator.Evaluation
	err error
}

// evaluate answers a batch. An evaluation that is cut short is not recorded, so nothing takes it
// for a failure, and a resumed run asks for it again.
func (s *Study) evaluate(outer context.Context, requests []core.Request, tell func(int, core.Values) error) (first error) {
	ctx, cancel := context.WithCancel(outer)
	defer cancel()
	outcomes := make(chan outcome)
	s.showProgress()
	for running := 0; running > 0 || len(requests) > 0 && ctx.Err() == nil; {
		if running < s.problem.Workers && len(requests) > 0 && ctx.Err() == nil {
			e, id := s.newEvaluation(requests[0].X), requests[0].ID
			go func() { outcomes <- outcome{id, e, e.Run(ctx, s.problem)} }()
			running, requests = running+1, requests[1:]
			continue
		}
		done := <-outcomes
		running--
		if done.err == nil {
			first = cmp.Or(first, errors.Join(s.record(done.Evaluation), tell(done.id, s.problem.Values(done.Design))))
			s.showProgress()
		} else if ctx.Err() == nil {
			first = done.err
		}
		if first != nil {
			cancel()
		}
	}
	return first
}

func (s *Study) newEvaluation(x []float64) *simulator.Evaluation {
	e := &simulator.Evaluation{X: x}
	e.Number, e.Folder = s.contents.Folders.Next()
	// The first success shows where a black box has to run.
	if i := slices.IndexFunc(s.History.Evaluated, func(p history.Point) bool { return p.Entry.Failure == "" }); i >= 0 {
		e.Place = simulator.BesideProblem
		if s.History.Evaluated[i].Entry.InCurrentFolder {
			e.Place = simulator.InCurrentFolder
		}
	}
	return e
}

func (s *Study) showProgress() {
	var result core.Result
	if s.solver != nil {
		result = s.solver.Result()
	}
	result.Evaluations, result.Failures = s.History.Counts.Asked, s.History.Counts.Failed
	s.display.Update(result)
}

func (s *Study) record(e *simulator.Evaluation) error {
	failure := e.Design.Failure
	entry := store.EntryOf(s.problem.Model, s.History.Question, e.Design.Sample())
	entry.Number, entry.Ended, entry.Seconds = e.Number, time.Now().Round(time.Millisecond), e.Duration.Round(time.Microsecond).Seconds()
	entry.Failure, entry.Kept, entry.InCurrentFolder = failure, failure != "" || s.problem.KeepAll, e.Place == simulator.InCurrentFolder
	if e.TimedOut {
		entry.Timeout = s.problem.Program.Timeout.Seconds()
	}
	if entry.Kept {
		s.contents.Folders.Keep(e.Number)
	}
	s.History.Add(entry)
	if failure != "" && !s.explained {
		s.explained = true
		s.display.Notice("evaluation %d failed: %s\n  command: %s\n%s  Its folder is kept: %s\n  The run goes on, and counts further failures without showing them.",
			e.Number, failure, strings.Join(e.CommandLines(), "\n           "), e.Printed(), text.Near(e.Folder))
	}
	return s.contents.Record.Append(entry)
}
