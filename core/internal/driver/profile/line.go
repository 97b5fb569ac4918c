package profile

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
)

// line is what is known of f along one variable, in the sampler's coordinates.
type line struct {
	// lower and upper are the ends of the range.
	lower, upper float64
	// knots are sorted by their places.
	knots []knot
	// proposed counts the places that it has given between the ends.
	proposed int
}

type knot struct {
	// rise is f there, less f at the centre.
	place, rise float64
	// closed says that the gap to the next knot holds no new point.
	closed bool
}

// add takes a rise, or NaN for a point that is of no use, which counts as the highest so far. On a grid the
// place may not be the one that was asked for, and if it is known already, that one's gap is closed.
func (l *line) add(asked, place, rise float64) {
	byPlace := func(k knot, place float64) int { return cmp.Compare(k.place, place) }
	j, known := slices.BinarySearchFunc(l.knots, place, byPlace)
	switch {
	case known:
		j, _ = slices.BinarySearchFunc(l.knots, asked, byPlace)
		l.knots[max(j-1, 0)].closed = true
	case math.IsNaN(rise):
		l.knots = slices.Insert(l.knots, j, knot{place: place, rise: slices.Max(l.rises())})
	default:
		l.knots = slices.Insert(l.knots, j, knot{place: place, rise: rise})
	}
}

func (l *line) rises() (rises []float64) {
	for _, k := range l.knots {
		rises = append(rises, k.rise)
	}
	return rises
}

// recentre makes the lowest knot the centre.
func (l *line) recentre() {
	least := slices.Min(l.rises())
	for j := range l.knots {
		l.knots[j].rise -= least
	}
}

// margin is the least gain that is worth a point. A descent finds smaller ones sooner.
func (l *line) margin() float64 { return marginShare * dense.Median(l.rises()) }

// next is the place that promises most to gain the margin, or NaN. After the ends it follows Brent-STEP, of Baudiš
// and Pošík: the vertex of a parabola through a dip, if one lies low enough, or else the middle of the gap
// that could get so low with the least curvature.
func (l *line) next() float64 {
	switch {
	case l.knots[0].place > l.lower+leastGap:
		return l.lower
	case l.knots[len(l.knots)-1].place < l.upper-leastGap:
		return l.upper
	}
	l.proposed++
	target := -l.margin()
	if place := l.vertex(target); !math.IsNaN(place) && l.proposed%halvingPeriod != 0 {
		return place
	}
	middle, least := math.NaN(), math.Inf(1)
	for j, right := range l.knots[1:] {
		left := l.knots[j]
		difficulty := (math.Sqrt(left.rise-target) + math.Sqrt(right.rise-target)) / (right.place - left.place)
		if difficulty < least && !left.closed && right.place-left.place > leastGap {
			middle, least = (left.place+right.place)/2, difficulty
		}
	}
	return middle
}

// vertex is the place of the lowest parabola through a dip, or NaN if none reaches the target.
func (l *line) vertex(target float64) float64 {
	best := math.NaN()
	for j := 1; j+1 < len(l.knots); j++ {
		a, b, c := l.knots[j-1], l.knots[j], l.knots[j+1]
		if b.rise >= a.rise || b.rise >= c.rise || a.closed || b.closed {
			continue
		}
		down, up := (b.rise-a.rise)/(b.place-a.place), (c.rise-b.rise)/(c.place-b.place)
		curvature := (up - down) / (c.place - a.place)
		slope := down + curvature*(b.place-a.place)
		if rise := b.rise - slope*slope/(4*curvature); rise < target {
			best, target = b.place-slope/(2*curvature), rise
		}
	}
	return best
}
