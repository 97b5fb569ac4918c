package secant

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Functions are the changes of f and of the constraints with a step from a centre. Any outputs beyond those are
// residuals, whose squares add to output 0.
type Functions struct {
	model  *Model
	centre Point
	// offsets are the model's changes at the centre, and count is the number of functions.
	offsets []float64
	count   int
}

// Around returns so many functions. They hold until the model changes.
func (m *Model) Around(centre Point, count int) *Functions {
	return &Functions{m, centre, m.Changes(centre.X), count}
}

// Centre is where the steps begin.
func (f *Functions) Centre() []float64 { return f.centre.X }

func (f *Functions) at(step []float64) []float64 { return dense.Along(f.centre.X, 1, step) }

// changes covers all outputs.
func (f *Functions) changes(step []float64) []float64 {
	changes := f.model.Changes(f.at(step))
	floats.Sub(changes, f.offsets)
	return changes
}

// Values returns each function at the step.
func (f *Functions) Values(step []float64) []float64 {
	changes := f.changes(step)
	for k := f.count; k < len(changes); k++ {
		changes[0] += changes[k] * (2*f.centre.Values[k] + changes[k])
	}
	return changes[:f.count]
}

// eachResidual visits the residuals' values and gradients at a step.
func (f *Functions) eachResidual(step []float64, visit func(k int, value float64, gradient []float64)) {
	if f.count == len(f.offsets) {
		return
	}
	changes, scratch := f.changes(step), make([]float64, len(step))
	f.model.eachGradient(f.at(step), f.count, len(changes), func(int) []float64 { return scratch }, func(k int, gradient []float64) {
		visit(k, f.centre.Values[k]+changes[k], gradient)
		clear(gradient)
	})
}

// Gradients returns each function's gradient at the step.
func (f *Functions) Gradients(step []float64) dense.Matrix {
	gradients := f.model.Gradients(f.at(step), f.count)
	f.eachResidual(step, func(_ int, value float64, gradient []float64) { floats.AddScaled(gradients[0], 2*value, gradient) })
	return gradients
}

// AddHessian adds the weighted sum of the Hessians to a lower triangle.
func (f *Functions) AddHessian(step, weights []float64, sum dense.Matrix) {
	all := make([]float64, len(f.offsets))
	copy(all, weights)
	if weights[0] != 0 {
		f.eachResidual(step, func(k int, value float64, gradient []float64) {
			all[k] = 2 * weights[0] * value
			if e := f.model.elements[k]; e != nil {
				e.addOuter(2*weights[0], gradient, sum)
			} else {
				sum.AddOuter(2*weights[0], gradient)
			}
		})
	}
	f.model.AddHessian(f.at(step), all, sum)
}
