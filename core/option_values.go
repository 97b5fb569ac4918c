package core

import (
	"math"
	"slices"
)

// Set sets a numeric option by name: one value, or any number of them for a vector. A flag takes
// 0 or 1. After an error the options are unchanged.
func (o *Options) Set(name string, values ...float64) error {
	option, err := findOption(name)
	switch {
	case err != nil:
		return err
	case option.Kind == "text":
		return invalid("%s takes text, not a number", name)
	case option.Kind != "vector" && len(values) != 1:
		return invalid("%s takes one value, not %d", name, len(values))
	}
	values = slices.Clone(values)
	if option.field(o) == any(&o.FeasibilityTol) && values[0] == 0 {
		values[0] = tiny // in the field, zero would mean the default
	}
	if err := option.admit(values...); err != nil {
		return err
	}
	switch field := option.field(o).(type) {
	case *int:
		*field = int(values[0])
	case *float64:
		*field = values[0]
	case **float64:
		*field = &values[0]
	case *[]float64:
		*field = values
	case *[]bool:
		mask, err := maskOf(name, values)
		if err != nil {
			return err
		}
		*field = mask
	case *bool:
		*field = values[0] == 1
	case negated:
		*field = values[0] == 0
	}
	return nil
}

func maskOf(name string, values []float64) ([]bool, error) {
	mask := make([]bool, len(values))
	for i, value := range values {
		if value != 0 && value != 1 {
			return nil, invalid("%s holds %g; a flag is 0 or 1", name, value)
		}
		mask[i] = value == 1
	}
	return mask, nil
}

// SetText sets a text option by name. Empty text takes back an earlier value, and is otherwise an
// error: it usually comes from an unset variable, and the run would go unrecorded.
func (o *Options) SetText(name, value string) error {
	option, err := findOption(name)
	if err != nil {
		return err
	}
	field, ok := option.field(o).(*string)
	if !ok {
		return invalid("%s takes a number, not text", name)
	}
	if value == "" && *field == "" && field == &o.Journal {
		return invalid("%s is empty; give a path, or leave the option out", name)
	}
	*field = value
	return nil
}

// check admits the value that a Go caller wrote into the field.
func (p option) check(o *Options) error {
	switch field := p.field(o).(type) {
	case *int:
		if *field != 0 {
			return p.admit(min(float64(*field), maxCount))
		}
	case *float64:
		if *field != 0 {
			return p.admit(*field)
		}
	case **float64:
		if *field != nil {
			return p.admit(**field)
		}
	case *[]float64:
		return p.admit(*field...)
	}
	return nil
}

func (p option) admit(values ...float64) error {
	for _, value := range values {
		switch {
		case math.IsNaN(value):
			return invalid("%s is NaN", p.Name)
		case p.Kind == "flag" && value != 0 && value != 1:
			return invalid("%s is %g; a flag is 0 or 1", p.Name, value)
		case p.Kind == "integer" && value != math.Trunc(value):
			return invalid("%s is %g; it must be a whole number", p.Name, value)
		case value <= 0 && p.least > 0:
			return invalid("%s is %g; it must be positive", p.Name, value)
		case value < p.least:
			return invalid("%s is %g; it must be at least %g", p.Name, value, p.least)
		case value > p.most:
			return invalid("%s is %g; it must be at most %g", p.Name, value, p.most)
		}
	}
	return nil
}
