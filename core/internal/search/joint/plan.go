package joint

import (
	"cmp"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/space"
)

// Advance evaluates one batch, and reports whether there was anything to try. A neighbour of the leader is
// pursued while it could win if its slopes held over the given reach, in units.
func (s *Search) Advance(reach float64) bool {
	trials := s.plan(reach)
	xs := make([][]float64, len(trials))
	for j, t := range trials {
		xs[j] = slices.Clone(t.x)
	}
	for j, p := range s.Scope.Evaluate(xs...) {
		s.judge(trials[j], p)
	}
	return len(trials) > 0
}

// plan fills a batch: with the new levels that are due, the models' proposals, and further new levels. When those
// have run out it tests what the models take for granted.
func (s *Search) plan(reach float64) []*trial {
	s.update()
	if s.leader == nil {
		return nil
	}
	b, polls := &batch{size: s.Scope.BatchSize}, s.polls()
	if s.stepped {
		b.add(polls...)
	}
	if b.full() {
		return b.trials
	}
	m, own := s.fitLeader()
	bar := s.cost(s.leader.centre) - s.leastGain(m)
	s.follow(m, own, b, bar)
	b.add(polls...)
	if b.empty() {
		b.add(s.probes(m, s.leader, own, s.leastGain(m), leaderReach)...)
	}
	if b.empty() && !own.feasible && !s.Scope.Feasible(s.leader.centre) && s.merit.strictness < greatestStrictness {
		s.merit.tighten()
		return s.plan(reach)
	}
	if b.empty() {
		s.extend(m, b, bar, reach)
	}
	if b.empty() && reach >= ventureReach && len(s.choices) > 1 && device.Ventures.On() {
		s.venture(m, s.jumps(m, own, ventureExpansions), b, bar)
	}
	return b.trials
}

// follow adds the trials that the models expect to beat the bar, the best first.
func (s *Search) follow(m *models, own *trial, b *batch, bar float64) {
	proposals := s.jumps(m, own, idleExpansions)
	if s.leader.moving(s.InitialRadius) {
		proposals = slices.Insert(proposals, 0, own)
		slices.SortStableFunc(proposals, s.cheaper)
	}
	gain := 0.0
	if len(proposals) > 0 {
		gain = bar - s.merit.of(proposals[0].values)
	}
	if t := s.restoration(m, gain); t != nil && device.JointRestoration.On() {
		b.add(t)
	}
	for _, t := range proposals {
		if b.full() {
			return
		}
		useful := s.finish(m, t, bar)
		if useful && (t.kind == step || s.Scope.IsNew(t.x)) {
			b.add(t)
			s.stepped = true
		}
	}
}

func (s *Search) cheaper(a, b *trial) int {
	return cmp.Compare(s.merit.of(a.values), s.merit.of(b.values))
}

// fitLeader also sets the merit by the new models, and returns the leader's own relaxed step.
func (s *Search) fitLeader() (*models, *trial) {
	c := s.leader
	radius := c.radius
	if !c.moving(s.InitialRadius) {
		radius = max(radius, restingShare*s.InitialRadius)
	}
	m := s.fit(c.centre, radius, levelDistance)
	s.merit.slopes = m.slopes
	own := s.relax(m, step, c.centre.X, c.radius)
	s.merit.adapt(own, c.centre.Values())
	return m, own
}

// leastGain is too small to matter for the choices, and is left to a full solve.
func (s *Search) leastGain(m *models) float64 {
	return leastGainShare * m.slopes[0] * s.InitialRadius
}

// polls lists a batch of levels that have never been tried, at the leader's point, and then the first moves.
// Their order is random, so that it owes nothing to their numbers.
func (s *Search) polls() (trials []*trial) {
	region, x := s.Scope.Region, s.leader.centre.X
	changes := slices.DeleteFunc(region.Changes(x), func(change space.Change) bool { return s.tried[change[len(change)-1]] })
	for _, j := range s.Random.Perm(len(changes)) {
		if len(trials) == s.Scope.BatchSize {
			break
		}
		if y := region.Changed(x, changes[j], s.Units.SizesAt(x)); y != nil && s.Scope.IsNew(y) {
			trials = append(trials, &trial{kind: poll, x: y, origin: y})
		}
	}
	return append(trials, s.firstMoves()...)
}

// firstMoves give each variable that has come to count its first step, from the best point at which it does.
func (s *Search) firstMoves() (trials []*trial) {
	for _, i := range s.unmoved {
		var from *eval.Point
		for _, c := range s.visited {
			if s.cost(c.centre) < s.cost(from) && s.Scope.Region.Counts(c.centre.X, i) {
				from = c.centre
			}
		}
		if from == nil {
			continue
		}
		local := s.Scope.Region.At(from.X, s.Units.Typical(from.X))
		if step := local.Axes(s.InitialRadius, func(j int) bool { return j == i })[i]; step != nil {
			trials = append(trials, &trial{kind: firstMove, x: local.Point(step), origin: from.X, variable: i})
		}
	}
	return trials
}

// batch collects distinct trials until it is full.
type batch struct {
	size   int
	trials []*trial
}

func (b *batch) full() bool { return len(b.trials) >= b.size }

func (b *batch) empty() bool { return len(b.trials) == 0 }

func (b *batch) add(trials ...*trial) {
	for _, t := range trials {
		if !b.full() && !slices.ContainsFunc(b.trials, func(other *trial) bool { return slices.Equal(t.x, other.x) }) {
			b.trials = append(b.trials, t)
		}
	}
}
