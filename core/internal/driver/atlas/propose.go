package atlas

import (
	"math"
	"slices"
)

// Anywhere proposes up to so many new points of the whole box, at least some spans from the best.
func (a *Atlas) Anywhere(count int, apart float64) [][]float64 {
	return a.propose(count, &quest{chart: a.wideChart(), shortest: apart, longest: math.Inf(1)})
}

// Near proposes up to so many new points between two distances from the best, in spans.
func (a *Atlas) Near(count int, shortest, longest float64) [][]float64 {
	if a.centre() == nil {
		return a.Anywhere(count, 0)
	}
	if a.near.stale() {
		a.update()
		a.near.fit(a.nearest(a.centre(), min(baseNear+nearPerVariable*len(a.axes), a.axes.MostPoints())))
	}
	return a.propose(count, &quest{chart: a.near, shortest: shortest, longest: longest})
}

// Likeliest is the most promising of some points.
func (a *Atlas) Likeliest(xs [][]float64) []float64 {
	wide, best, most := a.wideChart(), xs[0], math.Inf(-1)
	for _, x := range xs {
		if promise := wide.promise(x, most); promise > most {
			best, most = x, promise
		}
	}
	return best
}

func (a *Atlas) wideChart() *chart {
	if a.wide.stale() {
		a.update()
		a.wide.fit(a.charted)
	}
	return a.wide
}

// quest is the search for points between two distances from the best, or anywhere if there is no best.
type quest struct {
	*chart
	shortest, longest float64
	// centre is the best point's place, and pending are those of the points in flight or just proposed.
	centre  []float64
	pending [][]float64
}

func (a *Atlas) propose(count int, q *quest) (xs [][]float64) {
	for _, x := range a.scope.InFlight() {
		q.pending = append(q.pending, a.axes.Place(x))
	}
	reach := min(q.longest, wideReach*math.Sqrt(float64(len(a.axes))))
	var minimiser []float64
	if centre := a.centre(); centre != nil {
		q.centre, minimiser = a.axes.Place(centre), a.minimiser(q.chart, centre, withinRadius*reach)
	}
	for ; len(xs) < count; minimiser = nil {
		x := a.climb(q, minimiser, reach)
		if x == nil {
			break // a grid has run out of points there
		}
		xs, q.pending = append(xs, x), append(q.pending, a.axes.Place(x))
	}
	return xs
}

// candidate is the most promising point so far.
type candidate struct {
	x       []float64
	promise float64
}

// climb returns the most promising of some random points and the models' minimiser, after random moves
// have improved it, or else that minimiser as it is.
func (a *Atlas) climb(q *quest, minimiser []float64, reach float64) []float64 {
	best := &candidate{promise: math.Inf(-1)}
	if minimiser != nil {
		taken := a.consider(q, best, minimiser)
		if taken && a.random.Float64() < greedyShare && !q.bars(minimiser) && a.crowding(q, a.axes.Place(minimiser)) > -crowdingPower {
			return minimiser
		}
	}
	// Without a model the first point that is new will do.
	blind := func() bool { return best.x != nil && !q.objective.fitted && !q.constraints.fitted && !q.barred.fitted }
	for j := 0; j < draws && !blind(); j++ {
		if q.centre == nil || math.IsInf(q.longest, 1) && j%2 == 0 {
			a.consider(q, best, a.uniform())
		} else {
			a.consider(q, best, a.moved(a.centre(), reach*math.Pow(shortestDraw, a.random.Float64())))
		}
	}
	stride := firstStride * reach
	for j := 0; j < min(movesPerVariable*(len(a.axes)+1), mostMoves) && best.x != nil && !blind(); j++ {
		if taken := a.consider(q, best, a.moved(best.x, stride)); taken {
			stride = min(strideGrowth*stride, reach)
		} else {
			stride *= strideShrink
		}
	}
	return best.x
}

// consider makes x the candidate if it is new, within the quest and more promising, and reports whether it did.
func (a *Atlas) consider(q *quest, best *candidate, x []float64) bool {
	place := a.axes.Place(x)
	if q.centre != nil {
		if distance := a.axes.Apart(place, q.centre); distance < q.shortest || distance > q.longest {
			return false
		}
	}
	promise := q.promise(x, best.promise)
	if promise > best.promise {
		promise += a.crowding(q, place)
	}
	if !(promise > best.promise) || !a.scope.IsNew(x) || a.scope.Excludes(x) {
		return false
	}
	best.x, best.promise = x, promise
	return true
}

// crowding is the logarithm of the share of its promise that a place keeps beside the pending ones. Each
// of those claims as much room as it lies from the best point.
func (a *Atlas) crowding(q *quest, place []float64) (sum float64) {
	for _, other := range q.pending {
		room := 1.0
		if q.centre != nil {
			room = a.axes.Apart(other, q.centre)
		}
		if share := a.axes.Apart(place, other) / room; share < 1 {
			sum += crowdingPower * math.Log(share)
		}
	}
	return sum
}

// uniform is a random point of the box, even on each axis.
func (a *Atlas) uniform() []float64 {
	shares := make([]float64, len(a.axes))
	for i := range shares {
		shares[i] = a.random.Float64()
	}
	x := a.sampler.Within(shares, 1)
	for i, axis := range a.axes {
		if r := a.scope.Region; axis.Log && !r.IsLog(i) {
			x[i] = axis.Moved(r.Lower[i], shares[i])
		}
	}
	return a.enter(x)
}

// moved is x after a random move of about so many spans. The number of variables that move is even in
// the logarithm, since designs are often nearly separable.
func (a *Atlas) moved(x []float64, length float64) []float64 {
	x = slices.Clone(x)
	count := min(int(math.Pow(float64(2*len(x)), a.random.Float64())), len(x))
	for _, i := range a.random.Perm(len(x))[:count] {
		if !a.axes[i].Categorical {
			x[i] = a.axes[i].Moved(x[i], length/math.Sqrt(float64(count))*a.random.NormFloat64())
		} else if length > a.random.Float64() {
			others := a.scope.Region.Others(i, x[i])
			x[i] = others[a.random.IntN(len(others))]
		}
	}
	return a.enter(x)
}

func (a *Atlas) enter(x []float64) []float64 {
	x, _ = a.scope.Region.Enter(x, a.sampler.Spans())
	return a.scope.Region.Clip(x)
}
