package poll

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/method/frame"
	"fdfs/core/internal/probe/differences"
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

// ForgetGradients makes the next frame take its own, after the sizes have changed.
func (p *Poller) ForgetGradients() { p.jacobian.rows = nil }

// updateGradients returns the a_i at the centre of local, in its units. Whatever their source,
// their error tends to zero with delta (Assumption 3.2). Sharp ones come from shorter differences.
func (p *Poller) updateGradients(request Request, local *space.Local, sharp bool) dense.Matrix {
	if len(p.scope.Limits) == 0 {
		return nil
	}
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
	var rows dense.Matrix
	if sharp {
		rows = p.sharpGradients(local, length/sharpening, size)
	} else {
		rows = differences.Jacobian(p.scope, local, length, estimate)
	}
	if fresh {
		p.jacobian = jacobian{rows: dense.New(len(rows), len(local.Unit)), x: local.Centre, size: size}
		for i, row := range rows {
			floats.DivTo(p.jacobian.rows[i], row, local.Unit)
			p.jacobian.slopes = append(p.jacobian.slopes, dense.Norm(row))
		}
	}
	for i, row := range rows {
		if p.scope.Feasible(request.Centre) && p.scope.Classifier.YesNo(i+1) {
			clear(row)
		}
		if request.Final && !p.scope.Limits[i].Equality() {
			dropErrors(row, size)
		}
	}
	return rows
}

// dropErrors clears the entries of a gradient that are no larger than its error, so that a variable
// on which no constraint depends keeps a direction of its own.
func dropErrors(gradient []float64, size float64) {
	least := min(frame.NormalError(size), greatestDroppedEntry) * dense.Norm(gradient)
	for j, entry := range gradient {
		if math.Abs(entry) < least {
			gradient[j] = 0
		}
	}
}

// sharpGradients takes differences, as long as the frame where noise would spoil short ones. If
// they contradict the user's Jacobian, that is not used again.
func (p *Poller) sharpGradients(local *space.Local, length, size float64) dense.Matrix {
	if p.noise.Noisy() {
		length = size
	}
	rows := differences.Gradients(local, length, p.scope.Constraints(slices.Clone(local.Centre))[0], p.scope.Constraints)
	given, n := p.scope.Jacobian(local.Centre), len(local.Centre)
	for i := 0; given != nil && i < len(rows); i++ {
		row := floats.MulTo(make([]float64, n), given[i*n:(i+1)*n], local.Unit)
		local.Fixed().Split(row)
		if dense.Norm(rows[i]) > 0 && floats.Distance(row, rows[i], 2) > gradientTolerance*dense.Norm(rows[i]) && p.noise.Of(i+1) == 0 {
			p.scope.DistrustJacobian()
		}
	}
	return rows
}
