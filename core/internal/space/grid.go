package space

import (
	"encoding/binary"
	"math"
	"math/big"
	"slices"
	"strconv"

	"fdfs/core/internal/linalg/dense"
	"fdfs/core/internal/linalg/qp"
)

// Step is the spacing of one variable's grid. Its zero value is that of a continuous variable.
type Step struct {
	Size float64
	// decimal is the shortest decimal that reads as Size, which is the one that the user wrote.
	decimal *big.Rat
}

// NewStep takes a positive size, or 0.
func NewStep(size float64) Step {
	decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(size, 'g', -1, 64))
	return Step{size, decimal}
}

// Multiple is the float nearest to a whole count of steps: 4000.3, where 40003 * 0.1 is not.
func (s Step) Multiple(count float64) float64 {
	if s.decimal.IsInt() || math.IsInf(count, 0) {
		return count*s.Size + 0
	}
	exact := new(big.Rat).SetFloat64(count)
	value, _ := exact.Mul(exact, s.decimal).Float64()
	return value
}

// Nearest is the grid value nearest to x.
func (s Step) Nearest(x float64) float64 {
	if s.Size == 0 || math.IsInf(x/s.Size, 0) {
		return x
	}
	return s.Multiple(math.Round(x / s.Size))
}

// Within gives the first and the last grid value between two bounds. They cross if there is none. A bound
// that misses a grid value by rounding, as 3 * 0.1 does, means that value.
func (s Step) Within(lower, upper float64) (least, most float64) {
	least, most = s.Nearest(lower), s.Nearest(upper)
	if least < lower-boundRounding*math.Abs(lower) {
		least = s.Nearest(least + s.Size)
	}
	if most > upper+boundRounding*math.Abs(upper) {
		most = s.Nearest(most - s.Size)
	}
	return least, most
}

// SetGrid gives each variable a step, with 0 for a continuous one, and moves the bounds inwards
// onto the grid. Without steps there is no grid.
func (r *Region) SetGrid(steps []float64) {
	for i, size := range steps {
		r.Grid = append(r.Grid, NewStep(size))
		r.Lower[i], r.Upper[i] = r.Grid[i].Within(r.Lower[i], r.Upper[i])
	}
}

// OnGrid reports whether variable i has a step.
func (r *Region) OnGrid(i int) bool { return r.Grid != nil && r.Grid[i].Size > 0 }

// Narrowed is the region with copies of other bounds, and without its grid.
func (r *Region) Narrowed(lower, upper []float64) *Region {
	return &Region{Lower: slices.Clone(lower), Upper: slices.Clone(upper), Rows: r.Rows, Check: r.Check}
}

// Holding is the continuous part of the region in which the grid variables keep their values in x.
func (r *Region) Holding(x []float64) *Region {
	part := r.Narrowed(r.Lower, r.Upper)
	for i := range x {
		if r.OnGrid(i) {
			part.Lower[i], part.Upper[i] = x[i], x[i]
		}
	}
	return part
}

// Beside is the part of the region in which grid variable i lies at least a count of steps above its
// value in x, or below for a negative count. It is nil if the bounds leave no such part.
func (r *Region) Beside(x []float64, i int, count float64) *Region {
	part, value := r.Narrowed(r.Lower, r.Upper), r.Grid[i].Nearest(x[i]+count*r.Grid[i].Size)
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

// Stepped is x with grid variable i moved by a count of steps, whatever the bounds.
func (r *Region) Stepped(x []float64, i int, count float64) []float64 {
	x = slices.Clone(x)
	x[i] = r.Grid[i].Nearest(x[i] + count*r.Grid[i].Size)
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

// Spacing is the length of the shortest step that moves variable i to its next grid value, or zero
// if it is continuous.
func (l *Local) Spacing(i int) float64 {
	if !l.Region.OnGrid(i) {
		return 0
	}
	return l.Region.Grid[i].Size / l.Lengths[i]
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
