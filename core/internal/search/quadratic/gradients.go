package quadratic

import (
	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/eval"
	"fdfs/core/internal/linalg/dense"
)

// FitAt centres the models on p.
func (s *Search) FitAt(p *eval.Point) {
	s.region.MoveTo(p)
	s.region.Absorb()
	s.Update()
}

// Gradients returns the models' gradients at their centre, per given unit.
func (s *Search) Gradients(unit []float64) dense.Matrix {
	gradients := dense.New(s.region.Scope.Functions(), len(unit))
	for k, gradient := range gradients {
		floats.MulTo(gradient, s.region.Local().PerX(s.models.Gradient(k)), unit)
	}
	return gradients
}

// TestSlopes reports whether the gradients are accurate enough for a frame of the given size. Under
// noise no differences would be better.
func (s *Search) TestSlopes(size float64) bool {
	return s.region.Noise.Noisy() || s.geometry.uncertainDirection(size, s.geometry.slopeTolerance(size)) == nil
}

// TestSpan reports whether the points give a gradient at all.
func (s *Search) TestSpan() bool { return s.geometry.spans(s.region.InitialRadius) }
