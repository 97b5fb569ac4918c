// Package front spends a run on the Pareto front of several objectives. For each point it takes a gap of the
// front, fits models around it, and asks for the x that they expect to add the most to the volume which the
// front dominates.
//
//	archive   the points that no other beats
//	chart     the front on a common scale, its boxes, and the gaps between its points
//	models    the surrogates of the outputs
//	failures  where points fail, and whether that is chance
//	outlook   what a point is worth on that chart and those models
//	propose   the choice between filling a gap and exploring
//	draw      random candidates
//	climb     the ascent from the best of them
//	restore   Newton steps onto the constraints
//	trial     what a proposed point has shown
//	start     the first points, and the way to a feasible one
package front

import (
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/driver/local"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/model/surrogate"
	"fdfs/core/internal/probe/sample"
	"fdfs/core/internal/space"
)

// Settings are the user's choices, with the defaults filled in.
type Settings struct {
	Local local.Settings
	// Worst holds the worst value of interest of each objective, or +Inf.
	Worst         []float64
	MaxIterations int
	// Report is called at the end of each iteration.
	Report func(method.Step)
}

// Search is the state of one run.
type Search struct {
	Settings
	scope  *eval.Scope
	random *rand.Rand
	// found serves the search, and shown the user, who may look at any time.
	found, shown archive
	sentinels    *eval.Sentinels

	start   []float64
	units   *space.Units
	sampler *sample.Sampler
	axes    surrogate.Axes
	// near are fitted to the points nearest to a gap, and wide to points all over the box.
	near, wide *models

	// design holds the first points that are still to be asked for.
	design [][]float64
	// trials are the points that have been proposed, and are not back.
	trials []*trial
	// misses are those that came back just off the constraints, and are to be restored.
	misses []*trial
	// aims are the places among the objectives at which the latest points were aimed.
	aims     [][]float64
	warnings warnings
	// radius bounds a move from a known point, in spans.
	radius float64
	// seen counts the points of the history that it has learned from.
	seen       int
	iterations int
	// refused counts the latest points that cost nothing, since cheap constraints ruled out a call of f. No budget would end those.
	refused int
	// patience is the length of the history at which a descent looks for a feasible point, if there is still none.
	patience int
}

// ended unwinds the search.
type ended struct{ method.Outcome }

func end(ending method.Ending) { panic(ended{method.Outcome{Ending: ending}}) }

// New prepares a run in the given scope.
func New(scope *eval.Scope, settings Settings) *Search {
	return &Search{
		Settings: settings, scope: scope, random: rand.New(rand.NewPCG(settings.Local.Seed, 1)),
		found: archive{scope: scope, worst: settings.Worst, distinct: true}, shown: archive{scope: scope, worst: settings.Worst},
		sentinels: eval.NewSentinels(scope), radius: settings.Local.InitialRadius,
	}
}

// Points lists the front within the worst values, in the order of the objectives. It must not be changed.
func (s *Search) Points() []*eval.Point { return s.shown.points() }

// Best is the first point of the front, or else the scope's best, or nil.
func (s *Search) Best() *eval.Point {
	if points := s.Points(); len(points) > 0 {
		return points[0]
	}
	return s.scope.Best()
}

// Run searches until the evaluator halts it, or it cannot go on. It ends as Converged if there is no new point
// to ask for, whatever it has found.
func (s *Search) Run() (outcome method.Outcome) {
	defer func() {
		halt := recover()
		end, own := halt.(ended)
		if !own {
			panic(halt)
		}
		s.scope.Drain()
		outcome = end.Outcome
	}()
	s.begin()
	for kind := method.KindStart; ; kind = method.KindModel {
		s.ask()
		s.learn()
		s.report(method.Step{Kind: kind, FrameSize: s.radius})
		s.checkAlive()
		s.seekFeasible()
	}
}

// ask gives a point to each idle worker, and waits for the batch or, in an asynchronous run, for any one point.
func (s *Search) ask() {
	if s.scope.Remaining() == 0 {
		s.scope.Drain()
		s.scope.Check()
		panic(eval.OutOfEvaluations)
	}
	flying := s.scope.InFlight()
	xs := s.nextPoints(min(s.scope.BatchSize-len(flying), s.scope.Remaining()))
	if len(xs) == 0 && len(flying) == 0 || s.refused > mostRefusals {
		end(method.Converged)
	}
	if len(xs) == 0 {
		s.scope.Drain()
		return
	}
	spent := s.scope.Spent()
	s.scope.Await(xs, eval.Speculation{Wake: func(*eval.Point) bool { return true }})
	s.refused += len(xs)
	if s.scope.Spent() > spent {
		s.refused = 0
	}
}

func (s *Search) nextPoints(count int) (xs [][]float64) {
	for range count {
		s.scope.Check()
		t := s.next()
		if t == nil {
			break
		}
		s.trials, xs = append(s.trials, t), append(xs, t.x)
	}
	return xs
}

// next takes a point from the first source that has a new one, or returns nil.
func (s *Search) next() *trial {
	for _, source := range []func() *trial{s.fromDesign, s.fromMiss, s.propose, s.atRandom} {
		if t := source(); t != nil {
			return t
		}
	}
	return nil
}

func (s *Search) report(step method.Step) {
	s.iterations++
	s.Report(step)
	if s.iterations >= s.MaxIterations {
		end(method.OutOfIterations)
	}
}

// checkAlive ends the run if the functions have stopped giving values, even beside the points that had them.
func (s *Search) checkAlive() {
	history, members := s.scope.History(), s.found.points()
	hasValue := func(p *eval.Point) bool { return p.HasF() || p.HasC() && !s.scope.Feasible(p) }
	if len(members) == 0 || len(history) < eval.LostStreak || slices.ContainsFunc(history[len(history)-eval.LostStreak:], hasValue) {
		return
	}
	alive := sample.CheckAlive(s.scope, hasValue, func(int) []float64 {
		return s.sampler.Near(members[s.random.IntN(len(members))].X, besideLength, besideLength)
	})
	if !alive {
		panic(ended{method.Outcome{Ending: method.Stalled, Claim: gate.Claim{Doubt: gate.NoValues}}})
	}
}
