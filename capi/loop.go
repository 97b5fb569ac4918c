package main

// #include "shim.h"
import "C"

import (
	"math"
	"slices"

	"fdfs/core"
)

const simulation = core.Objective | core.Constraints

// goSetCallback sets the function that computes the given parts, or removes it if callback is
// NULL. The callback gets user as it is.
//
//	parts                              the callback writes to values
//	FDFS_OBJECTIVE                     f
//	FDFS_CONSTRAINTS                   c[m]
//	FDFS_OBJECTIVE | FDFS_CONSTRAINTS  f and then c[m], from one simulation
//	FDFS_JACOBIAN (optional)           the gradient of each constraint in turn, [m * n]
//
// With fdfs_set_residuals or fdfs_set_objectives, those k values stand in place of f.
//
//export goSetCallback
func goSetCallback(solver C.fdfs_solver, parts C.int32_t, callback C.fdfs_callback, user C.uintptr_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		s.Lock()
		defer s.Unlock()
		role, started := core.Parts(parts), s.solver.Load() != nil
		switch {
		case role < core.Objective || role > core.Jacobian:
			return 0, invalid("parts is %d; it must be FDFS_OBJECTIVE, FDFS_CONSTRAINTS, their sum, or FDFS_JACOBIAN", parts)
		case callback == nil:
			delete(s.functions, role)
			return 0, nil
		case role == simulation && (s.has(core.Objective) || s.has(core.Constraints)),
			role < simulation && s.has(simulation):
			return 0, invalid("give one callback for f and c together, or one for each, but not both")
		case started && (role == simulation && !s.problem.Combined || role == core.Jacobian && !s.problem.HasJacobian):
			return 0, outOfTurn("the run has started without this kind of callback")
		}
		s.functions[role] = C.shim_call{function: callback, user: user, parts: parts}
		return 0, nil
	})
}

// goSetProgress sets the function that fdfs_step calls after each iteration, the last included,
// or removes it if progress is NULL.
//
//export goSetProgress
func goSetProgress(solver C.fdfs_solver, progress C.fdfs_progress, user C.uintptr_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		s.Lock()
		defer s.Unlock()
		s.progress = C.shim_call{progress: progress, user: user}
		return 0, nil
	})
}

func (s *session) has(role core.Parts) bool { return s.functions[role].function != nil }

// callFor gives the first call to make for the wanted parts. c comes before f.
func (s *session) callFor(want core.Parts) (C.shim_call, error) {
	s.Lock()
	defer s.Unlock()
	n, m := len(s.problem.X0), len(s.problem.Nonlinear)
	role, outputs, name := core.Objective, objectiveOf(&s.problem).width(), "FDFS_OBJECTIVE"
	switch {
	case want == core.Jacobian:
		role, outputs, name = core.Jacobian, m*n, "FDFS_JACOBIAN"
	case s.has(simulation):
		role, outputs = simulation, outputs+m
	case want&core.Constraints != 0 && m > 0:
		role, outputs, name = core.Constraints, m, "FDFS_CONSTRAINTS"
	}
	if !s.has(role) {
		return C.shim_call{}, outOfTurn("there is no callback for " + name + "; give one to fdfs_set_callback")
	}
	call := s.functions[role]
	call.inputs, call.outputs = C.int32_t(n), C.int32_t(outputs)
	return call, nil
}

// loopNextEvaluation describes the next call of a function, and gives 1, or 0 at the end of the
// iteration. If they fit, it writes x to space, and after it NaN for each value.
//
//export loopNextEvaluation
func loopNextEvaluation(solver C.fdfs_solver, call *C.shim_call, capacity C.int32_t, space *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		if s.solver.Load() == nil { // a missing callback must not start the run, which fixes the problem
			for _, want := range []core.Parts{core.Objective, simulation} {
				if _, err := s.callFor(want); err != nil {
					return 0, err
				}
			}
		}
		requests, err := s.ask(true)
		if len(requests) == 0 || err != nil {
			return 0, err
		}
		request := requests[0]
		if *call, err = s.callFor(request.Want); err != nil {
			return 0, err
		}
		call.id = C.int64_t(request.ID)
		call.wanted = C.int32_t(request.Want)
		if size := call.inputs + call.outputs; size <= capacity {
			arguments := view(space, int(size))
			fillWithNaN(arguments[copy(arguments, request.X):])
		}
		return 1, nil
	})
}

// loopAnswer tells the solver what a callback wrote and replied, and gives 1.
//
//export loopAnswer
func loopAnswer(solver C.fdfs_solver, call *C.shim_call, reply C.int32_t, values *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		written := view(values, int(call.outputs))
		switch reply {
		case C.FDFS_OK:
		case C.FDFS_STOP:
			s.stop()
			// A point that the callback gave up on has not failed, and a resumed run must try it.
			if !slices.ContainsFunc(written, func(value float64) bool { return !math.IsNaN(value) }) {
				return 1, nil
			}
		default:
			fillWithNaN(written)
		}
		var answer core.Values
		parts := core.Parts(call.parts)
		switch written = slices.Clone(written); parts {
		case core.Jacobian:
			answer.Jacobian = written
		case core.Constraints:
			answer.C = written
		default:
			kind := objectiveOf(&s.problem)
			answer = kind.values(written[:kind.width()])
			answer.C = written[kind.width():]
		}
		if len(s.problem.Nonlinear) == 0 {
			parts |= core.Constraints
		}
		return 1, s.solver.Load().TellPart(int(call.id), parts&core.Parts(call.wanted), answer)
	})
}

// loopNextProgress describes the next call of the progress callback and gives 1, or gives 0.
//
//export loopNextProgress
func loopNextProgress(solver C.fdfs_solver, call *C.shim_call) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		s.Lock()
		defer s.Unlock()
		if s.progress.progress == nil {
			return 0, nil
		}
		if _, ok := s.solver.Load().Iteration(s.reported); !ok {
			return 0, nil
		}
		*call = s.progress
		call.id = C.int64_t(s.reported)
		s.reported++
		return 1, nil
	})
}

func fillWithNaN(values []float64) {
	for i := range values {
		values[i] = math.NaN()
	}
}
