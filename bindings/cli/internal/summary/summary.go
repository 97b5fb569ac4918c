// Package summary puts a result in the user's terms, for the terminal, for JSON and for the report.
package summary

import (
	"fmt"
	"math"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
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
	Folder     string
	Counts     history.Counts
	NearMisses []NearMiss
	// Front is empty unless there are several objectives, and a feasible point. The best point is then its knee.
	Front []FrontDesign
	// Busy is the share of the time of so many Workers that went into evaluations. It is 0 if this run made none.
	Busy    float64
	Workers int
}

// New takes from the history what the engine does not know.
func New(h *history.History, result core.Result) Summary {
	s := Summary{Model: h.Model, Tolerance: h.Tolerance, Counts: h.Counts}
	if len(h.Front) > 0 {
		var knee history.Point
		s.Front, knee = frontOf(h)
		result = h.MovedTo(knee, result)
	}
	if h.TradeOff() == nil {
		s.NearMisses = nearMisses(h, result)
	} else {
		result.Active, result.Multipliers, result.FEstimate = nil, nil, math.NaN()
	}
	s.Result, s.Outputs = result, h.OutputsAt(core.Known{F: result.F, C: result.C, Residuals: result.Residuals})
	if best, found := h.At(result.X); found {
		s.Folder = h.Folder(best)
		for i, o := range h.Outputs {
			if best.Valued() || o.Ignored() {
				s.Outputs[i] = best.Outputs[i]
			}
		}
	}
	return s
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
func Shown(value float64) string { return shownTo(value, digits) }

func shownTo(value float64, digits int) string {
	const exactBelow = 1e12
	switch {
	case math.IsNaN(value):
		return "failed"
	case value == math.Trunc(value) && math.Abs(value) < exactBelow:
		return text.Exact(value)
	}
	return text.Rounded(value, digits)
}

// variableAt shows a label as it is, and a dash for a variable that does not count.
func variableAt(m problem.Model, x []float64, i, digits int) string {
	switch v := m.Variables[i]; {
	case !m.IsActive(x, i):
		return "-"
	case v.IsChoice():
		return v.Label(x[i])
	}
	return shownTo(x[i], digits)
}

func (s Summary) variables(limits []Limit) Table {
	table, fit := Table{Kind: "variable"}, s.Result.Fit
	for i, v := range s.Model.Variables {
		row := limited(s.Result.X[i], v.Unit, v.Limits, limits[i])
		row.Value, row.Limits = variableAt(s.Model, s.Result.X, i, digits), v.Range()
		switch {
		case !s.Model.IsActive(s.Result.X, i):
			row.Note = "not used; it counts " + Conditions(v)
		case v.Lower == v.Upper:
			row.Note = "fixed"
		case i < len(fit.Undetermined) && fit.Undetermined[i]:
			row.Note = join(row.Note, "not determined by the data")
		case i < len(fit.StdErr) && text.Finite(fit.StdErr[i]):
			row.Note = join(row.Note, "standard error "+text.Rounded(fit.StdErr[i], errorDigits))
			if s.Provisional() {
				row.Note += " (provisional)"
			}
		}
		table.Rows = append(table.Rows, row)
	}
	return table
}

// Conditions words those of a variable, and is empty if it has none.
func Conditions(v problem.Variable) string {
	var words []string
	for _, c := range v.When {
		words = append(words, "when "+c.String())
	}
	return strings.Join(words, " and ")
}

// Provisional reports whether there are standard errors of a fit that has not converged.
func (s Summary) Provisional() bool {
	return !s.Result.Status.Success() && slices.ContainsFunc(s.Result.Fit.StdErr, text.Finite)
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
		for j := range solution.X {
			row = append(row, variableAt(s.Model, solution.X, j, digits))
		}
		rows = append(rows, row)
	}
	return rows
}

// Assignments shows the variables that count at a point, on one line.
func Assignments(m problem.Model, x []float64) string {
	var values []string
	for i, v := range m.Variables {
		if m.IsActive(x, i) {
			values = append(values, v.Name+" = "+variableAt(m, x, i, digits))
		}
	}
	return strings.Join(values, ", ")
}

func join(first, second string) string {
	if first == "" || second == "" {
		return first + second
	}
	return first + "; " + second
}
