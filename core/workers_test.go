package core_test

import (
	"math"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"
	"testing/synctest"
	"time"

	"fdfs/core"
)

func valleyCluster(workers int) cluster {
	return cluster{
		problem: core.Problem{X0: make(vec, 5), Lower: vec{-3, -3, -3, -3, -3}, Upper: vec{3, 3, 3, 3, 3}},
		options: core.Options{BatchSize: workers, Asynchronous: true},
		values:  scalar(bananaValley),
	}
}

// asynchronousCases cross the option with each way in which a point is asked for, and each kind of run.
func asynchronousCases() map[string]cluster {
	cases := journalCases()
	for name, change := range map[string]func(*core.Options){
		"global":     func(o *core.Options) { o.GlobalSearch = true },
		"stochastic": func(o *core.Options) { o.Stochastic = true },
		"grid":       func(o *core.Options) { o.Granularity = vec{0.25, 0, 0} },
		"choices":    func(o *core.Options) { o.Categorical = []bool{false, false, true} },
	} {
		c := journalCases()["plain"]
		c.problem.Lower, c.problem.Upper = vec{-2, -2, -2}, vec{2, 2, 2}
		change(&c.options)
		cases[name] = c
	}
	clusters := map[string]cluster{}
	for name, c := range cases {
		c.options.BatchSize, c.options.Asynchronous, c.options.MaxEvaluations = 5, true, 150
		clusters[name] = cluster{problem: c.problem, options: c.options, values: c.values}
	}
	return clusters
}

func TestAsynchronousWorkersArriveSooner(t *testing.T) {
	one, batches, flight := valleyCluster(1), valleyCluster(8), valleyCluster(8)
	batches.options.Asynchronous = false
	a, b, c := one.run(t), batches.run(t), flight.run(t)
	for _, s := range []shift{a, b, c} {
		if s.Status != core.Converged || s.F > 1e-8 {
			t.Errorf("%v at f = %g", s.Status, s.F)
		}
	}
	if c.time > a.time/2 || c.time > b.time/1.3 {
		t.Errorf("one worker needs %.0f, batches %.0f, and asynchronous workers %.0f", a.time, b.time, c.time)
	}
}

func TestAsynchronousRunsKeepTheirLimits(t *testing.T) {
	for name, c := range asynchronousCases() {
		t.Run(name, func(t *testing.T) {
			for _, budget := range []int{1, 7, 150} {
				c.options.MaxEvaluations = budget
				s := c.run(t)
				if s.widest > c.options.BatchSize || len(s.paid) > s.Evaluations || s.Evaluations > budget || len(s.lost) > 0 || repeatsAmong(s.paid) > 0 {
					t.Errorf("under %d: %d at once, %d paid, %d counted, %d left in flight, %d repeated",
						budget, s.widest, len(s.paid), s.Evaluations, len(s.lost), repeatsAmong(s.paid))
				}
				if budget == 150 && s.widest < c.options.BatchSize {
					t.Errorf("at most %d workers were used", s.widest)
				}
			}
		})
	}
}

// The journal holds the order of the answers, and not how they were grouped between asks.
func TestAsynchronousRunsReplayWithoutAnEvaluation(t *testing.T) {
	for name, c := range asynchronousCases() {
		t.Run(name, func(t *testing.T) {
			c.options.Journal, c.tells = filepath.Join(t.TempDir(), "journal.csv"), 3
			first := c.run(t)
			c.tells = 1
			again := c.run(t)
			if len(again.paid) > 0 || !reflect.DeepEqual(again.X, first.X) || again.Status != first.Status ||
				again.Evaluations != first.Evaluations || again.Iterations != first.Iterations {
				t.Errorf("%d new evaluations; %+v\nafter %+v", len(again.paid), again.Result, first.Result)
			}
		})
	}
}

func TestAKilledAsynchronousRunRepeatsOnlyWhatWasInFlight(t *testing.T) {
	for name, c := range asynchronousCases() {
		for _, workers := range []int{5, 1, 9} {
			c.options.Journal, c.options.BatchSize, c.killAt = filepath.Join(t.TempDir(), "journal.csv"), 5, 43
			killed := c.run(t)
			c.options.BatchSize, c.killAt = workers, 0
			resumed := c.run(t)
			if count := len(killed.paid) + len(resumed.paid); repeatsAmong(killed.paid, resumed.paid) > 0 || count > resumed.Evaluations || resumed.Evaluations > 150 {
				t.Errorf("%s on %d: %d points were repeated, %d paid and %d counted", name, workers, repeatsAmong(killed.paid, resumed.paid), count, resumed.Evaluations)
			}
			if workers == 5 && name == "plain" && repeatsAmong(killed.lost, resumed.paid) != len(killed.lost) {
				t.Errorf("%d of the %d points in flight were asked again", repeatsAmong(killed.lost, resumed.paid), len(killed.lost))
			}
			if third := c.run(t); len(third.paid) > 0 || !reflect.DeepEqual(third.X, resumed.X) {
				t.Errorf("%s on %d: a third run paid for %d points, and ended at %v and not %v", name, workers, len(third.paid), third.X, resumed.X)
			}
		}
	}
}

func TestATellIsInTheJournalBeforeTheNextAsk(t *testing.T) {
	c := valleyCluster(4)
	c.options.Journal = filepath.Join(t.TempDir(), "journal.csv")
	solver, err := core.NewSolver(c.problem, c.options)
	if err != nil {
		t.Fatal(err)
	}
	requests, _ := solver.Ask()
	tell := func(r core.Request) {
		if err := solver.Tell(r.ID, c.values(r.X)); err != nil {
			t.Fatal(err)
		}
	}
	tell(requests[2])
	if points, _ := core.ReadJournal(c.options.Journal); len(points) != 1 {
		t.Errorf("the journal holds %d points", len(points))
	}
	solver.Stop()
	if left, _ := solver.Ask(); len(left) > 0 {
		t.Errorf("%d requests after a stop", len(left))
	}
	tell(requests[0])
	points, _ := core.ReadJournal(c.options.Journal)
	if err := solver.Close(); err != nil || len(points) != 2 || solver.Result().Evaluations != 2 || solver.HistoryLen() != 2 {
		t.Errorf("of two answers the journal holds %d and the result %d: %v", len(points), solver.Result().Evaluations, err)
	}
}

// The slow one is in turn the start, a trial, a filler and a point of the final frame.
func TestOneSlowEvaluationHoldsUpNoOther(t *testing.T) {
	usual := valleyCluster(4).run(t)
	for slow := 0; slow < usual.Evaluations; slow += 1 + usual.Evaluations/25 {
		c, durations := valleyCluster(4), unevenDurations(0)
		c.duration = func(started int) float64 {
			if duration := durations(started); started != slow {
				return duration
			}
			return 1e4
		}
		s := c.run(t)
		if s.Status != core.Converged || s.F > 1e-8 || s.time > 1e4+usual.time+20 {
			t.Errorf("with number %d slow: %v at f = %g after %.0f, for %.0f", slow, s.Status, s.F, s.time, usual.time)
		}
		c.options.Target, durations = new(1e-6), unevenDurations(0)
		if s := c.run(t); slices.IndexFunc(s.paid, func(x vec) bool { return bananaValley(x) < 1e-6 }) == len(s.paid)-1 && s.time > 1e4 {
			t.Errorf("with number %d slow, the others waited for it", slow)
		}
	}
}

// A neighbour that is late has not failed, and leaves no doubt, whether it comes back last of all or before.
func TestOneSlowNeighbourLeavesNoDoubt(t *testing.T) {
	for _, lateness := range []float64{10, 1e4} {
		withEachNeighbourLate(t, lateness)
	}
}

func withEachNeighbourLate(t *testing.T, lateness float64) {
	for slow := range 40 {
		c, durations := valleyCluster(3), unevenDurations(0)
		c.problem, c.options.Integrality, c.values = core.Problem{X0: vec{0, 0}}, []bool{true}, scalar(distanceFrom(3.45, -6.55))
		c.duration = func(started int) float64 {
			if duration := durations(started); started != slow {
				return duration
			}
			return lateness
		}
		if s := c.run(t); s.Status != core.Converged || !slices.Equal(s.X, vec{3, -7}) || s.Failures > 0 {
			t.Errorf("with number %d slow: %s at %v, after %d evaluations", slow, s.Message, s.X, s.Evaluations)
		}
	}
}

func TestAGlobalSearchKeepsItsWorkersBusy(t *testing.T) {
	for _, workers := range []int{8, 32} {
		c := cluster{
			problem: core.Problem{X0: vec{3, 3}, Lower: vec{-5, -5}, Upper: vec{5, 5}},
			options: core.Options{BatchSize: workers, Asynchronous: true, GlobalSearch: true, MaxEvaluations: 60 * workers},
			values:  scalar(func(x vec) float64 { return distanceFrom()(x) - 3*math.Cos(3*x[0]) - 3*math.Cos(3*x[1]) }),
		}
		if s := c.run(t); s.busy < 0.9 || !s.Status.Success() || s.F > -6+1e-6 {
			t.Errorf("%d workers were busy for %.2f of the time; %v at f = %g", workers, s.busy, s.Status, s.F)
		}
	}
}

func TestBatchesPayAtAFailingEdge(t *testing.T) {
	rounds := func(workers int) float64 {
		c := valleyCluster(workers)
		c.problem.Lower, c.problem.Upper, c.options.Asynchronous, c.duration = nil, nil, false, func(int) float64 { return 1 }
		c.values = scalar(func(x vec) float64 {
			if x[0]+x[1] > 1 {
				return math.NaN()
			}
			return distanceFrom(2, 1)(x)
		})
		s := c.run(t)
		if !s.Status.Success() || s.F > 2+1e-5 {
			t.Errorf("on %d workers: %v at f = %g", workers, s.Status, s.F)
		}
		return s.time
	}
	if one, four, sixteen := rounds(1), rounds(4), rounds(16); four > 0.6*one || sixteen > 0.45*one {
		t.Errorf("%g rounds on one worker, %g on 4, and %g on 16", one, four, sixteen)
	}
}

func TestIdleBatchesNameTheOption(t *testing.T) { synctest.Test(t, idleBatchesNameTheOption) }

func idleBatchesNameTheOption(t *testing.T) {
	message := func(options core.Options) string {
		options.BatchSize, options.MaxEvaluations = 8, 8
		c := valleyCluster(8)
		solver, err := core.NewSolver(c.problem, options)
		if err != nil {
			t.Fatal(err)
		}
		defer solver.Close()
		for requests, _ := solver.Ask(); len(requests) > 0; requests, _ = solver.Ask() {
			if len(requests) == 1 {
				time.Sleep(300 * time.Millisecond)
			}
			if err := solver.Tell(requests[0].ID, c.values(requests[0].X)); err != nil {
				t.Fatal(err)
			}
		}
		return solver.Result().Message
	}
	if text := message(core.Options{}); !strings.Contains(text, "set asynchronous") {
		t.Error(text)
	}
	if text := message(core.Options{Asynchronous: true}); strings.Contains(text, "asynchronous") {
		t.Error(text)
	}
}
