// Package study joins the engine, the simulator and the store into a run that can be resumed.
package study

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/progress"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// Policy says what becomes of the values of an earlier run.
type Policy int

// The policies.
const (
	ResumeUnlessChanged Policy = iota
	ResumeAnyway
	StartAfresh
)

// Study is a run of one problem.
type Study struct {
	Log *store.Log

	problem *problem.Problem
	store   store.Store
	display *progress.Display
	solver  *core.Solver
	unlock  func()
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
	snapshot, err := store.SnapshotOf(p)
	if err != nil {
		return nil, err
	}
	s.unlock, err = s.store.Lock()
	if err != nil {
		return nil, err
	}
	defer func() {
		if err != nil {
			s.unlock()
		}
	}()
	if err := s.judgeJournal(snapshot, policy); err != nil {
		return nil, err
	}
	s.Log, err = s.store.ReadLog()
	if err != nil {
		return nil, err
	}
	s.solver, err = p.NewSolver(s.store.Journal)
	if err != nil {
		return nil, err
	}
	if err := s.store.Begin(snapshot); err != nil {
		return nil, errors.Join(err, s.solver.Close())
	}
	return s, nil
}

// judgeJournal leaves the journal in its place only if its values can be trusted.
func (s *Study) judgeJournal(now store.Snapshot, policy Policy) error {
	if !text.IsFile(s.store.Journal) {
		return nil
	}
	if policy == StartAfresh {
		return s.setAside("starting afresh")
	}
	points, err := core.ReadJournal(s.store.Journal)
	if err != nil {
		return err
	}
	// Its user has most likely mended the set-up, in some way that no snapshot shows.
	if !slices.ContainsFunc(points, hasValue) {
		return s.setAside("no evaluation has given a value so far, so the run starts afresh")
	}
	before, err := s.store.Snapshot()
	if err != nil {
		return err
	}
	journal, recorded := text.Near(s.store.Journal), text.Count(len(points), "evaluation")
	doubt := "nothing says for which problem " + journal + " was written"
	if before != nil {
		doubt = describe(now.Changes(*before), s.problem.Path, journal)
	}
	header, err := core.ReadJournalHeader(s.store.Journal)
	const fresh = "\n  --fresh          sets the journal aside and starts again"
	switch {
	case err != nil:
		return err
	case !s.problem.Describes(header):
		return fmt.Errorf("%s, and the numbers of variables, constraints or residuals differ. Run again with"+fresh, doubt)
	case doubt != "" && policy == ResumeUnlessChanged:
		return fmt.Errorf("%s, so its %s may no longer hold. Run again with one of"+fresh+"\n  --trust-journal  takes the recorded values as true", doubt, recorded)
	case doubt != "":
		s.display.Notice("%s; its values are trusted, as asked", doubt)
	case before.Source != now.Source:
		s.display.Notice("%s has changed since the last run, but in nothing on which the recorded values depend", s.problem.Path)
	}
	s.display.Notice("resuming from %s in %s", recorded, journal)
	return nil
}

func describe(changes []string, problemFile, journal string) string {
	const mostListed = 6
	if len(changes) == 0 {
		return ""
	}
	if len(changes) > mostListed {
		changes = append(changes[:mostListed], "and more")
	}
	return fmt.Sprintf("%s has changed (%s) since %s was written", problemFile, strings.Join(changes, ", "), journal)
}

func hasValue(point core.Known) bool {
	return problem.Usable(point.F) || slices.ContainsFunc(point.C, problem.Usable)
}

func (s *Study) setAside(reason string) error {
	folder, err := s.store.SetAside()
	if err == nil {
		s.display.Notice("%s; the earlier run is now in %s", reason, text.Near(folder))
	}
	return err
}
