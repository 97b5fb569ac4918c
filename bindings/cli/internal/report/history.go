package report

import (
	"fmt"
	"math"
	"path/filepath"
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/reading"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// history is all that a store says of a run.
type history struct {
	store.Snapshot
	log    *store.Log
	points []point
	// leaders indexes, for each point, the best one up to it, or is -1.
	leaders []int
	// result is the run's own if it has ended, and else made from the best point so far.
	result core.Result
}

type point struct {
	core.Point
	outputs [][]float64
	failed  bool
}

func readHistory(s store.Store) (*history, error) {
	// The result is read first, so that the journal is sure to hold its point.
	result, err := s.Result()
	if err != nil {
		return nil, err
	}
	header, err := core.ReadJournalHeader(s.Journal)
	if err != nil {
		return nil, err
	}
	if header.Variables == 0 {
		return nil, fmt.Errorf("there is no journal at %s yet; \"fdfs run\" starts one", text.Near(s.Journal))
	}
	snapshot, err := s.Snapshot()
	if err != nil {
		return nil, err
	}
	if snapshot == nil || !snapshot.Model.Describes(header) {
		snapshot, result = &store.Snapshot{Name: filepath.Base(s.Journal), Tolerance: problem.DefaultTolerance, Model: unnamed(header)}, nil
	}
	h := &history{Snapshot: *snapshot}
	known, err := core.ReadJournal(s.Journal)
	if err != nil {
		return nil, err
	}
	h.log, err = s.ReadLog()
	if err != nil {
		return nil, err
	}
	for _, k := range known {
		h.add(k)
	}
	h.result = h.soFar()
	if result != nil && slices.ContainsFunc(h.points, func(p point) bool { return slices.Equal(p.X, result.X) }) {
		h.result = *result
		h.result.Evaluations, h.result.Failures = len(h.points), len(h.failures()) // a run need not count all that it took from the journal
	}
	return h, nil
}

// unnamed serves a journal from another language, with the names of its columns.
func unnamed(header core.JournalHeader) problem.Model {
	var m problem.Model
	for i := range header.Variables {
		m.Variables = append(m.Variables, problem.Variable{Name: fmt.Sprint("x", i+1), Limits: problem.Unlimited})
	}
	objective := problem.Output{Name: "f", Goal: problem.Minimize, Limits: problem.Unlimited, Source: reading.Source{Count: 1}}
	if k := header.Residuals; k > 0 {
		objective.Name, objective.Goal, objective.Source.Count = "r", problem.Fit, k
		objective.Data, objective.Sigma = make([]float64, k), slices.Repeat([]float64{1}, k)
	}
	m.Outputs = append(m.Outputs, objective)
	for i := range header.Constraints {
		// Where the header notes no limits, these admit every value.
		limits := problem.Limits{Lower: -math.MaxFloat64, Upper: math.Inf(1)}
		if header.Lower != nil && (problem.Limits{Lower: header.Lower[i], Upper: header.Upper[i]}) != problem.Unlimited {
			limits = problem.Limits{Lower: header.Lower[i], Upper: header.Upper[i]}
		}
		m.Outputs = append(m.Outputs, problem.Output{Name: fmt.Sprint("c", i+1), Limits: limits, Source: reading.Source{Count: 1}})
	}
	return m
}

func usable(value float64) float64 {
	if !problem.Usable(value) {
		return math.NaN()
	}
	return value
}

func (h *history) add(k core.Known) {
	p := point{Point: core.Point{X: k.X, F: usable(k.F), C: k.C, Residuals: k.Residuals}}
	for i, value := range p.C {
		p.C[i] = usable(value)
	}
	p.outputs = h.Model.OutputsAt(p.Point)
	for i, v := range h.Model.Variables {
		p.Violation = max(p.Violation, v.Excess(p.X[i]))
	}
	for _, row := range h.Model.Linear {
		p.Violation = max(p.Violation, row.Excess(row.At(p.X)))
	}
	for i, o := range h.Model.Outputs {
		if o.Constrained() {
			for _, value := range p.outputs[i] {
				p.Violation = max(p.Violation, o.Excess(value))
			}
		}
	}
	p.failed = math.IsNaN(p.F) || math.IsNaN(p.Violation)
	leader := h.leader()
	if !p.failed && (leader < 0 || h.beats(p, h.points[leader])) {
		leader = len(h.points)
	}
	h.points, h.leaders = append(h.points, p), append(h.leaders, leader)
}

func (h *history) leader() int {
	if len(h.leaders) == 0 {
		return -1
	}
	return h.leaders[len(h.leaders)-1]
}

func (h *history) feasible(p point) bool { return p.Violation <= h.Tolerance }

// beats ranks as [core.Result] does: a feasible point by f, and any other by its violation.
func (h *history) beats(p, other point) bool {
	if h.feasible(p) && h.feasible(other) {
		return p.F < other.F
	}
	return p.Violation < other.Violation
}

func (h *history) failures() []int {
	var indices []int
	for i, p := range h.points {
		if p.failed {
			indices = append(indices, i)
		}
	}
	return indices
}

func (h *history) soFar() core.Result {
	result := core.Result{
		Status: core.Running, Message: "No end of the run is recorded. This is the best design so far.",
		Evaluations: len(h.points), Failures: len(h.failures()), F: math.NaN(), FEstimate: math.NaN(),
	}
	if h.leader() < 0 {
		result.Message = "No evaluation has succeeded so far."
		return result
	}
	best := h.points[h.leader()]
	result.X, result.F, result.C, result.Residuals, result.Violation = best.X, best.F, best.C, best.Residuals, best.Violation
	return result
}
