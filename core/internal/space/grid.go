package space

import (
	"math"
	"math/big"
	"strconv"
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

// Within gives the first and the last grid value between two bounds. They cross if there is none.
func (s Step) Within(lower, upper float64) (least, most float64) {
	least, most = s.Nearest(lower), s.Nearest(upper)
	if least < lower {
		least = s.Nearest(least + s.Size)
	}
	if most > upper {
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
