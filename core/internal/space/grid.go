package space

import (
	"encoding/binary"
	"math"
	"slices"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
)

// SetGrid gives each variable a step of the given size, with 0 for a continuous one.
func (r *Region) SetGrid(sizes []float64) {
	for i, size := range sizes {
		r.SetStep(i, NewStep(size))
	}
}

// SetStep gives variable i its values, and moves its bounds inwards onto them.
func (r *Region) SetStep(i int, step Step) {
	if step.Size == 0 {
		return
	}
	if r.Grid == nil {
		r.Grid = make([]Step, len(r.Lower))
	}
	r.Grid[i] = step
	r.Lower[i], r.Upper[i] = step.Within(r.Lower[i], r.Upper[i])
}

// OnGrid reports whether variable i has a step.
func (r *Region) OnGrid(i int) bool { return r.Grid != nil && r.Grid[i].Size > 0 }

// Narrowed is the region with copies of other bounds, and without its grid and its conditions.
func (r *Region) Narrowed(lower, upper []float64) *Region {
	return &Region{Lower: slices.Clone(lower), Upper: slices.Clone(upper), Rows: r.Rows, Log: r.Log, Check: r.Check}
}

// Holding is the continuous part of the region in which the grid variables keep their values in x, and so
// do the variables that do not count there.
func (r *Region) Holding(x []float64) *Region {
	part := r.Narrowed(r.Lower, r.Upper)
	for i := range x {
		if r.OnGrid(i) || !r.Counts(x, i) {
			part.Lower[i], part.Upper[i] = x[i], x[i]
		}
	}
	return part
}

// Beside is the part of the region in which grid variable i lies at least a count of steps above its
// value in x, or below for a negative count. It is nil if the bounds leave no such part.
func (r *Region) Beside(x []float64, i int, count float64) *Region {
	part, value := r.Narrowed(r.Lower, r.Upper), r.Grid[i].Next(x[i], count)
	part.Grid = r.Grid
	if count > 0 {
		part.Lower[i] = value
	} else {
		part.Upper[i] = value
	}
	if value == x[i] || part.Width(i) < 0 {
		return nil
	}
	return part
}

// Stepped is x with grid variable i moved by a count of steps, whatever the bounds. Beyond the end
// of a list that is outside them.
func (r *Region) Stepped(x []float64, i int, count float64) []float64 {
	x = slices.Clone(x)
	x[i] = r.Grid[i].Next(x[i], count)
	return x
}

// GridKey is the same for the points whose grid variables agree.
func (r *Region) GridKey(x []float64) string {
	var key []byte
	for i, value := range x {
		if r.OnGrid(i) {
			key = binary.LittleEndian.AppendUint64(key, math.Float64bits(value+0))
		}
	}
	return string(key)
}

// Key is the same for the points that agree in the given variables.
func Key(x []float64, variables []int) string {
	key := make([]byte, 0, 8*len(variables))
	for _, i := range variables {
		key = binary.LittleEndian.AppendUint64(key, math.Float64bits(x[i]+0))
	}
	return string(key)
}

// Spacing is the length of the shortest step that moves variable i to its next grid value, or zero
// if it is continuous.
func (l *Local) Spacing(i int) float64 {
	if !l.Region.OnGrid(i) {
		return 0
	}
	return l.Region.Grid[i].Gap(l.Centre[i]) / l.Lengths[i]
}

// Immobile spans the normals of all that no step of the given length can change.
func (l *Local) Immobile(length float64) *dense.Basis {
	span := l.Fixed().Clone()
	for i := range l.Region.Grid {
		if l.Spacing(i) > 2*length {
			span.Add(l.Normal(i), dependence)
		}
	}
	return span
}

// Boxed returns the rows, scaled to the given reach, that keep a step within a box of the region.
// The box need not hold the centre.
func (l *Local) Boxed(box *Region, reach float64) (rows []qp.Row) {
	for i, row := range l.Rows {
		if i < len(l.Centre) {
			row.Lower, row.Upper = (box.Lower[i]-l.Centre[i])/l.Lengths[i], (box.Upper[i]-l.Centre[i])/l.Lengths[i]
		}
		rows = appendWithin(rows, row, reach)
	}
	return rows
}

// HasContinuous reports whether some variable is neither fixed nor on a grid.
func (r *Region) HasContinuous() bool {
	for i := range r.Lower {
		if r.Width(i) > 0 && !r.OnGrid(i) {
			return true
		}
	}
	return false
}
