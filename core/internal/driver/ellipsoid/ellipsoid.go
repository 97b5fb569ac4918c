// Package ellipsoid gives a wide search its coordinates: a centre, and axes of any length and
// direction that span the room which the bounds and the linear equalities leave.
package ellipsoid

import (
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
	// Axes are at most this many times as long as the ellipsoid is thick, which keeps steps accurate.
	mostElongation = 1e9
)

// Ellipsoid maps a step t to the point centre + unit * (sum of t[j] axes[j]).
type Ellipsoid struct {
	local *space.Local
	axes  dense.Matrix
	basis dense.Basis // of the axes
	rows  []qp.Row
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
	e.setAxes(axes)
	return e
}

// setAxes keeps the old ones if the new are too thin to compute with.
func (e *Ellipsoid) setAxes(axes dense.Matrix) {
	var basis dense.Basis
	for _, axis := range axes {
		independent := basis.Add(axis, dense.Norm(axis)/mostElongation)
		if !independent {
			return
		}
	}
	e.axes, e.basis, e.rows = axes, basis, nil
}

// Dimension counts the axes.
func (e *Ellipsoid) Dimension() int { return len(e.axes) }

// Centre must not be changed.
func (e *Ellipsoid) Centre() []float64 { return e.local.Centre }

// MoveTo takes a centre inside the region.
func (e *Ellipsoid) MoveTo(x []float64) { e.local, e.rows = e.local.Region.At(x, e.local.Unit), nil }

// Transform makes new axes of the steps that are the rows of m.
func (e *Ellipsoid) Transform(m dense.Matrix) {
	axes := make(dense.Matrix, len(m))
	for j, t := range m {
		axes[j] = e.move(t)
	}
	e.setAxes(axes)
}

// Scale multiplies every axis.
func (e *Ellipsoid) Scale(factor float64) {
	axes := make(dense.Matrix, len(e.axes))
	for j, axis := range e.axes {
		axes[j] = dense.Scaled(factor, axis)
	}
	e.setAxes(axes)
}

// Size is the root mean square of the axes' lengths, in the units.
func (e *Ellipsoid) Size() float64 {
	squares := 0.0
	for _, axis := range e.axes {
		squares += floats.Dot(axis, axis)
	}
	return math.Sqrt(squares / float64(max(len(e.axes), 1)))
}

// along is the step that moves variable i fastest.
func (e *Ellipsoid) along(i int) []float64 {
	t := make([]float64, len(e.axes))
	for j, axis := range e.axes {
		t[j] = axis[i]
	}
	return t
}

// Confine stretches or squeezes the ellipsoid until each variable's extent is at most a share of
// its span, and at least so many steps of its grid.
func (e *Ellipsoid) Confine(gridSteps, share float64, spans []float64) {
	region, axes := e.local.Region, e.axes
	for i, unit := range e.local.Unit {
		least, t := 0.0, e.along(i)
		if region.OnGrid(i) {
			least = gridSteps * region.Grid[i].Size / unit
		}
		extent := dense.Norm(t)
		wanted := max(min(extent, share*spans[i]/unit), least)
		if wanted == extent || extent < dependence*least {
			continue
		}
		// Variable i alone changes its scale, as far as the linear equalities let it.
		direction := e.local.Normal(i)
		e.local.Fixed().Split(direction)
		if direction[i] < dependence {
			continue
		}
		e.axes = slices.Clone(e.axes)
		for j := range e.axes {
			e.axes[j] = dense.Along(e.axes[j], t[j]*(wanted/extent-1)/direction[i], direction)
		}
	}
	axes, e.axes = e.axes, axes
	e.setAxes(axes)
}

func (e *Ellipsoid) move(t []float64) []float64 {
	s := make([]float64, len(e.local.Centre))
	for j, axis := range e.axes {
		floats.AddScaled(s, t[j], axis)
	}
	return s
}

// Point is the point of the region, and of its grid, nearest to where t leads.
func (e *Ellipsoid) Point(t []float64) []float64 {
	return e.local.Region.Clip(e.local.Point(e.local.Project(e.move(t))))
}

// Between is where t leads, off the grid. It must be a mean of steps that stay inside the region.
func (e *Ellipsoid) Between(t []float64) []float64 {
	x, region := floats.MulTo(make([]float64, len(e.local.Unit)), e.move(t), e.local.Unit), e.local.Region
	for i, centre := range e.local.Centre {
		x[i] = min(max(centre+x[i], region.Lower[i]), region.Upper[i])
	}
	return x
}

// Step is the one that leads to x.
func (e *Ellipsoid) Step(x []float64) []float64 {
	s, t := e.local.Step(x), make([]float64, len(e.axes))
	for j, q := range e.basis.Q {
		t[j] = floats.Dot(q, s)
	}
	e.basis.L.Backward(t)
	return t
}

// PerUnit turns a gradient in t into one per unit of each variable.
func (e *Ellipsoid) PerUnit(gradient []float64) []float64 {
	return e.basis.Solve(gradient, len(e.local.Unit))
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
		a := make([]float64, len(e.axes))
		for j, axis := range e.axes {
			a[j] = row.Dot(axis)
		}
		if length := dense.Norm(a); length > e.Size()/mostElongation {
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
		Functions: models, Variables: len(e.axes), Radius: radius, Slopes: slopes, Limits: limits, Linear: rows,
	})
}
