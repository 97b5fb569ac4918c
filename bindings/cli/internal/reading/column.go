package reading

import (
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/table"
	"fdfs/bindings/cli/internal/text"
)

// byColumn takes the last row of the last table for a single value, and every row for several. A
// header that is repeated begins another table, unless the count shows that it begins a page.
func (t *Text) byColumn(s Source) ([]float64, error) {
	var last, all []cell
	var header []string
	for found := range table.Headers(t.content, s.Column) {
		cells := columnOf(found, s.Column)
		// A later sentence may have the name too, and a number below it.
		isSentence := len(cells) > 0 && cells[0].err != nil && header != nil && !slices.Equal(header, found.Header.Cells)
		if cells != nil && !isSentence {
			last, all, header = cells, append(all, cells...), found.Header.Cells
		}
	}
	switch {
	case last == nil:
		return nil, errors.New("no header has that name with a row of numbers below it")
	case s.Count == 1:
		last = last[len(last)-1:]
	case len(all) == s.Count:
		last = all
	}
	return valuesOf(last)
}

// cell is a value, or the reason why it is refused.
type cell struct {
	value float64
	err   error
}

func valuesOf(cells []cell) ([]float64, error) {
	values := make([]float64, len(cells))
	for i, c := range cells {
		if c.err != nil {
			return nil, c.err
		}
		values[i] = c.value
	}
	return values, nil
}

// columnOf passes over one line of units.
func columnOf(t table.Table, name string) (cells []cell) {
	columns, hadUnits := t.Columns(name), false
	var numeric []int // the columns in which the first row has values
	for row := range t.Rows() {
		if row.IsDecoration() {
			continue
		}
		if cells == nil {
			numeric = valueColumns(row)
		}
		switch {
		case numeric == nil && t.Fits(row) && !hadUnits:
			hadUnits = true
		case numeric == nil, cells == nil && numeric[0] > 0 && !t.Fits(row), !goesOn(t, row, numeric, columns[0]):
			return cells
		case len(columns) > 1:
			return []cell{{err: fmt.Errorf("line %d has %d columns of that name", t.Header.Line, len(columns))}}
		case !t.Fits(row):
			cells = append(cells, cell{err: fmt.Errorf("line %d has %s, and its header %d", row.Line, text.Count(len(row.Cells), "cell"), len(t.Header.Cells))})
		default:
			cells = append(cells, cellAt(row, columns[0]))
		}
	}
	return cells
}

func valueColumns(row table.Row) (columns []int) {
	for i, word := range row.Cells {
		if isMeantAsValue(word) {
			columns = append(columns, i)
		}
	}
	return columns
}

// goesOn tells a row from the log below the table, by whether it has a value where the first row has
// its first. A word in the place of the very value that is read must not leave the row before to count.
func goesOn(t table.Table, row table.Row, numeric []int, column int) bool {
	lacksValue := func(i int) bool { return i >= len(row.Cells) || !isMeantAsValue(row.Cells[i]) }
	if !lacksValue(numeric[0]) {
		return true
	}
	onlyThatFailed := numeric[0] == column && !slices.ContainsFunc(numeric[1:], lacksValue)
	return t.Fits(row) && (onlyThatFailed || numeric[0] < len(row.Cells) && row.Cells[numeric[0]] == "")
}

func isMeantAsValue(word string) bool {
	_, isNumber := text.ParseNumber(word)
	return isNumber || isGap(word) || isOverflow(word) || strings.IndexAny(strings.TrimLeft(word, "+-.\u2212"), "0123456789") == 0
}

func cellAt(row table.Row, column int) cell {
	word := row.Cells[column]
	if word == "" || isGap(word) || isOverflow(word) {
		return cell{value: math.NaN()}
	}
	value, err := number(word)
	if err != nil {
		err = fmt.Errorf("in line %d, %w", row.Line, err)
	}
	return cell{value, err}
}
