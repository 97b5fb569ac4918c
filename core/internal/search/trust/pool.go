package trust

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/evaluator"
	"fdfs/core/internal/space"
)

// Pool holds the points that may enter a model. It is trimmed around the centre, so that the work
// does not grow with the history.
type Pool struct {
	points []*evaluator.Point
	seen   int // length of the history that it reflects
}

// Neighbour is a point as seen from the centre.
type Neighbour struct {
	*evaluator.Point
	Step     []float64
	Distance float64
}

// Points lists the pool. It must not be changed.
func (p *Pool) Points() []*evaluator.Point { return p.points }

// cover takes back the trimmed points if the centre is among them.
func (p *Pool) cover(centre *evaluator.Point, history []*evaluator.Point) {
	if !slices.Contains(p.points, centre) && slices.Contains(history[:p.seen], centre) {
		p.points = slices.Clone(history[:p.seen])
	}
}

// Trim returns the count nearest points that have a value, nearest first, with the failed ones
// among them. It drops the points that are far behind those.
func (p *Pool) Trim(local *space.Local, count int) []Neighbour {
	all := make([]Neighbour, len(p.points))
	steps := dense.New(len(p.points), len(local.Centre))
	for i, point := range p.points {
		step := local.StepTo(steps[i], point.X)
		all[i] = Neighbour{point, step, dense.Norm(step)}
	}
	slices.SortFunc(all, func(a, b Neighbour) int { return cmp.Or(cmp.Compare(a.Distance, b.Distance), a.Index-b.Index) })
	all, p.points = all[:min(len(all), poolReserve*count)], p.points[:0]
	chosen := make([]Neighbour, 0, min(len(all), count))
	for _, near := range all {
		p.points = append(p.points, near.Point)
		if count > 0 && near.Distance > nearestNeighbour && near.Distance < farthestNeighbour {
			chosen = append(chosen, near)
			if near.HasF() || slices.ContainsFunc(near.C, func(value float64) bool { return !math.IsNaN(value) }) {
				count--
			}
		}
	}
	return chosen
}
