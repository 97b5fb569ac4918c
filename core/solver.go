package core

import (
	"fmt"
	"slices"
	"sync"
	"time"

	"fdfs/core/internal/driver"
	"fdfs/core/internal/driver/front"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/eval/journal"
	"fdfs/core/internal/method/kkt"
)

// Solver runs one solve by ask and tell. Its methods are safe from any goroutine, and the slices
// that they return are the caller's. Call [Solver.Close] when done.
//
// The algorithm runs on a goroutine of its own, but only while an ask waits for it.
type Solver struct {
	mu        sync.Mutex
	options   Options
	start     []float64
	names     []string // of the variables, or nil
	evaluator *eval.Evaluator
	driver    *driver.Driver
	front     *front.Search // runs in the driver's place if there are several objectives, or else is nil

	resume, paused chan struct{}
	started        bool
	stepwise       bool // pause at the end of each iteration
	between        bool // paused there
	idleness       idleness
	status         Status
	detail         string // added to the status's message
	estimates      kkt.Estimates
	fit            Fit
	records        []Iteration
	logged         int // lines of the table that Log has returned
}

// NewSolver checks and copies its input, and opens the journal if there is one.
func NewSolver(problem Problem, options Options) (*Solver, error) {
	if err := problem.Validate(); err != nil {
		return nil, err
	}
	options, err := options.resolved(problem)
	if err != nil {
		return nil, err
	}
	s := &Solver{options: options, status: Running, resume: make(chan struct{}), paused: make(chan struct{})}
	s.names = slices.Clone(problem.Names.Variables)
	s.assemble(problem)
	if options.Journal != "" {
		if err := s.evaluator.OpenJournal(options.Journal, journal.Names(problem.Names), callOf(problem, options)); err != nil {
			return nil, journalError(err)
		}
	}
	return s, nil
}

// Ask returns the requests of the current batch that have not been told, at most batch_size of
// them. In an asynchronous run each tell frees a place, and the next ask lists a new request beside
// the older ones. It can be repeated. No requests means that the run has ended.
func (s *Solver) Ask() ([]Request, error) { return s.ask(false) }

// AskInIteration is like [Solver.Ask], but also returns no requests once at the end of each
// iteration. [Solver.Status] tells the two cases apart. It suits a caller that evaluates one request
// after another, since it ends the run once maxtime has passed, even within a batch.
func (s *Solver) AskInIteration() ([]Request, error) { return s.ask(true) }

func (s *Solver) ask(stepwise bool) ([]Request, error) {
	s.mu.Lock()
	defer s.mu.Unlock()
	s.stepwise = stepwise
	if err := s.evaluator.Flush(); err != nil {
		return nil, journalError(err)
	}
	if s.status == Running && (s.evaluator.Ready() || s.evaluator.Stopping() || stepwise && s.evaluator.Expired()) {
		s.advance()
	}
	if s.status == InternalError {
		return nil, fmt.Errorf("%w: %s", ErrInternal, s.detail)
	}
	if s.status != Running || s.between {
		return nil, nil
	}
	s.idleness.asked()
	var requests []Request
	for _, r := range s.evaluator.Pending() {
		requests = append(requests, Request{ID: r.ID, X: slices.Clone(r.X), Want: Parts(r.Want)})
	}
	return requests, nil
}

// Tell answers a request. The requests of a batch may be told in any order, with the same run as
// the result unless that is asynchronous, and also after [Solver.Stop].
// The values are in the journal when Tell returns. If
// they cannot be written they are still kept, and each ask tries again before the run goes on.
func (s *Solver) Tell(id int, values Values) error { return s.tell(id, 0, values) }

// TellPart answers some of the parts that a request wants. It stays pending for the others.
func (s *Solver) TellPart(id int, parts Parts, values Values) error {
	if parts == 0 {
		return invalid("a tell for request %d names no part", id)
	}
	return s.tell(id, parts, values)
}

func (s *Solver) tell(id int, parts Parts, values Values) error {
	s.mu.Lock()
	defer s.mu.Unlock()
	pending := s.evaluator.Pending()
	i := slices.IndexFunc(pending, func(r *eval.Request) bool { return r.ID == id })
	if i < 0 {
		return fmt.Errorf("%w: a tell without an ask: request %d was not asked for, or was told already", ErrState, id)
	}
	want, n, m := Parts(pending[i].Want), len(s.start), len(s.evaluator.Limits)
	if parts == 0 {
		parts = want
	}
	switch {
	case parts&^want != 0:
		return invalid("request %d wants parts %d, not %d", id, want, parts)
	case parts&Objective != 0 && len(values.Residuals) != s.evaluator.Residuals:
		return invalid("%d residuals were told; the problem has %d, and their number cannot change", len(values.Residuals), s.evaluator.Residuals)
	case parts&Objective != 0 && len(values.Objectives) != s.evaluator.Objectives:
		return invalid("%d objectives were told; the problem has %d, and their number cannot change", len(values.Objectives), s.evaluator.Objectives)
	case parts&Constraints != 0 && len(values.C) != m:
		return invalid("%d constraint values were told; the problem has %d", len(values.C), m)
	case parts&Jacobian != 0 && len(values.Jacobian) != m*n:
		return invalid("%d Jacobian entries were told; the problem has %d by %d", len(values.Jacobian), m, n)
	}
	if parts == want {
		s.idleness.told(len(pending) == 1)
	}
	defer s.idleness.omit(time.Now())
	return journalError(s.evaluator.Answer(pending[i], eval.Parts(parts), eval.Values(values)))
}

// Stop makes the next ask end the run with the status [Stopped]. It never blocks.
func (s *Solver) Stop() { s.evaluator.Stop() }

// Close stops a run that is still going and releases the goroutine and the journal. The results
// stay readable. It can be repeated.
func (s *Solver) Close() error {
	s.Stop()
	s.mu.Lock()
	defer s.mu.Unlock()
	for s.status == Running {
		s.advance()
	}
	return journalError(s.evaluator.CloseJournal())
}

// advance lets the algorithm run until it needs values, ends an iteration, or ends.
func (s *Solver) advance() {
	if s.started {
		s.resume <- struct{}{}
	} else {
		s.started = true
		go s.run()
	}
	<-s.paused
}

// pause is the algorithm's side of advance.
func (s *Solver) pause() {
	s.paused <- struct{}{}
	<-s.resume
}

func journalError(err error) error {
	if err == nil {
		return nil
	}
	return fmt.Errorf("%w: %w", ErrJournal, err)
}
