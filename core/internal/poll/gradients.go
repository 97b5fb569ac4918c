package poll

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
	"fdfs/core/internal/differences"
	"fdfs/core/internal/space"
)

// jacobian holds the constraint gradient estimates a_i in the user's units, with where they were
// made and for which frame size.
type jacobian struct {
	rows   dense.Matrix
	slopes []float64 // the norms, per frame unit
	x      []float64
	size   float64
}

// ConstraintSlopes are the norms of the last frame's constraint gradients, or nil before the first.
func (p *Poller) ConstraintSlopes() []float64 { return p.jacobian.slopes }

// updateGradients returns the a_i at the centre of local, in its units. Whatever their source,
// their error tends to zero with delta (Assumption 3.2). Sharper ones come from shorter differences.
func (p *Poller) updateGradients(request Request, local *space.Local, sharper bool) dense.Matrix {
	size, fresh := request.Size, true
	length := max(size/differencesPerFrame, min(size, shortestDifference))
	estimate := func() dense.Matrix {
		if old := p.jacobian; old.rows != nil && old.size <= reuseSizes*size && local.Distance(old.x) <= size/2 {
			fresh = false
			return old.rows.ScaledColumns(local.Unit)
		}
		if request.Estimate == nil || p.scope.Cheap {
			return nil
		}
		return request.Estimate(local.Unit)
	}
	if sharper {
		length, estimate = length/sharpening, nil
	}
	rows := differences.Jacobian(p.scope, local, length, estimate)
	if fresh {
		p.jacobian = jacobian{rows: dense.New(len(rows), len(local.Unit)), x: local.Centre, size: size}
		for i, row := range rows {
			floats.DivTo(p.jacobian.rows[i], row, local.Unit)
			p.jacobian.slopes = append(p.jacobian.slopes, dense.Norm(row))
		}
	}
	return rows
}
