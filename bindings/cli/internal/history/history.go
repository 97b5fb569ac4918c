// Package history shows the evaluations of a study in the light of one question.
package history

import (
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/store"
)

// Point is an evaluation, or a row of the table of earlier runs, whose entry has no number.
type Point struct {
	problem.Design
	Entry store.Entry
}

// Counts tally the evaluations that were paid for.
type Counts struct {
	// Asked counts those that were made for this question, and Failed the failures among them.
	Asked, Failed int
	Total         int
}

// History is derived from a store's contents, and owns none of them.
type History struct {
	problem.Model
	Tolerance float64
	Question  string
	// Evaluated is in the order in which the evaluations ended.
	Evaluated, Known []Point
	Counts           Counts

	folders *store.Folders
	byPoint map[string]Point
}

// New takes a model that is linked.
func New(m problem.Model, tolerance float64, contents *store.Contents) *History {
	h := &History{Model: m, Tolerance: tolerance, Question: m.Question(), folders: contents.Folders, byPoint: map[string]Point{}}
	for _, entry := range contents.Record.Entries {
		h.Add(entry)
	}
	for _, entry := range contents.Known {
		point, ok := h.assess(entry)
		if evaluated, found := h.At(point.X); ok && (!found || point.Supersedes(evaluated) && point.Valued()) {
			h.Known, h.byPoint[problem.Key(point.X)] = append(h.Known, point), point
		}
	}
	return h
}

func (h *History) assess(entry store.Entry) (Point, bool) {
	sample, ok := entry.Sample(h.Model)
	switch {
	case !ok:
		return Point{}, false
	case entry.Crashed():
		return Point{h.Failing(sample.X, entry.Failure), entry}, true
	}
	return Point{h.Assess(sample), entry}, true
}

// Add takes an evaluation that has been recorded.
func (h *History) Add(entry store.Entry) {
	point, ok := h.assess(entry)
	if !ok {
		return
	}
	h.Evaluated = append(h.Evaluated, point)
	if earlier, found := h.At(point.X); !found || point.Supersedes(earlier) {
		h.byPoint[problem.Key(point.X)] = point
	}
	h.Counts.Total++
	if entry.Question == h.Question {
		h.Counts.Asked++
		if point.Failure != "" {
			h.Counts.Failed++
		}
	}
}

// Supersedes reports whether the point says more than an earlier one at the same x. Values stay,
// and a failure gives way to any later verdict.
func (p Point) Supersedes(earlier Point) bool { return !earlier.Valued() && !p.Incomplete }

// At gives the point that says the most of x.
func (h *History) At(x []float64) (Point, bool) {
	point, found := h.byPoint[problem.Key(x)]
	return point, found
}

// Folder gives the folder of a point, or nothing if it has none.
func (h *History) Folder(p Point) string { return h.folders.Path(p.Entry.Number) }

// Feasible reports whether the point is known to meet every limit.
func (h *History) Feasible(p Point) bool { return p.Violation <= h.Tolerance }
