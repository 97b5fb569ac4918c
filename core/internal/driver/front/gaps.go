package front

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// gap is the room between neighbours on the front, or beyond one of its ends.
type gap struct {
	// lower and upper are its corners, in the user's units.
	lower, upper []float64
	volume       float64
	// around are the points that define it.
	around [][]float64
	// open lists the objectives in which no point bounds it.
	open []int
	// end says that there is one other, in which the gap lies below the whole front.
	end bool
	// tries counts the points that were aimed at it.
	tries int
}

// extent gives the sides of the gap below a box's upper corner, their product, and whether it lies beyond an end.
func (c *chart) extent(u *box, sides []float64) (volume float64, end bool) {
	size, open, atIdeal := len(sides), 0, false
	for k := range sides {
		least := math.MaxInt
		for _, j := range u.definers[:size] {
			if int(j) >= size {
				least = min(least, c.ranks[j][k])
			}
		}
		sides[k] = c.knots[k][u.upper[k]] - c.knots[k][least]
		if int(u.definers[k]) < size {
			open++
		} else {
			atIdeal = c.knots[k][u.upper[k]] <= 0
		}
	}
	// Nothing says how far the front goes on beyond its rim. An end, where one objective is least, counts as a few even gaps.
	least, end := 0.0, open == size-1 && atIdeal
	switch count := float64(len(c.marks)); {
	case end:
		least = endShare * math.Pow(count, -1/float64(2*(size-1)))
	case open > 0 && !c.window:
		least = min(floats.Max(sides), math.Pow(count, -1/float64(size-1)))
	}
	for k := range sides {
		sides[k] = max(sides[k], least)
	}
	return floats.Prod(sides), end
}

func (c *chart) gapAt(u *box) *gap {
	size := len(c.ideal)
	g, sides := &gap{}, make([]float64, size)
	g.volume, g.end = c.extent(u, sides)
	for k, j := range u.definers[:size] {
		upper := c.ideal[k] + c.ranges[k]*c.knots[k][u.upper[k]]
		g.lower, g.upper = append(g.lower, upper-c.ranges[k]*sides[k]), append(g.upper, upper)
		if int(j) < size {
			g.open = append(g.open, k)
		} else {
			g.around = append(g.around, c.marks[int(j)-size].x)
		}
	}
	return g
}

// aim is the point by which a try is remembered: the middle, but in an open objective near the side that stays put.
func (g *gap) aim() []float64 {
	aim := make([]float64, len(g.lower))
	for k := range aim {
		aim[k] = (g.lower[k] + g.upper[k]) / 2
	}
	for _, k := range g.open {
		aim[k] = g.lower[k] + (g.upper[k]-g.lower[k])/4
	}
	return aim
}

// promise falls with each try that has left the gap open, as where the front is in pieces.
func (g *gap) promise() float64 { return g.volume / float64((1+g.tries)*(1+g.tries)) }

// bestGaps returns up to so many of the most promising gaps, the best first.
func (c *chart) bestGaps(count int, aims [][]float64) (best []*gap) {
	if len(c.marks) == 0 {
		return nil
	}
	negated, sides := make([]float64, len(c.list)), make([]float64, len(c.ideal))
	for i := range c.list {
		volume, _ := c.extent(&c.list[i], sides)
		negated[i] = -volume
	}
	for _, i := range nearest(negated, len(negated)) {
		if len(best) == count && -negated[i] <= best[count-1].promise() {
			break
		}
		g := c.gapAt(&c.list[i])
		for _, aim := range aims {
			if covers(g.lower, aim) && covers(aim, g.upper) {
				g.tries++
			}
		}
		best = append(best, g)
		slices.SortStableFunc(best, func(g, h *gap) int { return cmp.Compare(h.promise(), g.promise()) })
		best = best[:min(len(best), count)]
	}
	return best
}
