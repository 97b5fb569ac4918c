package core

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fdfs/core/internal/eval"
)

// Status is [Running] until the run has ended.
func (s *Solver) Status() Status {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.status
}

// Result gives the best point and the counts so far.
func (s *Solver) Result() Result {
	s.mu.Lock()
	defer s.mu.Unlock()
	e := s.evaluator
	best := Point{X: slices.Clone(s.start), F: math.NaN(), C: blank(len(e.Limits)), Violation: math.NaN()}
	if e.Residuals > 0 {
		best.Residuals = blank(e.Residuals)
	}
	if s.best() != nil {
		best = s.copyOf(s.best())
	}
	var solutions []Point
	for _, p := range s.driver.Solutions() {
		solutions = append(solutions, s.copyOf(p))
	}
	var front []Point
	for _, p := range s.frontPoints() {
		front = append(front, s.copyOf(p))
	}
	estimate, standardError := s.driver.Estimate()
	return Result{
		Solutions: solutions, FEstimate: estimate, FStdErr: standardError, Fit: s.fit.clone(), Front: front,
		X: best.X, F: best.F, C: best.C, Residuals: best.Residuals, Violation: best.Violation, Status: s.status, Message: s.message(),
		Evaluations: e.Counts.Evaluations, Failures: e.Counts.Failures, ObjectiveCalls: e.Counts.Objective,
		ConstraintCalls: e.Counts.Constraints, JacobianCalls: e.Counts.Jacobian, Iterations: len(s.records),
		Noise: s.driver.NoiseLevel(), Active: slices.Clone(s.estimates.Active), Multipliers: slices.Clone(s.estimates.Multipliers),
	}
}

func (s *Solver) message() string {
	return strings.TrimSpace(s.status.info().Message + " " + s.detail)
}

// Iterations returns the records from the given index on.
func (s *Solver) Iterations(from int) []Iteration {
	var records []Iteration
	for index := max(from, 0); ; index++ {
		record, ok := s.Iteration(index)
		if !ok {
			return records
		}
		records = append(records, record)
	}
}

// Iteration returns one record, if there is one at that index.
func (s *Solver) Iteration(index int) (Iteration, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if index < 0 || index >= len(s.records) {
		return Iteration{}, false
	}
	record := s.records[index]
	record.Frame = slices.Clone(record.Frame)
	return record, true
}

// HistoryLen counts the known and evaluated points. A batch joins them once it is told in full.
func (s *Solver) HistoryLen() int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return len(s.evaluator.Whole.History())
}

// Point returns one entry of the history, if there is one at that index.
func (s *Solver) Point(index int) (Point, bool) {
	s.mu.Lock()
	defer s.mu.Unlock()
	if index < 0 || index >= len(s.evaluator.Whole.History()) {
		return Point{}, false
	}
	return s.copyOf(s.evaluator.Whole.History()[index]), true
}

// Filter indexes the filter's points in the history, the most nearly feasible first.
func (s *Solver) Filter() []int {
	s.mu.Lock()
	defer s.mu.Unlock()
	return s.driver.Filter()
}

// Solutions indexes those of [Result] in the history.
func (s *Solver) Solutions() []int {
	s.mu.Lock()
	defer s.mu.Unlock()
	var indexes []int
	for _, p := range s.driver.Solutions() {
		indexes = append(indexes, p.Index)
	}
	return indexes
}

// Log returns the lines of the progress table that it has not returned before, for the caller to
// print. Without the option disp there are none.
func (s *Solver) Log() string {
	s.mu.Lock()
	defer s.mu.Unlock()
	if !s.options.Display {
		return ""
	}
	var text strings.Builder
	for ; s.logged < len(s.records); s.logged++ {
		if s.logged == 0 {
			fmt.Fprintf(&text, "%9s %11s %16s %10s %10s  %s\n", "iteration", "evaluations", "f", "violation", "frame size", "step")
		}
		r := s.records[s.logged]
		fmt.Fprintf(&text, "%9d %11d %16.8e %10.2e %10.2e  %s\n", s.logged+1, r.Evaluations, r.F, r.Violation, r.FrameSize, r.Kind)
	}
	if s.status != Running && s.logged == len(s.records) {
		s.logged++
		fmt.Fprintln(&text, s.message())
	}
	return text.String()
}

func (s *Solver) copyOf(p *eval.Point) Point {
	point := Point{
		X: slices.Clone(p.X), F: p.F, C: p.Outputs(), Violation: p.Violation, Residuals: slices.Clone(p.Residuals), Objectives: slices.Clone(p.Objectives),
	}
	if len(p.R) < s.evaluator.Residuals {
		point.Residuals = blank(s.evaluator.Residuals)
	}
	if len(p.Objectives) < s.evaluator.Objectives {
		point.Objectives = blank(s.evaluator.Objectives)
	}
	return point
}

func blank(size int) []float64 { return slices.Repeat([]float64{math.NaN()}, size) }
