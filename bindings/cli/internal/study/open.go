// Package study joins the engine, the simulator and the store into a run that can be resumed, also
// under another question.
package study

import (
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/progress"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// Study is a run of one problem.
type Study struct {
	History *history.History
	// Busy is the share of the workers' time that the run has spent in evaluations, once it has ended.
	Busy float64

	problem  *problem.Problem
	store    store.Store
	contents *store.Contents
	// snapshot has no basis while no journal belongs to it.
	snapshot store.Snapshot
	display  *progress.Display
	solver   *core.Solver
	workers  *workers
	unlock   func()
	// explained says that a failure has been shown in full.
	explained bool
}

// StoreOf gives the place of a problem's journal.
func StoreOf(p *problem.Problem) store.Store {
	if p.Options.Journal != "" {
		return store.OfJournal(p.Options.Journal)
	}
	return store.OfProblem(p.Path)
}

// Open gets the run ready, and evaluates nothing. Unless it fails, [Study.Run] must follow.
func Open(p *problem.Problem, policy Policy, display *progress.Display) (_ *Study, err error) {
	s := &Study{problem: p, store: StoreOf(p), display: display}
	s.snapshot, err = store.SnapshotOf(p)
	if err != nil {
		return nil, err
	}
	s.unlock, err = s.store.Lock(display.Notice)
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			s.unlock()
		}
	}()
	if err := s.admitRecord(policy); err != nil {
		return nil, err
	}
	s.contents.Known = nil
	for _, row := range p.Known {
		s.contents.Known = append(s.contents.Known, store.EntryOf(p.Model, "", row))
	}
	s.History = history.New(p.Model, p.Tolerance(), s.contents)
	if before := s.contents.Snapshot; before != nil && s.journalHolds(*before) {
		s.snapshot.Basis, s.snapshot.After = before.Basis, before.After
	}
	if err := s.store.Begin(s.snapshot, s.contents); err != nil {
		return nil, err
	}
	s.announce()
	return s, nil
}

// room is the number of evaluations that the budget has left.
func (s *Study) room() int { return max(s.problem.Budget()-s.History.Counts.Asked, 0) }

// announce says what the run has to go on, and what it may cost.
func (s *Study) announce() {
	p, h := s.problem, s.History
	if len(h.Known) > 0 {
		s.display.Notice("taking %s from %s", text.Count(len(h.Known), "known point"), strings.Join(p.KnownFrom, ", "))
	}
	if h.Counts.Total == 0 {
		return
	}
	switch before := s.contents.Snapshot; {
	case before == nil:
	case before.Model.Question() != h.Question && h.Counts.Asked == 0:
		s.display.Notice("%s has changed, and asks a new question, which has a budget of its own", p.Path)
	case before.Source != s.snapshot.Source:
		s.display.Notice("%s has changed since the last run; the recorded values still hold", p.Path)
	}
	s.display.Notice("resuming from %s in %s; at most %s may follow (maxfev is %d, and this question has had %d)",
		text.Count(h.Counts.Total, "evaluation"), text.Near(s.store.Folder), text.Count(s.room(), "new evaluation"), p.Budget(), h.Counts.Asked)
	if count := s.withFormerLabels(); count > 0 {
		s.display.Notice("%s had a label that the problem no longer lists, and will serve again if it returns", text.Count(count, "evaluation"))
	}
	if count, names := s.lacking(); count > 0 {
		s.display.Notice("%s did not read %s, and cannot serve this question; an output that the problem file lists is recorded even without a goal or a limit",
			text.Count(count, "evaluation"), strings.Join(names, ", "))
	}
	if retries := s.retries(); len(retries) > 0 {
		s.display.Notice("trying again %s that timed out under a shorter timeout", text.Count(len(retries), "point"))
	}
}

func (s *Study) withFormerLabels() int {
	count := s.History.Counts.Total - len(s.History.Evaluated) // whose choice has become a number
	for _, point := range s.History.Evaluated {
		if s.History.HasFormerLabel(point) {
			count++
		}
	}
	return count
}

// lacking counts the evaluations without an output that is needed, and names those outputs.
func (s *Study) lacking() (count int, names []string) {
	for _, point := range s.History.Evaluated {
		if best, _ := s.History.At(point.X); !best.Incomplete {
			continue
		}
		count++
		for i, o := range s.problem.Outputs {
			if o.Needed() && o.Expression == "" && point.Outputs[i] == nil && !slices.Contains(names, o.Name) {
				names = append(names, o.Name)
			}
		}
	}
	return count, names
}
