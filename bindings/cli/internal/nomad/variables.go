package nomad

import (
	"cmp"
	"fmt"
	"math"
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// atStart is the word of a variable that is fixed, with no value named.
const atStart = "X0"

// column is what the file says of one variable, by keyword.
type column map[string]cell

func (r *reader) names() []string {
	names := make([]string, r.dimension)
	for i := range names {
		names[i] = fmt.Sprintf("x%d", i)
	}
	return names
}

func (r *reader) readVariables() error {
	columns := make([]column, r.dimension)
	for i := range columns {
		columns[i] = column{}
	}
	for _, keyword := range []string{"X0", "LOWER_BOUND", "UPPER_BOUND", "GRANULARITY", "BB_INPUT_TYPE", "FIXED_VARIABLE"} {
		cells, err := r.vector(keyword)
		if err != nil {
			return err
		}
		for i, c := range cells {
			columns[i][keyword] = c
		}
	}
	variables := make([]problem.Variable, r.dimension)
	for i, name := range r.names() {
		var err error
		if variables[i], err = r.variable(name, columns[i]); err != nil {
			return err
		}
	}
	if r.lines["X0"] == nil {
		r.chooseStart(variables)
	}
	for i, v := range variables {
		if err := r.addVariable(v, columns[i]); err != nil {
			return err
		}
	}
	return nil
}

// variable has a Start of NaN if the file gives none.
func (r *reader) variable(name string, c column) (problem.Variable, error) {
	v := problem.Variable{Name: name}
	var errs [4]error
	v.Start, errs[0] = c["X0"].number(math.NaN())
	v.Lower, errs[1] = c["LOWER_BOUND"].number(math.Inf(-1))
	v.Upper, errs[2] = c["UPPER_BOUND"].number(math.Inf(1))
	v.Step, errs[3] = c["GRANULARITY"].number(0)
	if err := cmp.Or(errs[:]...); err != nil {
		return v, err
	}
	if v.Step < 0 {
		return v, c["GRANULARITY"].at.Errorf("the GRANULARITY of %s is negative", name)
	}
	r.tighten(&v, c["LOWER_BOUND"], c["UPPER_BOUND"])
	if err := applyType(&v, c["BB_INPUT_TYPE"]); err != nil || c["FIXED_VARIABLE"].word == atStart {
		return v, err
	}
	value, err := c["FIXED_VARIABLE"].number(math.NaN())
	if err != nil || math.IsNaN(value) {
		return v, err
	}
	return fixed(v, value, c["FIXED_VARIABLE"].at)
}

// tighten keeps the tighter of two bounds on one side, as NOMAD 3 does. Where that leaves out the
// start, which NOMAD would refuse, the file can only mean its last line.
func (r *reader) tighten(v *problem.Variable, lower, upper cell) {
	tight := v.Limits
	for c := lower.overridden; c != nil; c = c.overridden {
		if value, err := c.number(tight.Lower); err == nil {
			tight.Lower = max(tight.Lower, value)
		}
	}
	for c := upper.overridden; c != nil; c = c.overridden {
		if value, err := c.number(tight.Upper); err == nil {
			tight.Upper = min(tight.Upper, value)
		}
	}
	at := upper.at
	if tight.Lower != v.Lower {
		at = lower.at
	}
	switch {
	case tight == v.Limits:
	case tight.Check() != nil || tight.Excess(v.Start) > 0 && v.Excess(v.Start) == 0:
		r.Notify(at, "%s has a bound twice, and the tighter leaves no room for its start, so the last holds: %v", v.Name, v.Limits)
	default:
		v.Limits = tight
		r.Notify(at, "%s has a bound twice, and the tighter holds: %v", v.Name, v.Limits)
	}
}

func applyType(v *problem.Variable, kind cell) error {
	switch kind.word {
	case "", "-", "R", "REAL":
		return nil
	case "B", "BIN", "BINARY":
		// NOMAD heeds no bound of a binary. Equal ones were the way to fix it in release 1.1.0.
		if v.Lower != v.Upper || v.Lower != 0 && v.Lower != 1 {
			v.Lower, v.Upper = 0, 1
		}
	case "I", "INT", "INTEGER":
	case "C", "CAT", "CATEGORICAL":
		return kind.at.Errorf("BB_INPUT_TYPE: %s is categorical, and this file cannot list its values; write a problem file of fdfs, with choices", v.Name)
	default:
		return kind.at.Errorf("%s", text.Unknown("BB_INPUT_TYPE", kind.word, []string{"R", "I", "B"}))
	}
	if v.Step != math.Trunc(v.Step) && v.Step > 1 {
		return kind.at.Errorf("%s is an integer, and its GRANULARITY %g is not", v.Name, v.Step)
	}
	v.Step = max(v.Step, 1)
	return nil
}

func fixed(v problem.Variable, value float64, at text.Place) (problem.Variable, error) {
	if v.Excess(value) > 0 {
		return v, at.Errorf("%s is fixed at %g, outside its bounds, %v", v.Name, value, v.Limits)
	}
	v.Start, v.Lower, v.Upper = value, value, value
	return v, nil
}

func (r *reader) chooseStart(variables []problem.Variable) {
	best := r.bestCached(variables)
	for i, value := range best {
		variables[i].Start = value
	}
	if best == nil {
		r.Notify(text.Place{File: r.Path}, "there is no X0, so the start is the middle of the bounds")
	}
}

func (r *reader) addVariable(v problem.Variable, c column) (err error) {
	at, fix := cmp.Or(c["X0"].at, text.Place{File: r.Path}), c["FIXED_VARIABLE"]
	if v.Lower > v.Upper {
		at = cmp.Or(c["LOWER_BOUND"].at, at)
	}
	switch {
	case math.IsNaN(v.Start) && (fix.word == atStart || !text.Finite(v.Upper-v.Lower)):
		if r.lines["CACHE_FILE"] != nil {
			return at.Errorf("X0 gives no value for %s, and the cache has no point to start from", v.Name)
		}
		return at.Errorf("X0 gives no value for %s", v.Name)
	case fix.word == atStart:
		v, err = fixed(v, v.Start, fix.at)
	}
	if err != nil {
		return err
	}
	return r.AddVariable(v, at)
}

// withoutValue completes FIXED_VARIABLE i, i-j and *.
func withoutValue(words []string) []string {
	if len(words) == 1 && indices.MatchString(words[0]) {
		return append(slices.Clone(words), atStart)
	}
	return words
}
