package study

import (
	"cmp"
	"context"
	"errors"
	"slices"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/simulator"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// errBudgetSpent ends a run by the study's count, which has all that the question has cost.
var errBudgetSpent = errors.New("the budget is spent")

// asker lists every request that has not been told, and none once it has ended.
type asker interface {
	Ask() ([]core.Request, error)
	Tell(id int, values core.Values) error
}

// list asks for points of the study's own choosing.
type list []core.Request

func (l *list) Ask() ([]core.Request, error) { return *l, nil }

func (l *list) Tell(id int, _ core.Values) error {
	*l = slices.DeleteFunc(*l, func(r core.Request) bool { return r.ID == id })
	return nil
}

// evaluate asks again after every answer, and so serves batches and asynchronous runs alike. An evaluation
// that is cut short is not recorded, so nothing takes it for a failure, and a resumed run asks for it again.
func (s *Study) evaluate(outer context.Context, source asker) (first error) {
	ctx, cancel := context.WithCancel(outer)
	defer cancel()
	for open := true; ; {
		if open && ctx.Err() == nil {
			open, first = s.dispatch(ctx, source)
		}
		if first != nil {
			cancel()
		}
		if s.workers.running() == 0 {
			return first
		}
		s.showProgress()
		s.tidyMeanwhile()
		for _, j := range s.workers.collect() {
			if j.err == nil {
				first = cmp.Or(first, errors.Join(s.record(j), source.Tell(j.request, s.problem.Values(j.Design))))
			} else if ctx.Err() == nil {
				first = cmp.Or(first, j.err)
			}
		}
		open = open && first == nil
	}
}

// dispatch gives new requests to the free workers, as far as the budget reaches, and reports whether
// more may follow.
func (s *Study) dispatch(ctx context.Context, source asker) (open bool, err error) {
	requests, err := source.Ask()
	w := s.workers
	switch {
	case err != nil:
		return false, err
	case len(requests) > 0 && s.room() == 0:
		return false, errBudgetSpent
	}
	for _, r := range requests {
		if !w.requests[r.ID] && w.running() < min(s.problem.Workers, s.room()) && ctx.Err() == nil {
			w.start(ctx, r.ID, s.newEvaluation(r.X))
		}
	}
	return len(requests) > 0, nil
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
	if s.solver != nil {
		s.display.Print(s.solver.Log())
	}
	s.display.Update(s.History, s.workers.load)
}

// tidyMeanwhile also spares the latest evaluations, which the engine may not have ranked yet.
func (s *Study) tidyMeanwhile() {
	if s.solver == nil {
		return
	}
	spared, evaluated := s.workers.numbers(), s.History.Evaluated
	for _, p := range evaluated[max(len(evaluated)-s.problem.Batch()+1, 0):] {
		spared = append(spared, p.Entry.Number)
	}
	s.tidy(s.solver.Result(), append(spared, s.History.Leader.Entry.Number))
}

// tidy spares the folders of the result too.
func (s *Study) tidy(result core.Result, spared []int) {
	best, _ := s.History.At(result.X)
	for _, p := range s.History.Front {
		spared = append(spared, p.Entry.Number)
	}
	s.contents.Folders.Tidy(append(spared, best.Entry.Number))
}

func (s *Study) record(j *job) error {
	failure := j.Design.Failure
	entry := store.EntryOf(s.problem.Model, s.History.Question, j.Design.Sample())
	entry.Number, entry.Ended, entry.Seconds = j.Number, j.ended.Round(time.Millisecond), j.Duration.Round(time.Microsecond).Seconds()
	entry.Worker, entry.Workers, entry.RunBegan = j.worker, s.problem.Workers, s.workers.load.Began.Round(time.Millisecond)
	entry.Failure, entry.Kept, entry.InCurrentFolder = failure, failure != "" || s.problem.KeepAll, j.Place == simulator.InCurrentFolder
	if j.TimedOut {
		entry.Timeout = s.problem.Program.Timeout.Seconds()
	}
	if entry.Kept {
		s.contents.Folders.Keep(j.Number)
	}
	s.History.Add(entry)
	if failure != "" && !s.explained {
		s.explained = true
		s.display.Notice("evaluation %d failed: %s\n  command: %s\n%s  Its folder is kept: %s\n  The run goes on, and counts further failures without showing them.",
			j.Number, failure, strings.Join(j.CommandLines(), "\n           "), j.Printed(), text.Near(j.Folder))
	}
	return s.contents.Record.Append(entry)
}
