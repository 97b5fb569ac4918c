package atlas

import (
	"cmp"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/model/subproblem"
	"fdfs/core/internal/model/surrogate"
	"fdfs/core/internal/space"
)

// minimiser is the least point of a chart's predictions within a radius of x, under the choices of x, or nil. Random
// moves seldom find it in a valley, or where several limits meet. A second solve holds the grid variables at the
// first one's rounded values, and keeps a margin from each limit for the models' uncertainty there.
func (a *Atlas) minimiser(c *chart, x []float64, radius float64) []float64 {
	if !c.objective.fitted {
		return nil
	}
	region, models := a.scope.Region, &predictions{chart: c, axes: a.axes, centre: x}
	margins := make([]float64, len(c.limits))
	x = a.enter(models.solve(region.Choosing(x), radius, margins))
	if region.Grid == nil && !c.constraints.fitted {
		return x
	}
	if c.constraints.fitted {
		_, deviations := c.constraints.Estimate(x)
		floats.ScaleTo(margins, marginDeviations, deviations)
	}
	if region.Grid != nil {
		models.centre, radius = x, radius/2
	}
	return a.enter(models.solve(region.Choosing(x).Holding(x), radius, margins))
}

// predictions are a chart's models as functions of a step from a centre, in spans.
type predictions struct {
	*chart
	axes   surrogate.Axes
	centre []float64
}

func (p *predictions) solve(region *space.Region, radius float64, margins []float64) []float64 {
	problem := subproblem.Problem{
		Functions: p, Variables: len(p.axes), Radius: radius, Linear: p.rows(region, radius), Slopes: []float64{p.objective.Scale(0) / radius},
	}
	for i, limits := range p.limits {
		problem.Limits, problem.Slopes = append(problem.Limits, limits.Tightened(margins[i])), append(problem.Slopes, p.constraints.Scale(i)/radius)
	}
	if x := p.point(subproblem.Solve(problem).Step); dense.Finite(x) {
		return x
	}
	return slices.Clone(p.centre)
}

// rows are the region's limits on a step over the radius. Those of linear constraints hold to first order.
func (p *predictions) rows(region *space.Region, radius float64) []qp.Row {
	units := make([]float64, len(p.axes))
	for i, axis := range p.axes {
		units[i] = cmp.Or(axis.Unit(p.centre[i]), 1)
	}
	local := region.At(p.centre, units)
	for i, axis := range p.axes {
		if row := &local.Rows[i]; axis.Log {
			here := axis.Place(p.centre[i])
			row.Lower, row.Upper = min(axis.Place(region.Lower[i])-here, 0), max(axis.Place(region.Upper[i])-here, 0)
		}
	}
	return local.Within(radius)
}

func (p *predictions) point(step []float64) []float64 {
	x := slices.Clone(p.centre)
	for i, axis := range p.axes {
		x[i] = axis.Moved(x[i], step[i])
	}
	return x
}

func (p *predictions) Values(step []float64) []float64 {
	x := p.point(step)
	if !p.constraints.fitted {
		return p.objective.Predict(x)
	}
	return append(p.objective.Predict(x), p.constraints.Predict(x)...)
}

func (p *predictions) Gradients(step []float64) dense.Matrix {
	x := p.point(step)
	gradients, units := p.objective.Gradients(x), make([]float64, len(x))
	if p.constraints.fitted {
		gradients = append(gradients, p.constraints.Gradients(x)...)
	}
	for i, axis := range p.axes {
		units[i] = axis.Unit(x[i])
	}
	for _, gradient := range gradients {
		floats.Mul(gradient, units)
	}
	return gradients
}

func (p *predictions) AddHessian(step, weights []float64, sum dense.Matrix) {
	x := p.point(step)
	p.objective.AddHessian(x, weights[:1], sum)
	if p.constraints.fitted {
		p.constraints.AddHessian(x, weights[1:], sum)
	}
}
