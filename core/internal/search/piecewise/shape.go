package piecewise

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// shape makes the trust region an ellipsoid, in which the pieces have predicted well. A kink looks
// the same at every scale, so a smaller ball would fail like the last and lose the way along a ridge.
// The zero shape is the ball.
type shape struct {
	// axes are orthogonal, the shortest first. The last has length one, which the radius multiplies.
	axes dense.Matrix
}

// weigh returns the products of a gradient with the axes.
func (h *shape) weigh(gradient []float64) []float64 {
	if h.axes == nil {
		return gradient
	}
	return h.axes.Apply(make([]float64, len(gradient)), gradient)
}

// deform multiplies the ellipsoid's extent by a factor along the direction that combines the axes
// with the given weights, and then cuts all axes to a limit. It returns the length of the longest,
// which it has divided out.
func (h *shape) deform(weights []float64, factor, limit float64) float64 {
	n, size := len(weights), dense.Norm(weights)
	if !(size > 0) {
		return 1
	}
	square, along := dense.NewLower(n), make([]float64, n)
	for j, weight := range weights {
		axis := make([]float64, n)
		axis[j] = 1
		if h.axes != nil {
			axis = h.axes[j]
		}
		square.AddOuter(1, axis)
		floats.AddScaled(along, weight/size, axis)
	}
	square.AddOuter(factor*factor-1, along)
	spectrum, ok := square.Eigen()
	if !ok {
		return 1
	}
	longest := min(math.Sqrt(spectrum.Values[n-1]), limit)
	h.axes = spectrum.Vectors
	for j, axis := range h.axes {
		floats.Scale(min(max(math.Sqrt(max(spectrum.Values[j], 0))/longest, thinnestAxis), 1), axis)
	}
	return longest
}

// stencil returns the directions for differences, or nil for the variables' own. The slope along a
// ridge is far smaller than the error of a difference across it, and must be measured by itself.
func (h *shape) stencil() dense.Matrix {
	if h.axes == nil || dense.Norm(h.axes[0]) > turningAxis {
		return nil
	}
	directions := make(dense.Matrix, len(h.axes))
	for j, axis := range h.axes {
		directions[len(directions)-1-j] = axis // the longest first, in case the bounds do not admit all
	}
	return directions
}
