// Package nomad reads a parameter file of the solver NOMAD, of version 3 or 4, as a problem.
package nomad

import (
	"cmp"
	"fmt"
	"maps"
	"slices"
	"strconv"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/reading"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

const (
	// failed is what black boxes written for NOMAD print for a value that they could not compute.
	failed = 1e20
	// tolerance is NOMAD's own default for comparing a constraint with 0.
	tolerance = 1e-13
)

type reader struct {
	*problem.Problem
	lines           map[string][]line
	dimension       int
	hasFurtherStart bool
}

// Read gives the problem, or its first mistake. The lines of the source end in LF.
func Read(path, source string) (*problem.Problem, error) {
	lines, err := split(path, source)
	if err != nil {
		return nil, err
	}
	p, err := problem.New(path, source)
	if err != nil {
		return nil, err
	}
	p.Failed, p.InfinityMeets, p.Options.FeasibilityTol = failed, true, tolerance
	r := &reader{Problem: p, lines: map[string][]line{}}
	if err := r.sort(lines); err != nil {
		return nil, err
	}
	for _, read := range []func() error{r.readDimension, r.readOutputs, r.readBlackBox, r.readCache, r.readVariables, r.readBudget, r.readOptions} {
		if err := read(); err != nil {
			return nil, err
		}
	}
	return p, nil
}

func (r *reader) missing(keyword string) error {
	return text.Place{File: r.Path}.Errorf("%s is missing", keyword)
}

// scalar gives the one value of a keyword, or an empty cell.
func (r *reader) scalar(keyword string) (cell, error) {
	lines := r.lines[keyword]
	if len(lines) == 0 {
		return cell{}, nil
	}
	if len(lines) > 1 {
		return cell{}, lines[1].at.Errorf("%s was given on line %d already", keyword, lines[0].at.Line)
	}
	word, err := lines[0].single()
	return cell{word: word, at: lines[0].at}, err
}

func (r *reader) readDimension() error {
	given, err := r.scalar("DIMENSION")
	if err != nil || given.word == "" {
		return cmp.Or(err, r.missing("DIMENSION"))
	}
	r.dimension, err = strconv.Atoi(given.word)
	if err != nil {
		return given.at.Errorf("DIMENSION must be a whole number, not %.40q", given.word)
	}
	if err := core.CheckSize(r.dimension, 0); err != nil {
		return given.at.Errorf("DIMENSION: %w", err)
	}
	return nil
}

// The kinds of output, which begin their names.
const (
	objective  = "f"
	constraint = "c"
	ignored    = "extra"
)

var outputTypes = map[string]string{
	"OBJ": objective, "EB": constraint, "PB": constraint, "CSTR": constraint, "PEB": constraint, "F": constraint, "FILTER": constraint, "EQPB": constraint,
	"NOTHING": ignored, "-": ignored, "EXTRA_O": ignored, "BBO_UNDEFINED": ignored, "CNT_EVAL": ignored, "STAT_AVG": ignored, "STAT_SUM": ignored,
}

func (r *reader) readOutputs() error {
	lines := r.lines["BB_OUTPUT_TYPE"]
	if lines == nil {
		lines = []line{{entries: []string{"OBJ"}}}
	}
	counts := map[string]int{}
	for _, l := range lines {
		for _, word := range slices.DeleteFunc(l.words(), isBracket) {
			kind := outputTypes[strings.TrimSuffix(word, "-R")] // the suffix serves one of NOMAD's algorithms
			counts[kind]++
			o := problem.Output{
				Name: fmt.Sprint(kind, counts[kind]), Limits: problem.Unlimited, Source: reading.Source{Position: len(r.Outputs) + 1, Count: 1},
			}
			switch {
			case kind == "":
				return l.at.Errorf("%s", text.Unknown("BB_OUTPUT_TYPE", word, slices.Sorted(maps.Keys(outputTypes))))
			case kind == objective:
				o.Goal = problem.Minimize
			case word == "EQPB":
				// No program's rounding lets an equality be met as closely as NOMAD's inequalities are.
				o.Lower, o.Upper, r.Options.FeasibilityTol = 0, 0, problem.DefaultTolerance
			case kind == constraint:
				o.Upper = 0
			case word == "CNT_EVAL":
				r.Notify(l.at, "CNT_EVAL is not used: every evaluation counts")
			}
			r.Outputs = append(r.Outputs, o)
		}
	}
	if counts[objective] == 0 {
		return lines[0].at.Errorf("BB_OUTPUT_TYPE has no OBJ")
	}
	if counts[objective] == 1 {
		r.Outputs[slices.IndexFunc(r.Outputs, problem.Output.IsObjective)].Name = objective
	}
	file, err := r.outputFile()
	for i := range r.Outputs {
		r.Outputs[i].Source.Words, r.Outputs[i].Source.File = len(r.Outputs), file
	}
	return cmp.Or(err, r.Link())
}

// outputFile is empty if the black box prints its outputs.
func (r *reader) outputFile() (file string, err error) {
	for _, l := range r.lines["BB_REDIRECTION"] {
		switch word, _ := l.single(); {
		case slices.Contains(yes, word):
			file = ""
		case slices.Contains(no, word):
			file = pointFile + ".output"
		default:
			return "", l.at.Errorf("BB_REDIRECTION takes yes or no")
		}
	}
	return file, nil
}
