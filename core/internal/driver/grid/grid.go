// Package grid is a local solve in which some variables lie on a grid. A searcher proposes; success
// needs a certifying frame in the continuous variables, and no better neighbour on the grid.
//
// Each step is the best grid point of the subproblem, by branch and bound on models that live between the grid
// points. With too many variables to branch, it rounds the continuous solution and improves it by single steps and
// pairs. When the trust region holds nothing better the search jumps further, as long as the models' recent error
// leaves hope of a gain, and to their best point on each side of each variable; the gradient search makes no jumps.
// A neighbour that violates a constraint which the continuous variables can move gets a solve of those, unless
// accurate models rule it out.
package grid

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/probe/sample"
	"fdfs/core/internal/probe/sizing"
	"fdfs/core/internal/space"
)

// Searcher proposes grid points from models.
type Searcher interface {
	// SamplesAxes reports whether Start takes a step of the first radius along each variable.
	SamplesAxes() bool
	// Start samples around p.
	Start(p *eval.Point)
	// Descend takes a step in the trust region, if one promises to beat the best point.
	Descend() bool
	// Jump evaluates the most promising new grid point of a part of the region, within a multiple of
	// the grid's spacing, if there is one. That must beat the best, given a multiple of the models' error.
	Jump(part *space.Region, spacings, optimism float64) bool
	// Promise ranks the parts for jumps: lower is better.
	Promise(part *space.Region, spacings float64) float64
	// Explains reports whether the models have foreseen the constraints under the grid values of p.
	Explains(p *eval.Point) bool
	// Rejoin continues from the best point, which someone else has found.
	Rejoin()
	Radius() float64
}

// Settings are what the solve takes from its caller.
type Settings struct {
	Scope         *eval.Scope
	Units         *space.Units
	Random        *rand.Rand
	InitialRadius float64
	// Searcher is optional.
	Searcher Searcher
	// Hurried is optional, and says that only a certificate can still be paid for.
	Hurried func() bool
	// Polish solves for the continuous variables, with the others as they are at a point. It gives up once
	// it is too slow to beat a rival, which may be nil.
	Polish func(p, rival *eval.Point) method.Outcome
	// Observe is called at the end of each iteration, and returns false to allow no more.
	Observe func(method.Step) (goOn bool)
}

type solve struct {
	Settings
	region *space.Region
	// reported is the best point at the end of the last iteration.
	reported *eval.Point
	// ending is set when the solve must end early.
	ending *method.Outcome
	// jumped is the choice of grid values whose sides have all been jumped to.
	jumped string
	// extended holds the choices of grid values that have had a solve of their own.
	extended map[string]bool
}

// Solve iterates from a grid point of the region until the solve ends here, or the scope halts it.
func Solve(settings Settings, start []float64) method.Outcome {
	s := &solve{Settings: settings, region: settings.Scope.Region, extended: map[string]bool{}}
	workable := s.begin(start)
	if !workable {
		return method.Outcome{Ending: method.NothingEvaluated}
	}
	for s.ending == nil {
		s.search()
		if s.ending == nil {
			s.certify()
		}
	}
	return *s.ending
}

func (s *solve) begin(start []float64) bool {
	s.Scope.Evaluate(slices.Clone(start))
	if !s.Scope.Workable(s.Scope.Best()) {
		found := s.searchAround(start, s.Scope.Workable)
		if found == nil {
			return false
		}
	}
	first := s.Scope.Best()
	sizing.Test(s.Scope, s.Units, first, s.InitialRadius, s.Searcher != nil && s.Searcher.SamplesAxes())
	s.report(method.KindStart)
	if s.Searcher != nil && s.ending == nil {
		s.Searcher.Start(first)
	}
	return true
}

func (s *solve) searchAround(x []float64, wanted func(*eval.Point) bool) *eval.Point {
	return sample.Around(s.Scope, s.Units, s.Random, x, s.InitialRadius, wanted)
}

// report ends an iteration if there is a new best point.
func (s *solve) report(kind method.Kind) {
	best, size := s.Scope.Best(), s.InitialRadius
	if best == s.reported || s.ending != nil {
		return
	}
	if s.Searcher != nil {
		size = s.Searcher.Radius()
	}
	s.reported = best
	s.ending = method.EndIteration(s.Scope, s.Units, s.Observe, method.Step{Kind: kind, FrameSize: size})
}

// choice names the grid values of the best point.
func (s *solve) choice() string { return s.region.GridKey(s.Scope.Best().X) }

func (s *solve) searching() bool { return s.ending == nil && (s.Hurried == nil || !s.Hurried()) }

// descend follows the searcher's steps, as long as they keep bringing better points.
func (s *solve) descend() {
	patience := basePatience + patiencePerVariable*s.Scope.Variables()
	for idle, working := 0, true; working && idle < patience && s.searching(); idle++ {
		working = s.Searcher.Descend()
		if s.Scope.Best() != s.reported {
			idle = 0
		}
		s.report(method.KindModel)
	}
}

// jump reports whether the searcher found a point to jump to.
func (s *solve) jump(part *space.Region, spacings, optimism float64) bool {
	found := s.searching()
	if found {
		found = s.Searcher.Jump(part, spacings, optimism)
	}
	if found {
		s.report(method.KindModel)
		s.descend()
	}
	return found
}

// search descends, and jumps until no better choice shows. That comes before the continuous solve,
// which on a rough function is too dear to spend on the wrong choice.
func (s *solve) search() {
	if s.Searcher == nil {
		return
	}
	s.descend()
	s.jumpWhilePromising(0, 1)
	for moved := true; moved && s.ending == nil; {
		moved = s.speculate()
	}
}

// jumpWhilePromising jumps near and then far, each until so many jumps for each variable have missed.
func (s *solve) jumpWhilePromising(hope float64, missesPerVariable int) {
	for _, spacings := range []float64{nearJump, farJump} {
		for misses, found := 0, true; found && misses < missesPerVariable*s.Scope.Variables()+baseMisses; misses++ {
			before := s.choice()
			found = s.jump(s.region, spacings, hope)
			if s.choice() != before && hope > 0 {
				return
			} else if s.choice() != before {
				misses = 0
			}
		}
	}
}

// speculate jumps to each side of each grid variable, the most promising first, whatever the models
// predict. It ends at a better choice, and reports whether there was one.
func (s *solve) speculate() bool {
	choice := s.choice()
	if s.jumped == choice {
		return false
	}
	type side struct {
		part    *space.Region
		promise float64
	}
	var sides []side
	for _, move := range s.moves() {
		// Where rounding stands in for branching, such a jump would be the neighbour that the certificate tries anyway.
		if part := s.region.Beside(s.Scope.Best().X, move.variable, move.count); part != nil && s.region.Branches() {
			sides = append(sides, side{part, s.Searcher.Promise(part, sideJump)})
		}
	}
	slices.SortStableFunc(sides, func(a, b side) int { return cmp.Compare(a.promise, b.promise) })
	for _, side := range sides {
		if !math.IsInf(side.promise, 1) && s.choice() == choice {
			s.jump(side.part, sideJump, math.Inf(1))
		}
	}
	if s.choice() == choice {
		s.jumpWhilePromising(optimism, optimisticMisses)
	}
	s.jumped = choice
	return s.choice() != choice
}

// certify solves for the continuous variables at the best point, and then tries the neighbours. It
// ends the solve unless one of those is better.
func (s *solve) certify() {
	outcome := s.Polish(s.Scope.Best(), nil)
	best := s.Scope.Best()
	s.reported, s.extended[s.choice()] = best, true
	if outcome.Ending == method.OutOfIterations || outcome.Ending == method.Unbounded {
		s.ending = &outcome
		return
	}
	if s.Searcher != nil {
		s.Searcher.Rejoin()
		s.jumpWhilePromising(0, 1)
	}
	if s.Scope.Best() != best || s.ending != nil {
		return
	}
	s.pollNeighbours()
	s.extend(best, outcome)
	if s.Scope.Best() == best && !s.Scope.Feasible(best) {
		s.searchAround(best.X, func(*eval.Point) bool { return s.Scope.Best() != best })
	}
	alive := s.checkAlive()
	if alive && s.Scope.Best() == best && outcome.Success() {
		outcome = s.examineFailures(outcome)
	}
	switch {
	case s.Scope.Best() != best && s.Searcher != nil:
		s.report(method.KindFrame)
		s.Searcher.Rejoin()
	case s.Scope.Best() != best || s.ending != nil:
		s.report(method.KindFrame)
	case !alive:
		s.ending = &method.Outcome{Ending: method.Stalled, Claim: gate.Claim{Doubt: gate.NoValues}}
	default:
		s.ending = &outcome
	}
}
