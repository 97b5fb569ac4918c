// Package history shows the evaluations of a study in the light of one question.
package history

import (
	"slices"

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
	// Leader is the best point, and has no X while none has values. Front lists, for several objectives, the
	// feasible points of interest that no other beats, from the best in the first objective to the worst.
	Leader Point
	Front  []Point

	folders *store.Folders
	byPoint map[string]Point
}

// New takes a model that is linked.
func New(m problem.Model, tolerance float64, contents *store.Contents) *History {
	h := &History{Model: contents.Record.WithAllLabels(m), Tolerance: tolerance, Question: m.Question(), folders: contents.Folders, byPoint: map[string]Point{}}
	for _, entry := range contents.Record.Entries {
		h.Add(entry)
	}
	for _, entry := range contents.Known {
		point, ok := h.assess(entry)
		if !ok {
			continue
		}
		if evaluated, found := h.At(point.X); !found || point.Supersedes(evaluated) && point.Valued() {
			h.Known = append(h.Known, point)
			h.enter(point)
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
		if entry.Labels != nil {
			h.Counts.Total++
		}
		return
	}
	h.Evaluated = append(h.Evaluated, point)
	if earlier, found := h.At(point.X); !found || point.Supersedes(earlier) {
		h.enter(point)
	}
	h.Counts.Total++
	if entry.Question == h.Question {
		h.Counts.Asked++
		if point.Failure != "" {
			h.Counts.Failed++
		}
	}
}

// enter lets the point stand for its x.
func (h *History) enter(p Point) {
	h.byPoint[h.Key(p.X)] = p
	if h.leads(p, h.Leader) {
		h.Leader = p
	}
	if p.Objectives != nil && p.Valued() && h.Feasible(p) && h.IsOfInterest(p.Design) {
		h.Front = withPoint(h.Front, p)
	}
}

// leads takes the zero value for no leader.
func (h *History) leads(p, leader Point) bool {
	return p.Valued() && !h.HasFormerLabel(p) && (leader.X == nil || p.Beats(leader.Design, h.Tolerance))
}

func withPoint(front []Point, p Point) []Point {
	if slices.ContainsFunc(front, func(other Point) bool { return other.Dominates(p.Design) }) {
		return front
	}
	front = slices.DeleteFunc(front, func(other Point) bool { return p.Dominates(other.Design) })
	place, _ := slices.BinarySearchFunc(front, p, func(a, b Point) int { return slices.Compare(a.Objectives, b.Objectives) })
	return slices.Insert(front, place, p)
}

// HasFormerLabel reports whether a choice of the point is one that the problem no longer lists.
func (h *History) HasFormerLabel(p Point) bool {
	for i, value := range h.Held(p.X) {
		if v := h.Variables[i]; v.IsChoice() && value > v.Upper {
			return true
		}
	}
	return false
}

// Supersedes reports whether the point says more than an earlier one at the same x. Values stay,
// and a failure gives way to any later verdict.
func (p Point) Supersedes(earlier Point) bool { return !earlier.Valued() && !p.Incomplete }

// At gives the point that says the most of x.
func (h *History) At(x []float64) (Point, bool) {
	point, found := h.byPoint[h.Key(x)]
	return point, found
}

// Folder gives the folder of a point, or nothing if it has none.
func (h *History) Folder(p Point) string { return h.folders.Path(p.Entry.Number) }

// Feasible reports whether the point is known to meet every limit.
func (h *History) Feasible(p Point) bool { return p.Violation <= h.Tolerance }

// Class is the word for a point in the export and the report.
func (h *History) Class(p Point) string {
	switch {
	case p.Failure != "":
		return "failed"
	case p.Incomplete:
		return "incomplete"
	case h.Feasible(p):
		return "feasible"
	}
	return "infeasible"
}
