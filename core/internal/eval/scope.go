package eval

import (
	"math"
	"slices"
	"time"
)

// Scope is one solve's share of the run: a history, a best point and a budget of its own, over the
// run's cache and journal. A point that another scope has paid for costs nothing, but enters this
// history only when it is asked for.
type Scope struct {
	*Problem
	// Pause is optional. It is called before each batch with the number of points that it will charge.
	Pause func(count int)
	// Fill is optional. It offers so many points for the idle workers of a batch, which do not join this scope.
	Fill func(count int) [][]float64

	run     *Evaluator
	parent  *Scope // nil for the whole run
	history []*Point
	members map[*Point]bool
	best    *Point
	// limit is the run's count of evaluations at which the budget is spent.
	limit int
	// replayed is the moment, kept by the whole run's scope, up to which the journal gave the answers.
	replayed moment
}

type moment struct {
	evaluations int
	seconds     float64
}

// spent unwinds a solve whose scope has no evaluations left, while the run still has.
type spent struct{}

// Within runs a solve in a new, empty scope, with at most budget evaluations. Its points join this
// scope too. It reports whether the solve ended by itself.
func (s *Scope) Within(budget int, solve func(*Scope)) (finished bool) {
	limit := s.run.Counts.Evaluations + min(budget, s.Remaining())
	defer func() {
		if halt := recover(); halt != nil && halt != any(spent{}) {
			panic(halt)
		}
	}()
	inner := s.Child()
	inner.limit, inner.Pause, inner.Fill = limit, s.Pause, s.Fill
	solve(inner)
	return true
}

// Child returns a new, empty scope that shares this one's budget. Its points join this scope too.
func (s *Scope) Child() *Scope {
	return &Scope{Problem: s.Problem, run: s.run, parent: s, members: map[*Point]bool{}, limit: s.limit}
}

// History lists the scope's points, oldest first. It must not be changed.
func (s *Scope) History() []*Point { return s.history }

// Best is the scope's best point, or nil.
func (s *Scope) Best() *Point { return s.best }

// Point is the one with the given [Point.Index].
func (s *Scope) Point(index int) *Point { return s.run.Whole.history[index] }

// Remaining is the number of evaluations left in the budget.
func (s *Scope) Remaining() int { return s.limit - s.run.Counts.Evaluations }

// Spent is the number of evaluations that the run has made.
func (s *Scope) Spent() int { return s.run.Counts.Evaluations }

// Affordable is Remaining, or as many as fit into a share of the time left at the pace so far, if
// that is fewer. It reads the clock, so it may decide only when to end.
func (s *Scope) Affordable(share float64) int {
	since := s.run.Whole.replayed
	elapsed, count := time.Since(s.run.began).Seconds(), s.Spent()-since.evaluations
	if math.IsInf(s.run.Seconds, 1) || count == 0 || elapsed <= since.seconds {
		return s.Remaining()
	}
	return int(min(float64(s.Remaining()), share*float64(count)*max(s.run.Seconds-elapsed, 0)/(elapsed-since.seconds)))
}

// SwapTarget replaces the f at which the run halts, and returns the old one.
func (s *Scope) SwapTarget(target float64) (old float64) {
	old, s.run.Target = s.run.Target, target
	return old
}

// Better reports whether p would be returned in preference to q, which may be nil.
func (s *Scope) Better(p, q *Point) bool { return q == nil || p != q && p.better(q, s.Tolerance) }

// Knows reports whether x, which must be on the grid, would cost nothing.
func (s *Scope) Knows(x []float64) bool {
	p := s.run.cache[keyOf(x)]
	return p != nil && p.Index >= 0
}

// Check halts if the run must end, whatever the algorithm would do next.
func (s *Scope) Check() { s.run.Check() }

// Evaluate returns f and c at each x, which it takes over and clips to the bounds. Known points
// cost nothing. f is left out wherever a constraint that is kept feasible is violated.
func (s *Scope) Evaluate(xs ...[]float64) []*Point {
	points := make([]*Point, 0, len(xs))
	for batch := range slices.Chunk(xs, s.BatchSize) {
		points = append(points, s.evaluateBatch(batch)...)
	}
	return points
}

// EvaluateOutside is Evaluate for points that leave the linear constraints on purpose. However
// slightly they do, none of them can be a centre or the best point.
func (s *Scope) EvaluateOutside(xs ...[]float64) []*Point {
	for _, p := range s.run.points(xs) {
		p.outside = p.outside || p.Index < 0
	}
	return s.Evaluate(xs...)
}

// Constraints returns c at each x. If c is cheap that stays outside the budget and the history;
// otherwise the point is charged anyway, so f is evaluated too.
func (s *Scope) Constraints(xs ...[]float64) [][]float64 {
	var points []*Point
	if s.Cheap {
		points = s.run.points(xs)
		for batch := range slices.Chunk(points, s.BatchSize) {
			s.run.fetchCheap(batch)
		}
	} else {
		points = s.Evaluate(xs...)
	}
	values := make([][]float64, len(points))
	for i, p := range points {
		values[i] = p.C
		s.run.forget(p)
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
			if p.Index >= 0 && !s.members[p] {
				s.members[p], s.history = true, append(s.history, p)
				s.rank(p)
			}
		}
	}
}

func (s *Scope) evaluateBatch(xs [][]float64) []*Point {
	points := s.run.points(xs)
	if count := s.unpaid(points); count > 0 && s.Pause != nil {
		s.Pause(count)
		points = s.run.points(xs) // other solves may have made the cache forget some
	}
	batch, count := points, s.unpaid(points)
	if idle := min(s.BatchSize, s.Remaining()) - count; count > 0 && idle > 0 && s.Fill != nil {
		batch = slices.Concat(points, s.run.points(s.Fill(idle)))
	}
	if s.run.book.current() != nil {
		s.run.Whole.replayed = moment{s.Spent(), time.Since(s.run.began).Seconds()}
	}
	complete := s.run.evaluateBatch(batch, s.Remaining())
	s.Adopt(points...)
	if complete {
		return points
	}
	s.Check()
	if s.limit < s.run.Budget {
		panic(spent{})
	}
	panic(OutOfEvaluations)
}

func (s *Scope) unpaid(points []*Point) (count int) {
	for i, p := range points {
		if !p.charged && s.run.lacks(p) && !slices.Contains(points[:i], p) {
			count++
		}
	}
	return count
}

func (s *Scope) rank(p *Point) {
	if s.best == nil || p.better(s.best, s.Tolerance) {
		s.best = p
	}
}
