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

// HasChoices reports whether a choice is free, or decides whether another variable counts.
func (r *Region) HasChoices() bool { return r.Conditions != nil || r.Choices() != nil }

// Level is one value of one choice.
type Level struct {
	Variable int
	Value    float64
}

// Change gives some choices other values.
type Change []Level

// Changes lists every other value of each choice that counts at x. Where such a value makes a further choice count,
// it is also listed with every other value of that.
func (r *Region) Changes(x []float64) (changes []Change) {
	choices, idle := r.Choices(), r.idle(x)
	waiting := slices.DeleteFunc(slices.Clone(choices), func(i int) bool { return !idle[i] })
	for _, i := range slices.DeleteFunc(choices, func(i int) bool { return idle[i] }) {
		for _, value := range r.Others(i, x[i]) {
			changes = append(changes, Change{{i, value}})
			if len(waiting) > 0 {
				changes = append(changes, r.nestedChanges(x, Level{i, value}, waiting)...)
			}
		}
	}
	return changes
}

func (r *Region) nestedChanges(x []float64, first Level, waiting []int) (changes []Change) {
	x = slices.Clone(x)
	x[first.Variable] = first.Value
	idle := r.idle(x)
	for _, i := range waiting {
		if !idle[i] {
			for _, value := range r.Others(i, x[i]) {
				changes = append(changes, Change{first, {i, value}})
			}
		}
	}
	return changes
}

// Changed is a copy of x after a change. If that holds a variable, the others are moved onto the linear constraints,
// by distances in the given units. It is nil if they cannot get there.
func (r *Region) Changed(x []float64, change Change, unit []float64) []float64 {
	x = slices.Clone(x)
	for _, level := range change {
		x[level.Variable] = level.Value
	}
	r.Hold(x)
	if r.Conditions == nil || r.Rows == nil {
		return x
	}
	x, inside := r.Choosing(x).Enter(x, unit)
	if !inside {
		return nil
	}
	return x
}

// Choosing is the part of the region with the choices of x. They are fixed there, as are the variables that
// do not count under them, so it has no conditions. It has a grid only if something is left to move on it.
func (r *Region) Choosing(x []float64) *Region {
	part, idle := r.Narrowed(r.Lower, r.Upper), r.idle(x)
	for i := range x {
		switch {
		case idle[i]:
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
func (r *Region) idle(x []float64) []bool {
	idle, c := make([]bool, len(x)), r.Conditions
	if c == nil {
		return idle
	}
	for _, i := range c.order {
		idle[i] = slices.ContainsFunc(c.of[i], func(condition Condition) bool {
			return idle[condition.Choice] || !slices.Contains(condition.Values, x[condition.Choice])
		})
	}
	return idle
}

// Counts reports whether variable i has an effect under the choices of x.
func (r *Region) Counts(x []float64, i int) bool {
	return r.Conditions == nil || r.Conditions.of[i] == nil || !r.idle(x)[i]
}

// Hold puts the variables that do not count back to their start, in place.
func (r *Region) Hold(x []float64) []float64 {
	if r.Conditions == nil {
		return x
	}
	for i, idle := range r.idle(x) {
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
			if slices.Equal(r.idle(x), r.idle(y)) {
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
