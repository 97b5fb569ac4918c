// Package atlas keeps surrogates of a run's functions, and proposes the points that they promise most. It has
// two charts, one of the whole box and one of the best point's neighbourhood, since one covariance cannot serve
// both sizes. It remembers a bounded number of points, so its time and memory do not grow with the run.
package atlas

import (
	"math/rand/v2"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/surrogate"
	"fdfs/core/internal/probe/sample"
)

// Atlas follows the history of a whole run. It evaluates nothing.
type Atlas struct {
	scope   *eval.Scope
	sampler *sample.Sampler
	random  *rand.Rand
	axes    surrogate.Axes

	// sites are the points remembered, among the first seen of the history. No two are alike.
	sites []site
	seen  int
	// charted are those of the wide chart.
	charted    []site
	wide, near *chart
}

// site is a point with its coordinates.
type site struct {
	*eval.Point
	place []float64
}

// New prepares an atlas of the sampler's spans.
func New(scope *eval.Scope, sampler *sample.Sampler, random *rand.Rand) *Atlas {
	axes := axesOf(scope, sampler)
	return &Atlas{scope: scope, sampler: sampler, random: random, axes: axes, wide: newChart(scope, axes), near: newChart(scope, axes)}
}

// axesOf counts a variable in decades if its bounds span several, whether or not the user has said so.
func axesOf(scope *eval.Scope, sampler *sample.Sampler) surrogate.Axes {
	spans := sampler.Spans()
	return surrogate.AxesOf(scope.Region, spans, func(i int, ratio float64) bool {
		return spans[i] == scope.Region.Width(i) && ratio >= decadesRatio
	})
}

// Distance is that of the models, in spans.
func (a *Atlas) Distance(x, y []float64) float64 { return a.axes.Distance(x, y) }

// Neighbours returns up to so many of the points nearest to x, of which no two are alike.
func (a *Atlas) Neighbours(x []float64, count int) (points []*eval.Point) {
	a.update()
	for _, s := range a.nearest(x, count) {
		points = append(points, s.Point)
	}
	return points
}

// update takes in the new points of the history.
func (a *Atlas) update() {
	history := a.scope.History()
	for _, p := range history[a.seen:] {
		if a.scope.Region.Bounds(p.X) {
			a.remember(site{p, a.axes.Place(p.X)})
		}
	}
	a.seen = len(history)
	if len(a.charted) > a.axes.MostPoints() {
		a.rechart()
	}
}

// remember keeps the better of two points that are alike.
func (a *Atlas) remember(s site) {
	alike := func(old site) bool { return a.axes.Apart(old.place, s.place) < resolution }
	if slices.ContainsFunc(a.sites, func(old site) bool { return alike(old) && !a.scope.Better(s.Point, old.Point) }) {
		return
	}
	a.sites, a.charted = append(slices.DeleteFunc(a.sites, alike), s), append(slices.DeleteFunc(a.charted, alike), s)
	if most := a.axes.MostPoints(); len(a.sites) > (keptFits+1)*most {
		a.sites = a.thin(keptFits * most)
		a.rechart()
	}
}

func (a *Atlas) rechart() { a.charted = a.thin(int(chartedShare * float64(a.axes.MostPoints()))) }

func (a *Atlas) thin(most int) []site {
	return dense.Pick(a.sites, a.axes.Thin(pointsOf(a.sites), a.centre(), evenLength, most))
}

func pointsOf(sites []site) (xs [][]float64) {
	for _, s := range sites {
		xs = append(xs, s.X)
	}
	return xs
}

// centre is the best point, or nil.
func (a *Atlas) centre() []float64 {
	if best := a.scope.Best(); best != nil && a.scope.Admits(best) {
		return best.X
	}
	return nil
}

func (a *Atlas) nearest(x []float64, count int) []site {
	place, distances, order := a.axes.Place(x), make([]float64, len(a.sites)), make([]int, len(a.sites))
	for j, s := range a.sites {
		distances[j] = a.axes.Apart(place, s.place)
	}
	floats.ArgsortStable(distances, order)
	return dense.Pick(a.sites, order[:min(count, len(order))])
}
