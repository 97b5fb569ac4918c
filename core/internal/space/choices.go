package space

import "slices"

// IsChoice reports whether the values of variable i have no order.
func (r *Region) IsChoice(i int) bool { return r.Grid != nil && r.Grid[i].unordered }

// Choices lists the choices that have more than one value.
func (r *Region) Choices() (choices []int) {
	for i := range r.Grid {
		if r.IsChoice(i) && r.Width(i) > 0 {
			choices = append(choices, i)
		}
	}
	return choices
}

// Others lists the values of choice i but for the given one.
func (r *Region) Others(i int, value float64) (others []float64) {
	for other := r.Lower[i]; other <= r.Upper[i]; other++ {
		if other != value {
			others = append(others, other)
		}
	}
	return others
}

// Choosing is the part of the region with the choices of x. They are fixed there, as are the variables that
// do not count under them, so it has no conditions. It has a grid only if something is left to move on it.
func (r *Region) Choosing(x []float64) *Region {
	part := r.Narrowed(r.Lower, r.Upper)
	for i := range x {
		switch {
		case !r.Counts(x, i):
			part.Lower[i], part.Upper[i] = r.Conditions.held[i], r.Conditions.held[i]
		case r.IsChoice(i):
			part.Lower[i], part.Upper[i] = x[i], x[i]
		case r.OnGrid(i) && r.Width(i) > 0:
			part.Grid = r.Grid
		}
	}
	return part
}

// Condition says that a variable counts only while a choice counts, and has one of the values.
type Condition struct {
	Variable, Choice int
	Values           []float64
}

// Conditions are those of all variables. They form no cycle.
type Conditions struct {
	// of lists the conditions of each variable, all of which must hold.
	of [][]Condition
	// order lists the variables that have conditions, each after the choices on which it depends.
	order []int
	held  []float64
}

// SetConditions holds each variable at its start while it does not count. It follows the steps. If the
// conditions form a cycle it sets none, and returns a variable that depends on the cycle; otherwise -1.
func (r *Region) SetConditions(conditions []Condition, start []float64) (circular int) {
	if len(conditions) == 0 {
		return -1
	}
	c := &Conditions{of: make([][]Condition, len(start)), held: r.Clip(slices.Clone(start))}
	dependants, waiting := make([][]int, len(start)), make([]int, len(start))
	for _, condition := range conditions {
		c.of[condition.Variable] = append(c.of[condition.Variable], condition)
		dependants[condition.Choice] = append(dependants[condition.Choice], condition.Variable)
		waiting[condition.Variable]++
	}
	var ready []int
	for i := range start {
		if waiting[i] == 0 {
			ready = append(ready, i)
		}
	}
	for j := 0; j < len(ready); j++ {
		for _, i := range dependants[ready[j]] {
			waiting[i]--
			if waiting[i] == 0 {
				ready, c.order = append(ready, i), append(c.order, i)
			}
		}
	}
	circular = slices.IndexFunc(waiting, func(count int) bool { return count > 0 })
	if circular < 0 {
		r.Conditions = c
	}
	return circular
}

// idle marks the variables that do not count at x.
func (c *Conditions) idle(x []float64) []bool {
	idle := make([]bool, len(x))
	for _, i := range c.order {
		idle[i] = slices.ContainsFunc(c.of[i], func(condition Condition) bool {
			return idle[condition.Choice] || !slices.Contains(condition.Values, x[condition.Choice])
		})
	}
	return idle
}

// Counts reports whether variable i has an effect under the choices of x.
func (r *Region) Counts(x []float64, i int) bool {
	return r.Conditions == nil || r.Conditions.of[i] == nil || !r.Conditions.idle(x)[i]
}

// Hold puts the variables that do not count back to their start, in place.
func (r *Region) Hold(x []float64) []float64 {
	if r.Conditions == nil {
		return x
	}
	for i, idle := range r.Conditions.idle(x) {
		if idle {
			x[i] = r.Conditions.held[i]
		}
	}
	return x
}

// enterUnderConditions keeps the choices of x if it can. A variable that is held may leave a linear constraint
// no room, and then it changes one choice.
func (r *Region) enterUnderConditions(x, unit []float64, strict bool) bool {
	enter := func(y []float64) bool {
		part := r.Choosing(r.Clip(y))
		part.Grid = r.Grid
		inside := part.enterGrid(y, unit, strict)
		if inside {
			copy(x, y)
		}
		return inside
	}
	kept := enter(slices.Clone(r.Clip(x)))
	if kept {
		return true
	}
	for _, i := range r.Choices() {
		for _, value := range r.Others(i, x[i]) {
			y := slices.Clone(x)
			y[i] = value
			if slices.Equal(r.Conditions.idle(x), r.Conditions.idle(y)) {
				continue
			}
			changed := enter(y)
			if changed {
				return true
			}
		}
	}
	return false
}
