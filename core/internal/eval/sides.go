package eval

import (
	"iter"
	"slices"
)

// sides holds the side jobs: straight-line code, each on a coroutine, that gets the workers which the main line leaves idle.
type sides struct {
	// source gives a further job, or nil.
	source     func() (job func())
	affordable func(spent int) bool
	spent      int
	jobs       []*side
	// running is the job whose code runs now, or nil in the main line.
	running *side
}

type side struct {
	next  func() (struct{}, bool)
	stop  func()
	yield func(struct{}) bool
	wait  *wait
}

// dismissed unwinds a side job.
type dismissed struct{}

// UseIdleWorkers names the source of side jobs. They and the fillers get workers while affordable says so,
// given what they have spent.
func (s *Scope) UseIdleWorkers(source func() (job func()), affordable func(spent int) bool) {
	s.run.sides.source, s.run.sides.affordable = source, affordable
}

func (s *sides) wanted() bool { return s.affordable == nil || s.affordable(s.spent) }

// Aside reports whether the caller is a side job.
func (s *Scope) Aside() bool { return s.run.sides.running != nil }

// DismissSideJobs unwinds them. Their points in flight still come back.
func (s *Scope) DismissSideJobs() {
	sides := &s.run.sides
	for _, job := range sides.jobs {
		job.stop()
	}
	sides.jobs = nil
}

func newSide(job func()) *side {
	s := &side{}
	s.next, s.stop = iter.Pull(func(yield func(struct{}) bool) {
		defer func() {
			if halt := recover(); halt != nil && halt != any(dismissed{}) {
				panic(halt)
			}
		}()
		s.yield = yield
		job()
	})
	return s
}

// await returns to the main line, which takes the job up again when its wait is over.
func (s *side) await(w *wait, over func(*wait) bool) {
	if over(w) {
		return
	}
	s.wait = w
	goOn := s.yield(struct{}{})
	if !goOn {
		panic(dismissed{})
	}
}

// feed serves the jobs, oldest first, and begins new ones while there are idle workers.
func (s *sides) feed(g *gathering) {
	for _, job := range slices.Clone(s.jobs) {
		s.serve(job, g)
	}
	for s.source != nil && g.idle() > 0 {
		work, before := s.source(), len(g.records)
		if work == nil {
			return
		}
		job := newSide(work)
		s.jobs = append(s.jobs, job)
		s.serve(job, g)
		if len(g.records) == before {
			return
		}
	}
}

func (s *sides) serve(job *side, g *gathering) {
	if g.idle() > 0 && (job.wait == nil || g.run.over(job.wait)) {
		s.resume(job)
	}
	if job.wait != nil {
		g.serveAside(job.wait)
	}
}

func (s *sides) resume(job *side) {
	s.running, job.wait = job, nil
	defer func() { s.running = nil }()
	_, alive := job.next()
	if !alive {
		s.jobs = slices.DeleteFunc(s.jobs, func(other *side) bool { return other == job })
	}
}
