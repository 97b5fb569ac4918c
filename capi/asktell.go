package main

// #include "shim.h"
import "C"

import (
	"cmp"

	"fdfs/core"
)

// goStart checks the options against the problem, opens the journal and starts the run. The first
// ask or step does so too, so the call is needed only to say that one simulation yields f and c
// (combined), or that the caller can answer requests for FDFS_JACOBIAN (has_jacobian).
//
//export goStart
func goStart(solver C.fdfs_solver, combined, hasJacobian C.int32_t) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		s.Lock()
		defer s.Unlock()
		if s.solver.Load() != nil {
			return 0, outOfTurn("the run has already started")
		}
		_, err := s.start(combined != 0, hasJacobian != 0)
		return 0, err
	})
}

// goAsk writes up to capacity open requests of the current batch, and returns how many it wrote:
// ids[capacity], the parts wanted in parts[capacity], and the points in x[capacity * n]. A batch
// has at most batch_size requests. Asking again gives those that are not yet fully told. With the
// option asynchronous, new ones take the place of those told, so ask again after each tell.
//
// It returns 0 when the run has ended. If pause is nonzero it also returns 0 once at the end of
// each iteration, and fdfs_status tells the two apart.
//
//export goAsk
func goAsk(solver C.fdfs_solver, pause, capacity C.int32_t, ids *C.int64_t, parts *C.int32_t, x *C.double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		if capacity < 1 {
			return 0, invalid("capacity is %d; it must be at least 1", capacity)
		}
		if err := cmp.Or(required("ids", ids), required("parts", parts), required("x", x)); err != nil {
			return 0, err
		}
		requests, err := s.ask(pause != 0)
		requests = requests[:min(len(requests), int(capacity))]
		for i, request := range requests {
			put(ids, i, C.int64_t(request.ID))
			put(parts, i, C.int32_t(request.Want))
			putRow(x, i, request.X)
		}
		return len(requests), err
	})
}

// goTell answers a request with all of its parts or some of them, in any order of requests. It
// reads f, c[m] and jacobian[m * n] only if they are among parts. NaN marks a value that failed.
// The values are in the journal when it returns, and are still taken after the run has ended.
//
//export goTell
func goTell(solver C.fdfs_solver, id C.int64_t, parts C.int32_t, f C.double, c, jacobian *C.const_double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		if kind := s.objective(); parts&C.FDFS_OBJECTIVE != 0 && kind.vector() != "" {
			return 0, invalid("the problem has %s; tell them with fdfs_tell_%[1]s", kind.vector())
		}
		return 0, s.tell(id, core.Parts(parts), core.Values{F: float64(f)}, c, jacobian)
	})
}

// goTellResiduals is fdfs_tell for a problem with residuals: residuals[k] take the place of f. It
// is an error if k is not the number given to fdfs_set_residuals.
//
//export goTellResiduals
func goTellResiduals(solver C.fdfs_solver, id C.int64_t, parts, k C.int32_t, residuals, c, jacobian *C.const_double) C.int32_t {
	return tellVector(solver, "residuals", id, parts, k, residuals, c, jacobian)
}

// goTellObjectives is fdfs_tell for a problem with several objectives: objectives[k] take the place
// of f. It is an error if k is not the number given to fdfs_set_objectives.
//
//export goTellObjectives
func goTellObjectives(solver C.fdfs_solver, id C.int64_t, parts, k C.int32_t, objectives, c, jacobian *C.const_double) C.int32_t {
	return tellVector(solver, "objectives", id, parts, k, objectives, c, jacobian)
}

func tellVector(solver C.fdfs_solver, name string, id C.int64_t, parts, k C.int32_t, vector, c, jacobian *C.const_double) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		kind := s.objective()
		if kind.vector() != name {
			return 0, errWithout(name)
		}
		if err := notNegative("k", k); err != nil {
			return 0, err
		}
		numbers, err := read(name, vector, int(k)*flag(parts&C.FDFS_OBJECTIVE != 0))
		if err != nil {
			return 0, err
		}
		return 0, s.tell(id, core.Parts(parts), kind.values(numbers), c, jacobian)
	})
}

// tell completes the values with those of c and the Jacobian that are among the parts.
func (s *session) tell(id C.int64_t, parts core.Parts, values core.Values, c, jacobian *C.const_double) error {
	running := s.solver.Load()
	if running == nil {
		return outOfTurn("tell without an ask")
	}
	n, m := len(s.problem.X0), len(s.problem.Nonlinear)
	var errC, errJacobian error
	values.C, errC = read("c", c, m*flag(parts&core.Constraints != 0))
	values.Jacobian, errJacobian = read("jacobian", jacobian, m*n*flag(parts&core.Jacobian != 0))
	if err := cmp.Or(errC, errJacobian); err != nil {
		return err
	}
	return running.TellPart(int(id), parts, values)
}

// goStop has the next ask or step end the run as FDFS_STATUS_STOPPED. It never waits, and is meant
// for any thread, but not for a signal handler.
//
//export goStop
func goStop(solver C.fdfs_solver) C.int32_t {
	return with(solver, func(s *session) (int, error) {
		s.stop()
		return 0, nil
	})
}

// goClose ends a run that is still going as FDFS_STATUS_STOPPED, and closes the journal. The
// results stay readable.
//
//export goClose
func goClose(solver C.fdfs_solver) C.int32_t {
	return with(solver, func(s *session) (int, error) { return 0, s.close() })
}
