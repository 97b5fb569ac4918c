package study

import (
	"cmp"
	"errors"
	"fmt"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/simulator"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
)

// Policy says what becomes of the values of an earlier run if the simulator has changed.
type Policy int

// The policies.
const (
	ResumeUnlessChanged Policy = iota
	ResumeAnyway
	StartAfresh
)

const (
	freshAdvice = "\n  --fresh          sets the evaluations aside and starts again"
	trustAdvice = "\n  --trust-journal  takes the recorded values as true"
)

// admitRecord reads the store, and leaves its evaluations in their place only if they are those of
// the problem's simulator. A refusal changes no file.
func (s *Study) admitRecord(policy Policy) (err error) {
	if policy == StartAfresh && s.store.HoldsRun() {
		return s.setAside("starting afresh")
	}
	s.contents, err = s.store.Read()
	if err != nil {
		return err
	}
	c := s.contents
	isForeign := c.Snapshot == nil && c.Record.Names() == nil
	switch {
	case len(c.Record.Entries) == 0 && len(c.Journalled) == 0:
		c.Snapshot = nil
		return nil
	case s.journalWasDeleted():
		return s.setAside("the journal has been deleted, so the run starts afresh")
	case !s.hasValue():
		// Its user has most likely mended the set-up, in some way that no snapshot shows.
		return s.setAside("no evaluation has given a value so far, so the run starts afresh")
	case isForeign && !s.problem.Describes(c.Header):
		return fmt.Errorf("%s, and the numbers of variables, constraints, objectives or residuals differ. Run again with"+freshAdvice, s.doubt(nil))
	case isForeign:
		c.Adopt(s.problem.Model, true)
	}
	if err := s.admitChanges(policy); err != nil {
		return err
	}
	if isForeign {
		c.Snapshot = &store.Snapshot{Source: s.snapshot.Source, Model: s.problem.Model, Basis: s.problem.Basis(nil)}
	}
	return nil
}

func (s *Study) setAside(reason string) error {
	folder, err := s.store.SetAside()
	if err != nil {
		return err
	}
	s.display.Notice("%s; the earlier run is now in %s", reason, text.Near(folder))
	s.contents, err = s.store.Read()
	return err
}

// journalWasDeleted tells a user's way of starting afresh from a crash before a journal was made.
func (s *Study) journalWasDeleted() bool {
	before := s.contents.Snapshot
	return before != nil && before.Basis != "" && s.contents.Header.Variables == 0 &&
		slices.ContainsFunc(s.contents.Record.Entries, func(e store.Entry) bool { return e.Number > before.After })
}

// hasValue reports whether any evaluation has served its own question, or serves this one.
func (s *Study) hasValue() bool {
	c := s.contents
	if slices.ContainsFunc(c.Journalled, store.HasValue) || slices.ContainsFunc(c.Record.Entries, func(e store.Entry) bool { return e.Failure == "" && e.Names != nil }) {
		return true
	}
	h := history.New(s.problem.Model, s.problem.Tolerance(), c)
	return slices.ContainsFunc(h.Evaluated, func(p history.Point) bool { return store.HasValue(h.AsKnown(p.Design)) })
}

// admitChanges brings the record in line with the problem, as far as the policy allows.
func (s *Study) admitChanges(policy Policy) error {
	record, before := s.contents.Record, s.contents.Snapshot
	var changes []string
	if before != nil {
		changes = s.snapshot.Changes(*before)
	}
	added := s.addedAlternatives()
	record.Widen(added)
	renamed, samePlaces := renamings(record.Names(), s.problem.Names())
	if len(renamed) > 0 || !samePlaces || len(added) > 0 {
		changes = append(changes, "the list of variables")
	}
	if !samePlaces {
		return errors.New(s.doubt(changes) + ", and the number of variables differs. Run again with" + freshAdvice +
			"\nTo keep the evaluations, first write them to a table with \"fdfs export\", mend its columns, and give it as known")
	}
	record.Rename(renamed)
	record.Complete(s.problem.Model, s.reread())
	moved := s.movedOutputs()
	for _, o := range s.problem.Outputs {
		if moved[o.Name] != "" {
			changes = append(changes, "the output "+o.Name)
		}
	}
	switch {
	case before != nil && len(changes) == 0:
		return nil
	case policy == ResumeUnlessChanged:
		return fmt.Errorf("%s, so its %s may no longer hold. Run again with one of"+freshAdvice+trustAdvice, s.doubt(changes), text.Count(len(record.Entries), "evaluation"))
	}
	record.Complete(s.problem.Model, func(e store.Entry, o problem.Output) []float64 { return e.ValuesOf(moved[o.Name]) })
	if before != nil {
		s.carryQuestionOver(renamed, moved)
	}
	s.display.Notice("%s; its values are trusted, as asked", s.doubt(changes))
	for _, v := range added {
		s.display.Notice("the earlier evaluations are taken to have had %s = %s, its start", v.Name, v.Format(v.Start))
	}
	return nil
}

// addedAlternatives lists the new variables if all are choices or have conditions, and none has gone. Such
// variables offer alternatives to what the program did before, which their starts stand for.
func (s *Study) addedAlternatives() []problem.Variable {
	before := s.contents.Record.Names()
	added := slices.DeleteFunc(slices.Clone(s.problem.Variables), func(v problem.Variable) bool { return slices.Contains(before, v.Name) })
	isPlain := func(v problem.Variable) bool { return !v.IsChoice() && v.When == nil }
	if before == nil || len(before)+len(added) != len(s.problem.Variables) || slices.ContainsFunc(added, isPlain) {
		return nil
	}
	return added
}

// carryQuestionOver restates the last question in the new names and sources, so that it keeps its count.
func (s *Study) carryQuestionOver(renamed, moved map[string]string) {
	former := s.contents.Snapshot.Model
	restated := problem.Model{Variables: slices.Clone(former.Variables), Linear: former.Linear}
	for i, v := range restated.Variables {
		restated.Variables[i].Name = cmp.Or(renamed[v.Name], v.Name)
		restated.Variables[i].When = slices.Clone(v.When)
		for k, c := range v.When {
			restated.Variables[i].When[k].Choice = cmp.Or(renamed[c.Choice], c.Choice)
		}
	}
	for _, o := range former.Outputs {
		if i := slices.IndexFunc(s.problem.Outputs, func(now problem.Output) bool { return now.Name == o.Name }); moved[o.Name] != "" {
			o.Source, o.Expression = s.problem.Outputs[i].Source, ""
		}
		restated.Outputs = append(restated.Outputs, o)
	}
	// An expression that uses a name which has gone belongs to no question that can be asked now.
	if restated.Link() == nil {
		s.contents.Record.RenameQuestion(former.Question(), restated.Question())
		s.contents.Snapshot.Model = restated
	}
}

// renamings pairs the names that have gone with those that are new, in their orders.
func renamings(before, now []string) (renamed map[string]string, possible bool) {
	if len(before) != len(now) {
		return nil, before == nil
	}
	gone := slices.DeleteFunc(slices.Clone(before), func(name string) bool { return slices.Contains(now, name) })
	come := slices.DeleteFunc(slices.Clone(now), func(name string) bool { return slices.Contains(before, name) })
	renamed = map[string]string{}
	for i, name := range gone {
		renamed[name] = come[i]
	}
	return renamed, true
}

// reread finds an output in an evaluation's folder, if that is still there.
func (s *Study) reread() func(store.Entry, problem.Output) []float64 {
	var files *simulator.Files
	return func(e store.Entry, o problem.Output) []float64 {
		folder := s.contents.Folders.Path(e.Number)
		if folder == "" {
			return nil
		}
		if files == nil || files.Folder != folder {
			files = simulator.NewFiles(folder, s.problem.Program.OutputLimit)
		}
		return files.Read(o.Source).Values
	}
}

// movedOutputs gives the former source of each output that is needed, and is now read from a place
// that the record lacks. Only the user knows whether it is still the same quantity.
func (s *Study) movedOutputs() map[string]string {
	moved := map[string]string{}
	if s.contents.Snapshot == nil {
		return moved
	}
	former := map[string]problem.Output{}
	for _, o := range s.contents.Snapshot.Model.Outputs {
		former[o.Name] = o
	}
	for _, o := range s.problem.Outputs {
		was := former[o.Name]
		if !o.Needed() || o.Expression != "" || was.ID() == o.ID() || was.Source.Count != o.Source.Count {
			continue
		}
		if slices.ContainsFunc(s.contents.Record.Entries, func(e store.Entry) bool { return e.ValuesOf(was.ID()) != nil && !e.Sought(o.ID()) }) {
			moved[o.Name] = was.ID()
		}
	}
	return moved
}

func (s *Study) doubt(changes []string) string {
	const mostListed = 6
	journal := text.Near(s.store.Journal)
	if s.contents.Snapshot == nil {
		return "nothing says for which problem " + journal + " was written"
	}
	if len(changes) > mostListed {
		changes = append(changes[:mostListed:mostListed], "and more")
	}
	return fmt.Sprintf("%s has changed (%s) since %s was written", s.problem.Path, strings.Join(changes, ", "), journal)
}
