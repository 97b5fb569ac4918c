package front

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/surrogate"
)

// places holds the coordinates of a scope's history, point after point, where they are quick to scan.
type places struct {
	scope *eval.Scope
	axes  surrogate.Axes
	// points are those that have a place. A known point outside the bounds may have no logarithm.
	points []*eval.Point
	values []float64
	seen   int
}

func (p *places) update() {
	history := p.scope.History()
	for _, point := range history[p.seen:] {
		if place := p.axes.Place(point.X); dense.Finite(place) {
			p.points, p.values = append(p.points, point), append(p.values, place...)
		}
	}
	p.seen = len(history)
}

// squaredDistances has an entry for each of the points.
func (p *places) squaredDistances(x []float64) []float64 {
	centre, squares := p.axes.Place(x), make([]float64, len(p.points))
	for j := range squares {
		sum := 0.0
		for i, value := range p.values[j*len(x):][:len(x)] {
			d := value - centre[i]
			if p.axes[i].Categorical && d != 0 {
				d = 1
			}
			sum += d * d
		}
		squares[j] = sum
	}
	return squares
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
		for rank := count/stride*5/4 + 2; rank < len(some) && math.IsInf(limit, 1); rank += rank/2 + 1 {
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
