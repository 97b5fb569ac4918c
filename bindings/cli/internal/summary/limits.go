package summary

import (
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// Limit is where a value stands to its limits.
type Limit struct {
	Name string
	// Side is "lower", "upper" or "equals" for a limit that is active or violated, and else empty.
	Side      string
	Violation float64

	value  float64
	unit   string
	limits problem.Limits
}

// Note words the standing.
func (l Limit) Note() string {
	switch {
	case l.Violation > 0:
		return "VIOLATED by " + text.Rounded(l.Violation, errorDigits)
	case l.Side == "equals":
		return "met"
	case l.Side != "":
		return "at " + l.Side + " limit"
	}
	return ""
}

// Limits gives those of the best point.
func (s Summary) Limits() []Limit {
	return standings(s.Model, s.Result.X, s.Outputs, s.Tolerance, s.Result.Active)
}

// standings follows the engine's order: the variables, the linear constraints, and then each value
// of the outputs that have limits. So does active, unless it is nil.
func standings(m problem.Model, x []float64, outputs [][]float64, tolerance float64, active []bool) []Limit {
	var all []Limit
	add := func(name, unit string, limits problem.Limits, value float64) {
		limit, excess := Limit{Name: name, value: value, unit: unit, limits: limits}, limits.Excess(value)
		if excess > tolerance {
			limit.Violation = excess
		}
		isActive := len(all) < len(active) && active[len(all)]
		switch {
		case !text.Finite(value) || limits == problem.Unlimited || !isActive && value > limits.Lower && value < limits.Upper:
		case limits.Lower == limits.Upper:
			limit.Side = "equals"
		case value-limits.Lower < limits.Upper-value:
			limit.Side = "lower"
		default:
			limit.Side = "upper"
		}
		all = append(all, limit)
	}
	for i, v := range m.Variables {
		if v.IsChoice() || !m.IsActive(x, i) {
			v.Limits = problem.Unlimited
		}
		add(v.Name, v.Unit, v.Limits, x[i])
	}
	for _, row := range m.Linear {
		add(row.Name, "", row.Limits, row.At(x))
	}
	for i, o := range m.Outputs {
		for j, value := range outputs[i] {
			if o.Constrained() {
				add(o.Label(j), o.Unit, o.Limits, value)
			}
		}
	}
	return all
}
