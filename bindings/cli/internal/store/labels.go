package store

import (
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// A choice is recorded by the text that the program was sent, so its list may change between runs. By the
// same text, a variable may turn from whole numbers into labels such as "2", and back.

func (e *Entry) noteLabel(v problem.Variable, value float64) {
	if !v.IsChoice() {
		return
	}
	if e.Labels == nil {
		e.Labels = map[string]string{}
	}
	e.Labels[v.Name] = v.Label(value)
}

// labelOf takes the variable's recorded number.
func (e Entry) labelOf(name string, number float64) string {
	if label, wasChoice := e.Labels[name]; wasChoice {
		return label
	}
	return text.Exact(number)
}

// valueOf turns a recorded number into the value that the variable now has for it, if it has one.
func (e Entry) valueOf(v problem.Variable, number float64) (value float64, ok bool) {
	if v.IsChoice() {
		index := slices.Index(v.Choices, e.labelOf(v.Name, number))
		return float64(index), index >= 0
	}
	if label, wasChoice := e.Labels[v.Name]; wasChoice {
		value, ok = text.ParseNumber(label)
		return value, ok && text.Finite(value)
	}
	return number, true
}

// WithAllLabels adds to each choice the labels that only the record has. They lie beyond its bounds.
func (r *Record) WithAllLabels(m problem.Model) problem.Model {
	m.Variables = slices.Clone(m.Variables)
	for i := range m.Variables {
		v := &m.Variables[i]
		if !v.IsChoice() {
			continue
		}
		v.Choices = slices.Clone(v.Choices)
		for _, e := range r.Entries {
			column := slices.Index(e.Names, v.Name)
			if column < 0 || column >= len(e.X) {
				continue
			}
			if label := e.labelOf(v.Name, e.X[column]); !slices.Contains(v.Choices, label) {
				v.Choices = append(v.Choices, label)
			}
		}
	}
	return m
}
