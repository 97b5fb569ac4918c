package quadratic

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/probe/differences"
	"fdfs/core/internal/search/trust"
)

// cheapConstraints gives the subproblem the model of f with the true constraints. Their curvature
// comes from the changes of their Jacobian.
type cheapConstraints struct {
	region *trust.Region
	models *models
	// visits are the last few points at which the Jacobian was formed, in the user's units.
	visits []visit
}

type visit struct {
	x        []float64
	jacobian dense.Matrix
}

func (c *cheapConstraints) Values(step []float64) []float64 {
	r, values := c.region, c.models.Values(step)
	floats.SubTo(values[1:], r.Scope.Constraints(r.Local().Point(step))[0], r.Centre().C)
	return values
}

func (c *cheapConstraints) Gradients(step []float64) dense.Matrix {
	r, local := c.region, c.region.Local()
	x, gradients := local.Point(step), c.models.Gradients(step)
	unit := r.Units.ForDifferences(x)
	jacobian := differences.Jacobian(r.Scope, r.Scope.Region.At(x, unit), differences.Length(0, r.Noise.Distance()), nil)
	for i, row := range jacobian {
		floats.Div(row, unit)
		if dense.Finite(row) {
			copy(gradients[i+1], local.PerStep(row))
			local.Fixed().Split(gradients[i+1])
		}
	}
	if last := len(c.visits) - 1; last < 0 || floats.Distance(local.Step(c.visits[last].x), step, 2) > distinctVisits {
		c.visits = append(c.visits[max(0, len(c.visits)-min(2*len(x), mostVisits)):], visit{x, jacobian})
	}
	return gradients
}

// AddHessian corrects the models' curvature by a symmetric rank-one update for each pair of visits.
func (c *cheapConstraints) AddHessian(step, weights []float64, sum dense.Matrix) {
	local := c.region.Local()
	hessian := dense.NewLower(len(step))
	c.models.AddHessian(step, append([]float64{0}, weights[1:]...), hessian)
	for k := 1; k < len(c.visits); k++ {
		from, to, residual := c.visits[k-1], c.visits[k], make([]float64, len(step))
		move := local.StepFor(dense.Along(to.x, -1, from.x))
		for i, weight := range weights[1:] {
			floats.AddScaled(residual, weight, to.jacobian[i])
			floats.AddScaled(residual, -weight, from.jacobian[i])
		}
		residual = local.PerStep(residual)
		floats.Sub(residual, hessian.Times(move))
		if weight, stable := dense.RankOneWeight(residual, move); stable {
			hessian.AddOuter(weight, residual)
		}
	}
	for i, row := range hessian {
		floats.Add(sum[i], row)
	}
	objective := make([]float64, len(weights))
	objective[0] = weights[0]
	c.models.AddHessian(step, objective, sum)
}
