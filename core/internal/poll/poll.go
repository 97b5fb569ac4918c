// Package poll is the paper's sub-algorithm for Step 5(b): it evaluates a bent frame, and reports
// what each direction showed. Numbers in brackets are the paper's equations.
package poll

import (
	"cmp"
	"math"
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/device"
	"fdfs/core/internal/evaluator"
)

// Request describes one frame.
type Request struct {
	Centre *evaluator.Point
	// Unit gives the length of a frame of size one along each variable, at the centre.
	Unit func() []float64
	// Size is delta, and Tau the envelope's margin in h.
	Size, Tau float64
	// Heading is the last successful move in the user's units, or nil. Directions near it come first.
	Heading []float64
	// Advances reports whether a point would replace the centre.
	Advances func(*evaluator.Point) bool
	// Estimate is optional. It offers the constraints' gradients per given unit, or nil if it has none.
	Estimate func(unit []float64) dense.Matrix
}

// Poller polls the frames of one local solve.
type Poller struct {
	scope    *evaluator.Scope
	random   *rand.Rand
	jacobian jacobian
}

// New returns a poller that has no gradients yet.
func New(scope *evaluator.Scope, random *rand.Rand) *Poller {
	return &Poller{scope: scope, random: random}
}

// Poll evaluates a bent frame, a batch at a time, until a point would replace its centre.
func (p *Poller) Poll(request Request) *Report {
	b := p.newFrame(request, false)
	if device.Bending.On() {
		found := b.Backtrack(b.working.Descent()) // (11), (12)
		if !found {
			b = p.newFrame(request, true)
			b.Backtrack(b.working.Descent())
		}
	}
	b.report = &Report{Centre: request.Centre, Visited: []int{request.Centre.Index}, Degenerate: b.working.Degenerate}
	b.report.Winner = b.sample(p.random)
	return b.report
}

func (b *bentFrame) sample(random *rand.Rand) *evaluator.Point {
	if step := b.restoration(); step != nil {
		p := b.visit(b.local.Point(step))
		if b.Advances(p) {
			return p
		}
	}
	for directions := range slices.Chunk(b.directions(random), b.scope.BatchSize) {
		b.prefetch(directions)
		for _, v := range directions {
			d := b.pollAlong(v)
			b.report.Directions = append(b.report.Directions, d)
			if d.Outcome == Better {
				return d.Point
			}
			if d.Point == nil {
				continue
			}
			if change := math.Abs(d.Point.F - b.Centre.F); change > b.report.Slope*b.Size {
				b.report.Slope = change / b.Size
			}
		}
	}
	return nil
}

// directions is V+ of (9), with those nearest to the last success first.
func (b *bentFrame) directions(random *rand.Rand) dense.Matrix {
	directions := b.working.PositiveBasis(random)
	if b.Heading != nil {
		heading := floats.DivTo(make([]float64, len(b.Heading)), b.Heading, b.local.Unit)
		slices.SortStableFunc(directions, func(u, v []float64) int { return cmp.Compare(floats.Dot(v, heading), floats.Dot(u, heading)) })
	}
	return directions
}

// prefetch evaluates the first guesses of a batch together.
func (b *bentFrame) prefetch(directions dense.Matrix) {
	if len(directions) < 2 {
		return
	}
	var xs [][]float64
	for _, v := range directions {
		if step := b.Step(v, b.Guess(v)); !b.Vanishes(step) {
			xs = append(xs, b.local.Point(b.local.Project(step)))
		}
	}
	b.scope.Evaluate(xs...)
}

// pollAlong bends v by (13) and (14) and evaluates its point. A failure may be chance, so a point
// close by stands in for a failed one.
func (b *bentFrame) pollAlong(v []float64) Direction {
	step := b.Step(v, b.Bend(v))
	if b.Vanishes(b.local.Project(step)) {
		return Direction{Outcome: Vanished}
	}
	reached := b.probe(step)
	if b.H == 0 && reached.h > 0 {
		return Direction{Outcome: Infeasible}
	}
	p := b.visit(reached.x)
	if !p.HasF() && b.Centre.HasF() {
		p = b.visit(b.probe(dense.Scaled(standInShare, step)).x)
	}
	switch {
	case b.Advances(p):
		return Direction{Better, p}
	case !p.HasF() && b.Centre.HasF():
		return Direction{Failed, p}
	}
	return Direction{NoBetter, p}
}

func (b *bentFrame) visit(x []float64) *evaluator.Point {
	p := b.scope.Evaluate(slices.Clone(x))[0]
	if p.Index >= 0 {
		b.report.Visited = append(b.report.Visited, p.Index)
	}
	return p
}
