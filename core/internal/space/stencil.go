package space

import (
	"math"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/dense"
)

// Stencil returns independent admissible steps of at most the given length that span every
// direction in which the region has room. They follow the axes where they can.
func (l *Local) Stencil(length float64) dense.Matrix {
	n := len(l.Centre)
	var steps dense.Matrix
	if len(l.Region.Rows) == 0 {
		for i, row := range l.Rows {
			step := make([]float64, n)
			step[i] = min(length, row.Upper)
			if step[i] < length/2 && -row.Lower > step[i] {
				step[i] = max(-length, row.Lower)
			}
			if step[i] != 0 {
				steps = append(steps, step)
			}
		}
		return steps
	}
	span := l.Fixed().Clone()
	// The first pass takes the axes that add much; the others ask for what is still missing.
	for pass, least := range []float64{0.3, 0.03, 1e-7} {
		for i := 0; i < n && span.Len() < n; i++ {
			direction := make([]float64, n)
			direction[i] = 1
			if pass > 0 {
				_, rest := span.Split(direction)
				if rest < 0.5/math.Sqrt(float64(n)) {
					continue
				}
			}
			step := l.Along(direction, length)
			independent := span.Add(step, least*length)
			if independent {
				steps = append(steps, step)
			}
		}
	}
	return steps
}

// Along returns an admissible step of at most the given length that goes far along the direction
// or, if the region leaves much more room there, against it.
func (l *Local) Along(direction []float64, length float64) []float64 {
	target := dense.Scaled(length/dense.Norm(direction), direction)
	forward := l.Project(target)
	if gain := floats.Dot(forward, target); gain < length*length/2 {
		if backward := l.Project(dense.Scaled(-1, target)); -floats.Dot(backward, target) > gain {
			return backward
		}
	}
	return forward
}
