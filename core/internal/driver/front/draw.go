package front

import (
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
)

// drawAround returns candidates at the gaps, the best first. At least every second one is at the first gap.
func (o *outlook) drawAround(gaps []*gap, centre []float64, radius float64) (drawn []candidate) {
	// Models that lack some of the points would take their ignorance of other gaps for promise.
	if len(gaps[0].open) > 0 || !o.models.whole {
		gaps = gaps[:1]
	}
	for j := range drawCount {
		g := gaps[j%2*o.random.IntN(len(gaps))]
		from := o.anyOf(g.around)
		if x := o.draw(g, from, radius); dense.Finite(x) && o.axes.Distance(x, centre) <= o.models.reach {
			drawn = append(drawn, o.assess(x, from))
		}
	}
	sortByScore(drawn)
	return drawn
}

// draw moves from a point at a gap: towards another there, away from any of the front, to a cross with any of the
// front, or at random.
func (o *outlook) draw(g *gap, from []float64, radius float64) []float64 {
	kind, other := o.random.Float64(), from
	if members := o.chart.members; len(members) > 0 {
		other = members[o.random.IntN(len(members))].X
	}
	switch distance := o.axes.Distance(from, other); {
	case kind < blendShare && len(g.around) > 1:
		return o.between(from, o.anyOf(g.around), (o.random.Float64()+o.random.Float64())/2)
	case kind < blendShare || distance == 0:
	case kind < blendShare+extendShare:
		return o.between(from, other, -radius*math.Pow(lengthRange, -o.random.Float64())/distance)
	case kind < blendShare+extendShare+crossShare:
		return o.cross(from, other)
	}
	return o.sampler.Near(from, radius/lengthRange, radius)
}

// cross takes each variable from either point.
func (s *Search) cross(x, y []float64) []float64 {
	x = slices.Clone(x)
	for i := range x {
		if s.random.IntN(2) == 0 {
			x[i] = y[i]
		}
	}
	return s.enter(x)
}

// between lies a share of the way from x to y, and has the choices of x.
func (s *Search) between(x, y []float64, share float64) []float64 {
	x = slices.Clone(x)
	for i, a := range s.axes {
		if !a.Categorical {
			x[i] = a.Moved(x[i], share*(a.Place(y[i])-a.Place(x[i])))
		}
	}
	return s.enter(x)
}

func (s *Search) anyOf(xs [][]float64) []float64 { return xs[s.random.IntN(len(xs))] }

func (s *Search) enter(x []float64) []float64 {
	x, _ = s.scope.Region.Enter(x, s.sampler.Spans())
	return s.scope.Region.Clip(x)
}

func (s *Search) isNew(x []float64) bool {
	return dense.Finite(x) && !s.scope.Excludes(x) && s.scope.IsNew(x) &&
		!slices.ContainsFunc(s.trials, func(t *trial) bool { return slices.Equal(t.x, x) })
}
