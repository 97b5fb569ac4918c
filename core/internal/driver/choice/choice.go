// Package choice is a local solve in which some variables are choices, whose values have no order. A searcher
// proposes; success needs a full solve of the other variables, and no better value of any one choice.
package choice

import (
	"cmp"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/probe/sample"
	"fdfs/core/internal/probe/sizing"
	"fdfs/core/internal/search/joint"
	"fdfs/core/internal/space"
)

// Settings are what the solve takes from its caller.
type Settings struct {
	Scope         *eval.Scope
	Units         *space.Units
	Random        *rand.Rand
	InitialRadius float64
	// Search is optional.
	Search *joint.Search
	// Hurried is optional, and says that only a certificate can still be paid for.
	Hurried func() bool
	// Polish solves for the other variables under the choices of a point, and returns its best point.
	// It gives up once it is too slow to beat a rival, which may be nil.
	Polish func(p, rival *eval.Point) (*eval.Point, method.Outcome)
	// Observe is called at the end of each iteration, and returns false to allow no more.
	Observe func(method.Step) (goOn bool)
}

type solve struct {
	Settings
	region *space.Region
	// reported is the best point at the end of the last iteration.
	reported *eval.Point
	// ending is set when the solve ends.
	ending *method.Outcome
	// polished holds the points at which full solves have ended, with their outcomes.
	polished map[*eval.Point]method.Outcome
}

// Solve iterates from a point of the region until the solve ends here, or the scope halts it.
func Solve(settings Settings, start []float64) method.Outcome {
	s := &solve{Settings: settings, region: settings.Scope.Region, polished: map[*eval.Point]method.Outcome{}}
	workable := s.begin(start)
	if !workable {
		return method.Outcome{Ending: method.NothingEvaluated}
	}
	for s.ending == nil {
		s.search(firstReach)
		if p := s.unpolished(); p != nil {
			s.polish(p)
		} else {
			s.certify()
		}
	}
	return *s.ending
}

func (s *solve) begin(start []float64) bool {
	s.Scope.Evaluate(slices.Clone(start))
	if !s.Scope.Workable(s.Scope.Best()) {
		s.poll(start, func() bool { return s.Scope.Workable(s.Scope.Best()) })
	}
	if !s.Scope.Workable(s.Scope.Best()) {
		found := sample.Around(s.Scope, s.Units, s.Random, start, s.InitialRadius, s.Scope.Workable)
		if found == nil {
			return false
		}
	}
	first := s.Scope.Best()
	sizing.Test(s.Scope, s.Units, first, s.InitialRadius, s.Search != nil)
	s.report(method.KindStart)
	if s.Search != nil && s.ending == nil {
		s.Search.Start(first)
	}
	return true
}

// report ends an iteration if there is a new best point.
func (s *solve) report(kind method.Kind) {
	best, size := s.Scope.Best(), s.InitialRadius
	if best == s.reported || s.ending != nil {
		return
	}
	if s.Search != nil {
		size = s.Search.Radius()
	}
	s.reported = best
	s.ending = method.EndIteration(s.Scope, s.Units, s.Observe, method.Step{Kind: kind, FrameSize: size})
}

func (s *solve) hurried() bool { return s.Hurried != nil && s.Hurried() }

// search lets the searcher spend what it wants. In a hurry it gives no neighbour a descent.
func (s *solve) search(reach float64) {
	for working := s.Search != nil; working && s.ending == nil; {
		if s.hurried() {
			reach = 0
		}
		working = s.Search.Advance(reach)
		s.report(method.KindModel)
	}
}

// unpolished is the search's leader, or else the best point, unless full solves have ended at both.
func (s *solve) unpolished() *eval.Point {
	candidates := []*eval.Point{s.Scope.Best()}
	if s.Search != nil {
		candidates = slices.Insert(candidates, 0, s.Search.Leader())
	}
	for _, p := range candidates {
		if _, done := s.polished[p]; p != nil && !done && s.ending == nil {
			return p
		}
	}
	return nil
}

func (s *solve) polish(p *eval.Point) {
	rival := s.Scope.Best()
	if _, done := s.polished[rival]; !done {
		rival = nil
	}
	end, outcome := s.Polish(p, rival)
	s.polished[end], s.reported = outcome, s.Scope.Best()
	if s.Search != nil {
		s.Search.Settle(end)
	}
	if outcome.Ending == method.OutOfIterations || outcome.Ending == method.Unbounded {
		s.ending = &outcome
	}
}

// poll tries every other value of each choice at x, in a random order, until it is done.
func (s *solve) poll(x []float64, done func() bool) (points []*eval.Point) {
	changes := s.region.Changes(x)
	s.Random.Shuffle(len(changes), func(a, b int) { changes[a], changes[b] = changes[b], changes[a] })
	for batch := range slices.Chunk(changes, s.Scope.BatchSize) {
		if done() {
			break
		}
		var xs [][]float64
		for _, change := range batch {
			if y := s.region.Changed(x, change, s.Units.SizesAt(x)); y != nil {
				xs = append(xs, y)
			}
		}
		points = append(points, s.Scope.Evaluate(xs...)...)
	}
	return points
}

// certify ends the solve at the best point, which has been polished, unless one of its neighbours does better.
func (s *solve) certify() {
	best := s.Scope.Best()
	beaten := func() bool { return s.Scope.Best() != best || s.ending != nil }
	neighbours := s.poll(best.X, func() bool { return beaten() && s.Search == nil })
	s.report(method.KindFrame)
	lost := slices.DeleteFunc(slices.Clone(neighbours), s.Scope.Workable)
	var doubted []int
	for _, p := range lost {
		if beaten() {
			break
		}
		found, confirmed := s.retry(p)
		neighbours = append(neighbours, found...)
		if found == nil && !confirmed {
			doubted = append(doubted, s.changedChoice(best.X, p.X))
		}
	}
	if !beaten() {
		s.search(lastReach)
	}
	for _, p := range s.contenders(neighbours) {
		if !beaten() && !s.hurried() {
			s.polish(p)
		}
	}
	if beaten() || s.unpolished() != nil {
		return
	}
	outcome := s.polished[best]
	outcome.OnEdge = outcome.OnEdge || len(lost) > 0
	if doubted != nil && outcome.Success() {
		outcome.Claim.Doubt, outcome.Claim.Variables = gate.LostNeighbour, slices.Compact(slices.Sorted(slices.Values(doubted)))
	}
	if alive := len(lost) == 0 || s.checkAlive(); !alive {
		outcome = method.Outcome{Ending: method.Stalled, Claim: gate.Claim{Doubt: gate.NoValues}}
	}
	if !beaten() {
		outcome = outcome.Gated(s.Scope)
		s.ending = &outcome
	}
}

// retry looks for values under the choices of a neighbour that has failed, which may be chance. It returns the point that has them, if any,
// or else whether another point has failed too. Choices that leave no variable free have no other.
func (s *solve) retry(lost *eval.Point) (found []*eval.Point, confirmed bool) {
	for _, share := range retryShares {
		p := s.Scope.Evaluate(s.near(lost.X, share))[0]
		if s.Scope.Workable(p) {
			return []*eval.Point{p}, false
		}
		confirmed = confirmed || p != lost
	}
	return nil, confirmed
}

// changedChoice is the choice in which a neighbour differs from x.
func (s *solve) changedChoice(x, neighbour []float64) int {
	choices := s.region.Choices()
	return choices[max(slices.IndexFunc(choices, func(i int) bool { return x[i] != neighbour[i] }), 0)]
}

// near is a random point with the choices of x, at a share of the first radius.
func (s *solve) near(x []float64, share float64) []float64 {
	local := s.region.At(x, s.Units.SizesAt(x))
	return local.Point(local.Along(dense.Gaussian(s.Random, len(x)), share*s.InitialRadius))
}

// checkAlive asks around the points that had values.
func (s *solve) checkAlive() bool {
	good := slices.DeleteFunc(slices.Clone(s.Scope.History()), func(p *eval.Point) bool { return !s.Scope.Workable(p) })
	return sample.CheckAlive(s.Scope, s.Scope.Workable, func(int) []float64 { return s.near(good[s.Random.IntN(len(good))].X, s.Random.Float64()) })
}

// contenders are the best few neighbours that have room to move, and that the search has not ruled out.
func (s *solve) contenders(neighbours []*eval.Point) []*eval.Point {
	open := slices.DeleteFunc(neighbours, func(p *eval.Point) bool {
		_, done := s.polished[p]
		return done || !s.Scope.Workable(p) || s.Search != nil && !s.Search.Undecided(p.X)
	})
	slices.SortStableFunc(open, func(p, q *eval.Point) int { return cmp.Compare(p.F, q.F) })
	return open[:min(len(open), mostContenders)]
}
