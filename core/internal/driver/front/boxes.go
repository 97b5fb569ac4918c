package front

import (
	"cmp"
	"math"
	"slices"
)

// boxes cut what no point of a front covers into disjoint boxes, one below each local upper bound, as Lacour, Klamroth
// and Fonseca do. The volume that a new point would add is then a sum of products.
type boxes struct {
	// knots[k] holds the floor, objective k of the points in rising order, and the ceiling.
	knots [][]float64
	// ranks[j][k] is the place of point j among knots[k]. Ranks have no ties. The first points, one for each objective,
	// stand for the ceilings.
	ranks [][]int
	list  []box
	// expected and chances are scratch, with an entry for each knot.
	expected, chances [][]float64
}

// mostObjectives is the limit of package core.
const mostObjectives = 8

// box has its corners as ranks. Point definers[k] sets its upper side in objective k.
type box struct{ lower, upper, definers [mostObjectives]int16 }

// newBoxes takes points below the ceiling, the most important first, until there are too many boxes. It returns how many it took.
func newBoxes(points [][]float64, floor, ceiling []float64) (b *boxes, taken int) {
	size := len(ceiling)
	b = &boxes{list: make([]box, 1)}
	for range size + len(points) {
		b.ranks = append(b.ranks, make([]int, size))
	}
	order := make([]int, len(points))
	for k := range size {
		for j := range order {
			order[j] = j
		}
		slices.SortFunc(order, func(i, j int) int { return cmp.Or(cmp.Compare(points[i][k], points[j][k]), cmp.Compare(i, j)) })
		knots := append(make([]float64, 0, len(points)+2), floor[k])
		for _, j := range order {
			b.ranks[size+j][k], knots = len(knots), append(knots, points[j][k])
		}
		b.ranks[k][k] = len(knots)
		b.list[0].upper[k], b.list[0].definers[k] = int16(len(knots)), int16(k)
		b.knots = append(b.knots, append(knots, ceiling[k]))
		b.expected, b.chances = append(b.expected, make([]float64, len(knots)+1)), append(b.chances, make([]float64, len(knots)+1))
	}
	for ; taken < len(points) && len(b.list) < mostBoxes; taken++ {
		b.insert(size + taken)
	}
	for i := range b.list {
		u := &b.list[i]
		for k := range size {
			for _, j := range u.definers[:k] {
				u.lower[k] = max(u.lower[k], int16(b.ranks[j][k]))
			}
		}
	}
	return b, taken
}

// insert replaces each upper bound that lies above point j by its projections onto that point, but for those that others contain.
func (b *boxes) insert(j int) {
	ranks := b.ranks[j]
	for i := len(b.list) - 1; i >= 0; i-- {
		if !b.list[i].above(ranks) {
			continue
		}
		u := b.list[i]
		b.list[i] = b.list[len(b.list)-1]
		b.list = b.list[:len(b.list)-1]
		for k, rank := range ranks {
			contained := false
			for l := range ranks {
				contained = contained || l != k && b.ranks[u.definers[l]][k] > rank
			}
			if !contained {
				projection := u
				projection.upper[k], projection.definers[k] = int16(rank), int16(j)
				b.list = append(b.list, projection)
			}
		}
	}
}

func (u *box) above(ranks []int) bool {
	for k, rank := range ranks {
		if int(u.upper[k]) <= rank {
			return false
		}
	}
	return true
}

// gain is the volume that a point is expected to add, if its objectives have independent errors of the given scales.
// It sets the derivatives by the objectives, unless slopes is nil.
func (b *boxes) gain(f, scales, slopes []float64) (volume float64) {
	for k, knots := range b.knots {
		for i, knot := range knots {
			b.expected[k][i], b.chances[k][i] = shortfall(knot, f[k], scales[k])
		}
	}
	clear(slopes)
	var sides [mostObjectives]float64
	for i := range b.list {
		u, product := &b.list[i], 1.0
		for k, expected := range b.expected {
			sides[k] = expected[u.upper[k]] - expected[u.lower[k]]
			product *= sides[k]
		}
		if !(product > 0) {
			continue
		}
		volume += product
		for k := range slopes {
			slopes[k] -= product / sides[k] * (b.chances[k][u.upper[k]] - b.chances[k][u.lower[k]])
		}
	}
	return math.Max(volume, 0)
}
