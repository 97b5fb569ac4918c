// Package simulator makes one evaluation: it fills a folder, runs the commands, and reads the outputs.
package simulator

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strconv"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/template"
)

// Evaluation is a point with its folder and, once it has run, what came of it.
type Evaluation struct {
	Number int
	X      []float64
	// Folder is an absolute path.
	Folder string
	Place  Place

	// Commands are as they were run.
	Commands [][]string
	Design   problem.Design
	TimedOut bool
	Duration time.Duration
}

// Place is where a black box of NOMAD runs. NOMAD stays in the current folder, and release 1.1.0
// moved to that of the parameter file, so a box may expect its data in either.
type Place int

// The places.
const (
	// Undecided tries the two others in turn, and becomes the one in which the box succeeds.
	Undecided Place = iota
	BesideProblem
	InCurrentFolder
)

// failure is a fault of the point. Any other error says nothing of it, and must not be recorded.
type failure struct{ error }

func (f failure) Unwrap() error { return f.error }

var errTimedOut = errors.New("timed out")

// Run gives an error if it was interrupted, or if fdfs could not do its own part.
func (e *Evaluation) Run(ctx context.Context, p *problem.Problem) error {
	mayMove := e.Place == Undecided && p.Program.PointFile != "" && !isCurrentFolder(p.Folder)
	err := e.attempt(ctx, p)
	if err == nil && mayMove && e.Design.Failure != "" && !e.TimedOut {
		if err := os.RemoveAll(e.Folder); err != nil {
			return err
		}
		e.Place = InCurrentFolder
		err = e.attempt(ctx, p)
	}
	if err != nil || e.Design.Failure == "" {
		return err
	}
	return os.WriteFile(filepath.Join(e.Folder, failureFile), []byte(e.account(p)), 0o666)
}

func isCurrentFolder(path string) bool {
	folder, errFolder := os.Stat(path)
	current, errCurrent := os.Stat(".")
	return errFolder == nil && errCurrent == nil && os.SameFile(folder, current)
}

func (e *Evaluation) attempt(ctx context.Context, p *problem.Problem) error {
	began, values := time.Now(), e.placeholders(p)
	e.Commands = nil
	ending := e.prepare(p, values)
	if ending == nil {
		ending = e.execute(ctx, p, values)
	}
	e.Duration, e.TimedOut = time.Since(began), errors.Is(ending, errTimedOut)
	_, failed := errors.AsType[failure](ending)
	switch {
	case ctx.Err() != nil:
		return context.Cause(ctx)
	case failed:
		e.Design = p.Failing(e.X, ending.Error())
	case ending != nil:
		return ending
	default:
		e.Design = p.Assess(e.read(p))
	}
	if err := e.confirm(ctx, ending); err != nil {
		return err
	}
	if e.Design.Failure != "" || slices.ContainsFunc(p.Outputs, func(o problem.Output) bool { return o.Source.File != "" }) {
		return checkRoom(e.Folder)
	}
	return nil
}

func (e *Evaluation) placeholders(p *problem.Problem) map[string]template.Value {
	values := map[string]template.Value{
		template.Evaluation: {Text: strconv.Itoa(e.Number), Number: float64(e.Number)},
		template.ProblemDir: {Text: p.Folder},
	}
	for i, v := range p.Variables {
		values[v.Name] = template.Value{Text: v.Format(e.X[i]), Number: e.X[i]}
	}
	return values
}

func (e *Evaluation) read(p *problem.Problem) problem.Sample {
	files, sample := NewFiles(e.Folder, p.Program.OutputLimit), problem.Sample{X: e.X, Readings: make([]problem.Reading, len(p.Outputs))}
	for i, o := range p.Outputs {
		if o.Expression == "" {
			sample.Readings[i] = files.Read(o.Source)
		}
	}
	return sample
}
