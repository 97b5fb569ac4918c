package core_test

import (
	"cmp"
	"fmt"
	"math"
	"math/rand/v2"
	"slices"
	"strconv"

	"fdfs/core"
)

// hostile draws the problems of the stress test. Its functions depend on x alone, so they fail
// again where they failed before.
type hostile struct{ *rand.Rand }

func (h hostile) oneIn(n int) bool { return h.IntN(n) == 0 }

// magnitude is usually 1, and otherwise up to this many powers of ten away from it.
func (h hostile) magnitude(decades float64) float64 {
	if h.oneIn(3) {
		return math.Pow(10, decades*(2*h.Float64()-1))
	}
	return 1
}

func (h hostile) point(unit vec) vec {
	x := make(vec, len(unit))
	for i := range x {
		if !h.oneIn(6) {
			x[i] = 2 * h.NormFloat64() * unit[i]
		}
	}
	return x
}

func (h hostile) draw() (blackBox, core.Options) {
	unit := make(vec, 1+h.IntN(5))
	if h.oneIn(15) {
		unit = make(vec, 6+h.IntN(10))
	}
	for i := range unit {
		unit[i] = h.magnitude(8)
	}
	// Most limits admit this point, so that most problems are feasible.
	inside := h.point(unit)
	box := blackBox{x0: h.point(unit), f: h.function(unit)}
	if h.oneIn(4) {
		box.x0 = inside
	}
	if !h.oneIn(3) {
		for i := range unit {
			bound := h.limits(inside[i], unit[i])
			box.lower, box.upper = append(box.lower, bound.Lower), append(box.upper, bound.Upper)
		}
	}
	for range h.IntN(2) * h.IntN(6) {
		box.linear = append(box.linear, h.row(box.linear, unit, inside))
	}
	h.addConstraints(&box, unit, inside)
	for range h.IntN(2) * h.IntN(2) * h.IntN(8) {
		x := h.point(unit)
		box.known = append(box.known, core.Known{X: x, F: box.f(x), C: box.c(x)})
	}
	options := h.options(unit)
	if box.combined = h.oneIn(4) && !options.CheapConstraints; box.combined {
		for i := range box.limits {
			box.limits[i].KeepFeasible = false
		}
	}
	return box, options
}

func (h hostile) limits(value, size float64) core.Limits {
	if !isValue(value) {
		value = 0
	}
	if h.oneIn(15) {
		value += 10 * size * h.NormFloat64()
	}
	room := func() float64 { return float64(h.IntN(4)) * size * h.magnitude(12) }
	between := core.Limits{Lower: value - room(), Upper: value + room()}
	kinds := []core.Limits{exactly(value), between, between, atMost(between.Upper), atMost(between.Upper), atLeast(between.Lower), atMost(unlimited)}
	limits := kinds[h.IntN(len(kinds))]
	limits.KeepFeasible = h.oneIn(6)
	return limits
}

func (h hostile) row(earlier []core.Linear, unit, inside vec) core.Linear {
	size := h.magnitude(6)
	row := core.Linear{Coefficients: h.point(unit)}
	for i := range unit {
		row.Coefficients[i] *= size / (unit[i] * unit[i])
	}
	if len(earlier) > 0 && h.oneIn(4) {
		row.Coefficients = earlier[h.IntN(len(earlier))].Coefficients
	}
	value, _ := rowValue(row, inside)
	row.Limits = h.limits(value, size)
	return row
}

func (h hostile) addConstraints(box *blackBox, unit, inside vec) {
	var functions []func(vec) float64
	for i := range h.IntN(3) * h.IntN(4) {
		c := h.function(unit)
		if i > 0 && h.oneIn(5) {
			c = functions[h.IntN(i)]
		}
		functions, box.limits = append(functions, c), append(box.limits, h.limits(c(inside), 1))
	}
	values := func(x vec) (c vec) {
		for _, function := range functions {
			c = append(c, function(x))
		}
		return c
	}
	box.c = values
	if h.oneIn(5) {
		// Differences of these functions are often wrong, huge or NaN, as a user's Jacobian can be.
		box.jacobian = func(x vec) (jacobian vec) {
			for _, function := range functions {
				for i := range x {
					beside := slices.Clone(x)
					beside[i] += 1e-7 * unit[i]
					jacobian = append(jacobian, (function(beside)-function(x))/(1e-7*unit[i]))
				}
			}
			return jacobian
		}
	}
}

func (h hostile) function(unit vec) func(vec) float64 {
	shapes := []func(y vec) float64{
		distanceFrom(), distanceFrom(), bananaValley, coordinateSum,
		func(vec) float64 { return 1 },
		func(y vec) float64 { return -distanceFrom()(y) },
		func(y vec) float64 { return math.Sin(3*y[0]) + math.Cos(coordinateSum(y)) },
		func(y vec) float64 { return max(slices.Max(y), -slices.Min(y)) },
		func(y vec) float64 { return math.Floor(distanceFrom()(y)) },
		func(y vec) float64 { return math.Copysign(1, distanceFrom()(y)-9) },
		func(y vec) float64 { return math.Exp(10 * distanceFrom()(y)) },
		func(y vec) float64 { return 1 / coordinateSum(y) },
		func(y vec) float64 { return math.Log(y[0]) + distanceFrom()(y) },
	}
	shape, centre, size := shapes[h.IntN(len(shapes))], h.point(unit), h.magnitude(12)
	if h.oneIn(20) {
		size = h.magnitude(300)
	}
	spoil := h.spoiler()
	return func(x vec) float64 {
		y := make(vec, len(x))
		for i := range x {
			y[i] = (x[i] - centre[i]) / unit[i]
		}
		return size * spoil(y, shape(y))
	}
}

// spoiler makes a function fail here and there or in a region, or adds noise or a jump to it.
func (h hostile) spoiler() func(y vec, value float64) float64 {
	marks := append(vec{9e99, -9e99, 1e20}, failureMarks...)
	kind, mark, level, salt := h.IntN(9), marks[h.IntN(len(marks))], h.Float64(), h.Float64()
	return func(y vec, value float64) float64 {
		switch {
		case kind == 0 && chanceAt(y, salt).Float64() < level, kind == 1 && coordinateSum(y) > 4*level-2:
			return mark
		case kind == 2:
			return value + math.Pow(1e-10, level)*chanceAt(y, salt).NormFloat64()
		case kind == 3 && y[0] < level:
			return value + math.Pow(1e6, level)
		}
		return value
	}
}

func (h hostile) options(unit vec) core.Options {
	budgets := []int{3, 20, 100, 100, 400}
	options := core.Options{
		MaxEvaluations: 1 + h.IntN(budgets[h.IntN(len(budgets))]),
		Seed:           h.IntN(100), NoModelSearch: h.oneIn(4), CheapConstraints: h.oneIn(5),
	}
	for _, choose := range []func(){
		func() { options.BatchSize = 2 + h.IntN(12) },
		func() { options.MaxIterations = 1 + h.IntN(30) },
		func() { options.Target = new(3 * h.NormFloat64()) },
		func() { options.FeasibilityTol = math.Pow(10, -16*h.Float64()) },
		func() { options.InitialRadius = math.Pow(10, 4*h.Float64()-1) },
		func() { options.FinalRadius = math.Pow(10, -1-20*h.Float64()) },
		func() { options.Scale = unit },
		func() { options.Noise = math.Pow(10, -10*h.Float64()) },
		func() { options.ConstraintNoise = vec{math.Pow(10, -10*h.Float64())} },
	} {
		if h.oneIn(7) {
			choose()
		}
	}
	return options
}

// grid gives most variables a step of which their bounds hold a multiple.
func (h hostile) grid(box blackBox) vec {
	steps := make(vec, len(box.x0))
	for i, x := range box.x0 {
		bound := box.bound(i)
		room := min(cmp.Or(math.Abs(x), 1), bound.Upper-bound.Lower)
		if room > 1e-9*math.Abs(bound.Upper) || math.IsInf(bound.Upper, 1) {
			decimal := fmt.Sprintf("%de%d", 1+h.IntN(9), int(math.Floor(math.Log10(room)))-1-h.IntN(3))
			steps[i], _ = strconv.ParseFloat(decimal, 64)
		}
		if h.oneIn(3) {
			steps[i] = 0
		}
	}
	return steps
}
