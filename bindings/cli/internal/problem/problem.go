package problem

import (
	"cmp"
	"fmt"
	"math"
	"path/filepath"
	"time"

	"fdfs/bindings/cli/internal/template"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// Problem is a whole problem file.
type Problem struct {
	// Path is as the user gave it, and Folder is the absolute one that holds it.
	Path, Folder string
	// Source is the file's text.
	Source string
	Model
	Program Program
	// Options are in the user's terms: f_target has the sign of the objective. The variables and outputs
	// hold what the options say of each.
	Options core.Options
	Workers int
	// KeepAll keeps the folder of every evaluation.
	KeepAll bool
	// Known has the points of a table of earlier runs, and KnownFrom names where they stand.
	Known     []Sample
	KnownFrom []string
	// Notices tell of whatever was not taken as it was written.
	Notices []string
}

// Program says how one evaluation is made.
type Program struct {
	// Commands run one after the other.
	Commands []Command
	Inputs   []Input
	// Stdin names one of the inputs, or is empty.
	Stdin   string
	Timeout time.Duration
	// OutputLimit is the most bytes that are read of stdout, and of each file.
	OutputLimit int64
	// PointFile, if set, names the input whose path is added to each command. The commands then
	// run outside the evaluation's folder, as NOMAD's do.
	PointFile string
}

// Command is a program with its arguments.
type Command struct {
	Words []Word
	// Environment has entries NAME=value, which are added to fdfs's own.
	Environment []string
	// PlainScripts says that a text file without #! is a script of /bin/sh, as it is to a shell.
	PlainScripts bool
	At           text.Place
}

// Word is a program or an argument.
type Word struct {
	template.Template
	// File is the absolute path of the user's file that the word names, and is sent in its place.
	File string
}

// Input is a file or folder that each evaluation gets.
type Input struct {
	// Name is its path in the evaluation's folder, and From that of the original, if there is one.
	Name, From string
	// Template is nil for one that is copied as it is.
	Template *template.Template
}

const (
	defaultOutputLimit = 16 * text.MiB
	// MostWorkers is the engine's largest batch.
	MostWorkers = 1024
)

// New gives an empty problem with the defaults.
func New(path, source string) (*Problem, error) {
	folder, err := filepath.Abs(filepath.Dir(path))
	program := Program{OutputLimit: defaultOutputLimit}
	return &Problem{Path: path, Folder: folder, Source: source, Program: program, Workers: 1}, err
}

// Notify adds a notice.
func (p *Problem) Notify(at text.Place, format string, args ...any) {
	p.Notices = append(p.Notices, at.Errorf(format, args...).Error())
}

// Check refuses limits that admit no value.
func (l Limits) Check() error {
	switch {
	case l.Lower > l.Upper:
		return fmt.Errorf("the lower limit %g exceeds the upper limit %g", l.Lower, l.Upper)
	case math.IsInf(l.Lower, 1) || math.IsInf(l.Upper, -1):
		return fmt.Errorf("the limits %g and %g admit no finite value", l.Lower, l.Upper)
	}
	return nil
}

// Budget is the engine's maxfev.
func (p *Problem) Budget() int {
	const defaultPerVariable, defaultForFront = 500, 100
	perVariable := defaultPerVariable
	if p.TradeOff() != nil {
		perVariable = defaultForFront
	}
	return cmp.Or(p.Options.MaxEvaluations, perVariable*(len(p.Variables)+1))
}

// Batch is the engine's batch_size. A point that is in flight but waits for a worker would only grow stale.
func (p *Problem) Batch() int {
	size := cmp.Or(p.Options.BatchSize, p.Workers)
	if p.Options.Asynchronous {
		return min(size, p.Workers)
	}
	return size
}

// Tolerance is the engine's feasibility_tol.
func (p *Problem) Tolerance() float64 { return cmp.Or(p.Options.FeasibilityTol, DefaultTolerance) }

// DefaultTolerance is the engine's default feasibility_tol.
const DefaultTolerance = 1e-8
