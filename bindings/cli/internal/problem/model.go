// Package problem describes what a problem file says, whatever its format, and puts it to the engine.
package problem

import (
	"fmt"
	"math"

	"fdfs/bindings/cli/internal/reading"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// Model gives names to the numbers of the engine and of its journal.
type Model struct {
	Variables []Variable
	Outputs   []Output
	Linear    []Linear
	// Failed, if positive, is the least value by which the program marks a failure.
	Failed float64 `toml:",omitempty"`
	// InfinityMeets says that minus infinity is no failure even for an output without limits.
	InfinityMeets bool `toml:",omitempty"`
	// Loss and LossScale are the options of a fit with outliers, or zero for plain squares.
	Loss      string  `toml:",omitempty"`
	LossScale float64 `toml:",omitempty"`
}

// Limits are infinite on a side that is absent.
type Limits struct{ Lower, Upper float64 }

// Unlimited has neither side.
var Unlimited = Limits{math.Inf(-1), math.Inf(1)}

// Excess is how far a value lies outside the limits, or NaN if the value is.
func (l Limits) Excess(value float64) float64 {
	if value >= l.Lower && value <= l.Upper { // also if it is infinite
		return 0
	}
	return max(l.Lower-value, value-l.Upper)
}

// String is empty if there are no limits.
func (l Limits) String() string {
	const digits = 8
	lower, upper := text.Rounded(l.Lower, digits), text.Rounded(l.Upper, digits)
	switch {
	case l == Unlimited:
		return ""
	case l.Lower == l.Upper:
		return "= " + lower
	case math.IsInf(l.Lower, -1):
		return "<= " + upper
	case math.IsInf(l.Upper, 1):
		return ">= " + lower
	}
	return lower + " to " + upper
}

// Goal is the part that an output has in the objective.
type Goal string

// The goals.
const (
	NoGoal   Goal = ""
	Minimize Goal = "minimize"
	Maximize Goal = "maximize"
	Fit      Goal = "fit"
)

// Output is one value of the simulator, or several of one kind. Its limits hold for each.
type Output struct {
	Name, Unit string
	Goal       Goal
	Limits
	// Source has only its Count if there is an Expression, which derives the value from others.
	Source     reading.Source
	Expression string `toml:",omitempty"`
	// Data and Sigma have an entry for each value of a fit, whose residual is (value - data) / sigma.
	Data, Sigma []float64 `toml:",omitempty"`
	// Worst, if set, is the worst value of interest of one of several objectives.
	Worst *float64 `toml:",omitempty"`

	links
}

// Constrained reports whether the output has a limit.
func (o Output) Constrained() bool { return o.Limits != Unlimited }

// IsObjective reports whether the output is minimised or maximised.
func (o Output) IsObjective() bool { return o.Goal == Minimize || o.Goal == Maximize }

// Ignored reports whether the engine never sees the output.
func (o Output) Ignored() bool { return o.Goal == NoGoal && !o.Constrained() }

// Label names one of the output's values.
func (o Output) Label(index int) string {
	if o.Source.Count == 1 {
		return o.Name
	}
	return fmt.Sprintf("%s[%d]", o.Name, index+1)
}

// Linear limits a weighted sum of the variables.
type Linear struct {
	Name         string
	Coefficients []float64
	Limits
}

// At gives the sum, and 0 where its terms cancel but for rounding.
func (l Linear) At(x []float64) float64 {
	const rounding = 1e-14
	var sum, size float64
	for i, coefficient := range l.Coefficients {
		sum, size = sum+coefficient*x[i], size+math.Abs(coefficient*x[i])
	}
	if math.Abs(sum) <= rounding*size {
		return 0
	}
	return sum
}

// Names lists the variables.
func (m Model) Names() []string {
	names := make([]string, len(m.Variables))
	for i, v := range m.Variables {
		names[i] = v.Name
	}
	return names
}

// Objective is the first output to minimise or maximise, or one that stands for the sum of a fit.
func (m Model) Objective() Output {
	for _, o := range m.Outputs {
		if o.IsObjective() {
			return o
		}
	}
	if m.Loss != "" {
		return Output{Name: m.Loss + " loss", Goal: Fit, Limits: Unlimited}
	}
	return Output{Name: "sum of squares", Goal: Fit, Limits: Unlimited}
}

// sumOfLosses is the f of a fit.
func (m Model) sumOfLosses(residuals []float64) float64 {
	return core.Options{Loss: m.Loss, LossScale: m.LossScale}.SumOfLosses(residuals)
}

// Signed turns the objective into the f that the engine minimises, and back.
func (m Model) Signed(value float64) float64 { return m.Objective().signed(value) }

func (o Output) signed(value float64) float64 {
	if o.Goal == Maximize {
		return 0 - value // which, unlike -value, is never a negative zero
	}
	return value
}
