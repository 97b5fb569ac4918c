package core

import (
	"fmt"
	"math"
	"slices"

	"fdfs/core/internal/driver"
	"fdfs/core/internal/driver/front"
	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/kkt"
	"fdfs/core/internal/space"
)

// assemble builds the engine from a copy of the problem.
func (s *Solver) assemble(p Problem) {
	o := s.options
	inside := o.constrainedRegion(p)
	var limits []space.Limits
	for _, l := range p.Nonlinear {
		limits = append(limits, space.Limits{Lower: l.Lower, Upper: l.Upper, Kept: l.kept()})
	}
	s.start = inside.Clip(slices.Clone(p.X0))
	s.evaluator = eval.New(eval.Settings{
		Problem: eval.Problem{
			Region: inside, Limits: limits, Residuals: p.Residuals, Loss: o.loss(), Objectives: p.Objectives, Tolerance: o.FeasibilityTol,
			BatchSize: o.BatchSize, Asynchronous: o.Asynchronous && o.BatchSize > 1,
			HasJacobian: p.HasJacobian && len(limits) > 0, Cheap: o.CheapConstraints && len(limits) > 0,
		},
		Budget: o.MaxEvaluations, Seconds: o.MaxSeconds, Target: *o.Target, Wait: s.pause,
	})
	for _, known := range p.Known {
		s.evaluator.Know(known.X, eval.Values{F: known.F, C: known.C, Residuals: known.Residuals, Objectives: known.Objectives})
	}
	s.estimates = kkt.Unknown(&s.evaluator.Problem)
	settings := driver.Settings{
		Local: local.Settings{
			Start: s.start, Scale: o.Scale, InitialRadius: o.InitialRadius, FinalRadius: o.FinalRadius,
			ModelSearch: !o.NoModelSearch, Noise: append([]float64{o.Noise}, o.ConstraintNoise...), Seed: uint64(o.Seed),
		},
		Global: o.GlobalSearch, Stochastic: o.Stochastic, MaxIterations: o.MaxIterations, Report: s.endIteration,
	}
	s.driver = driver.New(s.evaluator.Whole, settings)
	if p.Objectives > 0 {
		s.front = front.New(s.evaluator.Whole, front.Settings{
			Local: settings.Local, Worst: o.Worst, MaxIterations: o.MaxIterations, Report: s.endIteration,
		})
	}
}

func (s *Solver) endIteration(step method.Step) {
	s.record(step)
	if s.stepwise {
		s.between = true
		s.pause()
		s.between = false
	}
}

// run is the algorithm's goroutine. No panic may leave it, since that would end the host.
func (s *Solver) run() {
	ending := caught(s.solve)
	fault := caught(func() any { s.conclude(ending); return nil })
	if fault != nil {
		s.status, s.detail = InternalError, fmt.Sprint(fault)
	}
	s.paused <- struct{}{}
}

func (s *Solver) solve() any {
	if s.front != nil {
		return s.front.Run()
	}
	return s.driver.Run()
}

// best is the point to return, or nil.
func (s *Solver) best() *eval.Point {
	if s.front != nil {
		return s.front.Best()
	}
	return s.driver.Best()
}

// caught returns what f returns, or what it panics with.
func caught(f func() any) (outcome any) {
	defer func() {
		if value := recover(); value != nil {
			outcome = value
		}
	}()
	return f()
}

func (s *Solver) conclude(ending any) {
	s.evaluator.Settle()
	explain := s.explain
	if s.front != nil {
		explain = s.explainFront
	}
	s.status, s.detail = explain(ending)
	if !s.options.Asynchronous {
		s.detail = join(s.detail, s.idleness.advice(s.options.BatchSize))
	}
	s.closeRecords()
	if s.front == nil {
		s.estimates = s.driver.Conclude()
		s.fit = s.assessFit(ending)
	}
}

// closeRecords makes the last record hold the result, adding one if an iteration was cut short.
func (s *Solver) closeRecords() {
	if len(s.records) == 0 && len(s.evaluator.Whole.History()) == 0 {
		return
	}
	if count := len(s.records); count > 0 {
		last := s.records[count-1]
		if last.Evaluations == s.evaluator.Counts.Evaluations && last.Best == s.best().Index {
			return
		}
	}
	s.record(method.Step{Kind: method.Kind(StepEnd), FrameSize: s.driver.FrameSize()})
}

func (s *Solver) record(step method.Step) {
	record := Iteration{
		Evaluations: s.evaluator.Counts.Evaluations, Best: -1, F: math.NaN(), Violation: math.NaN(),
		FrameSize: step.FrameSize, Kind: StepKind(step.Kind), Frame: step.Frame, Descent: s.driver.Descent(),
	}
	if best := s.best(); best != nil {
		record.Best, record.F, record.Violation = best.Index, best.F, best.Violation
	}
	s.records = append(s.records, record)
}
