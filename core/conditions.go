package core

import (
	"math"
	"slices"

	"fdfs/core/internal/space"
)

// Condition says that a variable counts only while a choice has one of the values. Otherwise it is held at
// its start. If a variable has several conditions, all must hold. A choice may have conditions too: while it
// does not count, neither do the variables that depend on it.
type Condition struct {
	// Variable and Choice index x.
	Variable, Choice int
	Values           []float64
}

func (o *Options) resolveConditions(p Problem) error {
	given := o.Conditions
	o.Conditions = nil
	region := o.region(p)
	for _, c := range given {
		if err := c.check(p, region); err != nil {
			return err
		}
		o.Conditions = append(o.Conditions, Condition{c.Variable, c.Choice, slices.Compact(slices.Sorted(slices.Values(c.Values)))})
	}
	if circular := region.SetConditions(o.conditions(), p.X0); circular >= 0 {
		return invalid("the conditions of %s lead round in a circle", p.variable(circular))
	}
	return nil
}

func (c Condition) check(p Problem, region *space.Region) error {
	for _, i := range []int{c.Variable, c.Choice} {
		if i < 0 || i >= len(p.X0) {
			return invalid("a condition names variable %d; the variables are 0 to %d", i, len(p.X0)-1)
		}
	}
	name, choice := p.variable(c.Variable), p.variable(c.Choice)
	switch {
	case c.Variable == c.Choice:
		return invalid("%s has a condition on itself", name)
	case !region.IsChoice(c.Choice):
		return invalid("%s has a condition on %s, which is no choice (categorical)", name, choice)
	case len(c.Values) == 0:
		return invalid("the condition of %s on %s is empty; list the values under which it counts", name, choice)
	}
	least, most := region.Lower[c.Choice], region.Upper[c.Choice]
	for _, value := range c.Values {
		if value != math.Trunc(value) || value < least || value > most {
			return invalid("the condition of %s names the value %g of %s, whose values are the whole numbers from %g to %g", name, value, choice, least, most)
		}
	}
	return nil
}

func (o Options) conditions() (conditions []space.Condition) {
	for _, c := range o.Conditions {
		conditions = append(conditions, space.Condition(c))
	}
	return conditions
}
