package problem

import (
	"slices"
	"strings"

	"fdfs/core"
)

// Condition holds while the choice of that name counts, and has one of the labels.
type Condition struct {
	Choice string
	Labels []string
}

// String words the condition.
func (c Condition) String() string { return c.Choice + " is " + strings.Join(c.Labels, " or ") }

// IndexOf gives the place of a variable, or -1.
func (m Model) IndexOf(name string) int {
	return slices.IndexFunc(m.Variables, func(v Variable) bool { return v.Name == name })
}

// IsActive reports whether a variable counts under the choices of x. Conditions form no circle.
func (m Model) IsActive(x []float64, variable int) bool {
	return !slices.ContainsFunc(m.Variables[variable].When, func(c Condition) bool {
		choice := m.IndexOf(c.Choice)
		return !slices.Contains(c.Labels, m.Variables[choice].Label(x[choice])) || !m.IsActive(x, choice)
	})
}

// Held gives the same design with each variable that does not count at its start, as the engine has it.
// An evaluation differs from that if it was made under another start, or without the condition.
func (m Model) Held(x []float64) []float64 {
	held := slices.Clone(x)
	for i := range held {
		if !m.IsActive(x, i) {
			held[i] = m.Variables[i].Start
		}
	}
	return held
}

func (m Model) conditions() (conditions []core.Condition) {
	for i, v := range m.Variables {
		for _, c := range v.When {
			condition := core.Condition{Variable: i, Choice: m.IndexOf(c.Choice)}
			for _, label := range c.Labels {
				condition.Values = append(condition.Values, float64(slices.Index(m.Variables[condition.Choice].Choices, label)))
			}
			conditions = append(conditions, condition)
		}
	}
	return conditions
}
