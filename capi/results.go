package main

// #include "shim.h"
import "C"

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core"
)

// result is the solver's, or before the run starts, the start without any values.
func (s *session) result() core.Result {
	s.Lock()
	p, closed, solver := s.problem, s.closed, s.solver.Load()
	s.Unlock()
	if solver != nil {
		return solver.Result()
	}
	unknown := []float64{math.NaN()}
	entries := len(p.X0) + len(p.Linear) + len(p.Nonlinear)
	result := core.Result{
		X: p.X0, F: math.NaN(), C: slices.Repeat(unknown, len(p.Nonlinear)), Violation: math.NaN(),
		Residuals: slices.Repeat(unknown, p.Residuals), FEstimate: math.NaN(), FStdErr: math.NaN(),
		Status: core.Running, Message: "The run has not started.",
		Active: make([]bool, entries), Multipliers: slices.Repeat(unknown, entries),
	}
	if closed {
		result.Status = core.Stopped
	}
	return result
}

// ofRun reads something from the solver, or gives the zero value if the run has not started.
func ofRun[T any](s *session, get func(*core.Solver) T) (value T) {
	if solver := s.solver.Load(); solver != nil {
		return get(solver)
	}
	return value
}

// goStatus writes the status, an FDFS_STATUS_ value.
//
//export goStatus
func goStatus(solver C.fdfs_solver, status *C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		if running := s.solver.Load(); running != nil {
			put(status, 0, C.int32_t(running.Status()))
		} else {
			put(status, 0, C.int32_t(s.result().Status))
		}
		return 0, required("status", status)
	})
}

// goMessage gives a text that explains the status, and names the option to change where there is
// one. It is valid until this thread next calls fdfs_message, fdfs_log, fdfs_journal_name, fdfs_step
// or fdfs_solve.
//
//export goMessage
func goMessage(solver C.fdfs_solver, text **C.const_char) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return 0, putText(text, func() string { return s.result().Message })
	})
}

// goBest writes the best point so far, x[n], with its f, c[m] and largest violation; any may be
// NULL. That is the feasible point of least f, or failing that the point of least violation.
// Before any evaluation it is the start, and the values are NaN. It returns 1 if the run has ended
// in success, and otherwise 0.
//
//export goBest
func goBest(solver C.fdfs_solver, x, f, c, violation *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		r := s.result()
		putPoint(0, core.Point{X: r.X, F: r.F, C: r.C, Violation: r.Violation}, x, f, c, violation)
		return flag(r.Status.Success()), nil
	})
}

func putPoint(index int, point core.Point, x, f, c, violation *C.double) {
	putRow(x, index, point.X)
	put(f, index, C.double(point.F))
	putRow(c, index, point.C)
	put(violation, index, C.double(point.Violation))
}

// goStatistic writes one figure of the run so far:
//
//	"evaluations"       the count that maxfev limits
//	"failures"          evaluations with a value that failed
//	"objective_calls"   values of f received; likewise "constraint_calls" and "jacobian_calls"
//	"iterations"        iterations made
//	"noise"             the standard deviation of the noise in f; 0 if none was found
//	"f_estimate"        with the option stochastic, the expected f at the best point; otherwise NaN
//	"f_stderr"          the standard error of that estimate
//
//export goStatistic
func goStatistic(solver C.fdfs_solver, name *C.const_char, value *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		if err := cmp.Or(required("name", name), required("value", value)); err != nil {
			return 0, err
		}
		r := s.result()
		figure, ok := map[string]float64{
			"evaluations":      float64(r.Evaluations),
			"failures":         float64(r.Failures),
			"objective_calls":  float64(r.ObjectiveCalls),
			"constraint_calls": float64(r.ConstraintCalls),
			"jacobian_calls":   float64(r.JacobianCalls),
			"iterations":       float64(r.Iterations),
			"noise":            r.Noise,
			"f_estimate":       r.FEstimate,
			"f_stderr":         r.FStdErr,
		}[C.GoString(name)]
		if !ok {
			return 0, invalid("there is no statistic %q", C.GoString(name))
		}
		*value = C.double(figure)
		return 0, nil
	})
}

// goMultipliers writes which constraints are active at the best point, and estimates of their
// multipliers; either may be NULL. Each has n + rows + m entries, which is the number returned:
// the bounds of each variable, the linear constraints, and the nonlinear ones.
// grad f + sum multipliers[i] grad c_i = 0, so a multiplier is positive at an upper limit and
// negative at a lower one. NaN means no estimate, as is the case until the run has ended.
//
//export goMultipliers
func goMultipliers(solver C.fdfs_solver, active *C.int32_t, multipliers *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		result := s.result()
		for i, isActive := range result.Active {
			put(active, i, C.int32_t(flag(isActive)))
		}
		putRow(multipliers, 0, result.Multipliers)
		return len(result.Multipliers), nil
	})
}

// goFit writes the residuals[k] at the best point and, once the run has ended, the statistics of
// the fit; any may be NULL. jacobian[k * n] holds the gradient of each residual in turn,
// covariance[n * n] is s^2 (J'J)^-1, and standard_errors[n] are the square roots of its diagonal.
// undetermined[n] is 1 for each variable that the data do not determine. NaN stands wherever no
// number is justified. It returns the degrees of freedom, by which f is divided to give s^2, or 0.
//
//export goFit
func goFit(solver C.fdfs_solver, residuals, jacobian, covariance, standardErrors *C.double, undetermined *C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		r := s.result()
		n, k, fit := len(r.X), len(r.Residuals), r.Fit
		if k == 0 {
			return 0, errWithout("residuals")
		}
		putRow(residuals, 0, r.Residuals)
		putOrNaN(view(jacobian, k*n), fit.Jacobian)
		putOrNaN(view(covariance, n*n), fit.Covariance)
		putOrNaN(view(standardErrors, n), fit.StdErr)
		for i := range n {
			put(undetermined, i, C.int32_t(flag(fit.Undetermined != nil && fit.Undetermined[i])))
		}
		return fit.DegreesOfFreedom, nil
	})
}

func putOrNaN(target, values []float64) { fillWithNaN(target[copy(target, values):]) }

// goHistory writes up to capacity evaluated or known points from index first on: x[capacity * n],
// f[capacity], c[capacity * m] and violation[capacity]; any may be NULL. A value is NaN if it
// failed or was not evaluated. It returns the number of points from first on.
//
//export goHistory
func goHistory(solver C.fdfs_solver, first, capacity C.int32_t, x, f, c, violation *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return s.history(first, capacity, func(i int, point core.Point) { putPoint(i, point, x, f, c, violation) })
	})
}

// goHistoryResiduals is fdfs_history for the residuals, [capacity * k]. Those of a point are all
// NaN if its f is.
//
//export goHistoryResiduals
func goHistoryResiduals(solver C.fdfs_solver, first, capacity C.int32_t, residuals *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return s.history(first, capacity, func(i int, point core.Point) { putRow(residuals, i, point.Residuals) })
	})
}

// goHistoryObjectives is fdfs_history for several objectives, [capacity * k].
//
//export goHistoryObjectives
func goHistoryObjectives(solver C.fdfs_solver, first, capacity C.int32_t, objectives *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return s.history(first, capacity, func(i int, point core.Point) { putRow(objectives, i, point.Objectives) })
	})
}

// history shows write the points from first on that fit, and gives the number that there are.
func (s *session) history(first, capacity C.int32_t, write func(int, core.Point)) (int, error) {
	if err := cmp.Or(notNegative("first", first), notNegative("capacity", capacity)); err != nil {
		return 0, err
	}
	count := max(0, ofRun(s, (*core.Solver).HistoryLen)-int(first))
	for i := range min(count, int(capacity)) {
		point, _ := s.solver.Load().Point(int(first) + i)
		write(i, point)
	}
	return count, nil
}

// goSolutions writes up to capacity indexes in the history of the distinct local solutions that
// the option global_search has found, best first, and returns their number.
//
//export goSolutions
func goSolutions(solver C.fdfs_solver, capacity C.int32_t, indexes *C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return putIndexes(indexes, capacity, ofRun(s, (*core.Solver).Solutions))
	})
}

// goFront writes up to capacity indexes in the history of the feasible points that no other beats in
// all objectives, in the order of the first, and returns their number. It is 0 with one objective.
//
//export goFront
func goFront(solver C.fdfs_solver, capacity C.int32_t, indexes *C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return putIndexes(indexes, capacity, ofRun(s, (*core.Solver).Front))
	})
}

// goFilter writes up to capacity indexes in the history of the filter's points, least violation
// first, and returns the size of the filter.
//
//export goFilter
func goFilter(solver C.fdfs_solver, capacity C.int32_t, indexes *C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return putIndexes(indexes, capacity, ofRun(s, (*core.Solver).Filter))
	})
}

func (s *session) iteration(index C.int32_t) (core.Iteration, bool) {
	if solver := s.solver.Load(); solver != nil {
		return solver.Iteration(int(index))
	}
	return core.Iteration{}, false
}

// goIteration writes the record of an iteration and returns 1, or returns 0 if there is none yet.
// Any output may be NULL. best is the index in the history of the best point so far, or -1, and f
// and violation are its values. frame_size is a share of each variable's typical size, and kind is
// an FDFS_STEP_ value. The last record of a run holds its result.
//
//export goIteration
func goIteration(solver C.fdfs_solver, index C.int32_t, evaluations, best *C.int32_t, f, violation, frameSize *C.double, kind *C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		record, ok := s.iteration(index)
		if ok {
			put(evaluations, 0, C.int32_t(record.Evaluations))
			put(best, 0, C.int32_t(record.Best))
			put(f, 0, C.double(record.F))
			put(violation, 0, C.double(record.Violation))
			put(frameSize, 0, C.double(record.FrameSize))
			put(kind, 0, C.int32_t(record.Kind))
		}
		return flag(ok), notNegative("index", index)
	})
}

// goFrame writes up to capacity indexes in the history of an iteration's bent frame: its centre,
// and then the points polled. It returns their number, which is 0 if the iteration had no frame.
//
//export goFrame
func goFrame(solver C.fdfs_solver, index, capacity C.int32_t, indexes *C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		record, ok := s.iteration(index)
		if !ok {
			return 0, invalid("there is no iteration %d", index)
		}
		return putIndexes(indexes, capacity, record.Frame)
	})
}

// goDescent returns the number, from 0, of the local solve to which an iteration belongs. It rises
// only with the option global_search.
//
//export goDescent
func goDescent(solver C.fdfs_solver, index C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		record, ok := s.iteration(index)
		if !ok {
			return 0, invalid("there is no iteration %d", index)
		}
		return record.Descent, nil
	})
}

// goLog gives the lines of the option disp's table that have not been fetched yet, for callers of
// fdfs_ask to print; fdfs_step prints them to stdout. The text lives as that of fdfs_message does.
//
//export goLog
func goLog(solver C.fdfs_solver, text **C.const_char) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		return 0, putText(text, func() string { return ofRun(s, (*core.Solver).Log) })
	})
}
