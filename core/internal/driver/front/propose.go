package front

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/device"
	"fdfs/core/internal/linalg/dense"
)

// propose returns the point that the models like best, or nil if they have none to offer.
func (s *Search) propose() *trial {
	if best := s.scope.Best(); best == nil || !s.scope.Workable(best) {
		return nil
	}
	c := s.newChart()
	gaps := s.aimAt(c)
	if s.random.Float64() > c.exploringShare() || !device.Exploring.On() {
		o := &outlook{s, c, s.near}
		if !device.NearModels.On() {
			o.models = s.wide
		}
		if t := o.fill(gaps); t != nil {
			return t
		}
	}
	return (&outlook{s, c, s.wide}).explore(gaps)
}

// exploringShare rises as the front's points close up, since more of them then add little, and a piece of it may be missing.
func (c *chart) exploringShare() float64 {
	if len(c.members) == 0 {
		return (leastExploring + mostExploring) / 2
	}
	density := fineSpacing * math.Pow(float64(len(c.members)), 1/float64(len(c.ideal)-1))
	return leastExploring + (mostExploring-leastExploring)*min(density*density, 1)
}

// aimAt returns the most promising gaps, and notes a try of the first.
func (s *Search) aimAt(c *chart) []*gap {
	gaps := c.bestGaps(gapCount, s.aims)
	if len(gaps) == 0 {
		return []*gap{{around: [][]float64{s.nearestMiss().X}}}
	}
	s.aims = append(s.aims[max(len(s.aims)-keptAims, 0):], gaps[0].aim())
	c.widen(gaps[0].open, wideMargin)
	if c.window && gaps[0].end {
		c.keepBeyondEnd(gaps[0].open)
	}
	return gaps
}

// fill looks within the radius of the points at a gap.
func (o *outlook) fill(gaps []*gap) *trial {
	centre := o.anyOf(gaps[0].around)
	o.models.fit(centre, o.random.Float64() >= o.warnings.doubt())
	radius := min(o.radius, o.models.reach)
	drawn := o.drawAround(gaps, centre, radius)
	c, found := o.choose(drawn[:min(len(drawn), climbCount)], drawn, radius)
	if !found {
		return nil
	}
	t := o.trialOf(c)
	t.length = o.axes.Distance(c.x, c.from)
	return t
}

// explore looks all over the box. A gain counts only a little way below the front, so that a likely one outweighs
// the wildest hope, and at times far beyond its ends.
func (o *outlook) explore(gaps []*gap) *trial {
	o.chart.lift(-exploringDepth)
	if o.random.Float64() < beyondEndsShare {
		o.chart.widen(o.chart.objectives(), exploringMargin)
	}
	centre, radius := o.anyOf(gaps[0].around), max(o.radius, 1)
	o.models.fit(centre, o.random.Float64() >= o.warnings.doubt())
	drawn, far := o.drawAround(gaps, centre, radius), make([]candidate, farCount)
	for j := range far {
		far[j] = o.assess(o.sampler.Far(nil), centre)
	}
	// A far point is seldom feasible as it is drawn, but a climb may make it so.
	boldest := slices.MaxFunc(far, func(a, b candidate) int { return cmp.Compare(a.gain, b.gain) })
	c, found := o.choose(append(slices.Clone(drawn[:min(len(drawn), climbCount)]), boldest), append(drawn, far...), radius)
	if !found {
		return nil
	}
	return o.trialOf(c)
}

// choose climbs from the starts, and returns the best new point of those that it reaches and those that were drawn.
func (o *outlook) choose(starts, drawn []candidate, radius float64) (c candidate, found bool) {
	var candidates []candidate
	for j, start := range starts {
		if margin := [...]float64{safeMargin, boldMargin}[j%2]; device.Climbing.On() {
			candidates = append(candidates, o.assess(o.refine(start.x, start.from, radius, margin), start.from))
		}
	}
	sortByScore(candidates)
	candidates = append(candidates, drawn...)
	// Only a climb comes near an equality.
	if !o.hasEquality() {
		sortByScore(candidates)
	}
	candidates = slices.DeleteFunc(candidates, func(c candidate) bool { return !o.isNew(c.x) })
	if len(candidates) == 0 {
		return c, false
	}
	return candidates[max(slices.IndexFunc(candidates, o.suits), 0)], true
}

// suits is false for a candidate that crowds a point in flight or, once there is a front, is expected beyond the worst values.
func (o *outlook) suits(c candidate) bool {
	if len(o.chart.members) > 0 && !covers(c.values[:len(o.Worst)], o.Worst) {
		return false
	}
	if len(o.trials) == 0 {
		return true
	}
	room := crowdedShare * math.Sqrt(slices.Min(o.models.places.squaredDistances(c.x)))
	return !slices.ContainsFunc(o.trials, func(t *trial) bool { return o.axes.Distance(t.x, c.x) < room })
}

func (o *outlook) trialOf(c candidate) *trial {
	t := &trial{x: c.x, chart: o.chart, expected: math.Exp(c.gain), warned: o.models.foreseesFailure(c.x)}
	if o.models.ready() && o.looksFeasible(c.prediction) {
		t.f = dense.Along(c.values, flightDeviations, c.deviations)[:o.scope.Objectives]
	}
	return t
}
