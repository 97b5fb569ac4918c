package problem

import (
	"errors"
	"fmt"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/formula"
)

// links are what [Model.Link] works out for an output.
type links struct {
	id      string
	needed  bool
	formula *formula.Formula
	inputs  []input
}

// input indexes a variable or an output.
type input struct {
	isVariable bool
	index      int
}

// ID says what the output's values are, whatever its name, goal and limits.
func (o Output) ID() string { return o.id }

// Needed reports whether a goal or a limit depends on the output.
func (o Output) Needed() bool { return o.needed }

// Inputs lists the names in the output's expression.
func (o Output) Inputs() []string {
	if o.formula == nil {
		return nil
	}
	return o.formula.Inputs
}

// Origin tells a user where the output comes from.
func (o Output) Origin() string {
	if o.Expression != "" {
		return o.Expression
	}
	return o.Source.String()
}

// ExpressionError is a mistake in the expression of an output.
type ExpressionError struct {
	Output string
	cause  error
}

func (e ExpressionError) Error() string {
	return fmt.Sprintf("the expression of %s: %v", e.Output, e.cause)
}

// Link compiles the expressions, and finds what depends on what. It completes a model that was
// built or loaded. Its only error is an [ExpressionError].
func (m Model) Link() error {
	l := linker{Model: m, counts: map[string]int{}}
	for _, v := range m.Variables {
		l.counts[v.Name] = 1
	}
	for i, o := range m.Outputs {
		l.counts[o.Name], m.Outputs[i].links = o.Source.Count, links{}
	}
	for i := range m.Outputs {
		if err := l.link(i, nil); err != nil {
			return err
		}
	}
	for i, o := range m.Outputs {
		if !o.Ignored() {
			m.need(i)
		}
	}
	return nil
}

type linker struct {
	Model
	counts map[string]int
}

// link takes the names of the outputs that wait for this one.
func (l linker) link(index int, waiting []string) (err error) {
	o := &l.Outputs[index]
	switch {
	case o.id != "":
		return nil
	case o.Expression == "":
		o.id = o.Source.ID()
		return nil
	case slices.Contains(waiting, o.Name):
		return ExpressionError{o.Name, errors.New("it depends on itself: " + strings.Join(append(waiting, o.Name), " uses "))}
	}
	o.formula, err = formula.Compile(o.Expression, l.counts)
	if err != nil {
		return ExpressionError{o.Name, err}
	}
	var meanings []string
	for _, name := range o.formula.Inputs {
		variable := slices.Index(l.Names(), name)
		output := slices.IndexFunc(l.Outputs, func(other Output) bool { return other.Name == name })
		switch {
		case variable >= 0 && output >= 0:
			return ExpressionError{o.Name, fmt.Errorf("%s is both a variable and an output; rename one", name)}
		case variable >= 0 && l.Variables[variable].IsChoice():
			return ExpressionError{o.Name, fmt.Errorf("%s is a choice, and has no number; have the program print what depends on it", name)}
		case variable >= 0:
			o.inputs, meanings = append(o.inputs, input{true, variable}), append(meanings, name)
			continue
		}
		if err := l.link(output, append(waiting, o.Name)); err != nil {
			return err
		}
		o.inputs, meanings = append(o.inputs, input{false, output}), append(meanings, l.Outputs[output].id)
	}
	o.id = fmt.Sprintf("expression %s of %s", strings.Join(strings.Fields(o.Expression), " "), digestOf(meanings))
	return nil
}

func (m Model) need(index int) {
	o := &m.Outputs[index]
	if o.needed {
		return
	}
	o.needed = true
	for _, in := range o.inputs {
		if !in.isVariable {
			m.need(in.index)
		}
	}
}
