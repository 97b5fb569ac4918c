package study

import (
	"context"
	"slices"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/store"
	"fdfs/core"
)

// A journal serves one question, and replays the evaluations that were numbered after it began. The
// engine gets the earlier ones as known points. While all of that stays as it was, a run resumes on
// the same path. After any other change, a new journal begins with the whole record known.

// lostStreak is the number of failures in a row, at the end of a question, from which the simulator
// and not the points is taken to be at fault. The engine judges its journal likewise.
const lostStreak = 12

// settled lists the points up to an evaluation's number that the engine need not ask for.
func (s *Study) settled(upTo int) []history.Point {
	points := slices.DeleteFunc(slices.Clone(s.History.Evaluated), func(p history.Point) bool { return p.Entry.Number > upTo })
	var chosen []history.Point
	places := map[string]int{}
	for _, p := range slices.Concat(withoutLost(points), s.History.Known) {
		key := s.History.Key(p.X)
		if i, found := places[key]; !found {
			places[key], chosen = len(chosen), append(chosen, p)
		} else if p.Supersedes(chosen[i]) {
			chosen[i] = p
		}
	}
	return slices.DeleteFunc(chosen, func(p history.Point) bool {
		return p.Incomplete || s.deservesMoreTime(p) || s.History.HasFormerLabel(p)
	})
}

func withoutLost(points []history.Point) (kept []history.Point) {
	streak := 0
	for i, p := range points {
		kept, streak = append(kept, p), streak+1
		if p.Entry.Failure == "" || p.Valued() {
			streak = 0
		}
		if i == len(points)-1 || points[i+1].Entry.Question != p.Entry.Question {
			if streak >= lostStreak {
				kept = kept[:len(kept)-streak]
			}
			streak = 0
		}
	}
	return kept
}

func (s *Study) known(upTo int) []core.Known {
	var known []core.Known
	for _, p := range s.settled(upTo) {
		known = append(known, s.problem.AsKnown(p.Design))
	}
	return known
}

// deservesMoreTime reports whether the point timed out under a shorter limit than the present one.
func (s *Study) deservesMoreTime(p history.Point) bool {
	now := s.problem.Program.Timeout.Seconds()
	return p.Entry.Timeout > 0 && (now == 0 || now > p.Entry.Timeout)
}

// retries lists those of such points that the problem admits, as far as the budget reaches.
func (s *Study) retries() []core.Request {
	var requests []core.Request
	for _, p := range s.History.Evaluated {
		latest, _ := s.History.At(p.X)
		if latest.Entry.Number == p.Entry.Number && s.deservesMoreTime(p) && s.problem.Admits(p.X) {
			requests = append(requests, core.Request{ID: p.Entry.Number, X: s.problem.Held(p.X)})
		}
	}
	return requests[:min(len(requests), s.room())]
}

// journalHolds reports whether the journal of the last run says what the record says under this problem.
func (s *Study) journalHolds(before store.Snapshot) bool {
	if before.Basis != s.problem.Basis(s.known(before.After)) {
		return false
	}
	contradicted := slices.ContainsFunc(s.contents.Journalled, func(journalled core.Known) bool {
		p, found := s.History.At(journalled.X)
		return !found || s.deservesMoreTime(p)
	})
	return !contradicted && len(s.retries()) == 0
}

// startEngine goes on with the journal if it can, and else begins another.
func (s *Study) startEngine(ctx context.Context) error {
	if s.snapshot.Basis != "" {
		if err := s.newSolver(ctx); err != nil {
			return err
		}
		caughtUp, err := s.catchUp()
		if caughtUp || err != nil || ctx.Err() != nil {
			return err
		}
		if err := s.solver.Close(); err != nil {
			return err
		}
		s.snapshot.Basis = ""
		if err := s.store.Begin(s.snapshot, s.contents); err != nil {
			return err
		}
	}
	s.snapshot.After = s.contents.Folders.Last()
	s.snapshot.Basis = s.problem.Basis(s.known(s.snapshot.After))
	if err := s.store.Note(s.snapshot); err != nil {
		return err
	}
	return s.newSolver(ctx)
}

func (s *Study) newSolver(ctx context.Context) error {
	budget := s.problem.Budget()
	for _, p := range s.History.Evaluated {
		if p.Entry.Question == s.History.Question && p.Entry.Number <= s.snapshot.After {
			budget--
		}
	}
	// The engine takes no empty budget. It is the study's own count that ends such a run.
	solver, err := s.problem.NewSolver(problem.Start{Journal: s.store.Journal, Known: s.known(s.snapshot.After), Budget: max(budget, 1)})
	if err == nil {
		s.solver = solver
		context.AfterFunc(ctx, solver.Stop)
	}
	return err
}

// catchUp tells the engine the values that the journal lacks, as after a crash between the two
// writes, and reports whether it asked for them all. Failed points are left to be tried again, since
// a user deletes their lines from the journal to that end.
func (s *Study) catchUp() (bool, error) {
	missing := map[string]history.Point{}
	for _, p := range s.History.Evaluated {
		if p.Entry.Number > s.snapshot.After && p.Valued() {
			missing[problem.Key(p.X)] = p
		}
	}
	for _, journalled := range s.contents.Journalled {
		delete(missing, problem.Key(journalled.X))
	}
	for len(missing) > 0 {
		requests, err := s.solver.Ask()
		requests = slices.DeleteFunc(requests, func(r core.Request) bool { return missing[problem.Key(r.X)].X == nil })
		if err != nil || len(requests) == 0 {
			return false, err
		}
		for _, r := range requests {
			if err := s.solver.Tell(r.ID, s.problem.Values(missing[problem.Key(r.X)].Design)); err != nil {
				return false, err
			}
			delete(missing, problem.Key(r.X))
		}
	}
	return true, nil
}
