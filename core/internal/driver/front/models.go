package front

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/surrogate"
	"fdfs/core/internal/probe/differences"
	"fdfs/core/internal/space"
)

// models predict the outputs: the objectives, then the constraints, and last how deep a point lies among the failures,
// which is one more constraint. Cheap constraints need no model, and are called.
type models struct {
	scope     *eval.Scope
	sentinels *eval.Sentinels
	axes      surrogate.Axes
	places    *places
	// limits are those of the outputs after the objectives.
	limits []space.Limits
	groups []*group
	// nearest is the number of points around the centre that a fit takes. With zero it takes points that lie ever more
	// sparsely away from there.
	nearest int
	// points are those of the last fit, and whole says that they are all that the history has.
	points []*eval.Point
	whole  bool
	// reach is the distance from the centre beyond which the fit has no points, though the history has.
	reach float64
	// knowsFailures says that some of the points have failed, and some have not.
	knowsFailures bool
}

// group is a model of some outputs.
type group struct {
	*surrogate.Model
	outputs []int
	fitted  bool
}

func newModels(places *places, sentinels *eval.Sentinels, nearest int) *models {
	scope, axes := places.scope, places.axes
	m := &models{
		scope: scope, sentinels: sentinels, axes: axes, places: places, nearest: nearest,
		limits: append(slices.Clone(scope.Limits), space.Limits{Lower: math.Inf(-1)}),
	}
	add := func(outputs ...int) {
		m.groups = append(m.groups, &group{Model: surrogate.New(axes), outputs: outputs})
	}
	for k := range scope.Objectives {
		add(k)
	}
	for first := 0; first < min(constraintModels, len(scope.Limits)) && !scope.Cheap; first++ {
		var outputs []int
		for i := first; i < len(scope.Limits); i += constraintModels {
			outputs = append(outputs, scope.Objectives+i)
		}
		add(outputs...)
	}
	add(m.size() - 1)
	return m
}

func (m *models) size() int { return m.scope.Objectives + len(m.limits) }

// value is an objective or a constraint at a point, or NaN.
func (m *models) value(p *eval.Point, output int) float64 {
	classifier, k := m.scope.Classifier, output-m.scope.Objectives+1
	switch {
	case k > 0 && !classifier.YesNo(k):
		return classifier.Value(p, k)
	case k > 0 || m.sentinels.Spoil(p):
		return math.NaN()
	}
	return p.Objectives[output]
}

func (m *models) values(points []*eval.Point, output int) []float64 {
	values := make([]float64, len(points))
	for j, p := range points {
		values[j] = m.value(p, output)
	}
	return values
}

// fit heeds the failures, or leaves them to [models.foreseesFailure] alone.
func (m *models) fit(centre []float64, heed bool) {
	m.choose(centre)
	xs, history := m.xs(), m.scope.History()
	first := history[:min(len(history), 2*(len(centre)+1))]
	for _, g := range m.groups[:len(m.groups)-1] {
		var values dense.Matrix
		g.LeastScales = g.LeastScales[:0]
		for _, output := range g.outputs {
			// The first points lie far apart. Later ones crowd on the front and on the limits.
			leastScale := spreadOf(m.values(first, output))
			if output < m.scope.Objectives {
				leastScale *= objectiveScale
			}
			values, g.LeastScales = append(values, m.values(m.points, output)), append(g.LeastScales, leastScale)
		}
		g.fitted = g.Fit(xs, values, centre)
	}
	last := m.groups[len(m.groups)-1]
	last.LeastScales = []float64{1} // a span
	m.knowsFailures = last.Fit(xs, dense.Matrix{m.depths()}, centre)
	last.fitted = m.knowsFailures && heed
}

// spreadOf is the interquartile range of the distinct values, or zero. It overwrites them.
func spreadOf(values []float64) float64 {
	values = slices.DeleteFunc(values, math.IsNaN)
	slices.Sort(values)
	values = slices.Compact(values)
	if last := len(values) - 1; last > 0 {
		return values[last-last/4] - values[last/4]
	}
	return 0
}

func (m *models) choose(centre []float64) {
	m.places.update()
	history, most := m.places.points, cmp.Or(m.nearest, m.axes.MostPoints())
	m.points, m.whole, m.reach = history, len(history) <= most, math.Inf(1)
	if m.whole {
		return
	}
	distances := m.places.squaredDistances(centre)
	if m.nearest > 0 {
		m.points = dense.Pick(history, nearest(distances, most))
		m.reach = m.axes.Distance(m.points[most-1].X, centre)
		return
	}
	// Thinning takes too long for a whole history. Its first points are the most widely spread.
	indexes := nearest(distances, 2*most)
	for j := 0; j < len(history); j += 1 + j/most {
		indexes = append(indexes, j)
	}
	m.points = dense.Pick(history, indexes)
	m.points = dense.Pick(m.points, m.axes.Thin(m.xs(), centre, fineLength, most))
}

func (m *models) xs() [][]float64 {
	xs := make([][]float64, len(m.points))
	for j, p := range m.points {
		xs[j] = p.X
	}
	return xs
}

// ready reports whether every objective has a model.
func (m *models) ready() bool {
	return !slices.ContainsFunc(m.groups[:m.scope.Objectives], func(g *group) bool { return !g.fitted })
}

// prediction holds every output at one x, with NaN for one that has no model.
type prediction struct{ values, deviations []float64 }

func (m *models) blank() []float64 { return slices.Repeat([]float64{math.NaN()}, m.size()) }

func scatter[T any](all []T, outputs []int, some []T) {
	for k, output := range outputs {
		all[output] = some[k]
	}
}

func (m *models) estimate(x []float64) prediction {
	p := prediction{m.blank(), m.blank()}
	for _, g := range m.groups {
		if g.fitted {
			values, deviations := g.Estimate(x)
			scatter(p.values, g.outputs, values)
			scatter(p.deviations, g.outputs, deviations)
		}
	}
	for i, value := range m.cheap(x) {
		p.values[m.scope.Objectives+i], p.deviations[m.scope.Objectives+i] = value, 0
	}
	return p
}

// cheap returns the constraints if they are cheap, or else nil.
func (m *models) cheap(x []float64) []float64 {
	if !m.scope.Cheap {
		return nil
	}
	return m.scope.Constraints(slices.Clone(x))[0]
}

func (m *models) predict(x []float64) []float64 {
	values := m.blank()
	for _, g := range m.groups {
		if g.fitted {
			scatter(values, g.outputs, g.Predict(x))
		}
	}
	copy(values[m.scope.Objectives:], m.cheap(x))
	return values
}

// units are the lengths of a span at x, and one for a variable that is fixed.
func (m *models) units(x []float64) []float64 {
	units := make([]float64, len(x))
	for i, a := range m.axes {
		units[i] = cmp.Or(a.Unit(x[i]), 1)
	}
	return units
}

// gradients are by x, and nil for an output without a model.
func (m *models) gradients(x []float64) dense.Matrix {
	gradients := make(dense.Matrix, m.size())
	for _, g := range m.groups {
		if g.fitted {
			scatter(gradients, g.outputs, g.Gradients(x))
		}
	}
	if m.scope.Cheap {
		unit := m.units(x)
		for i, gradient := range differences.Jacobian(m.scope, m.scope.Region.At(x, unit), differenceLength, nil) {
			gradients[m.scope.Objectives+i] = floats.DivTo(make([]float64, len(x)), gradient, unit)
		}
	}
	return gradients
}
