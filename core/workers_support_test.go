package core_test

import (
	"math"
	"math/rand/v2"
	"slices"
	"testing"

	"fdfs/core"
)

// cluster runs a solver on simulated workers. Its unit of time is the mean duration.
type cluster struct {
	problem core.Problem
	options core.Options
	values  func(x vec) core.Values
	// duration is optional, and takes the number of requests so far.
	duration func(started int) float64
	// tells is the number of answers between two asks, at least one.
	tells int
	// killAt is the number of answers after which the run is dropped without a word, or zero.
	killAt int
}

type job struct {
	core.Request
	ends float64
}

// shift is what the workers did.
type shift struct {
	core.Result
	// paid lists the points whose f was told, in that order, and lost those in flight at the end.
	paid, lost []vec
	// time is when the run ended, and busy the share of it for which the workers were.
	time, busy float64
	// widest is the most requests that an ask listed.
	widest int
}

// unevenDurations vary tenfold.
func unevenDurations(seed uint64) func(int) float64 {
	random := rand.New(rand.NewPCG(seed, 7))
	return func(int) float64 { return math.Exp(0.7*random.NormFloat64() - 0.245) }
}

func scalar(f func(vec) float64) func(vec) core.Values {
	return func(x vec) core.Values { return core.Values{F: f(x)} }
}

func (c cluster) run(t *testing.T) (s shift) {
	t.Helper()
	solver, err := core.NewSolver(c.problem, c.options)
	if err != nil {
		t.Fatal(err)
	}
	if c.duration == nil {
		c.duration = unevenDurations(0)
	}
	var running []job
	for started, told := map[int]bool{}, 0; c.killAt == 0 || told < c.killAt; {
		requests, err := solver.Ask()
		if err != nil {
			t.Fatal(err)
		}
		if len(requests) == 0 {
			break
		}
		s.widest = max(s.widest, len(requests))
		for _, request := range requests {
			if !started[request.ID] {
				running = append(running, job{request, s.time + c.timeFor(request, len(started))})
				started[request.ID] = true
			}
		}
		if len(running) != len(requests) {
			t.Fatalf("an ask lists %d requests, and %d are untold", len(requests), len(running))
		}
		for range min(max(c.tells, 1), len(running)) {
			running = c.finishOne(t, solver, running, &s)
			told++
		}
	}
	for _, left := range running {
		s.lost = append(s.lost, left.X)
	}
	if err := solver.Close(); err != nil {
		t.Fatal(err)
	}
	s.Result, s.busy = solver.Result(), s.busy/s.time/float64(c.options.BatchSize)
	return s
}

func (c cluster) timeFor(request core.Request, started int) float64 {
	if c.options.CheapConstraints && request.Want&core.Objective == 0 {
		return 0
	}
	return c.duration(started)
}

func (c cluster) finishOne(t *testing.T, solver *core.Solver, running []job, s *shift) []job {
	t.Helper()
	first := 0
	for i, other := range running {
		if other.ends < running[first].ends {
			first = i
		}
	}
	done := running[first]
	s.time, s.busy = done.ends, s.busy+(done.ends-s.time)*float64(len(running))
	if done.Want&core.Objective != 0 {
		s.paid = append(s.paid, done.X)
	}
	if err := solver.Tell(done.ID, c.values(done.X)); err != nil {
		t.Fatal(err)
	}
	return slices.Delete(running, first, first+1)
}

func repeatsAmong(points ...[]vec) (count int) {
	seen := map[string]bool{}
	for _, x := range slices.Concat(points...) {
		if seen[bitsOf(x...)] {
			count++
		}
		seen[bitsOf(x...)] = true
	}
	return count
}
