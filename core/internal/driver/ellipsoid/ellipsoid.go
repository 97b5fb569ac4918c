// Package ellipsoid gives a wide search its coordinates: a centre, and axes of any length and
// direction that span the room which the bounds and the linear equalities leave.
package ellipsoid

import (
	"cmp"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/space"
)

const (
	// A unit vector this close to the span of others adds nothing to it.
	dependence = 1e-6
	// A reflected step comes back by this share.
	reflection = 0.3
	// A limit that the axes cross by less than this share of their length does not constrain the steps.
	parallelShare = 1e-9
)

// Ellipsoid is a metric around a centre: a step t leads to centre + unit * (the move of t).
type Ellipsoid struct {
	local  *space.Local
	metric *space.Metric
	rows   []qp.Row
}

// New returns the ball of the given radius, in the given units.
func New(region *space.Region, centre, unit []float64, radius float64) *Ellipsoid {
	e := &Ellipsoid{local: region.At(centre, unit)}
	span := e.local.Fixed().Clone()
	var axes dense.Matrix
	for i := range centre {
		added := span.Add(e.local.Normal(i), dependence)
		if added {
			axes = append(axes, dense.Scaled(radius, span.Q[span.Len()-1]))
		}
	}
	e.metric, _ = space.NewMetric(axes, len(centre)) // they are orthogonal
	return e
}

// Dimension counts the axes.
func (e *Ellipsoid) Dimension() int { return len(e.metric.Axes()) }

// Centre must not be changed.
func (e *Ellipsoid) Centre() []float64 { return e.local.Centre }

// MoveTo takes a centre inside the region.
func (e *Ellipsoid) MoveTo(x []float64) { e.local, e.rows = e.local.Region.At(x, e.local.Unit), nil }

// Transform makes new axes of the steps that are the rows of m.
func (e *Ellipsoid) Transform(m dense.Matrix) { e.metric, e.rows = e.metric.Transformed(m), nil }

// Turn maps each axis through a metric of all the variables, as far as the equalities allow.
func (e *Ellipsoid) Turn(metric *space.Metric) {
	var axes dense.Matrix
	for _, axis := range e.metric.Axes() {
		axis = slices.Clone(metric.Move(axis))
		e.local.Fixed().Split(axis)
		axes = append(axes, axis)
	}
	e.metric, e.rows = e.metric.Replaced(axes), nil
}

// Scale multiplies every axis.
func (e *Ellipsoid) Scale(factor float64) {
	var axes dense.Matrix
	for _, axis := range e.metric.Axes() {
		axes = append(axes, dense.Scaled(factor, axis))
	}
	e.metric, e.rows = e.metric.Replaced(axes), nil
}

// Size is the root mean square of the axes' lengths, in the units.
func (e *Ellipsoid) Size() float64 {
	squares := 0.0
	for _, axis := range e.metric.Axes() {
		squares += floats.Dot(axis, axis)
	}
	return math.Sqrt(squares / float64(max(len(e.metric.Axes()), 1)))
}

// Along is the step that moves variable i by one unit, and the others as little as the linear equalities
// allow. It is nil if they hold the variable.
func Along(local *space.Local, i int) []float64 {
	direction := local.Normal(i)
	local.Fixed().Split(direction)
	if direction[i] < dependence {
		return nil
	}
	return dense.Scaled(1/direction[i], direction)
}

// Width is how far variable i can move by itself within the ellipsoid, in its unit.
func (e *Ellipsoid) Width(i int) float64 {
	direction := Along(e.local, i)
	if direction == nil {
		return 0
	}
	return 1 / dense.Norm(e.metric.Step(direction))
}

// Stretch changes the scale of variable i alone, as far as the linear equalities let it. Its unit changes
// with it, so that no axis becomes too thin to compute with.
func (e *Ellipsoid) Stretch(i int, factor float64) {
	axes, unit := slices.Clone(e.metric.Axes()), slices.Clone(e.local.Unit)
	e.stretch(axes, i, factor)
	for j := range axes {
		axes[j] = slices.Clone(axes[j])
		axes[j][i] /= factor
	}
	unit[i] *= factor
	if metric, ok := space.NewMetric(axes, len(unit)); ok {
		e.local, e.metric, e.rows = e.local.Region.At(e.local.Centre, unit), metric, nil
	}
}

// Unit must not be changed.
func (e *Ellipsoid) Unit() []float64 { return e.local.Unit }

func (e *Ellipsoid) stretch(axes dense.Matrix, i int, factor float64) {
	direction := Along(e.local, i)
	for j := 0; direction != nil && j < len(axes); j++ {
		axes[j] = dense.Along(axes[j], axes[j][i]*(factor-1), direction)
	}
}

// Confine stretches or squeezes the ellipsoid until each variable's extent is at most a share of
// its span, and at least so many steps of its grid.
func (e *Ellipsoid) Confine(gridSteps, share float64, spans []float64) {
	region, axes := e.local.Region, slices.Clone(e.metric.Axes())
	for i, unit := range e.local.Unit {
		least, extent := 0.0, 0.0
		if region.OnGrid(i) {
			least = gridSteps * region.Grid[i].Size / unit
		}
		for _, axis := range axes {
			extent = math.Hypot(extent, axis[i])
		}
		if wanted := max(min(extent, share*spans[i]/unit), least); wanted != extent && extent >= dependence*least {
			e.stretch(axes, i, wanted/extent)
		}
	}
	e.metric, e.rows = e.metric.Replaced(axes), nil
}

// Point is the point of the region, and of its grid, nearest to where t leads.
func (e *Ellipsoid) Point(t []float64) []float64 {
	return e.local.Region.Clip(e.local.Point(e.local.Project(e.metric.Move(t))))
}

// Reflected is Point, but for a step that leaves the region comes back in by a share of what was cut
// off. Points that all lay on the bounds would say nothing of the way in.
func (e *Ellipsoid) Reflected(t []float64) []float64 {
	move := e.metric.Move(t)
	inside := e.local.Project(move)
	back := dense.Along(inside, reflection, dense.Along(inside, -1, move))
	return e.local.Region.Clip(e.local.Point(e.local.Project(back)))
}

// Between is where t leads, off the grid. It stays inside the region.
func (e *Ellipsoid) Between(t []float64) []float64 {
	x, region := floats.MulTo(make([]float64, len(e.local.Unit)), e.local.Project(e.metric.Move(t)), e.local.Unit), e.local.Region
	for i, centre := range e.local.Centre {
		x[i] = min(max(centre+x[i], region.Lower[i]), region.Upper[i])
	}
	return x
}

// Restored is the point of the region near x that meets linearised constraints, whose gradients are per unit, or nil.
func (e *Ellipsoid) Restored(x []float64, constraints space.Linearised) []float64 {
	if constraints.Limits == nil {
		return nil
	}
	// The widths weigh the variables, since their units may be decades off.
	unit, scales := slices.Clone(e.local.Unit), make([]float64, len(x))
	for i := range unit {
		scales[i] = cmp.Or(e.Width(i), 1)
	}
	floats.Mul(unit, scales)
	constraints.Gradients = constraints.Gradients.ScaledColumns(scales)
	local := e.local.Region.At(x, unit)
	step := local.Restoration(constraints, 0, 1)
	if step == nil {
		return nil
	}
	return local.Point(step)
}

// Step is the one that leads to x.
func (e *Ellipsoid) Step(x []float64) []float64 { return e.metric.Step(e.local.Step(x)) }

// PerUnit turns a gradient in t into one per unit of each variable.
func (e *Ellipsoid) PerUnit(gradient []float64) []float64 {
	return e.metric.PerMove(gradient)
}

// Rows are the bounds and the linear inequalities, as constraints on t. They must not be changed.
func (e *Ellipsoid) Rows() []qp.Row {
	if e.rows != nil {
		return e.rows
	}
	for _, row := range e.local.Rows {
		if row.Lower == row.Upper || math.IsInf(row.Lower, -1) && math.IsInf(row.Upper, 1) {
			continue
		}
		a := make([]float64, len(e.metric.Axes()))
		for j, axis := range e.metric.Axes() {
			a[j] = row.Dot(axis)
		}
		if length := dense.Norm(a); length > parallelShare*e.Size() {
			e.rows = append(e.rows, qp.Row{A: dense.Scaled(1/length, a), Lower: row.Lower / length, Upper: row.Upper / length})
		}
	}
	return e.rows
}

// Minimise solves the subproblem on models of t, inside the region and within a radius.
func (e *Ellipsoid) Minimise(models subproblem.Functions, limits []space.Limits, slopes []float64, radius float64) subproblem.Solution {
	var rows []qp.Row
	for _, row := range e.Rows() {
		if row.Lower > -2*radius || row.Upper < 2*radius {
			rows = append(rows, qp.Row{A: row.A, Lower: row.Lower / radius, Upper: row.Upper / radius})
		}
	}
	return subproblem.Solve(subproblem.Problem{
		Functions: models, Variables: len(e.metric.Axes()), Radius: radius, Slopes: slopes, Limits: limits, Linear: rows,
	})
}
