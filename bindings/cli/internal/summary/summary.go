// Package summary puts a result in the user's terms, for the terminal, for JSON and for the report.
package summary

import (
	"fmt"
	"math"
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/store"
	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

const (
	digits      = 7
	errorDigits = 2
	// mostListed is the longest output whose values all get a row.
	mostListed = 12
)

// Summary is a result with the names of its parts.
type Summary struct {
	Model     problem.Model
	Result    core.Result
	Tolerance float64
	// Outputs has the values of each output at the best point, or nil where they are unknown.
	Outputs [][]float64
	// Folder is that of the best point, if it is still there.
	Folder string
}

// New takes from the log what the engine does not know.
func New(model problem.Model, result core.Result, tolerance float64, log *store.Log) Summary {
	outputs := model.OutputsAt(core.Point{F: result.F, C: result.C, Residuals: result.Residuals})
	for i, o := range model.Outputs {
		if values := log.At(result.X).Ignored[o.Name]; o.Ignored() && len(values) == o.Source.Count {
			outputs[i] = values
		}
	}
	return Summary{model, result, tolerance, outputs, log.FolderAt(result.X)}
}

// Limit is where a value stands to its limits.
type Limit struct {
	Name string
	// Side is "lower", "upper" or "equals" for a limit that is active or violated, and else empty.
	Side      string
	Violation float64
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

// Limits follows the engine's order: the variables, the linear constraints, and then each value
// of the outputs that have limits.
func (s Summary) Limits() []Limit {
	var all []Limit
	add := func(name string, limits problem.Limits, value float64) {
		limit, excess := Limit{Name: name}, limits.Excess(value)
		if excess > s.Tolerance {
			limit.Violation = excess
		}
		isActive := len(all) < len(s.Result.Active) && s.Result.Active[len(all)]
		switch {
		case math.IsNaN(value) || !isActive && value > limits.Lower && value < limits.Upper:
		case limits.Lower == limits.Upper:
			limit.Side = "equals"
		case value-limits.Lower < limits.Upper-value:
			limit.Side = "lower"
		default:
			limit.Side = "upper"
		}
		all = append(all, limit)
	}
	for i, v := range s.Model.Variables {
		add(v.Name, v.Limits, s.Result.X[i])
	}
	for _, row := range s.Model.Linear {
		add(row.Name, row.Limits, row.At(s.Result.X))
	}
	for i, o := range s.Model.Outputs {
		for j, value := range s.Outputs[i] {
			if o.Constrained() {
				add(o.Label(j), o.Limits, value)
			}
		}
	}
	return all
}

// Table lists the variables, the outputs or the linear constraints.
type Table struct {
	// Kind heads the column of names.
	Kind string
	Rows []Row
}

// Row is ready to be shown.
type Row struct {
	Name, Value, Unit, Limits, Note string
	Violated                        bool
}

// Tables shows the best point.
func (s Summary) Tables() []Table {
	limits := s.Limits()
	n, rows := len(s.Model.Variables), len(s.Model.Linear)
	tables := []Table{s.variables(limits[:n]), s.outputs(limits[n+rows:])}
	if rows > 0 {
		linear := Table{Kind: "linear"}
		for i, row := range s.Model.Linear {
			linear.Rows = append(linear.Rows, limited(row.At(s.Result.X), "", row.Limits, limits[n+i]))
		}
		tables = append(tables, linear)
	}
	return tables
}

func limited(value float64, unit string, limits problem.Limits, limit Limit) Row {
	return Row{limit.Name, Shown(value), unit, limits.String(), limit.Note(), limit.Violation > 0}
}

// Shown rounds a value for a table.
func Shown(value float64) string {
	const exactBelow = 1e12
	switch {
	case math.IsNaN(value):
		return "failed"
	case value == math.Trunc(value) && math.Abs(value) < exactBelow:
		return text.Exact(value)
	}
	return text.Rounded(value, digits)
}

func (s Summary) variables(limits []Limit) Table {
	table, fit := Table{Kind: "variable"}, s.Result.Fit
	for i, v := range s.Model.Variables {
		row := limited(s.Result.X[i], v.Unit, v.Limits, limits[i])
		switch {
		case v.Lower == v.Upper:
			row.Note = "fixed"
		case i < len(fit.Undetermined) && fit.Undetermined[i]:
			row.Note = join(row.Note, "not determined by the data")
		case i < len(fit.StdErr) && text.Finite(fit.StdErr[i]):
			row.Note = join(row.Note, "standard error "+text.Rounded(fit.StdErr[i], errorDigits))
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

func (s Summary) outputs(limits []Limit) Table {
	table := Table{Kind: "output"}
	if objective := s.Model.Objective(); objective.Goal == problem.Fit {
		table.Rows = append(table.Rows, Row{Name: objective.Name, Value: Shown(s.Result.F), Note: s.objectiveNote("minimised")})
	}
	for i, o := range s.Model.Outputs {
		values := s.Outputs[i]
		if values == nil {
			table.Rows = append(table.Rows, Row{Name: o.Name, Value: "not read", Unit: o.Unit})
		}
		if len(values) > mostListed {
			table.Rows = append(table.Rows, overview(o, values))
		}
		for j, value := range values {
			limit := Limit{Name: o.Label(j)}
			if o.Constrained() {
				limit, limits = limits[0], limits[1:]
			}
			row := limited(value, o.Unit, o.Limits, limit)
			switch o.Goal {
			case problem.Minimize:
				row.Note = join(s.objectiveNote("minimised"), row.Note)
			case problem.Maximize:
				row.Note = join(s.objectiveNote("maximised"), row.Note)
			case problem.Fit:
				row.Note = join("fitted to "+Shown(o.Data[j]), row.Note)
			}
			if len(values) <= mostListed || limit.Side != "" {
				table.Rows = append(table.Rows, row)
			}
		}
	}
	return table
}

func overview(o problem.Output, values []float64) Row {
	row := Row{Name: o.Name, Value: text.Count(len(values), "value"), Unit: o.Unit, Limits: o.Limits.String()}
	row.Note = fmt.Sprintf("from %s to %s", Shown(slices.Min(values)), Shown(slices.Max(values)))
	if o.Goal == problem.Fit {
		var squares float64
		for j, value := range values {
			squares += (value - o.Data[j]) * (value - o.Data[j])
		}
		row.Note = "fitted, with an rms misfit of " + text.Rounded(math.Sqrt(squares/float64(len(values))), errorDigits+1)
	}
	return row
}

func (s Summary) objectiveNote(goal string) string {
	if r := s.Result; text.Finite(r.FEstimate) {
		return fmt.Sprintf("%s; one draw, of an expected %s with standard error %s", goal, Shown(s.Model.Signed(r.FEstimate)), text.Rounded(r.FStdErr, errorDigits))
	}
	return goal
}

// Solutions lists those of a global search, with a heading as the first row. It is empty without.
func (s Summary) Solutions() [][]string {
	if len(s.Result.Solutions) == 0 {
		return nil
	}
	rows := [][]string{append([]string{"local solution", s.Model.Objective().Name}, s.Model.Names()...)}
	for i, solution := range s.Result.Solutions {
		row := []string{fmt.Sprint(i + 1), Shown(s.Model.Signed(solution.F))}
		for _, value := range solution.X {
			row = append(row, Shown(value))
		}
		rows = append(rows, row)
	}
	return rows
}

func join(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + "; " + second
}
