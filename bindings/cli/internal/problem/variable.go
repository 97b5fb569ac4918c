package problem

import (
	"math"
	"slices"
	"strconv"
	"strings"

	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

// Variable is continuous unless it has a Step or Values.
type Variable struct {
	Name, Unit  string
	Start, Step float64
	Limits
	// Choices has the labels of a choice, whose value is an index of them, with a Step of 1. Labels beyond
	// the upper bound are those of earlier evaluations.
	Choices []string `toml:",omitempty"`
	// Values is an increasing list, from one bound to the other.
	Values []float64 `toml:",omitempty"`
	// Log says that the range is searched and drawn in decades.
	Log bool `toml:",omitempty"`
	// When lists conditions, all of which must hold for the variable to count.
	When []Condition `toml:",omitempty"`
}

// IsChoice reports whether the variable's values are labels.
func (v Variable) IsChoice() bool { return len(v.Choices) > 0 }

// IsDiscrete reports whether the variable moves in steps of any kind.
func (v Variable) IsDiscrete() bool { return v.Step > 0 || len(v.Values) > 0 }

// Label gives that of a choice's value. A number that has none, as a foreign journal may hold, stands for itself.
func (v Variable) Label(value float64) string {
	if value != math.Trunc(value) || value < 0 || value >= float64(len(v.Choices)) {
		return text.Exact(value)
	}
	return v.Choices[int(value)]
}

// Format gives the text that a simulator is sent. Only a variable that is always whole lacks a
// decimal point, since typed languages and Fortran's formats read the two differently: F10.4 takes
// 5e-05 for 5e-09. Some programs, such as bc, know no exponent, so only absurd lengths get one.
func (v Variable) Format(value float64) string {
	const least, most = 1e-30, 1e30
	if v.IsChoice() {
		return v.Label(value)
	}
	notation := byte('f')
	if size := math.Abs(value); size > 0 && size < least || size >= most {
		notation = 'e'
	}
	digits, exponent, _ := strings.Cut(strconv.FormatFloat(value+0, notation, -1, 64), "e")
	if !v.isWhole() && !strings.Contains(digits, ".") {
		digits += ".0"
	}
	return strings.TrimSuffix(digits+"e"+exponent, "e")
}

func (v Variable) isWhole() bool {
	isFraction := func(value float64) bool { return value != math.Trunc(value) }
	return v.IsDiscrete() && !isFraction(v.Step) && !slices.ContainsFunc(v.Values, isFraction)
}

// Rounded shows a value to so many significant digits, or by its label.
func (v Variable) Rounded(value float64, digits int) string {
	if v.IsChoice() {
		return v.Label(value)
	}
	return text.Rounded(value, digits)
}

// Range words the values that the variable takes.
func (v Variable) Range() string {
	switch {
	case v.IsChoice():
		return text.Count(int(v.Upper)+1, "choice")
	case len(v.Values) > 1:
		return text.Count(len(v.Values), "value") + ", " + v.Limits.String()
	}
	return v.Limits.String()
}

// OffGrid is the distance from a multiple of the step, or 0 where that is but rounding. It is 1 for a
// value that the list lacks, since a list of farads is finer than any tolerance.
func (v Variable) OffGrid(value float64) float64 {
	const rounding = 1e-12
	if _, listed := slices.BinarySearch(v.Values, value); len(v.Values) > 0 && !listed {
		return 1
	}
	if v.Step == 0 {
		return 0
	}
	distance := math.Abs(math.Remainder(value, v.Step))
	if distance <= rounding*math.Abs(value) {
		return 0
	}
	return distance
}

// middle is the start of a variable that is given none.
func (v Variable) middle() float64 {
	switch {
	case v.IsChoice():
		return 0
	case len(v.Values) > 0:
		return v.Values[(len(v.Values)-1)/2]
	case v.Log:
		return math.Sqrt(v.Lower) * math.Sqrt(v.Upper)
	}
	return v.Lower/2 + v.Upper/2
}

// firstValue is the start as the engine moves it, inside the bounds and onto the grid.
func (v Variable) firstValue() (float64, error) {
	v.Log = false
	alone := core.Problem{X0: []float64{v.Start}, Lower: []float64{v.Lower}, Upper: []float64{v.Upper}}
	solver, err := core.NewSolver(alone, withKinds(core.Options{}, []Variable{v}))
	if err != nil {
		return 0, err
	}
	return solver.Result().X[0], solver.Close()
}

// AddVariable checks the variable, so that a mistake is named in the user's terms and not by an
// index. A Start of NaN means the middle of the range.
func (p *Problem) AddVariable(v Variable, at text.Place) error {
	if err := v.Check(); err != nil {
		return at.Errorf("%s: %w", v.Name, err)
	}
	if v.Log && v.Lower <= 0 {
		return at.Errorf("%s has a logarithmic scale, so its lower bound must be positive; %g has no logarithm", v.Name, v.Lower)
	}
	if math.IsNaN(v.Start) {
		v.Start = v.middle()
	}
	if !text.Finite(v.Start) {
		return at.Errorf("%s needs a finite start, or both bounds", v.Name)
	}
	first, err := v.firstValue()
	switch {
	case err != nil:
		return at.Errorf("%s has no multiple of its step %g within its bounds, %v", v.Name, v.Step, v.Limits)
	case v.Excess(v.Start) > 0:
		p.Notify(at, "the start of %s, %g, is moved inside its bounds, %v", v.Name, v.Start, v.Limits)
	case len(v.Values) > 0 && first != v.Start:
		p.Notify(at, "the start of %s, %g, is not among its values, and is moved to %g", v.Name, v.Start, first)
	}
	if v.When != nil { // which holds it there
		v.Start = first
	}
	p.Variables = append(p.Variables, v)
	return nil
}
