package front

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
	"fdfs/core/internal/space"
)

// climb raises the logarithm of the expected gain on the models, under the constraints and their margins, by
// sequential quadratic programming. Its steps are in the free variables, and in spans.
type climb struct {
	*outlook
	x []float64
	// free lists the variables that move, with their units and the box that they keep to.
	free               []int
	unit, lower, upper []float64
	// hessian is the lower triangle of the BFGS matrix.
	hessian dense.Matrix
	factor  dense.Panel
	// penalties weigh the constraints' violations in the merit.
	penalties []float64
	// margin is the room to leave at each limit, in deviations of its model.
	margin float64
}

// refine climbs from x within a box. A grid variable first moves freely, and is then rounded and held.
func (o *outlook) refine(x, centre []float64, radius, margin float64) []float64 {
	region := o.scope.Region
	x = o.newClimb(x, centre, radius, true).run(radius, margin)
	if region.Grid != nil {
		x = o.newClimb(o.enter(x), centre, radius, false).run(radius, margin)
	}
	x = o.enter(x)
	if o.scope.Cheap && dense.Finite(x) {
		return o.restoreCheaply(x)
	}
	return x
}

func (o *outlook) newClimb(x, centre []float64, radius float64, relaxed bool) *climb {
	region := o.scope.Region
	c := &climb{outlook: o, x: slices.Clone(x), penalties: make([]float64, len(o.models.limits))}
	for i, a := range o.axes {
		if a.Span > 0 && !a.Categorical && region.Counts(x, i) && (relaxed || !region.OnGrid(i)) {
			c.free = append(c.free, i)
		}
	}
	if len(c.free) > mostClimbing {
		o.random.Shuffle(len(c.free), func(i, j int) { c.free[i], c.free[j] = c.free[j], c.free[i] })
		c.free = c.free[:mostClimbing]
	}
	for _, i := range c.free {
		a := o.axes[i]
		c.unit = append(c.unit, a.Unit(x[i]))
		c.lower = append(c.lower, min(x[i], max(region.Lower[i], a.Moved(centre[i], -radius))))
		c.upper = append(c.upper, max(x[i], min(region.Upper[i], a.Moved(centre[i], radius))))
	}
	c.factor = dense.NewPanel(nil, len(c.free), len(c.free))
	return c
}

// site is the linearised problem at one x.
type site struct {
	prediction
	// gradient is that of the loss, and normals are those of the constraints, or nil.
	gradient []float64
	normals  dense.Matrix
	limits   []space.Limits
}

func (c *climb) run(radius, margin float64) []float64 {
	c.margin = margin
	if len(c.free) == 0 {
		return c.x
	}
	here := c.linearise()
	c.resetHessian(max(dense.Norm(here.gradient), 1) / (firstClimb * radius))
	for range mostSteps {
		step, multipliers := c.solve(here)
		if step == nil {
			break
		}
		step, gain := c.advance(here, step)
		if gain < leastFall {
			break
		}
		next := c.linearise()
		change := floats.SubTo(make([]float64, len(step)), next.lagrangian(multipliers), here.lagrangian(multipliers))
		c.update(step, change)
		here = next
	}
	return c.x
}

func (c *climb) perStep(gradient []float64) []float64 {
	reduced := make([]float64, len(c.free))
	for j, i := range c.free {
		reduced[j] = gradient[i] * c.unit[j]
	}
	return reduced
}

func (c *climb) linearise() *site {
	size := c.scope.Objectives
	s := &site{prediction: c.models.estimate(c.x), gradient: make([]float64, len(c.free)), normals: make(dense.Matrix, len(c.models.limits))}
	gradients, slopes := c.models.gradients(c.x), make([]float64, size)
	for k := range size {
		s.deviations[k] = max(s.deviations[k], blur*c.chart.ranges[k]/float64(len(c.chart.members)+1))
	}
	c.logGain(s.prediction, slopes)
	for k, slope := range slopes {
		if slope != 0 {
			floats.AddScaled(s.gradient, -slope, c.perStep(gradients[k]))
		}
	}
	for i, limits := range c.models.limits {
		if !math.IsNaN(s.values[size+i]) {
			s.normals[i], limits = c.perStep(gradients[size+i]), limits.Tightened(c.margin*s.deviations[size+i])
		}
		s.limits = append(s.limits, limits)
	}
	return s
}

func (s *site) lagrangian(multipliers []float64) []float64 {
	gradient := slices.Clone(s.gradient)
	for i, multiplier := range multipliers {
		if multiplier != 0 {
			floats.AddScaled(gradient, multiplier, s.normals[i])
		}
	}
	return gradient
}

// solve returns the step and the constraints' multipliers, or nil. The constraints are soft, so there is always a step
// that comes nearest to them.
func (c *climb) solve(s *site) (step, multipliers []float64) {
	var rows []qp.Row
	var constraints []int
	var factors []float64
	stiffness := 0.0
	for j := range c.free {
		stiffness = max(stiffness, c.hessian[j][j])
	}
	for i, normal := range s.normals {
		if slope := dense.Norm(normal); slope > 0 {
			factor, value := constraintWeight*math.Sqrt(stiffness)/slope, s.values[c.scope.Objectives+i]
			rows = append(rows, qp.Row{A: dense.Scaled(factor, normal), Lower: factor * (s.limits[i].Lower - value), Upper: factor * (s.limits[i].Upper - value), Soft: true})
			constraints, factors = append(constraints, i), append(factors, factor)
		}
	}
	rows = append(rows, c.exactRows()...)
	if definite := c.factor.Factorise(c.hessian, 0, nil); !definite {
		return nil, nil
	}
	solution, solved := qp.Solve(&c.factor, s.gradient, rows)
	if !solved || !dense.Finite(solution.P) {
		return nil, nil
	}
	multipliers = make([]float64, len(s.normals))
	for r, i := range constraints {
		multipliers[i] = solution.Multipliers[r] * factors[r]
		c.penalties[i] = max(c.penalties[i]/2, 2*math.Abs(multipliers[i]))
	}
	return solution.P, multipliers
}

// exactRows are the box and the linear constraints.
func (c *climb) exactRows() (rows []qp.Row) {
	for j, i := range c.free {
		rows = append(rows, qp.Row{Variable: j, Lower: (c.lower[j] - c.x[i]) / c.unit[j], Upper: (c.upper[j] - c.x[i]) / c.unit[j]})
	}
	for _, row := range c.scope.Region.Rows {
		normal, value := c.perStep(row.A), floats.Dot(row.A, c.x)
		if length, limits := dense.Norm(normal), row.Admitting(value); length > 0 {
			rows = append(rows, qp.Row{A: dense.Scaled(1/length, normal), Lower: (limits.Lower - value) / length, Upper: (limits.Upper - value) / length})
		}
	}
	return rows
}

// advance backtracks along a step until the merit falls. It returns the step taken and that fall, or zero.
func (c *climb) advance(s *site, step []float64) (taken []float64, fall float64) {
	before := c.merit(s, s.values)
	for range mostBacktracks {
		x := slices.Clone(c.x)
		for j, i := range c.free {
			x[i] = min(max(x[i]+step[j]*c.unit[j], c.lower[j]), c.upper[j])
		}
		if after := c.merit(s, c.models.predict(x)); after < before {
			c.x = x
			return step, before - after
		}
		floats.Scale(backtrack, step)
	}
	return nil, 0
}

// merit keeps the deviations of the site, since the steps know nothing of their slopes.
func (c *climb) merit(s *site, values []float64) float64 {
	merit := -c.logGain(prediction{values, s.deviations}, nil)
	for i, penalty := range c.penalties {
		if penalty > 0 {
			merit += penalty * math.Abs(s.limits[i].Excess(values[c.scope.Objectives+i]))
		}
	}
	return merit
}

func (c *climb) resetHessian(curvature float64) {
	c.hessian = dense.NewLower(len(c.free))
	for j := range c.free {
		c.hessian[j][j] = curvature
	}
}

// update is BFGS with Powell's damping.
func (c *climb) update(step, change []float64) {
	const leastCurvature = 0.2
	product := make([]float64, len(step))
	for i, row := range c.hessian {
		product[i] += floats.Dot(row, step[:i+1])
		floats.AddScaled(product[:i], step[i], row[:i])
	}
	assumed, found := floats.Dot(step, product), floats.Dot(step, change)
	if found < leastCurvature*assumed {
		share := (1 - leastCurvature) * assumed / (assumed - found)
		change, found = dense.Along(dense.Scaled(share, change), 1-share, product), leastCurvature*assumed
	}
	c.hessian.AddOuter(-1/assumed, product)
	c.hessian.AddOuter(1/found, change)
}
