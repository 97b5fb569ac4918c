// Package differences estimates gradients from points close by, without leaving the region.
package differences

import (
	"math"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/space"
)

// Sampler returns the values of several functions at each x. A value that failed is NaN.
type Sampler func(xs ...[]float64) [][]float64

// retries are the multiples of a step that are tried in turn where it fails.
var retries = []float64{-1, 0.5, -0.5}

// leastRoom is the share of a step that the region must leave of a retry.
const leastRoom = 0.1

// Gradients returns the gradient of each function in the units of local, by forward differences of
// the given length from the values at its centre. It has no component in a direction in which the
// region has no room, or in which every try failed.
func Gradients(local *space.Local, length float64, centre []float64, sample Sampler) dense.Matrix {
	return GradientsAlong(local, nil, length, centre, sample)
}

// GradientsAlong is Gradients by differences along the given directions, as far as the region
// admits them. Otherwise, and on a grid, they follow the axes.
func GradientsAlong(local *space.Local, directions dense.Matrix, length float64, centre []float64, sample Sampler) dense.Matrix {
	steps := local.Stencil(length)
	if directions != nil && local.Region.Grid == nil {
		steps = turned(local, steps, directions, length)
	}
	xs, values := make([][]float64, len(steps)), make([][]float64, len(steps))
	missing := make([]int, len(steps))
	for j := range missing {
		missing[j] = j
	}
	for try := 0; len(missing) > 0 && try <= len(retries); try++ {
		var batch [][]float64
		var asked, skipped []int
		for _, j := range missing {
			step := steps[j]
			if try > 0 {
				step = local.Project(dense.Scaled(retries[try-1], step))
			}
			if dense.Norm(step) < leastRoom*dense.Norm(steps[j]) {
				skipped = append(skipped, j)
				continue
			}
			xs[j] = local.Point(step)
			batch, asked = append(batch, xs[j]), append(asked, j)
		}
		missing = skipped
		for k, got := range sample(batch...) {
			if lost(got, centre) {
				missing = append(missing, asked[k])
			} else {
				values[asked[k]] = got
			}
		}
	}
	var basis dense.Basis
	changes := make(dense.Matrix, len(centre))
	for j, x := range xs {
		if values[j] == nil {
			continue
		}
		independent := basis.Add(local.Step(x), 1e-7*length)
		if independent {
			for k := range changes {
				changes[k] = append(changes[k], values[j][k]-centre[k])
			}
		}
	}
	for k := range changes {
		changes[k] = basis.Solve(changes[k], len(local.Centre))
	}
	return changes
}

// turned replaces as many of a stencil's steps as it can by steps along the directions.
func turned(local *space.Local, stencil, directions dense.Matrix, length float64) dense.Matrix {
	// A step must leave the span of the others by this share of its length.
	const distinct = 0.3
	var steps dense.Matrix
	span := local.Fixed().Clone()
	offer := func(step []float64, least float64) {
		independent := span.Add(step, least)
		if independent {
			steps = append(steps, step)
		}
	}
	for _, direction := range directions {
		offer(local.Along(direction, length), distinct*length)
	}
	for _, step := range stencil {
		offer(step, distinct*dense.Norm(step)/math.Sqrt(float64(len(step))))
	}
	if len(steps) < len(stencil) {
		return stencil
	}
	return steps
}

func lost(values, centre []float64) bool {
	for k, value := range values {
		if math.IsNaN(value) && !math.IsNaN(centre[k]) {
			return true
		}
	}
	return false
}

// Length balances truncation against rounding and noise, for a search that takes steps of the
// given length. The noise is given as the distance over which it hides a slope.
func Length(step, noiseDistance float64) float64 {
	const (
		shortest  = 2e-8 // about the root of the machine's precision
		stepShare = 1e-7 // so short that a difference seldom crosses a kink that the step has found
	)
	return max(shortest, stepShare*step, math.Sqrt(noiseDistance))
}
