// Package export writes the evaluations of a study as a table, which can serve as known points.
package export

import (
	"bytes"
	"encoding/csv"
	"slices"
	"strconv"
	"strings"
	"time"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/table"
	"fdfs/bindings/cli/internal/text"
)

// CSV has a row for each evaluation, in the user's names and signs. A value that was not read is empty.
func CSV(run *history.Run) ([]byte, error) {
	h := run.History
	rows, onFront := [][]string{header(h)}, map[int]bool{}
	for _, p := range h.Front {
		onFront[p.Entry.Number] = true
	}
	for _, p := range h.Evaluated {
		row := []string{strconv.Itoa(p.Entry.Number)}
		for i, v := range h.Variables {
			row = append(row, cell(v, p.X[i]))
		}
		for i, o := range h.Outputs {
			cells := make([]string, o.Source.Count)
			for j, value := range p.Outputs[i] {
				cells[j] = number(value)
			}
			row = append(row, cells...)
		}
		seconds := ""
		if ended(p) != "" {
			seconds = number(p.Entry.Seconds)
		}
		row = append(row, h.Class(p))
		if h.TradeOff() != nil {
			row = append(row, strconv.FormatBool(onFront[p.Entry.Number]))
		}
		rows = append(rows, append(row, table.AsText(p.Failure), seconds, ended(p)))
	}
	var content bytes.Buffer
	err := csv.NewWriter(&content).WriteAll(rows)
	return content.Bytes(), err
}

// Repeats reports whether a file is empty or an earlier export of the run, and so holds no paid
// evaluation that a new export would lack.
func Repeats(path string, run *history.Run) bool {
	content, err := text.ReadLines(path, text.InputLimit)
	rows, errRows := csv.NewReader(strings.NewReader(content)).ReadAll()
	if err != nil || errRows != nil || len(rows) == 0 {
		return err == nil && errRows == nil
	}
	recorded := map[[2]string]bool{}
	for _, p := range run.Evaluated {
		recorded[[2]string{strconv.Itoa(p.Entry.Number), ended(p)}] = true
	}
	last := len(rows[0]) - 1
	return strings.HasSuffix(rows[0][last], endedColumn) &&
		!slices.ContainsFunc(rows[1:], func(row []string) bool { return !recorded[[2]string{row[0], row[last]}] })
}

const endedColumn = "ended"

// ended is empty for an evaluation that only a journal had.
func ended(p history.Point) string {
	if p.Entry.Ended.IsZero() {
		return ""
	}
	return p.Entry.Ended.Format(time.RFC3339Nano)
}

func header(h *history.History) []string {
	names := h.Names()
	for _, o := range h.Outputs {
		for j := range o.Source.Count {
			names = append(names, o.Label(j))
		}
	}
	own := func(name string) string {
		for slices.Contains(names, name) {
			name = "fdfs_" + name
		}
		return name
	}
	cells := []string{own("evaluation")}
	for _, name := range names {
		cells = append(cells, table.AsText(name))
	}
	cells = append(cells, own("status"))
	if h.TradeOff() != nil {
		cells = append(cells, own("front"))
	}
	return append(cells, own("failure"), own("seconds"), own(endedColumn))
}

func cell(v problem.Variable, value float64) string {
	if v.IsChoice() {
		return table.AsText(v.Label(value))
	}
	return number(value)
}

func number(value float64) string { return strings.TrimPrefix(strings.ToLower(text.Exact(value)), "+") }
