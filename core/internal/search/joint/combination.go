package joint

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// combination is what the search knows under one value of every choice.
type combination struct {
	key string
	// centre is the best of its points, or nil if none has values.
	centre *eval.Point
	points []*eval.Point
	radius float64
	// settled says that a full solve has ended at the centre.
	settled bool
	// jumps counts those to it that have missed, and dismissed is the reach at which it could not win. Both
	// hold while the leader stays where it is.
	jumps     int
	dismissed float64
	// misses counts its steps that gained nothing, less those that have gained since.
	misses int
	// lastGain is that of its last step that had one.
	lastGain float64
	// surprise is the recent error of its slopes, in merit per unit, and probes counts the points that only tested them.
	surprise float64
	probes   int
}

func (s *Search) combinationOf(x []float64) *combination {
	key := s.keyOf(x)
	c := s.combinations[key]
	if c == nil {
		c = &combination{key: key, radius: s.jumpRadius(nil)}
		s.combinations[key], s.visited = c, append(s.visited, c)
	}
	return c
}

func (s *Search) recentre(c *combination) {
	if c.settled {
		return
	}
	least := s.cost(c.centre)
	c.points = c.points[max(len(c.points)-mostPoints, 0):]
	for _, p := range c.points {
		if cost := s.cost(p); cost < least {
			c.centre, least = p, cost
		}
	}
}

// moving reports whether the combination may still take steps of its own.
func (c *combination) moving(initialRadius float64) bool {
	return !c.settled && c.radius > finestRadius*initialRadius && c.misses < mostMisses
}

// judge adapts the trial's combination to its result.
func (s *Search) judge(t *trial, p *eval.Point) {
	c, cost := s.combinationOf(t.x), s.cost(p)
	if t.kind != restore {
		s.restorations = 0
	}
	switch t.kind {
	case restore:
		s.restorations++
	case venture:
		s.ventures++
		c.jumps++
		if !math.IsInf(cost, 1) {
			s.misprediction += mispredictionRate * (s.miss(t, p) - s.misprediction)
		}
	case firstMove:
		s.unmoved = slices.DeleteFunc(s.unmoved, func(i int) bool { return i == t.variable })
	case poll:
		c.jumps = max(c.jumps, 1)
	case jump:
		c.jumps++
		if math.IsInf(cost, 1) {
			c.jumps = mostJumps
		}
	case probe:
		c.probes++
		c.surprised(s.miss(t, p) / t.length)
	case step:
		before := s.cost(c.centre)
		c.surprised(s.miss(t, p) / t.length)
		if cost < before {
			c.lastGain = before - cost
		}
		c.stepJudged((before-cost)/(before-s.merit.of(t.values)), t.length)
	}
}

func (c *combination) surprised(slope float64) {
	c.surprise *= surpriseMemory
	if slope > c.surprise {
		c.surprise = slope
	}
}

func (c *combination) stepJudged(ratio, length float64) {
	switch {
	case ratio >= goodRatio:
		c.radius, c.misses = max(c.radius, radiusGrowth*length), max(c.misses-1, 0)
	case ratio >= fairRatio:
		c.radius = max(radiusFall*c.radius, length)
	default:
		c.radius, c.misses = max(radiusFall*length, steepestFall*c.radius), c.misses+1
	}
}

// miss is the error of a trial's prediction, with each constraint at its price, or zero if it has no values.
func (s *Search) miss(t *trial, p *eval.Point) float64 {
	if math.IsInf(s.cost(p), 1) {
		return 0
	}
	miss := math.Abs(p.F - t.values[0])
	for i, value := range p.C {
		price := math.Abs(t.multipliers[i])
		if !t.feasible && s.Scope.Limits[i].Excess(t.values[i+1]) != 0 {
			price = s.merit.strictness * s.merit.penalty / s.merit.slopes[i+1]
		}
		miss += price * math.Abs(value-t.values[i+1])
	}
	return miss
}

// extend is the extended poll. It adds to a batch the next point of each neighbour that may yet beat the bar, the most promising first.
func (s *Search) extend(m *models, b *batch, bar, reach float64) {
	if len(s.ordered) == 0 || reach == 0 {
		return
	}
	type rival struct {
		origin []float64
		cost   float64
	}
	var rivals []rival
	for _, origin := range s.rivals(m) {
		c, cost := s.combinations[s.keyOf(origin)], math.Inf(1)
		if c != nil && (c.settled || c.dismissed >= reach) {
			continue
		}
		if m.covers(origin) {
			cost = s.merit.of(s.relax(m, jump, origin, s.jumpRadius(nil)).values)
		}
		rivals = append(rivals, rival{origin, cost})
	}
	slices.SortStableFunc(rivals, func(a, b rival) int { return cmp.Compare(a.cost, b.cost) })
	for _, r := range rivals {
		if b.full() {
			return
		}
		c := s.combinationOf(r.origin)
		trials := s.pursue(m, c, r.origin, bar, reach)
		if trials == nil {
			c.dismissed = reach
		}
		b.add(trials...)
	}
}

// rivals lists the origins of the leader's neighbours, and of the best other combinations that have been visited.
func (s *Search) rivals(m *models) [][]float64 {
	origins := s.neighbours(m, s.leader.centre.X)
	others := slices.DeleteFunc(slices.Clone(s.visited), func(c *combination) bool { return c.centre == nil || len(m.changed(c.centre.X)) < 2 })
	slices.SortStableFunc(others, func(a, b *combination) int { return cmp.Compare(s.cost(a.centre), s.cost(b.centre)) })
	for _, c := range others[:min(len(others), distantRivals)] {
		origins = append(origins, c.centre.X)
	}
	return origins
}

// pursue returns the next points of a rival's short descent, or nil if it cannot win.
func (s *Search) pursue(leading *models, c *combination, origin []float64, bar, reach float64) []*trial {
	if c.jumps == 0 && leading.covers(origin) {
		t := s.relax(leading, jump, origin, s.jumpRadius(c))
		if s.merit.of(t.values) < s.cost(c.centre)-worthwhileShare*(s.merit.of(t.values)-bar) && s.finish(leading, t, s.cost(c.centre)) && s.Scope.IsNew(t.x) {
			return []*trial{t}
		}
	}
	if c.centre == nil && s.Scope.IsNew(origin) {
		return []*trial{{kind: poll, x: origin, origin: origin}}
	}
	if c.centre == nil || !c.moving(s.InitialRadius) {
		return nil
	}
	m, cost := s.fit(c.centre, c.radius, rivalDistance), s.cost(c.centre)
	t := s.relax(m, step, c.centre.X, c.radius)
	gain, hope := cost-s.merit.of(t.values), max(interiorHope, hopePerReach*reach)
	if t.length > fullStep*c.radius {
		hope = max(reach/c.radius, hope)
	}
	if hope*gain > cost-bar {
		if step := s.stepOnGrid(m, t, cost-(cost-bar)/hope); step != nil {
			return []*trial{step}
		}
	}
	return s.probes(m, c, t, cost-max(gain, 0)-bar, reach)
}

// stepOnGrid finishes a relaxed step, or else one that is long enough to move every grid variable. It is nil if neither beats the bar.
func (s *Search) stepOnGrid(m *models, t *trial, bar float64) *trial {
	finished, local, radius := *t, s.Scope.Region.At(t.origin, m.unit), t.radius
	useful := s.finish(m, &finished, bar)
	for _, i := range s.ordered {
		if local.Region.Width(i) > 0 {
			radius = max(radius, stepSpacings*local.Spacing(i))
		}
	}
	if !useful && radius > t.radius {
		finished = *s.relax(m, step, t.origin, radius)
		useful = s.finish(m, &finished, bar)
	}
	if !useful {
		return nil
	}
	return &finished
}

// probes test the slopes of a combination where it has no points of its own, as long as errors like those
// that have shown could close a gap over the reach. The trial is its relaxed step.
func (s *Search) probes(m *models, c *combination, t *trial, gap, reach float64) (trials []*trial) {
	if !c.moving(s.InitialRadius) || c.probes >= mostProbes*len(s.ordered) {
		return nil
	}
	local, length := s.Scope.Region.At(c.centre.X, m.unit), min(probeShare*s.InitialRadius, c.radius)
	directions := s.unexplored(local, length)
	switch risk := c.surprise * math.Sqrt(float64(len(directions))) * reach; {
	case risk >= gap:
	case c.probes == 0 || c.probes == 1 && unluckyProbe*risk >= gap:
		directions = directions[:min(len(directions), 1)]
	default:
		return nil
	}
	for _, direction := range directions[:min(len(directions), s.Scope.BatchSize)] {
		if x := probePoint(local, direction, length); s.Scope.IsNew(x) && local.Distance(x) > 0 {
			trials = append(trials, &trial{
				kind: probe, x: x, origin: local.Centre, length: local.Distance(x), values: m.predict(x), multipliers: t.multipliers, feasible: t.feasible,
			})
		}
	}
	return trials
}

// probePoint lengthens the move of each grid variable, so that rounding leaves it a chance.
func probePoint(local *space.Local, direction []float64, length float64) []float64 {
	step := make([]float64, len(direction))
	for i, share := range direction {
		step[i] = share * max(length, probeSpacings*local.Spacing(i))
	}
	return local.Point(local.Along(step, dense.Norm(step)))
}

// unexplored returns random orthonormal directions that span what the points under the same choices,
// near the centre but no nearer than a share of the length, leave open.
func (s *Search) unexplored(local *space.Local, length float64) (directions dense.Matrix) {
	span, key, n := local.Fixed().Clone(), s.keyOf(local.Centre), len(local.Centre)
	for _, p := range s.pool {
		if p.key != key || span.Len() == n || !p.HasF() {
			continue
		}
		if step := local.Step(p.X); dense.Norm(step) < exploredReach*s.InitialRadius {
			span.Add(step, independentShare*max(dense.Norm(step), length))
		}
	}
	known := span.Len()
	for try := 0; span.Len() < n && try < 2*n; try++ {
		span.Add(dense.Gaussian(s.Random, n), dependence)
	}
	return span.Q[known:]
}
