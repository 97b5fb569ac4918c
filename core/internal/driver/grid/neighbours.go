package grid

import (
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method"
	"fdfs/core/internal/method/gate"
	"fdfs/core/internal/probe/sample"
)

// move is a count of grid steps of one variable.
type move struct {
	variable int
	count    float64
}

// moves lists one step up and one down for each grid variable.
func (s *solve) moves() (moves []move) {
	for i := range s.region.Grid {
		if s.region.OnGrid(i) {
			moves = append(moves, move{i, 1}, move{i, -1})
		}
	}
	return moves
}

// pollNeighbours tries every move from the best point. Without a searcher it goes on from each
// better point, which spares a large problem a new sweep for every gain.
func (s *solve) pollNeighbours() {
	first := s.Scope.Best()
	for batch := range slices.Chunk(s.moves(), s.Scope.BatchSize) {
		centre := s.Scope.Best()
		var xs [][]float64
		for _, m := range batch {
			xs = append(xs, s.neighbours(centre.X, m)...)
		}
		for chunk := range slices.Chunk(xs, s.Scope.BatchSize) {
			if s.Scope.Best() == centre {
				s.Scope.Evaluate(chunk...)
			}
		}
		for _, m := range batch {
			s.lengthen(centre, m)
		}
		s.report(method.KindFrame)
		if s.ending != nil || s.Searcher != nil && s.Scope.Best() != first {
			return
		}
	}
}

// neighbours returns the point that a move leads to, with the continuous variables moved onto the
// linear constraints. If that is impossible, it returns each way of meeting them by a step of one
// more grid variable; and if there is none, the nearest grid point on that side.
func (s *solve) neighbours(x []float64, m move) (xs [][]float64) {
	side, moved := s.region.Beside(x, m.variable, m.count), s.region.Stepped(x, m.variable, m.count)
	if side == nil {
		return nil
	}
	if y := s.admitted(moved); y != nil {
		return [][]float64{y}
	}
	for _, other := range s.moves() {
		if y := s.admitted(s.region.Stepped(moved, other.variable, other.count)); y != nil && other.variable != m.variable {
			xs = append(xs, y)
		}
	}
	if xs != nil {
		return xs
	}
	if y, inside := side.Enter(moved, s.Units.Sizes()); inside {
		return [][]float64{y}
	}
	return nil
}

// admitted moves the continuous variables of x onto the linear constraints. It is nil if they cannot get there.
func (s *solve) admitted(x []float64) []float64 {
	if !s.region.Bounds(x) {
		return nil
	}
	y, inside := s.region.Holding(x).Enter(slices.Clone(x), s.Units.Sizes())
	if !inside {
		return nil
	}
	return y
}

// lengthen doubles a move from the centre while it gains, or while no value answers: then the step
// is too short, not the centre optimal.
func (s *solve) lengthen(centre *eval.Point, m move) {
	farthest := s.Units.Farthest(centre.X)[m.variable] / s.region.Grid[m.variable].Size
	for count := m.count; math.Abs(count) <= farthest || s.Scope.Best() != centre && math.Abs(count) <= longestMove; count *= 2 {
		x := s.admitted(s.region.Clip(s.region.Stepped(centre.X, m.variable, count)))
		if x == nil || x[m.variable] == centre.X[m.variable] {
			return
		}
		p := s.Scope.Evaluate(x)[0]
		silent := p.F == centre.F && p.Violation == centre.Violation && s.Scope.Best() == centre
		if !silent && p != s.Scope.Best() || s.region.Beside(p.X, m.variable, m.count) == nil {
			return
		}
	}
}

// extend is the extended poll. A neighbour that violates a constraint may only need the continuous
// variables moved. It gets a solve of its own, unless the searcher's models have held well enough to rule it out.
func (s *solve) extend(centre *eval.Point, polished method.Outcome) {
	if !s.region.HasContinuous() || !s.Scope.Feasible(centre) {
		return
	}
	smooth := s.Searcher != nil && polished.Success()
	for _, m := range s.moves() {
		x := s.admitted(s.region.Stepped(centre.X, m.variable, m.count))
		if x == nil || s.Scope.IsNew(x) || s.Scope.Best() != centre || !s.searching() {
			continue
		}
		p, key := s.Scope.Evaluate(x)[0], s.region.GridKey(x)
		tempting := s.Scope.Workable(p) && !s.Scope.Feasible(p)
		if !tempting || s.extended[key] || !s.mendable(p, centre) || smooth && s.Searcher.Explains(p) {
			continue
		}
		s.extended[key] = true
		if outcome := s.Polish(p, centre); outcome.Ending == method.OutOfIterations || outcome.Ending == method.Unbounded {
			s.ending = &outcome
		}
	}
}

// mendable reports whether each constraint that a neighbour violates has answered to the continuous variables at the centre,
// strongly enough to be met within reach if that answer grew as a square.
func (s *solve) mendable(p, centre *eval.Point) bool {
	local, key := s.region.At(centre.X, s.Units.Typical(centre.X)), s.region.GridKey(centre.X)
	around := slices.DeleteFunc(slices.Clone(s.Scope.History()), func(q *eval.Point) bool { return q == centre || s.region.GridKey(q.X) != key })
	farthest := 0.0
	for _, q := range around {
		farthest = max(farthest, local.Distance(q.X))
	}
	around = slices.DeleteFunc(around, func(q *eval.Point) bool { return local.Distance(q.X) < farthest/2 })
	growth := max(mendingReach/farthest, 1)
	for i, limits := range s.Scope.Limits {
		excess := math.Abs(limits.Excess(p.C[i]))
		mends := func(q *eval.Point) bool { return !(growth*growth*math.Abs(q.C[i]-centre.C[i]) < excess) }
		if excess > s.Scope.Tolerance && !slices.ContainsFunc(around, mends) {
			return false
		}
	}
	return true
}

// checkAlive asks around the points that had values.
func (s *solve) checkAlive() bool {
	good := slices.DeleteFunc(slices.Clone(s.Scope.History()), func(p *eval.Point) bool { return !s.Scope.Workable(p) })
	return sample.CheckAlive(s.Scope, s.Scope.Workable, func(int) []float64 {
		local := s.region.At(good[s.Random.IntN(len(good))].X, s.Units.Sizes())
		return local.Point(local.Along(dense.Gaussian(s.Random, len(local.Centre)), s.InitialRadius*s.Random.Float64()))
	})
}

// examineFailures looks past each neighbour that has failed, since a grid point cannot be tried twice. If the
// next has failed too, that is an edge. Otherwise the failure may be chance, and the values on both
// sides of it must leave no room for a gain.
func (s *solve) examineFailures(outcome method.Outcome) method.Outcome {
	centre := s.Scope.Best()
	at := func(m move, count float64) *eval.Point {
		if x := s.admitted(s.region.Stepped(centre.X, m.variable, count*m.count)); x != nil {
			return s.Scope.Evaluate(x)[0]
		}
		return nil
	}
	lost := func(p *eval.Point) bool { return p != nil && !s.Scope.Workable(p) }
	for _, m := range s.moves() {
		if !lost(at(m, 1)) {
			continue
		}
		switch behind, beyond := at(m, -1), at(m, 2); {
		case beyond == nil || lost(beyond) && (at(m, 3) == nil || lost(at(m, 3))):
			outcome.OnEdge = true
		case behind == nil || !(beyond.F-centre.F > clearRise*(behind.F-centre.F)):
			outcome.Claim.Doubt, outcome.Claim.Variables = gate.LostNeighbour, append(outcome.Claim.Variables, m.variable)
		}
	}
	return outcome.Gated(s.Scope)
}
