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
	// members are all the points of the front. They hold until the history grows, but for their number.
	members []*eval.Point
}

// mark is a point of the front, or one in flight with its predicted objectives.
type mark struct{ x, f []float64 }

func (s *Search) newChart() *chart {
	s.found.points()
	s.found.dropSentinels(s.sentinels)
	c := &chart{members: s.found.members}
	c.setScales(s)
	c.worst, c.highest = c.scaled(s.Worst), c.scaled(s.Worst)
	floor, ceiling := slices.Repeat([]float64{math.Inf(-1)}, len(s.Worst)), c.scaled(s.Worst)
	marks, centre := c.nearestMarks(s)
	margin := ceilingMargin + earlyMargin/float64(len(marks)+1)
	if !s.hasFeasible() && len(s.scope.History())%2 == 0 {
		margin = infeasibleMargin
	}
	for k := range ceiling {
		ceiling[k] = min(ceiling[k], 1+margin)
	}
	c.marks = marks[:min(len(marks), mostMarks)]
	points := make([][]float64, len(c.marks))
	for j, m := range c.marks {
		points[j] = c.scaled(m.f)
		for k := range ceiling {
			points[j][k] = min(points[j][k], ceiling[k]) // a prediction may lie above
		}
	}
	var taken int
	c.boxes, taken = newBoxes(points, floor, ceiling)
	if taken < len(marks) {
		c.clip(c.scaled(centre), c.distance(marks[taken].f, centre))
	}
	return c
}

// nearestMarks returns one more than a chart can hold, or all, in the order of their distance from a point of the front.
func (c *chart) nearestMarks(s *Search) (marks []mark, centre []float64) {
	var flying []mark
	for _, t := range s.trials {
		if t.f != nil && covers(t.f, s.Worst) {
			flying = append(flying, mark{t.x, t.f})
		}
	}
	count := len(c.members)
	switch turn := len(s.scope.History()) + len(s.trials); {
	case count == 0 && len(flying) == 0:
		return nil, nil
	case count == 0:
		centre = flying[0].f
	case turn%windowsPerEnd == 0:
		end, _ := s.found.extremes(turn / windowsPerEnd % len(s.Worst))
		centre = c.members[end].Objectives
	default:
		centre = c.members[s.random.IntN(count)].Objectives
	}
	distances := make([]float64, count, count+len(flying))
	for j := range distances {
		distances[j] = c.distance(s.found.objectives(j), centre)
	}
	for _, m := range flying {
		distances = append(distances, c.distance(m.f, centre))
	}
	for _, j := range nearest(distances, mostMarks+1) {
		if j < count {
			marks = append(marks, mark{c.members[j].X, c.members[j].Objectives})
		} else {
			marks = append(marks, flying[j-count])
		}
	}
	return marks, centre
}

// setScales takes the ranges from the front. Where that has none, the latest points serve.
func (c *chart) setScales(s *Search) {
	history := s.scope.History()
	latest := history[max(len(history)-mostMarks, 0):]
	for k, worst := range s.Worst {
		var least, span float64
		if len(c.members) > 0 {
			i, j := s.found.extremes(k)
			least, span = c.members[i].Objectives[k], c.members[j].Objectives[k]-c.members[i].Objectives[k]
		}
		if span == 0 {
			span = cmp.Or(spreadOf(s.near.values(latest, k)), 1)
		}
		if len(c.members) == 0 {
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
		if d := math.Abs(f[k]-g[k]) / c.ranges[k]; d > distance {
			distance = d
		}
	}
	return distance
}
