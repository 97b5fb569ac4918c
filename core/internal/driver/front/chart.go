package front

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// chart shows the front, or a window onto a large one, on scales that take each objective's range as one.
type chart struct {
	*boxes
	ideal, ranges []float64
	// worst holds the worst values, and highest the ceilings that those and a window's frame allow.
	worst, highest []float64
	// window says that the boxes have only a part of the points.
	window bool
	// marks are the points of the boxes, after those for the ceilings.
	marks []mark
	// members are all the points of the front that are of interest.
	members []*eval.Point
}

// mark is a point of the front, or one in flight with its predicted objectives.
type mark struct{ x, f []float64 }

func (s *Search) newChart() *chart {
	c := &chart{members: slices.DeleteFunc(s.ofInterest(s.found.points()), s.sentinels.Spoil)}
	c.setScales(s)
	var marks []mark
	for _, t := range s.trials {
		if t.f != nil && covers(t.f, s.Worst) {
			marks = append(marks, mark{t.x, t.f})
		}
	}
	marks = slices.Grow(marks, len(c.members))
	for j, p := range c.members {
		if j == 0 || !slices.Equal(p.Objectives, c.members[j-1].Objectives) {
			marks = append(marks, mark{p.X, p.Objectives})
		}
	}
	size := len(c.ideal)
	floor, ceiling := slices.Repeat([]float64{math.Inf(-1)}, size), c.scaled(s.Worst)
	c.worst, c.highest = slices.Clone(ceiling), slices.Clone(ceiling)
	margin := ceilingMargin + earlyMargin/float64(len(marks)+1)
	for k := range ceiling {
		ceiling[k] = min(ceiling[k], 1+margin)
	}
	if len(marks) == 0 {
		c.boxes, _ = newBoxes(nil, floor, ceiling)
		return c
	}
	centre := marks[s.random.IntN(len(marks))].f
	if turn := len(s.scope.History()) + len(s.trials); turn%windowsPerEnd == 0 {
		k := turn / windowsPerEnd % size
		centre = slices.MinFunc(marks, func(a, b mark) int { return cmp.Compare(a.f[k], b.f[k]) }).f
	}
	distances := make([]float64, len(marks))
	for j, m := range marks {
		distances[j] = c.distance(m.f, centre)
	}
	order := nearest(distances, mostMarks+1)
	var points [][]float64
	for _, j := range order[:min(len(order), mostMarks)] {
		point := c.scaled(marks[j].f)
		for k := range point {
			point[k] = min(point[k], ceiling[k]) // a prediction may lie above
		}
		c.marks, points = append(c.marks, marks[j]), append(points, point)
	}
	var taken int
	c.boxes, taken = newBoxes(points, floor, ceiling)
	if taken < len(order) {
		c.clip(c.scaled(centre), distances[order[taken]])
	}
	return c
}

// setScales takes the ranges from the front. Where that has none, the latest points serve.
func (c *chart) setScales(s *Search) {
	history := s.scope.History()
	latest := history[max(len(history)-mostMarks, 0):]
	for k, worst := range s.Worst {
		least, most := extremes(c.members, k)
		span := most - least
		if !(span > 0) {
			span = cmp.Or(spreadOf(s.near.values(latest, k)), 1)
		}
		if len(c.members) == 0 {
			least = 0
			if values := slices.DeleteFunc(s.near.values(latest, k), math.IsNaN); len(values) > 0 {
				least = dense.Median(values)
			}
			least = min(least, worst-span)
		}
		c.ideal, c.ranges = append(c.ideal, least), append(c.ranges, span)
	}
}

func (c *chart) objectives() []int {
	objectives := make([]int, len(c.ideal))
	for k := range objectives {
		objectives[k] = k
	}
	return objectives
}

// widen raises the ceilings of some objectives to a margin above the front.
func (c *chart) widen(objectives []int, margin float64) {
	for _, k := range objectives {
		ceiling := &c.knots[k][len(c.knots[k])-1]
		*ceiling = max(*ceiling, min(c.highest[k], 1+margin))
	}
}

// keepBeyondEnd leaves one box, in which all objectives but one are open, and that one is below the front. Unlike the
// rest of what lies around a window, no point can cover that.
func (c *chart) keepBeyondEnd(open []int) {
	size := len(c.ideal)
	c.boxes, _ = newBoxes(nil, slices.Repeat([]float64{math.Inf(-1)}, size), make([]float64, size))
	c.highest = make([]float64, size)
	for _, k := range open {
		c.highest[k] = c.worst[k]
	}
	c.widen(open, exploringMargin)
}

// lift sets a floor, below which a point gains no more.
func (c *chart) lift(floor float64) {
	for _, knots := range c.knots {
		knots[0] = max(knots[0], min(floor, knots[1]))
	}
}

func extremes(points []*eval.Point, k int) (least, most float64) {
	least, most = math.Inf(1), math.Inf(-1)
	for _, p := range points {
		least, most = min(least, p.Objectives[k]), max(most, p.Objectives[k])
	}
	return least, most
}

// clip leaves only what lies within a distance of the centre, since the boxes lack the points beyond.
func (c *chart) clip(centre []float64, distance float64) {
	c.window = true
	for k, knots := range c.knots {
		if centre[k]+distance < 1 {
			c.highest[k] = min(c.highest[k], centre[k]+distance)
		}
		for i, knot := range knots {
			knots[i] = min(knot, c.highest[k])
			if centre[k]-distance > 0 {
				knots[i] = max(knots[i], centre[k]-distance)
			}
		}
	}
}

func (c *chart) scaled(f []float64) []float64 {
	scaled := floats.SubTo(make([]float64, len(f)), f, c.ideal)
	floats.Div(scaled, c.ranges)
	return scaled
}

// distance is the largest scaled difference.
func (c *chart) distance(f, g []float64) (distance float64) {
	for k := range f {
		distance = max(distance, math.Abs(f[k]-g[k])/c.ranges[k])
	}
	return distance
}

// nearest indexes up to so many of the least distances, in rising order. It sorts only a few times that many.
func nearest(distances []float64, count int) (indexes []int) {
	limit := math.Inf(1)
	if stride := len(distances) / count; stride > 1 {
		var some []float64
		for j := 0; j < len(distances); j += stride {
			some = append(some, distances[j])
		}
		slices.Sort(some)
		for rank := count/stride + 1; rank < len(some) && math.IsInf(limit, 1); rank += rank/2 + 1 {
			if floats.Count(func(d float64) bool { return d <= some[rank] }, distances) >= count {
				limit = some[rank]
			}
		}
	}
	for j, distance := range distances {
		if distance <= limit {
			indexes = append(indexes, j)
		}
	}
	slices.SortFunc(indexes, func(i, j int) int { return cmp.Or(cmp.Compare(distances[i], distances[j]), cmp.Compare(i, j)) })
	return indexes[:min(count, len(indexes))]
}
