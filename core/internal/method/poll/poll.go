// Package poll is the paper's sub-algorithm for Step 5(b): it evaluates a bent frame, and reports
// what each direction showed. Numbers in brackets are the paper's equations.
//
// A frame of the final size must also prove something, so it goes on in examine: it grows
// where f does not answer, looks closer beside a bound at zero, tries the steepest descent where the cone
// is irregular, examines any edge that it meets, and measures whether its own size suits the place.
//
//   - A silent direction grows up to a bound, 100 sizes, or the start's magnitude. Between a plateau and a large rise
//     it bisects, and towards zero it tries each decade, since a saturated variable may have its valley there.
//   - A direction off zero is shortened a hundredfold, or under noise tenfold, over twelve decades. If f comes down
//     on the way it has no jump. Where a constraint has removed the direction, the variable's axis stands in.
//   - Beside an edge, f's level set is tried, tilted slightly downhill. The last evaluation must give a value, and a
//     frame in which every direction fails certifies nothing.
//   - With one free variable, a centre between two infeasible points is a minimum.
//
// The constraints' gradients (Assumption 3.2) are the user's; or the models', if the posterior's error is at most
// max(2 delta, 0.1 sqrt(delta)); or differences no longer than delta, which serve within delta / 2 of where they were
// taken, until delta has fallen twentyfold. Shorter differences replace them if (12) fails, if a frame's values
// contradict them, or if they make a nonlinear inequality count as an equality in a final frame.
package poll

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/probe/noise"
)

// Request describes one frame.
type Request struct {
	Centre *eval.Point
	// Unit gives the length of a frame of size one along each variable.
	Unit []float64
	// Size is delta, and Tau the envelope's margin in h.
	Size, Tau float64
	// Heading is the last successful move in the user's units, or nil. Directions near it come first.
	Heading []float64
	// Advances reports whether a point would replace the centre.
	Advances func(*eval.Point) bool
	// Estimate is optional. It offers the constraints' gradients per given unit, or nil if it has none.
	Estimate func(unit []float64) dense.Matrix

	// Final asks for a frame that can certify its centre.
	Final bool
	// Silence is the greatest change of f that rounding and noise explain.
	Silence float64
	// Descent is how far f has fallen since the run came near.
	Descent float64
	// Fineness is the share of f's scale by which it may rise across a final frame.
	Fineness float64
	// Farthest is the longest move of each variable in a look for an answer.
	Farthest []float64
}

// Poller polls the frames of one local solve.
type Poller struct {
	scope    *eval.Scope
	noise    *noise.Levels
	random   *rand.Rand
	jacobian jacobian
	// scattered says that a point has had values right beside one that failed.
	scattered bool
	// resolutions hold, for each variable, the move at which f last answered after a silence.
	resolutions []float64
}

// New returns a poller that has no gradients yet.
func New(scope *eval.Scope, levels *noise.Levels, random *rand.Rand) *Poller {
	return &Poller{scope: scope, noise: levels, random: random, resolutions: make([]float64, scope.Variables())}
}

// Poll evaluates a bent frame, a batch at a time, until a point would replace its centre. If the
// constraints' values refute their gradients, it begins again with sharper ones.
func (p *Poller) Poll(request Request) *Report {
	b := p.newFrame(request, false)
	b.sample()
	if b.refuted && b.report.Winner == nil {
		b = p.newFrame(request, true)
		b.sample()
	}
	if b.report.Winner == nil && request.Final {
		b.report.Doubt = b.examine()
	}
	return b.report
}

func (b *bentFrame) sample() {
	if step := b.restoration(); step != nil {
		p := b.visit(b.local.Point(step))
		if b.Advances(p) {
			b.report.Winner = p
			return
		}
	}
	b.findDescent()
	for directions := range slices.Chunk(b.directions(), b.scope.BatchSize) {
		b.prefetch(directions)
		for _, d := range directions {
			if b.refuted && !b.sharp {
				return
			}
			b.enter(b.pollAlong(d))
			if b.report.Winner != nil {
				return
			}
		}
	}
}

// examine turns a frame that holds nothing better into evidence, or finds a winner after all.
func (b *bentFrame) examine() gate.Doubt {
	doubt, cramped := gate.None, false
	if b.H == 0 && b.Centre.HasF() {
		b.report.Variation = noise.Variation(b.scope.History(), b.Centre, b.local, 0)
		if b.report.Variation == 0 { // as in a solve that has begun at the minimum
			b.report.Variation = noise.Variation(b.scope.Whole().History(), b.Centre, b.local, 0)
		}
		b.report.Scale = min(max(math.Abs(b.Centre.F), 1), max(b.Descent, b.report.Variation))
		for _, look := range []func(){b.growSilent, b.lookNearZero, b.lookOffZero, b.lookAcross} {
			if b.report.Winner == nil {
				look()
			}
		}
		if b.report.Winner == nil {
			b.findJumps()
			b.testSlope()
			doubt = b.examineCone()
			b.measureCoarseness()
			cramped = b.measureCramping()
			b.report.Kinked = b.countSteep(b.report.Variation) > 2 // it is then not along the frame's directions
			b.report.Steep = b.countSteep(max(b.report.Variation, b.report.Scale)) > 0
			b.report.Faded = b.fadedVariables()
		}
		if doubt == gate.None && cramped {
			doubt = gate.TooCoarse
		}
		if doubt == gate.None && b.report.Faded != nil {
			doubt = gate.Plateau
		}
	}
	if b.report.Winner == nil && b.report.Has(Blocked) {
		alive := b.checkAlive()
		if !alive {
			return gate.NoValues
		}
	}
	return doubt
}

func (b *bentFrame) enter(d Direction) {
	b.report.Directions = append(b.report.Directions, d)
	if d.Outcome == Better {
		b.report.Winner = d.Point
	}
}

// directions is V+ of (9), with those nearest to the last success first. A final frame follows the
// axes, so that one variable cannot answer for another.
func (b *bentFrame) directions() (directions []Direction) {
	var nullSpace dense.Matrix
	if b.Final {
		nullSpace = b.working.AxialNullSpace()
	} else {
		nullSpace = b.working.RotatedNullSpace(b.random)
	}
	for _, u := range nullSpace {
		directions = append(directions, Direction{v: u}, Direction{v: dense.Scaled(-1, u)})
	}
	for _, v := range b.working.Inward() {
		directions = append(directions, Direction{v: v, inward: true})
	}
	for _, v := range b.working.Outward(-touching * b.Size) {
		directions = append(directions, Direction{v: v})
	}
	if b.Heading != nil {
		heading := floats.DivTo(make([]float64, len(b.Heading)), b.Heading, b.Unit)
		slices.SortStableFunc(directions, func(d, e Direction) int { return cmp.Compare(floats.Dot(e.v, heading), floats.Dot(d.v, heading)) })
	}
	return directions
}

// prefetch evaluates the first guesses of a batch together, and then the stand-ins for those that fail.
func (b *bentFrame) prefetch(directions []Direction) {
	if len(directions) < 2 {
		return
	}
	var steps, xs, standIns [][]float64
	for _, d := range directions {
		if step := b.Step(d.v, b.Guess(d.v)); !b.Vanishes(step) {
			steps, xs = append(steps, step), append(xs, b.local.Point(b.local.Project(step)))
		}
	}
	for j, p := range b.scope.Evaluate(xs...) {
		for tries := 1; b.Final && b.failed(p) && tries <= fewestStandIns; tries++ {
			standIns = append(standIns, b.local.Point(b.local.Project(dense.Scaled(standInShare(tries), steps[j]))))
		}
	}
	b.scope.Evaluate(standIns...)
}

// pollAlong bends a direction by (13) and (14), and evaluates its point.
func (b *bentFrame) pollAlong(d Direction) Direction {
	d.Length = b.Size
	step, standIn := b.Step(d.v, b.Guess(d.v)), 1.0
	if !b.Vanishes(b.local.Project(step)) {
		// Bending is for the constraints that answer. Where nothing does, it would only hide the edge.
		var p *eval.Point
		p, standIn = b.persist(func(share float64) *eval.Point { return b.visitIfFeasible(b.probe(dense.Scaled(share, step))) })
		if p != nil && (b.failed(p) || b.scope.H(p.C) == 0) || b.refuted && !b.sharp {
			return b.judge(d, p)
		}
		step = b.Step(d.v, b.Bend(d.v))
	}
	b.irregular = b.irregular || floats.Dot(step, d.v) < leastAlignment*b.Size
	if b.Vanishes(b.local.Project(step)) {
		return b.judge(d, nil)
	}
	p, _ := b.persist(func(share float64) *eval.Point {
		return b.visitIfFeasible(b.probe(dense.Scaled(standIn*share, step)))
	})
	return b.judge(d, p)
}

// visitIfFeasible returns the probed point. It pays for f only where that can be better than the centre.
func (b *bentFrame) visitIfFeasible(reached probed) *eval.Point {
	if b.scope.Cheap && b.H == 0 && reached.h > 0 && !math.IsInf(reached.h, 1) {
		return nil
	}
	return b.visit(reached.x)
}

// persist tries a step, and stand-ins close by while it fails, since a failure may be chance. It
// returns the last point, and its share of the step.
func (b *bentFrame) persist(try func(share float64) *eval.Point) (p *eval.Point, share float64) {
	for tries := 0; ; tries++ {
		share = standInShare(tries)
		p = try(share)
		if p == nil || !b.failed(p) {
			b.Poller.scattered = b.scattered || tries > 0
			return p, share
		}
		if tries >= mostStandIns || tries >= fewestStandIns && !b.scattered || !b.Final && tries > 0 {
			return p, share
		}
	}
}

func standInShare(tries int) float64 { return 1 + standInSpacing*float64(tries) }

// failed reports whether p lacks a value for no reason that the constraints show.
func (b *bentFrame) failed(p *eval.Point) bool {
	return !p.HasC() || !p.HasF() && b.Centre.HasF() && !b.beyondLimit(p)
}

// beyondLimit reports whether p violates an inequality, however slightly.
func (b *bentFrame) beyondLimit(p *eval.Point) bool {
	for i, limits := range b.scope.Limits {
		if !limits.Equality() && limits.Excess(p.C[i]) != 0 {
			return true
		}
	}
	return false
}

// judge gives a direction the outcome of its point, which is nil if there was no room for one.
func (b *bentFrame) judge(d Direction, p *eval.Point) Direction {
	d.Point = p
	switch {
	case p == nil:
		d.Outcome = Confined
	case b.Advances(p):
		d.Outcome = Better
	case b.failed(p) || b.saysNo(p):
		d.Outcome = Blocked
	case b.H == 0 && (b.scope.H(p.C) > 0 || !p.HasF()):
		d.Outcome = Confined
	case math.Abs(p.F-b.Centre.F) <= b.Silence:
		d.Outcome = Silent
	default:
		d.Outcome = Answered
	}
	return d
}

func (b *bentFrame) visit(x []float64) *eval.Point {
	p := b.scope.Evaluate(slices.Clone(x))[0]
	if p.Index >= 0 && b.report.Visited[len(b.report.Visited)-1] != p.Index {
		b.report.Visited = append(b.report.Visited, p.Index)
	}
	return p
}
