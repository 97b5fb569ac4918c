package eval

import (
	"math"
	"slices"

	"fdfs/core/internal/space"
)

// Scope is one solve's share of the run: a history and a best point of its own, over the run's
// budget, cache and journal. A point that another scope has paid for costs nothing, but enters this
// history only when it is asked for.
type Scope struct {
	*Problem
	Classifier *Classifier
	// Pause is optional. It is called before each batch with the number of points that it will charge.
	Pause func(count int)
	// Fill is optional. It offers so many points for workers that would be idle, which do not join this scope.
	// A scope without one uses its parent's.
	Fill func(count int) [][]float64

	run     *Evaluator
	view    *view
	parent  *Scope // nil for the whole run
	history []*Point
	members map[*Record]bool
	best    *Point
	// offered counts its speculations since the last pause.
	offered int
}

// Child returns a new, empty scope. Its points join this scope too.
func (s *Scope) Child() *Scope {
	return &Scope{Problem: s.Problem, Classifier: s.Classifier, run: s.run, view: s.view, parent: s, members: map[*Record]bool{}}
}

// Restricted returns a child over a part of the region, with the points that lie within that part's
// bounds. It pauses and fills its batches as this scope does.
func (s *Scope) Restricted(part *space.Region) *Scope {
	problem, inner := *s.Problem, s.Child()
	problem.Region = part
	inner.Problem, inner.Pause, inner.Fill = &problem, s.Pause, s.Fill
	for _, p := range s.history {
		if part.Bounds(p.X) {
			inner.Adopt(p)
		}
	}
	return inner
}

// Whole is the scope of the whole run.
func (s *Scope) Whole() *Scope { return s.run.Whole }

// History lists the scope's points, oldest first. It must not be changed.
func (s *Scope) History() []*Point { return s.history }

// Best is the scope's best point, or nil.
func (s *Scope) Best() *Point { return s.best }

// Point is the one with the given [Record.Index].
func (s *Scope) Point(index int) *Point { return s.view.of(s.run.Whole.history[index].Record) }

// Spent is the number of evaluations that the run has made, or has in flight.
func (s *Scope) Spent() int { return s.run.Counts.Evaluations + s.run.flight.unpaid() }

// Remaining is the number of evaluations left in the budget.
func (s *Scope) Remaining() int { return max(s.run.Budget-s.Spent(), 0) }

// Timed reports whether the clock may end the run before the budget does.
func (s *Scope) Timed() bool { return !math.IsInf(s.run.Seconds, 1) }

// SwapTarget replaces the f at which the run halts, and returns the old one.
func (s *Scope) SwapTarget(target float64) (old float64) {
	old, s.run.Target = s.run.Target, target
	return old
}

// Better reports whether p would be returned in preference to q, which may be nil.
func (s *Scope) Better(p, q *Point) bool { return q == nil || p != q && p.better(q, s.Tolerance) }

// IsNew reports whether evaluating x would add a point to this scope's history, which is not on its way already.
func (s *Scope) IsNew(x []float64) bool {
	x = s.Region.Clip(slices.Clone(x))
	r := s.run.cache[keyOf(x)]
	return (r == nil || r.Index < 0 && r.owner == nil || r.Index >= 0 && s.parent != nil && !s.members[r]) && s.Region.Keeps(x)
}

// drawsPerPoint limits the search for a new point, since a grid may have run out of them.
const drawsPerPoint = 5

// DrawNew returns up to count distinct points that are new to the whole run.
func (s *Scope) DrawNew(count int, draw func() []float64) (xs [][]float64) {
	for try := 0; len(xs) < count && try < drawsPerPoint*count; try++ {
		x := draw()
		if s.Whole().IsNew(x) && !slices.ContainsFunc(xs, func(y []float64) bool { return slices.Equal(x, y) }) {
			xs = append(xs, x)
		}
	}
	return xs
}

// Drain waits for the points in flight.
func (s *Scope) Drain() { s.run.Drain() }

// Check halts if the run must end, whatever the algorithm would do next.
func (s *Scope) Check() { s.run.Check() }

// Evaluate returns f and c at each x, which it takes over and clips to the bounds. Known points
// cost nothing. f is left out wherever a constraint that is kept feasible is violated.
func (s *Scope) Evaluate(xs ...[]float64) []*Point {
	points, size := make([]*Point, 0, len(xs)), s.BatchSize
	if s.Asynchronous {
		size = max(size, len(xs))
	}
	for batch := range slices.Chunk(xs, size) {
		points = append(points, s.Await(batch, Speculation{})...)
	}
	return points
}

// EvaluateOutside is Evaluate for points that leave the linear constraints on purpose. However
// slightly they do, none of them can be a centre or the best point.
func (s *Scope) EvaluateOutside(xs ...[]float64) []*Point {
	for _, r := range s.run.records(xs) {
		r.outside = r.outside || r.Index < 0
	}
	return s.Evaluate(xs...)
}

// Constraints returns c at each x. If c is cheap that stays outside the budget and the history;
// otherwise the point is charged anyway, so f is evaluated too.
func (s *Scope) Constraints(xs ...[]float64) (values [][]float64) {
	if !s.Cheap {
		for _, p := range s.Evaluate(xs...) {
			values = append(values, p.C)
		}
		return values
	}
	records := s.run.records(xs)
	for batch := range slices.Chunk(records, max(s.BatchSize-len(s.run.flight.open), 1)) {
		s.run.fetchCheap(batch)
	}
	for _, r := range records {
		values = append(values, s.constraintsOf(r))
		s.run.forget(r)
	}
	return values
}

// Jacobian returns the user's Jacobian, or nil if there is none. Unless the constraints are cheap,
// x must have been evaluated, so that no further point is charged.
func (s *Scope) Jacobian(x []float64) []float64 { return s.run.jacobian(x) }

// DistrustJacobian makes the rest of the run do without the user's Jacobian.
func (s *Scope) DistrustJacobian() { s.run.wrongJacobian = true }

// Adopt adds points of the run to the history, so that a solve can learn from them.
func (s *Scope) Adopt(points ...*Point) {
	for ; s.parent != nil; s = s.parent {
		for _, p := range points {
			if p.Index >= 0 && !s.members[p.Record] {
				s.members[p.Record], s.history = true, append(s.history, p)
				s.rank(p)
			}
		}
	}
}

func (s *Scope) rank(p *Point) {
	if s.best == nil || p.better(s.best, s.Tolerance) {
		s.best = p
	}
}
