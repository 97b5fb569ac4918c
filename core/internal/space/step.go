package space

import (
	"math"
	"math/big"
	"slices"
	"strconv"
)

// Step describes the values of one variable: the multiples of a size, a list, or the numbers of a choice.
// Its zero value is that of a continuous variable.
type Step struct {
	// Size is the least distance between two values.
	Size float64
	// decimal is the shortest decimal that reads as Size, which is the one that the user wrote.
	decimal   *big.Rat
	list      []float64
	unordered bool
}

// NewStep takes a positive size, or 0.
func NewStep(size float64) Step {
	decimal, _ := new(big.Rat).SetString(strconv.FormatFloat(size, 'g', -1, 64))
	return Step{Size: size, decimal: decimal}
}

// NewChoice is the step of whole numbers that have no order.
func NewChoice() Step {
	step := NewStep(1)
	step.unordered = true
	return step
}

// NewList takes over increasing values, of which there is at least one.
func NewList(values []float64) Step {
	step := Step{Size: 1, list: values}
	for j := 1; j < len(values); j++ {
		if gap := values[j] - values[j-1]; j == 1 || gap < step.Size {
			step.Size = gap
		}
	}
	return step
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
	switch {
	case s.list != nil:
		return s.list[s.place(x)]
	case s.Size == 0 || math.IsInf(x/s.Size, 0):
		return x
	}
	return s.Multiple(math.Round(x / s.Size))
}

// place indexes the list's value nearest to x.
func (s Step) place(x float64) int {
	j, _ := slices.BinarySearch(s.list, x)
	if j == len(s.list) || j > 0 && x-s.list[j-1] < s.list[j]-x {
		return j - 1
	}
	return j
}

// Next is the grid value a whole count of steps above a grid value, or below for a negative count.
// Beyond the ends of a list it is infinite.
func (s Step) Next(value, count float64) float64 {
	if s.list == nil {
		return s.Nearest(value + count*s.Size)
	}
	if j := float64(s.place(value)) + count; j >= 0 && j < float64(len(s.list)) {
		return s.list[int(j)]
	}
	return math.Copysign(math.Inf(1), count)
}

// Gap is the distance from the grid value nearest to x to the farther of its two neighbours.
func (s Step) Gap(x float64) float64 {
	if len(s.list) < 2 {
		return s.Size
	}
	j := s.place(x)
	return max(s.list[j]-s.list[max(j-1, 0)], s.list[min(j+1, len(s.list)-1)]-s.list[j])
}

// Within gives the first and the last grid value between two bounds. They cross if there is none. A bound
// that misses a grid value by rounding, as 3 * 0.1 does, means that value.
func (s Step) Within(lower, upper float64) (least, most float64) {
	least, most = s.Nearest(lower), s.Nearest(upper)
	if least < lower-boundRounding*math.Abs(lower) {
		least = s.Next(least, 1)
	}
	if most > upper+boundRounding*math.Abs(upper) {
		most = s.Next(most, -1)
	}
	return least, most
}
