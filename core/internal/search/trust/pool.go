package trust

import (
	"cmp"
	"math"
	"slices"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// Pool holds the points that may enter a model. It is trimmed around the centre, so that the work
// does not grow with the history.
type Pool struct {
	points []*eval.Point
	seen   int // length of the history that it reflects

	arena              dense.Arena
	neighbours, chosen []Neighbour
	// local is the view in which the neighbours were placed.
	local *space.Local
}

// Neighbour is a point as seen from the centre.
type Neighbour struct {
	*eval.Point
	Step     []float64
	Distance float64
}

// Points lists the pool. It must not be changed.
func (p *Pool) Points() []*eval.Point { return p.points }

// cover takes back the trimmed points if the centre is among them.
func (p *Pool) cover(centre *eval.Point, history []*eval.Point) {
	if !slices.Contains(p.points, centre) && slices.Contains(history[:p.seen], centre) {
		p.points = slices.Clone(history[:p.seen])
	}
}

// Trim returns the count nearest points that have a value, nearest first, with the failed ones
// among them. It drops the points that are far behind those. The result lasts until the next call,
// and its steps as long as the view stays the same.
func (p *Pool) Trim(local *space.Local, count int) []Neighbour {
	if local != p.local {
		p.arena.Reset()
		p.neighbours, p.local = p.neighbours[:0], local
	}
	all := p.neighbours
	for _, point := range p.points[len(all):] {
		step := local.StepTo(p.arena.Vector(len(local.Centre)), point.X)
		all = append(all, Neighbour{point, step, dense.Norm(step)})
	}
	slices.SortFunc(all, func(a, b Neighbour) int {
		if a.Distance != b.Distance {
			return cmp.Compare(a.Distance, b.Distance)
		}
		return a.Index - b.Index
	})
	p.neighbours, p.points = all[:min(len(all), poolReserve*count)], p.points[:0]
	chosen := p.chosen[:0]
	for _, near := range p.neighbours {
		p.points = append(p.points, near.Point)
		if count > 0 && near.Distance > nearestNeighbour && near.Distance < farthestNeighbour {
			chosen = append(chosen, near)
			if near.HasF() || slices.ContainsFunc(near.C, func(value float64) bool { return !math.IsNaN(value) }) {
				count--
			}
		}
	}
	p.chosen = chosen
	return chosen
}
