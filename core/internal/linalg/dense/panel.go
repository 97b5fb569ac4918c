package dense

import (
	"math"

	"gonum.org/v1/gonum/floats"
)

// lanes is the number of entries that combine keeps in registers.
const lanes = 16

// A pivot below this share of its diagonal entry is rounding.
const leastPivot = 1e-15

// Panel is a matrix whose rows lie one after another, each padded to whole lanes. Products and
// factorisations of panels are sums of multiples of rows, which is what a processor does fastest.
type Panel struct {
	data          []float64
	width, stride int
}

// NewPanel returns a panel of zeros.
func NewPanel(arena *Arena, rows, columns int) Panel {
	stride := (columns + lanes - 1) / lanes * lanes
	return Panel{arena.Vector(rows * stride), columns, stride}
}

// Row shares the panel's memory.
func (p Panel) Row(i int) []float64 { return p.data[i*p.stride:][:p.width] }

// From is the panel of the rows from i on, and shares the memory.
func (p Panel) From(i int) Panel { return Panel{p.data[i*p.stride:], p.width, p.stride} }

// Combine sets row i to the sum of weights[k] times row k of another panel as wide, from a column
// on. It may set a few entries before that column too.
func (p Panel) Combine(i, from int, weights []float64, rows Panel) []float64 {
	from -= from % lanes
	sum := p.data[i*p.stride:][from:p.stride]
	clear(sum)
	if len(weights) > 0 && len(sum) > 0 {
		combine(sum, weights, rows.data[from:len(weights)*rows.stride], rows.stride)
	}
	return p.Row(i)
}

// Cholesky overwrites the upper triangle of the leading square A with the U for which U' U = A,
// and the further columns B with the solution of U' Y = B. It reports whether A is positive definite.
func (p Panel) Cholesky(order int, check Check) bool {
	weights := make([]float64, order)
	for i := range order {
		check.Now(order)
		definite := p.eliminate(i, weights[:i])
		if !definite {
			return false
		}
	}
	return true
}

// Factorise is Cholesky of A + shift I, for the symmetric A with the given lower triangle.
func (p Panel) Factorise(lower Matrix, shift float64, check Check) bool {
	for i, row := range lower {
		for j, entry := range row {
			p.data[j*p.stride+i] = entry
		}
		p.data[i*p.stride+i] += shift
	}
	return p.Cholesky(len(lower), check)
}

// eliminate turns row i into that of the factor, after the rows above it. The weights are scratch.
func (p Panel) eliminate(i int, weights []float64) bool {
	row, from := p.data[i*p.stride:][:p.stride], i-i%lanes
	diagonal := row[i]
	for k := range weights {
		weights[k] = -p.data[k*p.stride+i]
	}
	if i > 0 {
		combine(row[from:], weights, p.data[from:i*p.stride], p.stride)
	}
	if !(row[i] > leastPivot*diagonal && row[i] > 0) {
		return false
	}
	clear(row[from:i])
	floats.Scale(1/math.Sqrt(row[i]), row[i:p.width])
	return true
}

// Border adds a row and a column to what [Panel.Cholesky] has factorised. Column is the new one of A,
// down to the diagonal, and the panel's next row holds the new one of B. It overwrites the column,
// and reports whether A is still positive definite.
func (p Panel) Border(column []float64) bool {
	i := len(column) - 1
	above, diagonal := column[:i], column[i]
	p.Forward(above)
	for k, entry := range above {
		p.data[k*p.stride+i] = entry
	}
	p.Row(i)[i] = diagonal
	return p.eliminate(i, above)
}

// Narrowed is the panel of the first columns, and shares the memory. It may also be widened again.
func (p Panel) Narrowed(columns int) Panel { return Panel{p.data, columns, p.stride} }

// Forward overwrites v with the solution of U' y = v. A nil panel is the identity.
func (p *Panel) Forward(v []float64) {
	for i := 0; p != nil && i < len(v); i++ {
		row := p.Row(i)
		v[i] /= row[i]
		floats.AddScaled(v[i+1:], -v[i], row[i+1:len(v)])
	}
}

// Backward overwrites v with the solution of U y = v.
func (p *Panel) Backward(v []float64) {
	for i := len(v) - 1; p != nil && i >= 0; i-- {
		row := p.Row(i)
		v[i] = (v[i] - floats.Dot(row[i+1:len(v)], v[i+1:])) / row[i]
	}
}

// ForwardRows is Forward for each column of the first rows of b.
func (p Panel) ForwardRows(b Panel, order int) {
	weights := make([]float64, order)
	for i := range order {
		for k := range i {
			weights[k] = -p.Row(k)[i]
		}
		b.addRows(i, weights[:i], b)
		floats.Scale(1/p.Row(i)[i], b.Row(i))
	}
}

// BackwardRows is Backward for each column of the first rows of b.
func (p Panel) BackwardRows(b Panel, order int) {
	weights := make([]float64, order)
	for i := order - 1; i >= 0; i-- {
		b.addRows(i, floats.ScaleTo(weights[i+1:], -1, p.Row(i)[i+1:order]), b.From(i+1))
		floats.Scale(1/p.Row(i)[i], b.Row(i))
	}
}

func (p Panel) addRows(i int, weights []float64, rows Panel) {
	if len(weights) > 0 && p.stride > 0 {
		combine(p.data[i*p.stride:][:p.stride], weights, rows.data, rows.stride)
	}
}

// combinePortably adds weights[k] times the row at k * stride to sum, for each k in turn.
func combinePortably(sum, weights, rows []float64, stride int) {
	for k, weight := range weights {
		floats.AddScaled(sum, weight, rows[k*stride:][:len(sum)])
	}
}
