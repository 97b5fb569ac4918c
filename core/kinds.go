package core

import (
	"fmt"
	"math"
	"slices"

	"fdfs/core/internal/space"
)

const (
	// MaxChoiceValues is the most values that one choice may have. A success tries them all.
	MaxChoiceValues = 1000
	// MaxListValues is the most values in one list of [Options.Values].
	MaxListValues = 10000
)

// largestListValue keeps the gaps of a list, and their squares, finite.
const largestListValue = 1e100

// resolveKinds checks and copies the options that say which values each variable takes. It merges integrality
// and the choices into granularity, which is left nil if no variable has a step.
func (o *Options) resolveKinds(p Problem) error {
	err := o.broadcastKinds(len(p.X0))
	if err != nil {
		return err
	}
	lower, upper := p.bounds()
	for i := range p.X0 {
		err = o.resolveVariable(i, p.variable(i), Limits{Lower: lower[i], Upper: upper[i]})
		if err != nil {
			return err
		}
	}
	if slices.Max(o.Granularity) == 0 {
		o.Granularity = nil
	}
	for j, row := range p.Linear {
		for i, coefficient := range row.Coefficients {
			if coefficient != 0 && marks(o.Categorical, i) {
				return invalid("linear constraint %d holds %s, which is a choice (categorical); its numbers are no quantities", j, p.variable(i))
			}
		}
	}
	return o.resolveConditions(p)
}

// variable names variable i in an error.
func (p Problem) variable(i int) string {
	if len(p.Names.Variables) > i {
		return fmt.Sprintf("variable %d (%s)", i, p.Names.Variables[i])
	}
	return fmt.Sprintf("variable %d", i)
}

func marks(mask []bool, i int) bool { return mask != nil && mask[i] }

func (o *Options) broadcastKinds(n int) (err error) {
	for _, mask := range []struct {
		name  string
		flags *[]bool
	}{{"integrality", &o.Integrality}, {"categorical", &o.Categorical}, {"log_scale", &o.LogScale}} {
		*mask.flags, err = broadcast(mask.name, *mask.flags, n, "variables")
		if err != nil {
			return err
		}
		if !slices.Contains(*mask.flags, true) {
			*mask.flags = nil
		}
	}
	o.Granularity, err = broadcast("granularity", o.Granularity, n, "variables")
	if err != nil {
		return err
	}
	if o.Granularity == nil {
		o.Granularity = make([]float64, n)
	}
	if len(o.Values) != 0 && len(o.Values) != n {
		return invalid("values has %d entries for %d variables; give each a list, or none", len(o.Values), n)
	}
	lists := o.Values
	o.Values = nil
	if slices.ContainsFunc(lists, func(list []float64) bool { return list != nil }) {
		for _, list := range lists {
			o.Values = append(o.Values, slices.Clone(list))
		}
	}
	return nil
}

func (o Options) list(i int) []float64 {
	if o.Values == nil {
		return nil
	}
	return o.Values[i]
}

func (o *Options) resolveVariable(i int, name string, bounds Limits) error {
	size := &o.Granularity[i]
	if marks(o.Categorical, i) {
		if err := o.checkChoice(i, name, bounds); err != nil {
			return err
		}
	}
	if marks(o.Integrality, i) || marks(o.Categorical, i) {
		if *size != math.Trunc(*size) {
			return invalid("%s is an integer, and its granularity %g is not", name, *size)
		}
		*size = max(*size, 1)
	}
	if list := o.list(i); list != nil {
		if err := checkList(name, list, space.NewStep(*size)); err != nil {
			return err
		}
	}
	least, most := o.step(i).Within(bounds.Lower, bounds.Upper)
	switch {
	case least > most && o.list(i) != nil:
		return invalid("the bounds of %s, [%g, %g], hold none of the values in its list", name, bounds.Lower, bounds.Upper)
	case least > most:
		return invalid("the bounds of %s, [%g, %g], hold no multiple of its step %g", name, bounds.Lower, bounds.Upper, *size)
	case marks(o.LogScale, i) && least <= 0:
		return invalid("%s has log_scale, and its range begins at %g, which has no logarithm; give it a positive lower bound", name, least)
	}
	return nil
}

func (o Options) checkChoice(i int, name string, bounds Limits) error {
	least, most := space.NewChoice().Within(bounds.Lower, bounds.Upper)
	switch {
	case math.IsInf(least, 0) || math.IsInf(most, 0):
		return invalid("%s is a choice (categorical), so it needs finite bounds: its first and its last number", name)
	case most-least >= MaxChoiceValues:
		return fmt.Errorf("%w: %s is a choice (categorical) of %.15g values; the limit is %d", ErrTooLarge, name, most-least+1, MaxChoiceValues)
	case max(-least, most) >= maxCount:
		return invalid("%s is a choice (categorical), and its numbers are too large to count in ones", name)
	case o.list(i) != nil:
		return invalid("%s is a choice (categorical) and has a list of values; a choice has no order, and a list has one", name)
	case marks(o.LogScale, i):
		return invalid("%s is a choice (categorical) and has log_scale; its numbers are no quantities", name)
	case o.Granularity[i] != 0 && o.Granularity[i] != 1:
		return invalid("%s is a choice (categorical) and has granularity %g; it takes every whole number within its bounds", name, o.Granularity[i])
	}
	return nil
}

func checkList(name string, list []float64, step space.Step) error {
	switch {
	case len(list) == 0:
		return invalid("the list of values of %s is empty", name)
	case len(list) > MaxListValues:
		return fmt.Errorf("%w: the list of %s has %d values; the limit is %d", ErrTooLarge, name, len(list), MaxListValues)
	}
	for j, value := range list {
		switch least, most := step.Within(value, value); {
		case !(math.Abs(value) <= largestListValue):
			return invalid("the list of values of %s holds %g; each must be finite, and within %g of zero", name, value, largestListValue)
		case j > 0 && value <= list[j-1] && slices.Contains(list[:j], value):
			return invalid("the list of values of %s repeats %g", name, value)
		case j > 0 && value < list[j-1]:
			return invalid("the list of values of %s is not sorted: %g follows %g", name, value, list[j-1])
		case least > most:
			return invalid("the list of values of %s holds %g, which is no multiple of its step %g", name, value, step.Size)
		}
	}
	return nil
}

func (o Options) step(i int) space.Step {
	switch {
	case marks(o.Categorical, i):
		return space.NewChoice()
	case o.list(i) != nil:
		return space.NewList(o.list(i))
	case o.Granularity != nil:
		return space.NewStep(o.Granularity[i])
	}
	return space.Step{}
}

// region holds the kinds of the variables, and the bounds, moved inwards onto the grid.
func (o Options) region(p Problem) *space.Region {
	region := &space.Region{Log: o.LogScale}
	region.Lower, region.Upper = p.bounds()
	for i := range p.X0 {
		region.SetStep(i, o.step(i))
	}
	region.SetConditions(o.conditions(), p.X0)
	return region
}

// constrainedRegion has the linear constraints too.
func (o Options) constrainedRegion(p Problem) *space.Region {
	region := o.region(p)
	for _, row := range p.Linear {
		region.Rows = append(region.Rows, space.Row{A: slices.Clone(row.Coefficients), Limits: space.Limits{Lower: row.Lower, Upper: row.Upper, Kept: row.KeepFeasible}})
	}
	return region
}

// choiceValues counts the values of all choices.
func (o Options) choiceValues(p Problem) (count int) {
	region := o.region(p)
	for _, i := range region.Choices() {
		count += int(region.Width(i)) + 1
	}
	return count
}
