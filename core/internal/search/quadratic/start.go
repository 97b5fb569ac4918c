package quadratic

import (
	"slices"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// FirstBatch returns the start with the points that Start would ask for next, as many as fill whole
// batches, so that no worker waits for the start alone.
func FirstBatch(local *space.Local, radius float64, batchSize int) [][]float64 {
	xs := [][]float64{slices.Clone(local.Centre)}
	if batchSize == 1 {
		return xs
	}
	steps := local.Stencil(radius)
	for _, step := range steps {
		xs = append(xs, local.Point(step))
	}
	for _, step := range steps {
		if back := local.Project(dense.Scaled(-1, step)); len(xs)%batchSize != 0 && dense.Norm(back) > shortestFiller*radius {
			xs = append(xs, local.Point(back))
		}
	}
	return xs
}

// Start samples around the centre until the models have a slope in every direction, and moves to
// the best point known.
func (s *Search) Start() {
	r := s.region
	s.Update()
	steps := r.Local().Stencil(r.Radius.Value())
	if len(r.Pool.Points()) <= len(steps) || !s.geometry.spans(r.Radius.Value()) {
		s.sampleStencil(steps)
	}
	s.Update()
	s.propose() // which sets the penalty
	for _, p := range r.Scope.History() {
		if r.Gain(p) > r.Gain(r.Centre()) {
			r.MoveTo(p)
		}
	}
}

// sampleStencil evaluates each step. Where that fails it tries the other way, and then shorter.
func (s *Search) sampleStencil(steps dense.Matrix) {
	r := s.region
	for _, factor := range stencilFactors {
		var tries, asked, again dense.Matrix
		for _, step := range steps {
			if try := r.Local().Project(dense.Scaled(factor, step)); dense.Norm(try) > negligibleRoom*dense.Norm(step) {
				tries, asked = append(tries, try), append(asked, step)
			} else {
				again = append(again, step)
			}
		}
		points, _ := r.Evaluate(tries...)
		for j, p := range points {
			if !r.Complete(p) {
				again = append(again, asked[j])
			}
		}
		steps = again
	}
}
