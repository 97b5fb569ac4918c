package evaluator

import "slices"

// Scope is one solve's share of the run: a history, a best point and a budget of its own, over the
// run's cache and journal. A point that another scope has paid for costs nothing, but enters this
// history only when it is asked for.
type Scope struct {
	*Problem
	run     *Evaluator
	parent  *Scope // nil for the whole run
	history []*Point
	members map[*Point]bool
	best    *Point
	// limit is the run's count of evaluations at which the budget is spent.
	limit int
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
	solve(&Scope{Problem: s.Problem, run: s.run, parent: s, members: map[*Point]bool{}, limit: limit})
	return true
}

// History lists the scope's points, oldest first. It must not be changed.
func (s *Scope) History() []*Point { return s.history }

// Best is the scope's best point, or nil.
func (s *Scope) Best() *Point { return s.best }

// Point is the one with the given [Point.Index].
func (s *Scope) Point(index int) *Point { return s.run.Whole.history[index] }

// Remaining is the number of evaluations left in the budget.
func (s *Scope) Remaining() int { return s.limit - s.run.Counts.Evaluations }

// Check halts if the run must end, whatever the algorithm would do next.
func (s *Scope) Check() { s.run.Check() }

// Evaluate returns f and c at each x, which it takes over and clips to the bounds. Known points
// cost nothing. f is left out wherever a constraint that is kept feasible is violated.
func (s *Scope) Evaluate(xs ...[]float64) []*Point {
	points := s.run.points(xs)
	for batch := range slices.Chunk(points, s.BatchSize) {
		s.evaluateBatch(batch)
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
	points := s.run.points(xs)
	for batch := range slices.Chunk(points, s.BatchSize) {
		if s.Cheap {
			s.run.fetchCheap(batch)
		} else {
			s.evaluateBatch(batch)
		}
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

func (s *Scope) evaluateBatch(points []*Point) {
	complete := s.run.evaluateBatch(points, s.Remaining())
	s.Adopt(points...)
	if complete {
		return
	}
	s.Check()
	if s.limit < s.run.Budget {
		panic(spent{})
	}
	panic(OutOfEvaluations)
}

func (s *Scope) rank(p *Point) {
	if s.best == nil || p.better(s.best, s.Tolerance) {
		s.best = p
	}
}
