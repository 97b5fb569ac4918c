// Package known reads a table of earlier runs, whose points cost nothing.
package known

import (
	"errors"
	"fmt"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"golang.org/x/text/encoding/charmap"
	"golang.org/x/text/unicode/norm"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/table"
	"fdfs/bindings/cli/internal/text"
)

// Read gives the problem the rows of a table. A row that cannot be used is left out, with a notice.
// The place is where the problem file names the table.
func Read(p *problem.Problem, path string, at text.Place) error {
	content, err := text.ReadLines(path, text.InputLimit)
	switch {
	case err != nil:
		return at.Errorf("cannot read %s: %w", text.Near(path), err)
	case strings.Contains(content, "\x00"):
		return at.Errorf("%s is not text; save it as CSV, in UTF-8", text.Near(path))
	case !utf8.ValidString(content): // as Excel saves CSV in western countries
		content, _ = charmap.Windows1252.NewDecoder().String(content)
	}
	p.KnownFrom = []string{text.Near(path)}
	return (&reader{Problem: p, file: text.Near(path)}).read(content)
}

type reader struct {
	*problem.Problem
	file     string
	sheet    table.Table
	spelling table.Spelling
	// variables and outputs hold columns. An output that the table lacks has none.
	variables []int
	outputs   [][]int
	taken     map[int]bool
}

func (k *reader) at(row table.Row) text.Place {
	return text.Place{File: k.file, Line: row.Line}
}

func (k *reader) read(content string) error {
	if err := k.findColumns(content); err != nil {
		return err
	}
	rows := slices.DeleteFunc(slices.Collect(k.sheet.Rows()), func(row table.Row) bool {
		return row.IsDecoration() || slices.Equal(row.Cells, k.sheet.Header.Cells)
	})
	for _, row := range rows {
		for i, cell := range row.Cells {
			if variable := slices.Index(k.variables, i); k.taken[i] && (variable < 0 || !k.Variables[variable].IsChoice()) {
				k.spelling.Learn(cell)
			}
		}
	}
	var unused []unusedRow
	lines := map[string]int{}
	for _, row := range rows {
		sample, err := k.sample(row)
		if err == nil && lines[k.Key(sample.X)] > 0 {
			err = fmt.Errorf("it has the point of line %d", lines[k.Key(sample.X)])
		}
		if err != nil {
			unused = append(unused, unusedRow{row, err})
			continue
		}
		k.Known, lines[k.Key(sample.X)] = append(k.Known, sample), row.Line
	}
	return k.report(unused)
}

type unusedRow struct {
	table.Row
	reason error
}

// report gives the reasons for the first rows, and the lines of the rest.
func (k *reader) report(unused []unusedRow) error {
	const mostExplained, widest = 20, 2000
	var notices, others []string
	for i, row := range unused {
		if i < mostExplained {
			notices = append(notices, k.at(row.Row).Errorf("this row is not used: %w", row.reason).Error())
		} else {
			others = append(others, strconv.Itoa(row.Line))
		}
	}
	if others != nil {
		notices = append(notices, fmt.Sprintf("%s: %d more are not used, on the lines %s", k.file, len(others), text.Printable(strings.Join(others, ", "), widest)))
	}
	switch {
	case len(k.Known) > 0:
		k.Notices = append(k.Notices, notices...)
	case notices == nil:
		k.Notify(k.at(k.sheet.Header), "no row follows the header")
	default:
		return k.at(table.Row{}).Errorf("no row can be used\n%s", strings.Join(notices, "\n"))
	}
	return nil
}

// findColumns takes for the header the first of the lines that have the most names.
func (k *reader) findColumns(content string) error {
	names := k.Names()
	for _, o := range k.Outputs {
		names = append(names, o.Label(0))
	}
	most := 0
	for sheet, found := range table.Headers(content, names...) {
		if found > most {
			k.sheet, most = sheet, found
		}
		if found > len(k.Variables) {
			break
		}
	}
	if most == 0 {
		return k.at(table.Row{}).Errorf("no line names the columns; the table needs a header with %s", text.Printable(strings.Join(names, ", "), 200))
	}
	k.taken, k.outputs = map[int]bool{}, make([][]int, len(k.Outputs))
	for _, v := range k.Variables {
		sharesName := slices.ContainsFunc(k.Outputs, func(o problem.Output) bool { return o.Name == v.Name })
		column, err := k.column(v.Name, v.Unit, sharesName)
		if err != nil {
			return err
		}
		k.variables = append(k.variables, column)
	}
	return k.findOutputs()
}

var errNoColumn = errors.New("there is no column")

func (k *reader) findOutputs() error {
	var missing []error
	probe := problem.Sample{X: make([]float64, len(k.Variables)), Readings: make([]problem.Reading, len(k.Outputs))}
	for i, o := range k.Outputs {
		var err error
		columns := make([]int, o.Source.Count)
		for j := 0; j < len(columns) && err == nil; j++ {
			columns[j], err = k.column(o.Label(j), o.Unit, false)
		}
		switch {
		case err == nil:
			k.outputs[i], probe.Readings[i].Values = columns, make([]float64, len(columns))
		case !errors.Is(err, errNoColumn):
			return err
		case o.Needed() && o.Expression == "":
			missing = append(missing, err)
		}
	}
	// An expression needs either its own column or those of its inputs.
	if k.Assess(probe).Incomplete {
		return errors.Join(missing...)
	}
	return nil
}

// column gives each column out once. A name that a variable shares with an output may stand twice.
func (k *reader) column(name, unit string, isShared bool) (int, error) {
	header := k.sheet.Header
	found := slices.DeleteFunc(k.sheet.Columns(name), func(column int) bool { return k.taken[column] })
	switch {
	case len(found) == 0:
		nearest, _ := text.Nearest(name, header.Cells)
		return 0, k.at(header).Errorf("%w %q; the nearest is %.60q. Add it, or remove known from the problem", errNoColumn, name, nearest)
	case len(found) > 1 && !isShared:
		return 0, k.at(header).Errorf("%d columns are named %q; rename all but one", len(found), name)
	}
	if given := k.sheet.Unit(found[0], name); given != "" && unit != "" && norm.NFKC.String(given) != norm.NFKC.String(unit) {
		return 0, k.at(header).Errorf("%s is in %.20s here, and in %s in the problem; fdfs converts nothing", name, given, unit)
	}
	k.taken[found[0]] = true
	return found[0], nil
}

func (k *reader) sample(row table.Row) (s problem.Sample, err error) {
	if !k.sheet.Fits(row) {
		return s, fmt.Errorf("it has %s, and the header %d", text.Count(len(row.Cells), "cell"), len(k.sheet.Header.Cells))
	}
	if s.X, err = k.point(row); err != nil {
		return s, err
	}
	var unreadable error
	s.Readings = make([]problem.Reading, len(k.Outputs))
	for i, o := range k.Outputs {
		var err error
		values := make([]float64, len(k.outputs[i]))
		for j := 0; j < len(values) && err == nil; j++ {
			values[j], err = k.number(row, k.outputs[i][j], o.Label(j))
		}
		if err == nil && len(values) > 0 {
			s.Readings[i].Values = values
		} else if unreadable == nil && o.Needed() {
			unreadable = err
		}
	}
	if k.Assess(s).Incomplete {
		return s, unreadable
	}
	return s, nil
}

// point needs no value of a variable that does not count.
func (k *reader) point(row table.Row) ([]float64, error) {
	x, errs := make([]float64, len(k.Variables)), make([]error, len(k.Variables))
	for i, v := range k.Variables {
		if x[i], errs[i] = k.value(row, k.variables[i], v); errs[i] != nil {
			x[i] = v.Start
		}
	}
	for i, err := range errs {
		if err != nil && k.IsActive(x, i) {
			return nil, err
		}
	}
	return x, nil
}

func (k *reader) value(row table.Row, column int, v problem.Variable) (float64, error) {
	if cell := row.Cells[column]; v.IsChoice() && cell != "" {
		if number := table.Find(cell, v.Choices); number >= 0 {
			return float64(number), nil
		}
		return 0, fmt.Errorf("for %s, %s", v.Name, text.Unknown("label", cell, v.Choices))
	}
	value, err := k.number(row, column, v.Name)
	if err == nil && !text.Finite(value) {
		err = fmt.Errorf("%s is %g", v.Name, value)
	}
	return value, err
}

func (k *reader) number(row table.Row, column int, name string) (float64, error) {
	if row.Cells[column] == "" {
		return 0, fmt.Errorf("%s is empty", name)
	}
	value, err := k.spelling.Number(row.Cells[column])
	if err != nil {
		return 0, fmt.Errorf("for %s, %w", name, err)
	}
	return value, nil
}
