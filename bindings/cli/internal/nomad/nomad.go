// Package nomad reads a parameter file of the solver NOMAD, of version 3 or 4, as a problem.
package nomad

import (
	"cmp"
	"fmt"
	"maps"
	"math"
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
	p.Program.Failed, p.Options.FeasibilityTol = failed, tolerance
	r := &reader{Problem: p, lines: map[string][]line{}}
	if err := r.sort(lines); err != nil {
		return nil, err
	}
	for _, read := range []func() error{r.readDimension, r.readOutputs, r.readVariables, r.readBudget, r.readBlackBox} {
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
	return cell{word, lines[0].at}, err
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

func (r *reader) readBudget() error {
	for _, pair := range [][2]string{{"MAX_BB_EVAL", "maxfev"}, {"MAX_TIME", "maxtime"}} {
		const none = -1
		given, err := r.scalar(pair[0])
		if err != nil {
			return err
		}
		limit, err := given.number(none)
		if err != nil {
			return err
		}
		if limit != none {
			if err := r.Options.Set(pair[1], limit); err != nil {
				return given.at.Errorf("%s: %w", pair[0], err)
			}
		}
	}
	return nil
}

func (r *reader) readVariables() error {
	vectors := map[string][]cell{}
	for _, keyword := range []string{"X0", "LOWER_BOUND", "UPPER_BOUND", "GRANULARITY", "BB_INPUT_TYPE"} {
		cells, err := r.vector(keyword)
		if err != nil {
			return err
		}
		vectors[keyword] = cells
	}
	if r.lines["X0"] == nil {
		r.Notify(text.Place{File: r.Path}, "there is no X0, so the start is the middle of the bounds")
	}
	for i := range r.dimension {
		start, lower, step := vectors["X0"][i], vectors["LOWER_BOUND"][i], vectors["GRANULARITY"][i]
		v := problem.Variable{Name: fmt.Sprintf("x%d", i)}
		var errs [4]error
		v.Start, errs[0] = start.number(math.NaN())
		v.Lower, errs[1] = lower.number(math.Inf(-1))
		v.Upper, errs[2] = vectors["UPPER_BOUND"][i].number(math.Inf(1))
		v.Step, errs[3] = step.number(0)
		if err := cmp.Or(errs[:]...); err != nil {
			return err
		}
		if v.Step < 0 {
			return step.at.Errorf("the GRANULARITY of %s is negative", v.Name)
		}
		if err := applyType(&v, vectors["BB_INPUT_TYPE"][i]); err != nil {
			return err
		}
		at := cmp.Or(start.at, text.Place{File: r.Path})
		if v.Lower > v.Upper {
			at = cmp.Or(lower.at, at)
		}
		if math.IsNaN(v.Start) && !text.Finite(v.Upper-v.Lower) {
			return at.Errorf("X0 gives no value for %s", v.Name)
		}
		if err := r.AddVariable(v, at); err != nil {
			return err
		}
	}
	return nil
}

func applyType(v *problem.Variable, kind cell) error {
	switch kind.word {
	case "", "-", "R", "REAL":
		return nil
	case "B", "BIN", "BINARY":
		v.Lower, v.Upper = max(v.Lower, 0), min(v.Upper, 1)
	case "I", "INT", "INTEGER":
	case "C", "CAT", "CATEGORICAL":
		return kind.at.Errorf("BB_INPUT_TYPE: %s is categorical, and fdfs has no such variables", v.Name)
	default:
		return kind.at.Errorf("%s", text.Unknown("BB_INPUT_TYPE", kind.word, []string{"R", "I", "B"}))
	}
	if v.Step != math.Trunc(v.Step) && v.Step > 1 {
		return kind.at.Errorf("%s is an integer, and its GRANULARITY %g is not", v.Name, v.Step)
	}
	v.Step = max(v.Step, 1)
	return nil
}

// The kinds of output, which begin their names.
const (
	objective  = "f"
	constraint = "c"
	ignored    = "extra"
)

var outputTypes = map[string]string{
	"OBJ": objective, "EB": constraint, "PB": constraint, "CSTR": constraint, "PEB": constraint, "F": constraint, "FILTER": constraint,
	"NOTHING": ignored, "-": ignored, "EXTRA_O": ignored, "BBO_UNDEFINED": ignored, "CNT_EVAL": ignored, "STAT_AVG": ignored, "STAT_SUM": ignored,
}

func (r *reader) readOutputs() error {
	lines := r.lines["BB_OUTPUT_TYPE"]
	if lines == nil {
		lines = []line{{entries: []string{"OBJ"}}}
	}
	counts := map[string]int{}
	for _, l := range lines {
		for _, word := range slices.DeleteFunc(l.words(), func(word string) bool { return word == "(" || word == ")" }) {
			kind := outputTypes[strings.TrimSuffix(word, "-R")] // the suffix serves one of NOMAD's algorithms
			counts[kind]++
			o := problem.Output{
				Name: fmt.Sprint(kind, counts[kind]), Limits: problem.Unlimited, Source: reading.Source{Position: len(r.Outputs) + 1, Count: 1},
			}
			switch {
			case kind == "":
				return l.at.Errorf("%s", text.Unknown("BB_OUTPUT_TYPE", word, slices.Sorted(maps.Keys(outputTypes))))
			case kind == objective && counts[kind] > 1:
				return l.at.Errorf("BB_OUTPUT_TYPE has a second OBJ, and fdfs minimises one objective; make one of them NOTHING")
			case kind == objective:
				o.Name, o.Goal = kind, problem.Minimize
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
	for i := range r.Outputs {
		r.Outputs[i].Source.Words = len(r.Outputs)
	}
	return nil
}
