package space

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

// Stencil returns independent admissible steps of at most the given length that span every
// direction in which the region has room. They follow the axes where they can.
func (l *Local) Stencil(length float64) dense.Matrix {
	n := len(l.Centre)
	steps := slices.DeleteFunc(l.Axes(length, func(int) bool { return true }), func(step []float64) bool { return step == nil })
	if len(l.Region.Rows) == 0 || len(steps)+l.Fixed().Len() == n {
		return steps
	}
	span := l.Fixed().Clone()
	for _, step := range steps {
		span.Add(step, 0)
	}
	for _, least := range lesserSteps {
		for i := 0; i < n && span.Len() < n; i++ {
			direction := make([]float64, n)
			direction[i] = 1
			_, rest := span.Split(direction)
			if 2*rest < 1/math.Sqrt(float64(n)) {
				continue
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

// Axes returns, for each wanted variable, the admissible step that Stencil would try for it. It is
// nil if the variable has little room, or if the linear constraints tie it to earlier ones.
func (l *Local) Axes(length float64, wanted func(i int) bool) dense.Matrix {
	n := len(l.Centre)
	steps := make(dense.Matrix, n)
	if len(l.Region.Rows) == 0 {
		for i, row := range l.Rows {
			length := max(length, l.Spacing(i))
			distance := min(length, row.Upper)
			if distance < length/2 && -row.Lower > distance {
				distance = max(-length, row.Lower)
			}
			if distance != 0 && wanted(i) {
				steps[i] = make([]float64, n)
				steps[i][i] = distance
			}
		}
		return steps
	}
	span := l.Fixed().Clone()
	for i := 0; i < n && span.Len() < n; i++ {
		if !wanted(i) {
			continue
		}
		l.Region.Check.Now(n)
		axis := make([]float64, n)
		axis[i] = 1
		step := l.Along(axis, max(length, tiedSpacings*l.Spacing(i)))
		independent := span.Add(step, distinctStep*length)
		if independent {
			steps[i] = step
		}
	}
	return steps
}
