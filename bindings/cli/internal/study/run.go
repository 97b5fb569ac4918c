package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/simulator"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// Run goes on until the engine ends the run or the context is done. Even with an error, the result
// holds the best point. No program is left running.
func (s *Study) Run(ctx context.Context) (core.Result, error) {
	defer s.unlock()
	detach := context.AfterFunc(ctx, s.solver.Stop)
	defer detach()
	err := s.askAndTell(ctx)
	err = cmp.Or(err, s.solver.Close())
	s.display.Print(s.solver.Log())
	result := s.solver.Result()
	if err != nil {
		result.Message = "An error ended the run: " + err.Error()
	}
	s.Log.Tidy(result.X)
	return result, errors.Join(err, s.store.End(result))
}

func (s *Study) askAndTell(ctx context.Context) error {
	for ctx.Err() == nil {
		requests, err := s.solver.Ask()
		if err != nil || len(requests) == 0 {
			return err
		}
		s.display.Print(s.solver.Log())
		soFar := s.solver.Result()
		s.display.Update(soFar)
		s.Log.Tidy(soFar.X)
		if err := s.evaluate(ctx, requests); err != nil {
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

// evaluate answers a batch. An evaluation that is cut short is not told, so the journal does not
// take it for a failure, and a resumed run asks for it again.
func (s *Study) evaluate(outer context.Context, requests []core.Request) (first error) {
	ctx, cancel := context.WithCancel(outer)
	defer cancel()
	outcomes := make(chan outcome)
	for running := 0; running > 0 || len(requests) > 0 && ctx.Err() == nil; {
		if running < s.problem.Workers && len(requests) > 0 && ctx.Err() == nil {
			number := s.Log.Next()
			e, id := &simulator.Evaluation{Number: number, X: requests[0].X, Folder: s.Log.Folder(number)}, requests[0].ID
			go func() { outcomes <- outcome{id, e, e.Run(ctx, s.problem)} }()
			running, requests = running+1, requests[1:]
			continue
		}
		done := <-outcomes
		running--
		if done.err == nil {
			first = cmp.Or(first, s.record(done))
		} else if ctx.Err() == nil {
			first = done.err
		}
		if first != nil {
			cancel()
		}
	}
	return first
}

func (s *Study) record(done outcome) error {
	failed := done.Failure != ""
	entry := store.Entry{
		Number: done.Number, X: done.X, Ended: time.Now().Round(time.Millisecond), Seconds: done.Duration.Round(time.Microsecond).Seconds(),
		Failure: done.Failure, Kept: failed || s.problem.KeepAll, Ignored: map[string][]float64{},
	}
	for i, o := range s.problem.Outputs {
		if values := done.Outputs[i]; o.Ignored() && values != nil && !slices.ContainsFunc(values, func(v float64) bool { return !text.Finite(v) }) {
			entry.Ignored[o.Name] = values
		}
	}
	err := errors.Join(s.Log.Append(entry), s.solver.Tell(done.id, s.problem.Values(done.Trusted(s.problem))))
	if failed && !s.explained {
		s.explained = true
		s.display.Notice("evaluation %d failed: %s\n  command: %s\n%s  Its folder is kept: %s\n  The run goes on, and counts further failures without showing them.",
			done.Number, done.Failure, strings.Join(done.CommandLines(), "\n           "), done.Printed(), text.Near(done.Folder))
	}
	s.display.Update(s.solver.Result())
	return err
}
