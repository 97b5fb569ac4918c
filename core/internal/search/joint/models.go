package joint

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/model/taylor"
	"fdfs/core/internal/space"
)

// models are quadratics of all functions around a centre, in the ordered variables and in one indicator for each
// level that the centre does not have. The linear term of an indicator is that level's offset, and is free. Its
// products with the other coordinates are changes of slope, which the prior takes to be small. So a level begins
// with the slopes and the curvature of the others, and its own points correct them.
type models struct {
	*taylor.Set
	centre *eval.Point
	unit   []float64
	// distance is the coordinate of an indicator.
	distance float64
	// ordered and choices list the free variables. The coordinates are the first, and then the levels.
	ordered, choices []int
	levels           map[space.Level]int
	// slopes are the rates of change against which each function is measured. They are positive.
	slopes []float64
}

// fit models the functions around a centre, as they look over the given radius.
func (s *Search) fit(centre *eval.Point, radius, distance float64) *models {
	m := &models{centre: centre, distance: distance, unit: s.Units.Typical(centre.X), ordered: s.ordered, choices: s.choices, levels: map[space.Level]int{}}
	points := slices.DeleteFunc(m.choosePoints(s.pool, radius), s.refused)
	steps := make(dense.Matrix, len(points))
	for j, p := range points {
		steps[j] = m.coordinates(p.X)
	}
	ratios := m.ratios(s, radius)
	data := make([]taylor.Function, s.Scope.Functions())
	for k := range data {
		data[k] = taylor.Function{Changes: make([]float64, len(points)), Priors: priorsFor(ratios != nil)}
		for j, p := range points {
			data[k].Changes[j] = s.Scope.Classifier.Value(p, k) - centre.Value(k)
		}
		if k > 0 {
			data[k].Needed = -s.Scope.Limits[k-1].Excess(centre.C[k-1])
		}
	}
	m.Set = taylor.Fit(steps, m.fixed(s), m.size(), data, taylor.Space{Ratios: ratios}, nil)
	for k, function := range data {
		m.slopes = append(m.slopes, m.slopeOf(k, function.Changes, radius))
	}
	return m
}

func (m *models) size() int { return len(m.ordered) + len(m.levels) }

// apart is the distance along the ordered variables alone.
func (m *models) apart(x, y []float64) float64 {
	squares := 0.0
	for _, i := range m.ordered {
		gap := (x[i] - y[i]) / m.unit[i]
		squares += gap * gap
	}
	return math.Sqrt(squares)
}

// changed lists the levels of x that the centre does not have.
func (m *models) changed(x []float64) (levels []space.Level) {
	for _, i := range m.choices {
		if x[i] != m.centre.X[i] {
			levels = append(levels, space.Level{Variable: i, Value: x[i]})
		}
	}
	return levels
}

// knows reports whether the centre, or a point of the fit, has the level.
func (m *models) knows(l space.Level) bool {
	_, known := m.levels[l]
	return known || m.centre.X[l.Variable] == l.Value
}

// covers reports whether the models know every level of x.
func (m *models) covers(x []float64) bool {
	return !slices.ContainsFunc(m.changed(x), func(l space.Level) bool { return !m.knows(l) })
}

// choosePoints takes the nearest point of each level, and then the nearest of the rest, and numbers their levels.
// It leaves out those that lie too close to another to say more at this radius.
func (m *models) choosePoints(pool []sample, radius float64) (points []*eval.Point) {
	type neighbour struct {
		sample
		levels   []space.Level
		distance float64
	}
	var near []neighbour
	for _, p := range pool {
		levels := m.changed(p.X)
		if distance := math.Hypot(m.apart(p.X, m.centre.X), nearness*math.Sqrt(float64(len(levels)))); distance < farthest {
			near = append(near, neighbour{p, levels, distance})
		}
	}
	// Among the levels that were tried at one place the best come first, in case there is no room for all.
	slices.SortStableFunc(near, func(a, b neighbour) int {
		return cmp.Or(cmp.Compare(a.distance, b.distance), cmp.Compare(a.Violation, b.Violation), cmp.Compare(a.F, b.F))
	})
	taken := map[string][]*eval.Point{}
	for _, first := range []bool{true, false} {
		for _, p := range near {
			unseen := slices.DeleteFunc(slices.Clone(p.levels), m.knows)
			if first != (len(unseen) > 0) || len(m.levels)+len(unseen) > mostLevels || !first && len(points) >= capacity(len(m.ordered), len(m.levels)) {
				continue
			}
			crowds := func(q *eval.Point) bool { return m.apart(p.X, q.X) < crowdedShare*radius }
			if len(p.levels) == 0 && crowds(m.centre) || slices.ContainsFunc(taken[p.key], crowds) {
				continue
			}
			for _, l := range unseen {
				m.levels[l] = m.size()
			}
			points, taken[p.key] = append(points, p.Point), append(taken[p.key], p.Point)
		}
	}
	return points
}

// capacity is the number of points in a model: a few gradients' worth, and a few for each level.
func capacity(ordered, levels int) int {
	return max(min(basePoints+pointsPerVariable*ordered+pointsPerLevel*levels, mostPoints), 2*ordered+levels+basePoints)
}

// coordinates place an x whose levels the models know.
func (m *models) coordinates(x []float64) []float64 {
	u := make([]float64, m.size())
	for j, i := range m.ordered {
		u[j] = (x[i] - m.centre.X[i]) / m.unit[i]
	}
	for _, l := range m.changed(x) {
		u[m.levels[l]] = m.distance
	}
	return u
}

// fixed spans the normals of the linear equalities.
func (m *models) fixed(s *Search) *dense.Basis {
	fixed := &dense.Basis{}
	for _, row := range s.Scope.Region.Rows {
		if row.Equality() {
			normal := make([]float64, m.size())
			for j, i := range m.ordered {
				normal[j] = row.A[i] * m.unit[i]
			}
			fixed.Add(normal, dependence*dense.Norm(normal))
		}
	}
	return fixed
}

// ratios describes the positive variables, which a model may see on a logarithmic scale.
func (m *models) ratios(s *Search, radius float64) (ratios taylor.Ratios) {
	for j, i := range m.ordered {
		if x := m.centre.X[i]; s.Scope.Region.MayBeRelative(i) && x > nearZero*m.unit[i]*radius {
			change, move := make([]float64, m.size()), make([]float64, m.size())
			change[j], move[j] = m.unit[i]/x, x/m.unit[i]
			ratios = append(ratios, taylor.Ratio{Change: change, Move: move, Least: s.Scope.Region.LeastRatio(i, x), Expected: s.Scope.Region.IsLog(i)})
		}
	}
	return ratios
}

func priorsFor(positive bool) []taylor.Prior {
	if !positive {
		return shapes
	}
	priors := slices.Clone(shapes)
	for _, shape := range shapes[:relativeShapes] {
		shape.Relative = true
		priors = append(priors, shape)
	}
	return priors
}

// slopeOf falls back on the function's changes between levels, since the ordered variables may have no effect on it.
func (m *models) slopeOf(k int, changes []float64, radius float64) float64 {
	var sizes []float64
	for _, change := range changes {
		if math.Abs(change) > 0 {
			sizes = append(sizes, math.Abs(change))
		}
	}
	if sizes == nil {
		return 1
	}
	slope := dense.Norm(m.Gradient(k)[:len(m.ordered)])
	return max(slope, leastSlopeShare*dense.Median(sizes))
}

// slice is the models under the choices of one x, as functions of a step from there.
type slice struct {
	*models
	origin []float64
}

func (m *models) from(x []float64) slice { return slice{m, m.coordinates(x)} }

func (s slice) at(step []float64) []float64 {
	u := slices.Clone(s.origin)
	for j, i := range s.ordered {
		u[j] += step[i]
	}
	return u
}

// Values are the changes from the models' centre.
func (s slice) Values(step []float64) []float64 { return s.Set.Values(s.at(step)) }

func (s slice) Gradients(step []float64) dense.Matrix {
	gradients := dense.New(len(s.slopes), len(step))
	for k, gradient := range s.Set.Gradients(s.at(step)) {
		for j, i := range s.ordered {
			gradients[k][i] = gradient[j]
		}
	}
	return gradients
}

func (s slice) AddHessian(step, weights []float64, sum dense.Matrix) {
	hessian := dense.NewLower(s.size())
	s.Set.AddHessian(s.at(step), weights, hessian)
	for j, i := range s.ordered {
		for column, other := range s.ordered[:j+1] {
			sum[i][other] += hessian[j][column]
		}
	}
}

// predict gives every function at x.
func (m *models) predict(x []float64) []float64 {
	values := m.Set.Values(m.coordinates(x))
	floats.Add(values, m.centre.Values())
	return values
}
