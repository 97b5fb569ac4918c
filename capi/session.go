package main

// #include "shim.h"
import "C"

import (
	"fmt"
	"os"
	"sync"
	"sync/atomic"

	"fdfs/core"
)

// A session is what a handle names: a problem being set up, and then its solver.
type session struct {
	// solver is nil until the run starts. From then on problem and options do not change.
	solver  atomic.Pointer[core.Solver]
	stopped atomic.Bool

	// The mutex guards the fields below. It is never held while user code or the engine runs.
	sync.Mutex
	problem   core.Problem
	options   core.Options
	closed    bool
	functions map[core.Parts]C.shim_call
	progress  C.shim_call
	reported  int // iterations that the progress callback has been given
}

// A handle is the process id above a serial number. So none is ever used twice, not even by the
// copy of the library that a forked child loads.
const serialBits = 40

var (
	sessions   sync.Map // from handle to *session
	lastSerial atomic.Uint64
	salt       = C.fdfs_solver(os.Getpid()) << serialBits
)

func register(s *session) C.fdfs_solver {
	handle := salt + C.fdfs_solver(lastSerial.Add(1))
	sessions.Store(handle, s)
	return handle
}

// with runs the body of an export on the handle's session.
func with(handle C.fdfs_solver, body func(*session) (int, error)) C.int32_t {
	return guard(func() (int, error) {
		s, ok := sessions.Load(handle)
		switch {
		case ok:
			return body(s.(*session))
		case handle == 0:
			return 0, fmt.Errorf("%w: it is null", errHandle)
		case handle > salt && uint64(handle-salt) <= lastSerial.Load():
			return 0, fmt.Errorf("%w: the solver has been destroyed", errHandle)
		}
		return 0, fmt.Errorf("%w: this process did not create it; a solver does not survive a fork", errHandle)
	})
}

// configure changes a copy of the problem and the options, and keeps it only if it is valid.
func configure(handle C.fdfs_solver, change func(*core.Problem, *core.Options) error) C.int32_t {
	return with(handle, func(s *session) (int, error) {
		s.Lock()
		defer s.Unlock()
		if s.solver.Load() != nil {
			return 0, outOfTurn("the run has started, so the problem and the options are fixed")
		}
		problem, options := s.problem, s.options
		if err := change(&problem, &options); err != nil {
			return 0, err
		}
		if err := problem.Validate(); err != nil {
			return 0, err
		}
		s.problem, s.options = problem, options
		return 0, nil
	})
}

// start gives the solver, and makes it at the first call. The caller holds the lock.
func (s *session) start(combined, hasJacobian bool) (*core.Solver, error) {
	if solver := s.solver.Load(); solver != nil {
		return solver, nil
	}
	if s.closed {
		return nil, outOfTurn("the solver was closed before its run started")
	}
	problem := s.problem
	problem.Combined = combined || s.has(simulation)
	problem.HasJacobian = hasJacobian || s.has(core.Jacobian)
	C.shim_protect_handlers()
	solver, err := core.NewSolver(problem, s.options)
	if err != nil {
		return nil, err
	}
	problem.Known = nil // the solver has its own copy
	s.problem = problem
	s.solver.Store(solver)
	if s.stopped.Load() {
		solver.Stop()
	}
	return solver, nil
}

// ask starts the run if need be, and gives the open requests.
func (s *session) ask(pause bool) ([]core.Request, error) {
	solver, err := locked(s, func() (*core.Solver, error) { return s.start(false, false) })
	switch {
	case err != nil:
		return nil, err
	case pause:
		return solver.AskInIteration()
	}
	return solver.Ask()
}

// historyBytes is the size of the numbers in the run's points.
func (s *session) historyBytes() int {
	s.Lock()
	width := len(s.problem.X0) + len(s.problem.Nonlinear) + objectiveOf(&s.problem).width()
	s.Unlock()
	return C.sizeof_double * width * ofRun(s, (*core.Solver).HistoryLen)
}

func (s *session) stop() {
	s.stopped.Store(true)
	if solver := s.solver.Load(); solver != nil {
		solver.Stop()
	}
}

func (s *session) close() error {
	s.Lock()
	s.closed = true
	s.Unlock()
	if solver := s.solver.Load(); solver != nil {
		return solver.Close()
	}
	return nil
}

func locked[T any](s *session, body func() (T, error)) (T, error) {
	s.Lock()
	defer s.Unlock()
	return body()
}
