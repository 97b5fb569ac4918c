package summary

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"fdfs/bindings/cli/internal/text"
)

// String is what a run ends with.
func (s Summary) String() string {
	const mostSolutions = 10
	var rows [][]string
	for _, table := range s.Tables() {
		heading := []string{table.Kind, "value", "", ""}
		rows = append(rows, heading)
		for _, row := range table.Rows {
			rows = append(rows, []string{row.Name, row.Value, row.Unit, row.Limits, row.Note})
			if row.Unit != "" {
				heading[2] = "unit"
			}
			if row.Limits != "" {
				heading[3] = "limits"
			}
		}
		rows = append(rows, nil)
	}
	shown := Columns("", rows)
	if solutions := s.Solutions(); solutions != nil {
		shown += Columns("", solutions[:min(len(solutions), 1+mostSolutions)])
		if more := len(solutions) - 1 - mostSolutions; more > 0 {
			shown += fmt.Sprintf("and %d more, which --json lists\n", more)
		}
		shown += "\n"
	}
	shown += s.Result.Message + "\n" + s.Counts() + "."
	if s.Folder != "" && text.Finite(s.Result.F) {
		shown += " The best one's files are in " + text.Near(s.Folder)
	}
	return shown + "\n"
}

// Counts words the number of evaluations and of failures.
func (s Summary) Counts() string {
	counts := text.Count(s.Result.Evaluations, "evaluation")
	if s.Result.Failures > 0 {
		counts += fmt.Sprintf(", of which %d failed", s.Result.Failures)
	}
	return counts
}

// Columns aligns cells, also across empty rows, and gives an empty column no room.
func Columns(indent string, rows [][]string) string {
	const gap, widest = 2, 300
	widths := map[int]int{}
	for _, row := range rows {
		for i, cell := range row {
			if cell != "" {
				widths[i] = max(widths[i], min(utf8.RuneCountInString(cell), widest)+gap)
			}
		}
	}
	var all strings.Builder
	for _, row := range rows {
		line := indent
		for i, cell := range row {
			line += fmt.Sprintf("%-*s", widths[i], text.Printable(cell, widest))
		}
		all.WriteString(strings.TrimRight(line, " ") + "\n")
	}
	return all.String()
}
