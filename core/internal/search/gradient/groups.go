package gradient

import (
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/device"
	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/secant"
	"fdfs/core/internal/space"
)

// groupsPay reports whether the narrow outputs' gradients cost much less than all.
func (m *models) groupsPay() bool {
	scope, count := m.region.Scope, len(m.Groups())
	return count > 0 && scope.Region.Grid == nil && max(count, scope.BatchSize) <= scope.Variables()/groupPart && scope.Remaining() > 2*count && device.Groups.On()
}

// inside is the step nearest to a given one from which all variables can move by a length at once, as far as the linear
// constraints go. If there is none it is the nearest admissible step.
func inside(local *space.Local, step []float64, length float64) []float64 {
	rows := slices.Clone(local.Rows)
	for i, row := range rows {
		if margin := insideMargin * length * floats.Norm(row.A, 1); row.Upper-row.Lower > 2*margin {
			rows[i].Lower, rows[i].Upper = row.Lower+margin, row.Upper-margin
		}
	}
	if len(local.Region.Rows) > 0 {
		if nearest, consistent := qp.SolveChecked(nil, dense.Scaled(-1, step), rows, local.Region.Check); consistent {
			return nearest.P
		}
	}
	return local.Project(step)
}

// axisSteps returns an admissible step of about a length along each variable alone, or zero where there is none.
func axisSteps(local *space.Local, length float64) []float64 {
	steps := make([]float64, len(local.Centre))
	for i, step := range local.Axes(length, func(int) bool { return true }) {
		if step != nil && floats.Norm(step, 1) == max(step[i], -step[i]) {
			steps[i] = step[i]
		}
	}
	return steps
}

// moved returns the centre with some variables moved by their steps, or nil if together they leave the linear constraints.
func moved(local *space.Local, steps []float64, variables []int) []float64 {
	step := make([]float64, len(steps))
	for _, i := range variables {
		step[i] = steps[i]
	}
	if !slices.Equal(local.Project(step), step) {
		return nil
	}
	return local.Point(step)
}

// sampleNarrow takes the narrow outputs' gradients at the centre, by one difference for each group. It reports
// whether that gave them all.
func (m *models) sampleNarrow() bool {
	r, length := m.region, m.differenceLength()
	unit := r.Units.ForDifferences(r.Centre().X)
	local := r.Scope.Region.At(r.Centre().X, unit)
	local = r.Scope.Region.At(local.Point(inside(local, make([]float64, len(unit)), length)), unit)
	steps, xs := axisSteps(local, length), [][]float64{slices.Clone(local.Centre)}
	for _, group := range m.Groups() {
		x := moved(local, steps, group)
		if x == nil || changes(x, local.Centre) != len(group) {
			return false
		}
		xs = append(xs, x)
	}
	points := m.evaluate(xs)
	return len(points) == len(xs) && m.SampleNarrow(points[0], points[1:])
}

// changes counts the variables in which two points differ.
func changes(x, y []float64) (count int) {
	for i := range x {
		if x[i] != y[i] {
			count++
		}
	}
	return count
}

// measureNarrow takes the narrow outputs' Hessians at p by second differences of the groups, if those are few.
func (m *models) measureNarrow(p *eval.Point) {
	r, count := m.region, len(m.Groups())
	if cost := count * (count + 1) / 2; !m.groupsPay() || cost > len(p.X)/2 || cost > r.Scope.Remaining()/2 || r.Noise.Any() || !device.GroupCurvature.On() {
		return
	}
	local := r.Scope.Region.At(p.X, m.unit)
	steps := axisSteps(local, curvatureLength)
	var xs [][]float64
	for a, group := range m.Groups() {
		xs = append(xs, moved(local, steps, group))
		for _, other := range m.Groups()[:a] {
			xs = append(xs, moved(local, steps, slices.Concat(group, other)))
		}
	}
	if slices.ContainsFunc(xs, func(x []float64) bool { return x == nil }) {
		return
	}
	points := m.evaluate(xs)
	if len(points) < len(xs) {
		return
	}
	var singles []secant.Point
	var pairs [][]secant.Point
	for a := range count {
		singles, pairs, points = append(singles, points[0]), append(pairs, points[1:1+a]), points[1+a:]
	}
	m.MeasureNarrow(singles, pairs)
}

// evaluate leaves out the points that lack a value.
func (m *models) evaluate(xs [][]float64) (points []secant.Point) {
	for _, p := range m.region.Scope.Evaluate(xs...) {
		if point := m.point(p); dense.Finite(point.Values) {
			points = append(points, point)
		}
	}
	return points
}
