package summary

import (
	"fmt"
	"strings"
	"unicode/utf8"

	"fdfs/bindings/cli/internal/history"
	"fdfs/bindings/cli/internal/text"
)

// String is what a run ends with.
func (s Summary) String() string {
	shown := s.designText
	if len(s.Front) > 0 {
		shown = s.frontText
	}
	return shown() + s.ending()
}

func (s Summary) designText() string {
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
	for _, rows := range [][][]string{s.PriceRows(), withLastCellBelow(s.NearMissRows())} {
		if rows != nil {
			shown += Columns("", rows) + "\n"
		}
	}
	if solutions := s.Solutions(); solutions != nil {
		shown += Columns("", solutions[:min(len(solutions), 1+mostSolutions)])
		if more := len(solutions) - 1 - mostSolutions; more > 0 {
			shown += fmt.Sprintf("and %d more, which --json lists\n", more)
		}
		shown += "\n"
	}
	return shown
}

func (s Summary) ending() string {
	shown := s.Result.Message + "\n" + Counted(s.Counts) + "."
	if s.Workers > 1 && s.Busy > 0 {
		shown += fmt.Sprintf(" The %d workers were busy %s of the time.", s.Workers, text.Percent(s.Busy))
	}
	switch {
	case len(s.Front) > 0:
		shown += ` "fdfs report" draws the front, and --json lists it.`
	case s.Folder != "" && text.Finite(s.Result.F):
		shown += " The best one's files are in " + text.Near(s.Folder)
	}
	return shown + "\n"
}

// withLastCellBelow keeps rows within the width of a terminal.
func withLastCellBelow(rows [][]string) (folded [][]string) {
	for i, row := range rows {
		last := len(row) - 1
		folded = append(folded, row[:last])
		if i > 0 {
			folded = append(folded, append(make([]string, last-1), row[last]))
		}
	}
	return folded
}

// Counted words the number of evaluations and of failures.
func Counted(counts history.Counts) string {
	words := text.Count(counts.Asked, "evaluation")
	if counts.Total > counts.Asked {
		words += " for this question"
	}
	if counts.Failed > 0 {
		words += fmt.Sprintf(", of which %d failed", counts.Failed)
	}
	if counts.Total > counts.Asked {
		words += fmt.Sprintf("; %d paid in all", counts.Total)
	}
	return words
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
