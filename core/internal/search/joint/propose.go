package joint

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

// kind says why a point is tried.
type kind int

const (
	// poll tries a level as it is.
	poll kind = iota
	// firstMove shows the slope along a variable that did not count at the start.
	firstMove
	// jump goes from the leader to the models' best point under other choices.
	jump
	// step goes to their best point in a combination's own trust region.
	step
	// venture is a jump that the models do not expect to win.
	venture
	// restore mends the leader's violation.
	restore
	// probe tests the slopes that a combination has taken over from the others.
	probe
)

// trial is a point to try, with what the models expect there.
type trial struct {
	kind kind
	// x lies at a length from the origin, which has the same choices. It may be off the grid until it is finished.
	x, origin           []float64
	length, radius      float64
	values, multipliers []float64
	// feasible says that it meets the models of the constraints.
	feasible bool
	// variable is that of a first move.
	variable int
}

func (s *Search) subproblem(m *models, local *space.Local, radius float64) subproblem.Problem {
	limits := slices.Clone(s.Scope.Limits)
	for i := range limits {
		limits[i].Lower, limits[i].Upper = limits[i].Lower-m.centre.C[i], limits[i].Upper-m.centre.C[i]
	}
	return subproblem.Problem{
		Functions: m.from(local.Centre), Variables: len(local.Centre), Radius: radius, Check: s.Scope.Check,
		Slopes: m.slopes, Limits: limits, Linear: local.Within(radius),
	}
}

// relax minimises the models within a radius of an origin, under its choices and without regard to the grid.
func (s *Search) relax(m *models, kind kind, origin []float64, radius float64) *trial {
	t := &trial{kind: kind, x: origin, origin: origin, radius: radius, multipliers: make([]float64, len(s.Scope.Limits))}
	if len(s.ordered) == 0 {
		t.values = m.predict(origin)
		t.feasible = s.merit.violation(t.values) == 0
		return t
	}
	local := s.Scope.Region.At(origin, m.unit)
	solution := subproblem.Solve(s.subproblem(m, local, radius))
	t.x, t.length, t.multipliers, t.feasible = local.Relaxed(solution.Step), dense.Norm(solution.Step), solution.Multipliers, solution.Feasible
	t.values = floats.AddTo(solution.Values, solution.Values, m.centre.Values())
	return t
}

// finish puts a relaxed trial on the grid, and moves it inside each inequality by the error of its model, at the cost
// of at most half of what it gains on a bar. It reports whether the trial still beats that.
func (s *Search) finish(m *models, t *trial, bar float64) bool {
	if !(s.merit.of(t.values) < bar) || !dense.Finite(t.x) {
		return false
	}
	if len(s.ordered) == 0 {
		return true
	}
	local := s.Scope.Region.At(t.origin, m.unit)
	problem, step := s.subproblem(m, local, t.radius), local.Step(t.x)
	if local.Region.Grid != nil {
		best, found := problem.SolveOnGrid(subproblem.Grid{
			Local: local, Part: local.Region, Bar: bar - s.merit.of(m.centre.Values()), Solve: subproblem.Solve,
			Cost: func(changes []float64) float64 {
				return s.merit.of(dense.Along(m.centre.Values(), 1, changes)) - s.merit.of(m.centre.Values())
			},
		})
		if !found {
			return false
		}
		step, t.multipliers, t.feasible = best.Step, best.Multipliers, best.Feasible
		t.x = local.Region.Clip(local.Relaxed(step))
		t.values = m.predict(t.x)
		problem.Linear = local.Boxed(local.Region.Holding(t.x), t.radius)
	}
	if t.feasible {
		step = s.backOff(m, t, problem, step, bar)
	}
	t.x = local.Point(step)
	t.values, t.length = m.predict(t.x), local.Distance(t.x)
	return s.merit.of(t.values) < bar
}

func (s *Search) backOff(m *models, t *trial, problem subproblem.Problem, step []float64, bar float64) []float64 {
	u, margins, cost, needed := m.coordinates(t.x), make([]float64, len(problem.Limits)), 0.0, false
	for i, limits := range s.Scope.Limits {
		margins[i] = min(marginErrors*m.Error(i+1, u), greatestMargin*t.length*m.slopes[i+1]) + leastMargin*m.slopes[i+1]
		if t.kind == restore {
			margins[i] = restoringMargin * t.length * m.slopes[i+1]
		}
		if !limits.Equality() && limits.Tightened(margins[i]).Excess(t.values[i+1]) != 0 {
			cost, needed = cost+math.Abs(t.multipliers[i])*margins[i], true
		}
	}
	if !needed {
		return step
	}
	share := min(marginCost*(bar-s.merit.of(t.values))/cost, 1)
	for i, margin := range margins {
		problem.Limits[i] = problem.Limits[i].Tightened(share * margin)
	}
	problem.Start = step
	inside := subproblem.Solve(problem)
	if s.merit.of(dense.Along(m.centre.Values(), 1, inside.Values)) < bar {
		return inside.Step
	}
	return step
}

// restoration is a short step from the leader to a feasible point, or nil. The steps come to a solution from outside,
// and a run may end at any time. So it is due whenever the best feasible point lags by more than a few steps would gain.
func (s *Search) restoration(m *models, gain float64) *trial {
	centre, best := s.leader.centre, s.Scope.Best()
	bar := math.Inf(1)
	if s.Scope.Feasible(best) && best.HasF() {
		bar = best.F
	}
	if s.Scope.Feasible(centre) || s.restorations >= mostRestorations || bar-s.cost(centre) < lagSteps*max(gain, s.leastGain(m)) {
		return nil
	}
	t := s.relax(m, restore, centre.X, restoringReach*s.merit.violation(centre.Values()))
	if !t.feasible || t.radius > s.leader.radius {
		return nil
	}
	useful := s.finish(m, t, bar)
	if !useful || !s.Scope.IsNew(t.x) {
		return nil
	}
	return t
}

// venture returns jumps to the most promising combinations that have no point yet, if they could win by an error like those
// of the last ventures. Two choices may only pay when they change together, which no point has shown the models.
func (s *Search) venture(m *models, jumps []*trial, b *batch, bar float64) {
	if s.ventures >= leastVentures {
		bar += optimism * s.misprediction
	} else {
		bar = math.Inf(1)
	}
	for _, t := range jumps {
		if c := s.combinations[s.keyOf(t.x)]; b.full() || s.ventures >= venturesPerLevel*len(m.levels) || c != nil && len(c.points) > 0 || t.kind != jump {
			continue
		}
		useful := s.finish(m, t, bar)
		if useful && s.Scope.IsNew(t.x) {
			t.kind = venture
			b.add(t)
		}
	}
}

// jumps searches the combinations around the leader on its models, the most promising first, and returns a relaxed trial
// for each of those that it has solved for, best first.
func (s *Search) jumps(m *models, own *trial, idleExpansions int) (trials []*trial) {
	seen := map[string]bool{s.leader.key: true}
	open, least := []*trial{own}, s.merit.of(own.values)
	for idle := 0; idle < idleExpansions && len(open) > 0; idle++ {
		from := open[0]
		open = open[1:]
		for _, origin := range s.shortlist(m, from, seen) {
			c := s.combinations[s.keyOf(origin)]
			t := s.relax(m, jump, origin, s.jumpRadius(c))
			open = append(open, t)
			if c == nil || !c.settled && c.jumps < mostJumps {
				trials = append(trials, t)
			}
			if cost := s.merit.of(t.values); cost < least {
				least, idle = cost, min(idle, idleExpansions-2)
			}
		}
		slices.SortStableFunc(open, s.cheaper)
	}
	slices.SortStableFunc(trials, s.cheaper)
	return trials
}

func (s *Search) jumpRadius(c *combination) float64 {
	radius := s.InitialRadius
	if s.leader != nil {
		radius = max(s.leader.radius, jumpShare*s.InitialRadius)
	}
	if c != nil {
		radius *= math.Pow(0.5, float64(c.jumps))
	}
	return radius
}

// neighbours lists the points that a change of x leads to, as far as the models cover them.
func (s *Search) neighbours(m *models, x []float64) (xs [][]float64) {
	for _, change := range s.Scope.Region.Changes(x) {
		if !m.knows(change[0]) {
			continue
		}
		if y := s.Scope.Region.Changed(x, change, m.unit); y != nil && m.covers(y) {
			xs = append(xs, y)
		}
	}
	return xs
}

// shortlist returns the origins of the few unseen neighbours of a trial that look best at its step, and marks them as seen.
// There the Lagrangian tells, to first order, what each is worth once the other variables have moved.
func (s *Search) shortlist(m *models, from *trial, seen map[string]bool) (origins [][]float64) {
	type entry struct {
		origin []float64
		cost   float64
	}
	var entries []entry
	for _, origin := range s.neighbours(m, from.origin) {
		if seen[s.keyOf(origin)] {
			continue
		}
		x := slices.Clone(from.x)
		for _, i := range s.choices {
			x[i] = origin[i]
		}
		values := m.predict(s.Scope.Region.Hold(x))
		cost := values[0] + floats.Dot(from.multipliers, values[1:]) + shortlistPenalty*s.merit.penalty*s.merit.violation(values)
		if len(s.ordered) == 0 || !from.feasible {
			cost = s.merit.of(values)
		}
		entries = append(entries, entry{origin, cost})
	}
	slices.SortStableFunc(entries, func(a, b entry) int { return cmp.Compare(a.cost, b.cost) })
	for _, e := range entries[:min(len(entries), shortlisted)] {
		origins, seen[s.keyOf(e.origin)] = append(origins, e.origin), true
	}
	return origins
}
