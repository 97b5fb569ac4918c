package space

import (
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"

	"fdfs/core/internal/linalg/dense"
)

const (
	// Sizes stay where their squares are finite.
	leastSize, greatestSize = 1e-100, 1e100
	// A size is at least this share of |x|, which leaves a few digits to work with.
	leastSizeShare = 1e-11
	// The size of a variable on a grid is at least this many steps.
	leastGridSteps = 4
	// A function that is constant over this many sizes is taken to be so for good.
	farthestMove = 100
	// A unit stays within these factors of its variable's typical size.
	leastUnit, greatestUnit = 1e-6, 1e6
	// This power of a unit's distance from the typical size is forgotten at each change, or chance
	// would add up.
	forgetting = 0.02
	// This power of the metric, over n, is forgotten likewise.
	metricForgetting = 0.05
	// UnitRange is the factor within which the units stay of the typical sizes, on the whole.
	UnitRange = 10
	// A given unit is at least this share of the distance travelled, and a difference's unit this
	// share of the typical size.
	givenUnitShare, differenceUnitShare = 1e-3, 0.01
	// A search can make a frame finer by at most this factor.
	finestGuess = 1e-3
	// These shares of |x| keep a difference's unit, and a final frame, above the rounding of x.
	differenceRounding, finalFrameShare = 1e-6, 1e-13
)

// Units hold the length of a step of one along each variable, and the metric that turns steps off the axes.
// They begin as the sizes, which are the user's or a guess from the start, and a search may then adapt them.
//
// The size and the unit of a variable on a logarithmic scale are those at the origin. Elsewhere they are in proportion to its value.
type Units struct {
	region *Region
	// start is where the run began, and origin where travel is measured from.
	start, origin []float64
	sizes         []float64
	// grown marks the sizes that had to grow before f answered, which therefore do not fall with |x|.
	grown []bool
	// given says that the user has fixed the sizes, and steady that the search is not to adapt the units.
	given, steady bool
	current       []float64
	metric        *Metric
}

// NewUnits takes the user's sizes, or guesses them from the start if there are none.
func NewUnits(region *Region, start, given []float64) *Units {
	u := &Units{region: region, start: start, origin: start, sizes: given, grown: make([]bool, len(start)), given: given != nil, steady: given != nil}
	if !u.given {
		u.sizes = region.guessSizes(start)
	}
	u.sizes = slices.Clone(u.sizes)
	for i, size := range u.sizes {
		u.sizes[i] = u.limited(i, size)
	}
	u.current = u.sizes
	return u
}

// limited keeps the size of a variable on a logarithmic scale within its value, since a longer step down would
// pass over all decades at once. The size of a choice is one, since its number says nothing.
func (u *Units) limited(i int, size float64) float64 {
	switch {
	case u.region.IsChoice(i):
		return 1
	case u.region.IsLog(i):
		return min(size, u.origin[i])
	}
	return size
}

// carried moves lengths from the origin to x. It returns the same slice if no variable is on a logarithmic scale.
func (u *Units) carried(lengths, x []float64) []float64 {
	if u.region.Log == nil {
		return lengths
	}
	lengths = slices.Clone(lengths)
	for i, value := range x {
		if !u.region.IsLog(i) {
			continue
		}
		value = min(max(value, u.region.Lower[i]), u.region.Upper[i])
		size := u.sizes[i] / u.origin[i] * value
		if u.region.OnGrid(i) {
			size = max(size, min(leastGridSteps*u.region.Grid[i].Gap(value), u.region.Width(i)))
		}
		lengths[i] = lengths[i] / u.sizes[i] * min(max(size, leastSize), greatestSize)
	}
	return lengths
}

// moveOrigin measures variable i from x.
func (u *Units) moveOrigin(x []float64, i int) {
	if u.region.IsLog(i) {
		u.sizes, u.current = slices.Clone(u.sizes), slices.Clone(u.current)
		u.sizes[i], u.current[i] = u.sizes[i]/u.origin[i]*x[i], u.current[i]/u.origin[i]*x[i]
	}
	u.origin = slices.Clone(u.origin)
	u.origin[i] = x[i]
}

// Suggest makes the given sizes a guess, which the values may correct.
func (u *Units) Suggest() { u.given = false }

// Over returns new units with the same sizes, for a part of the region.
func (u *Units) Over(part *Region) *Units {
	return &Units{region: part, start: u.start, origin: u.origin, sizes: slices.Clone(u.sizes), grown: slices.Clone(u.grown), given: u.given, steady: u.steady, current: u.sizes}
}

func (r *Region) guessSizes(start []float64) []float64 {
	sizes := make([]float64, len(start))
	for i, x := range start {
		size, width := math.Abs(x), r.Width(i)
		if size == 0 {
			size = 1
		}
		if r.OnGrid(i) {
			size = max(size, leastGridSteps*r.Grid[i].Gap(x))
		}
		if width > 0 {
			size = min(size, width)
		}
		sizes[i] = min(max(size, leastSize), greatestSize)
	}
	return sizes
}

// Enter returns the point of the region nearest to the start, and sizes the variables that this
// has moved far out. If the region is empty it returns the point that violates it least, and false.
func (u *Units) Enter(start []float64, tolerance float64) ([]float64, bool) {
	x, inside := u.region.Enter(slices.Clone(start), u.sizes)
	if !inside {
		x = u.region.LeastViolating(slices.Clone(start), u.sizes)
		if u.region.Violation(x) > tolerance || !u.region.Keeps(x) {
			return x, false
		}
	}
	for i, size := range u.region.guessSizes(x) {
		if u.region.IsLog(i) {
			u.moveOrigin(x, i)
		} else if !u.steady && math.Abs(x[i]) > u.sizes[i] {
			u.sizes[i] = u.limited(i, size)
		}
	}
	u.start = slices.Clone(x)
	u.origin = u.start
	return x, true
}

// Resize corrects the size of variable i, within what its bounds and the rounding of x allow, and
// begins anew with the sizes as units. It returns the factor of the change.
func (u *Units) Resize(i int, size float64) float64 {
	old, width := u.sizes[i], u.region.Width(i)
	if u.given || width == 0 || u.region.OnGrid(i) && size < leastGridSteps*u.region.Grid[i].Size {
		return 1
	}
	u.sizes = slices.Clone(u.sizes)
	u.sizes[i] = u.limited(i, min(max(size, leastSize, leastSizeShare*math.Abs(u.origin[i])), greatestSize, width))
	u.grown[i], u.steady = u.sizes[i] > old && u.sizes[i] > math.Abs(u.start[i]), false
	u.current, u.metric = u.sizes, nil
	return u.sizes[i] / old
}

// Travel is the distance of x from the start along variable i.
func (u *Units) Travel(x []float64, i int) float64 { return math.Abs(x[i] - u.origin[i]) }

// Natural is the size that variable i would have if its start said nothing: one, or what its
// bounds suggest.
func (u *Units) Natural(i int) float64 { return min(1, u.region.Width(i)) }

// Sizes are the first units. They must not be changed.
func (u *Units) Sizes() []float64 { return u.sizes }

// SizesAt are the same for a solve that would start at x.
func (u *Units) SizesAt(x []float64) []float64 { return u.carried(u.sizes, x) }

// Magnitude is what the start and the sizes suggest for |x_i|, and at least one.
func (u *Units) Magnitude(i int) float64 { return max(u.sizes[i], math.Abs(u.start[i]), 1) }

// Turned reports whether the metric has left the axes.
func (u *Units) Turned() bool { return u.metric != nil }

// Given reports whether the user has fixed the sizes.
func (u *Units) Given() bool { return u.given }

// Steady reports whether the sizes are known well enough to be left as they are.
func (u *Units) Steady() bool { return u.steady }

// Reset returns to the sizes, as far as they still suit x.
func (u *Units) Reset(x []float64) {
	u.current, u.metric = u.typical(x), nil
	for i, size := range u.sizes {
		u.current[i] = min(u.current[i], size)
	}
}

// Anchor measures the travel of variable i from x, so that the way there no longer adds to its typical size.
func (u *Units) Anchor(x []float64, i int) {
	if !u.given {
		u.moveOrigin(x, i)
	}
}

// At views the region from x in the metric in force.
func (u *Units) At(x []float64) *Local {
	return u.region.inMetricAt(x, u.carried(u.current, x), u.metric)
}

// Adapt multiplies each entry of a step by its factor, within reach of the variable's typical size at
// x, and then the step by a symmetric stretch. Either may be nil.
func (u *Units) Adapt(x, factors []float64, stretch dense.Matrix) {
	allowed := slices.Repeat([]float64{1}, len(x))
	for i, factor := range factors {
		if unit, width := u.current[i], u.region.Width(i); width > 0 {
			size := u.typicalSize(x, i)
			wanted := unit * factor * math.Pow(size/unit, forgetting)
			allowed[i] = min(max(wanted, leastUnit*size), greatestUnit*size, max(width, size)) / unit
		}
	}
	if stretch != nil || u.metric != nil {
		extents, metric, ok := u.metric.balanced(allowed, stretch, metricForgetting/float64(len(x)))
		if !ok {
			return
		}
		allowed, u.metric = extents, metric
	}
	u.current = floats.MulTo(make([]float64, len(x)), u.current, allowed)
}

// Relax forgets what has been learnt, and takes the typical sizes at x.
func (u *Units) Relax(x []float64) { u.current, u.metric = u.typical(x), nil }

// Typical returns the typical sizes at x, which owe nothing to the models.
func (u *Units) Typical(x []float64) []float64 { return u.carried(u.typical(x), x) }

func (u *Units) typical(x []float64) []float64 {
	sizes := make([]float64, len(x))
	for i := range x {
		sizes[i] = u.typicalSize(x, i)
	}
	return sizes
}

// Shortfall is the least factor on all units that brings them within [UnitRange] of the typical sizes.
func (u *Units) Shortfall(x []float64) float64 {
	ratios := make([]float64, len(x))
	for i, unit := range u.current {
		ratios[i] = u.typicalSize(x, i) / unit
	}
	median := u.region.FreeMedian(ratios)
	return median / min(max(median, 1.0/UnitRange), UnitRange)
}

// Scale multiplies the units of all free variables by one factor. Nothing would draw that of a fixed one back, and it could overflow.
func (u *Units) Scale(factor float64) {
	u.current = slices.Clone(u.current)
	for i := range u.current {
		if u.region.Width(i) > 0 {
			u.current[i] *= factor
		}
	}
}

// typicalSize is a distance, and has nothing to do with the distance from zero. It grows with the
// distance travelled. It also falls with |x|, down to one,
// so that a start of another magnitude than the solution costs no digits.
func (u *Units) typicalSize(x []float64, i int) float64 {
	size, travel, width := u.sizes[i], u.Travel(x, i), u.region.Width(i)
	if u.region.IsChoice(i) || u.region.IsLog(i) {
		return size
	}
	if u.given || width == 0 {
		return max(size, givenUnitShare*travel)
	}
	least := size
	if !u.grown[i] && !u.region.OnGrid(i) {
		least = min(size, 1)
	}
	return min(max(min(math.Abs(x[i]), size+travel), least), max(width, leastSize))
}

// ForDifferences returns the units of a difference at x.
func (u *Units) ForDifferences(x []float64) []float64 {
	unit, sizes := slices.Clone(u.carried(u.current, x)), u.SizesAt(x)
	for i := range unit {
		magnitude := math.Abs(x[i])
		unit[i] = max(unit[i], differenceUnitShare*min(magnitude, sizes[i]+u.Travel(x, i)), differenceRounding*magnitude)
	}
	return unit
}

// ForFrame returns the units of a frame at x: the typical sizes there, and no less than the rounding of x
// allows at the final size. They owe nothing to a search.
func (u *Units) ForFrame(x []float64, finalSize float64) []float64 {
	unit := slices.Clone(u.SizesAt(x))
	if !u.given {
		unit = u.Typical(x)
	}
	for i := range unit {
		unit[i] = max(unit[i], min(finalFrameShare/finalSize, 1)*math.Abs(x[i]))
	}
	return unit
}

// ForNoisyFrame lets the search's units make those finer, since the noise floor is a length in them. That is
// only a first guess: a frame grows where f is silent.
func (u *Units) ForNoisyFrame(x []float64, finalSize float64) []float64 {
	unit := u.ForFrame(x, finalSize)
	for i, learnt := range u.carried(u.current, x) {
		unit[i] = min(unit[i], max(learnt, finestGuess*unit[i]))
	}
	return unit
}

// FreeMedian is the median of positive values over the variables that are not fixed.
func (r *Region) FreeMedian(values []float64) float64 {
	free := make([]float64, 0, len(values))
	for i, value := range values {
		if r.Width(i) > 0 {
			free = append(free, value)
		}
	}
	if len(free) == 0 {
		return 1
	}
	upper := dense.Median(free)
	return math.Sqrt(upper) * math.Sqrt(free[(len(free)-1)/2])
}

// Farthest is the longest move of each variable from x that is tried to make a function change.
func (u *Units) Farthest(x []float64) []float64 {
	farthest := u.Typical(x)
	for i, size := range farthest {
		farthest[i] = min(farthestMove*max(size, u.Natural(i), math.Abs(x[i])), u.region.Width(i))
		if u.region.IsLog(i) && u.region.Upper[i] < greatestSize {
			farthest[i] = u.region.Width(i)
		}
	}
	return farthest
}
