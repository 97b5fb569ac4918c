package nomad

import (
	"errors"
	"io/fs"
	"math"
	"regexp"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
)

// cacheLine has a point, the status of its evaluation, and the outputs. Those of a surrogate may follow.
var cacheLine = regexp.MustCompile(`^\s*\(([^()]*)\)\s*(?:BB_)?(EVAL_\w+)\s*\(([^()]*)\)`)

// readCache takes the evaluations in a cache file of NOMAD 4 as known points. fdfs never writes to
// it, since nothing there says for which black box its values hold.
func (r *reader) readCache() error {
	lines := r.lines["CACHE_FILE"]
	if lines == nil || len(lines[len(lines)-1].entries) == 0 {
		return nil
	}
	l := lines[len(lines)-1]
	path := text.Beside(r.Folder, strings.TrimPrefix(l.entries[0], "$"))
	content, err := text.ReadLines(path, text.InputLimit)
	switch {
	case errors.Is(err, fs.ErrNotExist):
		r.Notify(l.at, "there is no %s; fdfs reads a cache that NOMAD has left, and writes none", text.Near(path))
	case err != nil:
		r.Notify(l.at, "cannot read %s, so it is not used: %v", text.Near(path), err)
	case strings.Contains(content, "\x00"):
		r.Notify(l.at, "%s is binary, as NOMAD 3 writes it, and is not used", text.Near(path))
	default:
		r.takeCache(text.Near(path), content)
	}
	if r.lines["X0"] == nil {
		r.takeNeighbours()
	}
	return nil
}

// takeNeighbours serves a series of files of which each starts from what the others have cached. It
// takes the evaluations that fdfs has made with the same black box for other files in the folder.
func (r *reader) takeNeighbours() {
	own, err := store.SnapshotOf(r.Problem)
	if err != nil { // which the run will report
		return
	}
	model := problem.Model{Outputs: r.Outputs}
	for _, name := range r.names() {
		model.Variables = append(model.Variables, problem.Variable{Name: name})
	}
	for _, neighbour := range store.OfProblem(r.Path).Neighbours() {
		contents, err := neighbour.Read()
		if err != nil || contents.Snapshot == nil || len(own.Changes(*contents.Snapshot)) > 0 {
			continue
		}
		r.KnownFrom = append(r.KnownFrom, text.Near(neighbour.Folder))
		for _, entry := range contents.Record.Entries {
			if sample, ok := entry.Sample(model); ok && entry.Failure == "" {
				r.Known = append(r.Known, sample)
			}
		}
	}
}

func (r *reader) takeCache(file, content string) {
	r.KnownFrom = append(r.KnownFrom, file)
	var first text.Place
	unfit := 0
	for i, written := range strings.Split(content, "\n") {
		parts := cacheLine.FindStringSubmatch(written)
		if !strings.Contains(written, "(") || parts != nil && parts[2] != "EVAL_OK" { // a heading, or a point that may be tried again
			continue
		}
		if sample, ok := r.cached(parts); ok {
			r.Known = append(r.Known, sample)
			continue
		}
		if unfit == 0 {
			first = text.Place{File: file, Line: i + 1}
		}
		unfit++
	}
	if unfit > 0 {
		r.Notify(first, "this line does not have %s and %s, and is not used (%s in all)",
			text.Count(r.dimension, "coordinate"), text.Count(len(r.Outputs), "output"), text.Count(unfit, "such line"))
	}
}

func (r *reader) cached(parts []string) (s problem.Sample, ok bool) {
	if parts == nil {
		return s, false
	}
	x, outputs := strings.Fields(parts[1]), strings.Fields(parts[3])
	if len(x) != r.dimension || len(outputs) != len(r.Outputs) {
		return s, false
	}
	for _, word := range x {
		value, isNumber := text.ParseNumber(word)
		if !isNumber || !text.Finite(value) {
			return s, false
		}
		s.X = append(s.X, value)
	}
	s.Readings = make([]problem.Reading, len(outputs))
	for i, word := range outputs {
		if value, isNumber := text.ParseNumber(word); isNumber {
			s.Readings[i].Values = []float64{value}
		} else if r.Outputs[i].Needed() {
			return s, false
		}
	}
	return s, true
}

// bestCached gives the best known point within the variables' bounds, or nil.
func (r *reader) bestCached(variables []problem.Variable) []float64 {
	model := r.Model
	model.Variables = variables
	designs := make([]problem.Design, len(r.Known))
	for i, sample := range r.Known {
		designs[i] = model.Assess(sample)
	}
	best := problem.Design{Violation: math.Inf(1)}
	for _, d := range slices.DeleteFunc(designs, func(d problem.Design) bool { return !d.Valued() || model.Outside(d.X) > 0 }) {
		if d.Beats(best, r.Tolerance()) {
			best = d
		}
	}
	return best.X
}
