package secant

import "fdfs/core/internal/linalg/dense"

// leastDiagonal is the share of the greatest entry below which a diagonal is as good as singular.
const leastDiagonal = 1e-10

// Diagonal is what second differences show of a Hessian's. An entry is positive, or zero if it is not known.
type Diagonal []float64

// MeasureAlong takes the second derivatives of the outputs along a variable. They hold until the next are taken.
func (m *Model) MeasureAlong(variable int, curvatures []float64) {
	m.curvatures[variable] = curvatures
}

// Diagonal is that of the weighted sum of the wide outputs, or nil if no entry is known.
func (m *Model) Diagonal(weights []float64) Diagonal {
	d, greatest := make(Diagonal, len(m.curvatures)), 0.0
	for i, curvatures := range m.curvatures {
		for k, curvature := range curvatures {
			if m.elements[k] == nil {
				d[i] += weights[k] * curvature
			}
		}
		greatest = max(greatest, d[i])
	}
	if !(greatest > 0) {
		return nil
	}
	for i, entry := range d {
		if entry < leastDiagonal*greatest {
			d[i] = 0
		}
	}
	return d
}

// Known reports whether entry i is.
func (d Diagonal) Known(i int) bool { return d != nil && d[i] > 0 }

// Rising completes the diagonal with the one number that gives a rise over a move, or else with the least
// that keeps it definite. It is nil if there is no such matrix.
func (d Diagonal) Rising(move []float64, rise float64) dense.Matrix {
	greatest, square := 0.0, 0.0
	for i, s := range move {
		if d.Known(i) {
			greatest, rise = max(greatest, d[i]), rise-d[i]*s*s/2
		} else {
			square += s * s
		}
	}
	rest := leastDiagonal * greatest
	if square > 0 {
		rest = max(rest, 2*rise/square)
	}
	if !(rest > 0) {
		return nil
	}
	hessian := Identity(len(move), rest)
	for i, row := range hessian {
		if d.Known(i) {
			row[i] = d[i]
		}
	}
	return hessian
}
