package history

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

// Run is the last run of a store, which may still be going.
type Run struct {
	*History
	// Name is that of the problem file, or of the journal.
	Name string
	// Result is the run's own if it has ended, and else made from the best point so far.
	Result core.Result
}

// Load changes nothing.
func Load(s store.Store) (*Run, error) {
	// The result is read first, so that the record is sure to hold its point.
	result, err := s.Result()
	if err != nil {
		return nil, err
	}
	contents, err := s.Read()
	if err != nil {
		return nil, err
	}
	snapshot := contents.Snapshot
	if contents.Header.Variables == 0 && (snapshot == nil || contents.Record.Names() == nil) {
		return nil, fmt.Errorf("there is no journal at %s yet; \"fdfs run\" starts one", text.Near(s.Journal))
	}
	if snapshot == nil {
		snapshot, result = &store.Snapshot{Name: filepath.Base(s.Journal), Tolerance: problem.DefaultTolerance, Model: unnamed(contents.Header)}, nil
		if err := snapshot.Model.Link(); err != nil {
			return nil, err
		}
		contents.Adopt(snapshot.Model, true)
	}
	run := &Run{History: New(snapshot.Model, snapshot.Tolerance, contents), Name: snapshot.Name}
	run.Result = run.soFar()
	if result != nil {
		if _, found := run.At(result.X); found {
			run.Result = *result
		}
	}
	if snapshot.IsOfFormat1() { // whose multipliers were the engine's, unchecked
		run.Result.Multipliers = nil
	}
	return run, nil
}

// unnamed serves a journal from another language, with the names of its columns.
func unnamed(header core.JournalHeader) problem.Model {
	var m problem.Model
	column := func(name string, limits problem.Limits) problem.Output {
		return problem.Output{Name: name, Limits: limits, Source: reading.Source{Key: name, Count: 1}}
	}
	for i := range header.Variables {
		m.Variables = append(m.Variables, problem.Variable{Name: fmt.Sprint("x", i+1), Limits: problem.Unlimited})
	}
	objective := column("f", problem.Unlimited)
	objective.Goal = problem.Minimize
	if k := header.Residuals; k > 0 {
		objective.Name, objective.Goal, objective.Source.Count = "r", problem.Fit, k
		objective.Data, objective.Sigma = make([]float64, k), slices.Repeat([]float64{1}, k)
	}
	if header.Objectives == 0 {
		m.Outputs = append(m.Outputs, objective)
	}
	for i := range header.Objectives {
		m.Outputs = append(m.Outputs, column(fmt.Sprint("f", i+1), problem.Unlimited))
		m.Outputs[i].Goal = problem.Minimize
	}
	for i := range header.Constraints {
		// Where the header notes no limits, these admit every value.
		limits := problem.Limits{Lower: -math.MaxFloat64, Upper: math.Inf(1)}
		if header.Lower != nil && (problem.Limits{Lower: header.Lower[i], Upper: header.Upper[i]}) != problem.Unlimited {
			limits = problem.Limits{Lower: header.Lower[i], Upper: header.Upper[i]}
		}
		m.Outputs = append(m.Outputs, column(fmt.Sprint("c", i+1), limits))
	}
	return m
}

// Points lists the known points, and then the evaluations.
func (h *History) Points() []Point { return slices.Concat(h.Known, h.Evaluated) }

// Leaders indexes, for each point, the best one up to it, or is -1.
func (h *History) Leaders(points []Point) []int {
	leaders, leader, best := make([]int, len(points)), -1, Point{}
	for i, p := range points {
		if h.leads(p, best) {
			leader, best = i, p
		}
		leaders[i] = leader
	}
	return leaders
}

func (h *History) soFar() core.Result {
	result := core.Result{Status: core.Running, Message: "No evaluation has succeeded so far.", F: math.NaN(), FEstimate: math.NaN()}
	if h.Leader.X == nil {
		return result
	}
	result.Message = "No end of the run is recorded. This is the best design so far."
	if len(h.Front) > 0 {
		result.Message = "No end of the run is recorded. This is the front so far."
	}
	return h.MovedTo(h.Leader, result)
}

// MovedTo gives the result with the values of a point.
func (h *History) MovedTo(p Point, result core.Result) core.Result {
	values := h.Values(p.Design)
	result.X, result.F, result.C, result.Residuals, result.Violation = p.X, p.F, values.C, values.Residuals, p.Violation
	return result
}
