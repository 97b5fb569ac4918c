package problem

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"gonum.org/v1/gonum/floats"
)

// engineFailed is the size from which the engine takes a value as failed.
const engineFailed = 1e100

// Reading is what was found for one output. Its zero value says that nobody looked for it.
type Reading struct {
	Values []float64
	// Unread is the reason why there are no values.
	Unread string
}

// Absent reports whether nobody looked for the output.
func (r Reading) Absent() bool { return r.Values == nil && r.Unread == "" }

// Sample is a point with a reading of each output, in the orders of a model.
type Sample struct {
	X        []float64
	Readings []Reading
}

// Design is a sample in the light of a question.
type Design struct {
	X []float64
	// Outputs has the values of each output, or nil with any reason in Unread.
	Outputs [][]float64
	Unread  []string
	// Failure is the reason why the point failed, or empty.
	Failure string
	// Incomplete says that the point has not failed, but lacks an output which the question needs.
	Incomplete bool
	// F is what the engine minimises, and Violation the largest of any limit. Each is NaN if unknown.
	F, Violation float64
	// Objectives are what it minimises if there are several. F is then the first.
	Objectives []float64
}

// Failing gives the design of a point at which the program gave no outputs.
func (m Model) Failing(x []float64, reason string) Design {
	count := len(m.Outputs)
	return Design{X: x, Outputs: make([][]float64, count), Unread: make([]string, count), Failure: reason, F: math.NaN(), Violation: math.NaN()}
}

// Assess derives the outputs that are expressions, and applies the goals and limits.
func (m Model) Assess(s Sample) Design {
	d := m.Failing(s.X, "")
	readings, derived := slices.Clone(s.Readings), make([]bool, len(m.Outputs))
	var missing, unusable string
	for i, o := range m.Outputs {
		m.derive(i, s.X, readings, derived)
		d.Outputs[i], d.Unread[i] = readings[i].Values, readings[i].Unread
		if o.needed && o.formula == nil && d.Unread[i] != "" {
			missing = cmp.Or(missing, fmt.Sprintf("cannot read %s from %v: %s", o.Name, o.Source, d.Unread[i]))
		}
		if o.Ignored() {
			continue
		}
		d.Incomplete = d.Incomplete || d.Outputs[i] == nil
		for j, value := range d.Outputs[i] {
			if unusable == "" && !m.accepts(o, value) {
				unusable = fmt.Sprintf("%s is %g", o.Label(j), value)
			}
		}
	}
	switch {
	case missing != "":
		d.Failure, d.Incomplete = missing, false
	case !d.Incomplete:
		d.Failure = unusable
		m.rate(&d)
	}
	return d
}

// derive leaves the reading of an expression as it is if one of its inputs has no values.
func (m Model) derive(index int, x []float64, readings []Reading, derived []bool) {
	o := m.Outputs[index]
	if o.formula == nil || derived[index] {
		return
	}
	derived[index] = true
	inputs, failed := make([][]float64, len(o.inputs)), false
	for i, in := range o.inputs {
		if in.isVariable {
			inputs[i] = []float64{x[in.index]}
			continue
		}
		m.derive(in.index, x, readings, derived)
		inputs[i] = readings[in.index].Values
		if inputs[i] == nil {
			return
		}
		failed = failed || slices.ContainsFunc(inputs[i], func(value float64) bool { return !m.Usable(value) })
	}
	// Arithmetic could turn the mark of a failure into a number, as 1 / x does an infinity.
	value := math.NaN()
	if !failed {
		value = o.formula.Value(inputs)
	}
	readings[index] = Reading{Values: []float64{value}}
}

func (m Model) rate(d *Design) {
	values := m.Values(*d)
	d.F, d.Objectives, d.Violation = values.F, values.Objectives, m.Outside(d.X)
	if values.Objectives != nil {
		d.F = values.Objectives[0]
	}
	if values.Residuals != nil {
		d.F = m.sumOfLosses(values.Residuals)
	}
	if d.Failure == "" && !Usable(d.F) {
		d.Failure, d.F = fmt.Sprintf("the sum of squares is %g", floats.Dot(values.Residuals, values.Residuals)), math.NaN()
	}
	for _, o := range m.Outputs {
		if o.Constrained() {
			for _, value := range values.C[:o.Source.Count] {
				d.Violation = max(d.Violation, o.Excess(value))
			}
			values.C = values.C[o.Source.Count:]
		}
	}
}

// Outside is the largest violation of a bound, a step, a list or a linear constraint.
func (m Model) Outside(x []float64) (violation float64) {
	x = m.Held(x)
	for i, v := range m.Variables {
		violation = max(violation, v.Excess(x[i]), v.OffGrid(x[i]))
	}
	for _, row := range m.Linear {
		violation = max(violation, row.Excess(row.At(x)))
	}
	return violation
}

// OnGrid reports whether each variable that has a step or a list is at one of its values.
func (m Model) OnGrid(x []float64) bool {
	x = m.Held(x)
	for i, v := range m.Variables {
		if v.OffGrid(x[i]) > 0 {
			return false
		}
	}
	return true
}

// Admits reports whether the point may be evaluated.
func (p *Problem) Admits(x []float64) bool {
	x = p.Held(x)
	for i, v := range p.Variables {
		if v.Excess(x[i]) > 0 {
			return false
		}
	}
	return p.OnGrid(x) && p.Outside(x) <= p.Tolerance()
}

// Sample gives all that was read or derived.
func (d Design) Sample() Sample {
	s := Sample{X: d.X}
	for i, values := range d.Outputs {
		s.Readings = append(s.Readings, Reading{values, d.Unread[i]})
	}
	return s
}

// Valued reports whether the design has every value that the question needs.
func (d Design) Valued() bool { return d.Failure == "" && !d.Incomplete }

// Beats ranks two valued designs as the engine does: feasible ones by f, and others by their violation.
func (d Design) Beats(other Design, tolerance float64) bool {
	if d.Violation <= tolerance && other.Violation <= tolerance {
		return d.F < other.F
	}
	return d.Violation < other.Violation
}

// Usable reports whether the engine takes a value as one that did not fail.
func Usable(value float64) bool { return math.Abs(value) < engineFailed }

// Usable reports whether a value that was read is not the mark of a failure.
func (m Model) Usable(value float64) bool {
	return Usable(value) && (m.Failed == 0 || value < m.Failed)
}

// accepts reports whether a value of an output goes to the engine as it is.
func (m Model) accepts(o Output, value float64) bool {
	return m.Usable(value) || m.meetsByInfinity(o, value)
}

func (m Model) meetsByInfinity(o Output, value float64) bool {
	above := value >= engineFailed && m.Failed == 0 && math.IsInf(o.Upper, 1) && !math.IsInf(o.Lower, -1)
	below := value <= -engineFailed && math.IsInf(o.Lower, -1) && (m.InfinityMeets || !math.IsInf(o.Upper, 1))
	return o.Goal == NoGoal && (above || below)
}
