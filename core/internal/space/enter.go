package space

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
)

// Enter moves x, in place, to the nearest point of the region, with distance measured in the
// given units. It reports whether there is one.
func (r *Region) Enter(x, unit []float64) ([]float64, bool) {
	if r.Grid != nil {
		return x, r.enterGrid(x, unit, false)
	}
	r.enter(x, unit, false)
	return x, r.meets(x, unit)
}

// meets reports whether x meets the rows up to rounding.
func (r *Region) meets(x, unit []float64) bool {
	return !slices.ContainsFunc(r.Rows, func(row Row) bool {
		return math.Abs(row.Excess(floats.Dot(row.A, x))) > metRoundings*row.rounding(x)+metShare*row.rounding(unit)/epsilon
	})
}

// enter meets the kept inequalities beyond doubt, or all of them if it is strict.
func (r *Region) enter(x, unit []float64, strict bool) {
	r.Clip(x)
	for attempt := 0; attempt < enterAttempts && !r.holds(x, strict); attempt++ {
		// Aiming a little inside absorbs the rounding of the move. A region without an interior
		// leaves no room for that.
		moved := r.move(x, unit, float64(int(2)<<attempt))
		if !moved {
			strict = false
			moved = r.move(x, unit, 0)
		}
		if !moved {
			break
		}
	}
}

func (r *Region) holds(x []float64, strict bool) bool {
	for _, row := range r.Rows {
		value, margin := floats.Dot(row.A, x), row.rounding(x)
		if (strict || row.Kept) && !row.Equality() && (value < row.Lower+margin || value > row.Upper-margin) || math.Abs(row.Excess(value)) > 2*margin {
			return false
		}
	}
	return true
}

func (r *Region) move(x, unit []float64, tighten float64) bool {
	rows, _ := r.rows(x, unit, tighten)
	distance := 0.0
	for _, row := range rows {
		distance = max(distance, row.Lower, -row.Upper)
	}
	if distance == 0 {
		return false
	}
	for i := range rows {
		rows[i].Lower, rows[i].Upper = rows[i].Lower/distance, rows[i].Upper/distance
	}
	solution, ok := qp.SolveChecked(nil, make([]float64, len(x)), rows, r.Check)
	if ok {
		r.advance(x, unit, dense.Scaled(distance, solution.P))
	}
	return ok
}

// LeastViolating moves x, in place, to where the rows' squared violations are least within the
// bounds. It serves when the region is empty.
func (r *Region) LeastViolating(x, unit []float64) []float64 {
	n := len(x)
	for range leastViolationSteps {
		rows, lengths := r.rows(x, unit, 0)
		weight := softWeight / floats.Max(lengths[n:])
		for i := n; i < len(rows); i++ {
			w := weight * lengths[i]
			rows[i] = qp.Row{A: dense.Scaled(w, rows[i].A), Lower: w * rows[i].Lower, Upper: w * rows[i].Upper, Soft: true}
		}
		if solution, ok := qp.SolveChecked(nil, make([]float64, n), rows, r.Check); ok {
			r.advance(x, unit, solution.P)
		}
	}
	return x
}

func (r *Region) advance(x, unit, s []float64) {
	for i := range x {
		x[i] += unit[i] * s[i]
	}
	r.Clip(x)
}
