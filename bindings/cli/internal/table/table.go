// Package table finds columns by their names, in text as people, programs and spreadsheets save it.
package table

import (
	"encoding/csv"
	"iter"
	"regexp"
	"slices"
	"strings"
)

// Row is a line of cells, with no spaces around them.
type Row struct {
	Line  int
	Cells []string
}

// Table is a header with all the text below it.
type Table struct {
	Header    Row
	separator rune
	below     string
}

// spaces stands for any run of them, as a separator.
const spaces = ' '

// Headers yields each line that names one of the columns, cut in the way that names the most.
// The lines of the content end in LF.
func Headers(content string, names ...string) iter.Seq2[Table, int] {
	return func(yield func(Table, int) bool) {
		offset, number := 0, 0
		for line := range strings.Lines(content) {
			offset, number = offset+len(line), number+1
			if !mentions(line, names) {
				continue
			}
			best, found := bestCut(strings.TrimPrefix(strings.TrimSuffix(line, "\n"), "#"), names)
			best.Header.Line, best.below = number, content[offset:]
			if found > 0 && !yield(best, found) {
				return
			}
		}
	}
}

// mentions spares most lines of a long log from being cut.
func mentions(line string, names []string) bool {
	line = fold(line)
	return slices.ContainsFunc(names, func(name string) bool { return strings.Contains(line, fold(name)) })
}

var (
	wideGap = regexp.MustCompile(`\s{2,}`)
	// statement matches a line that gives a value, and so heads no table.
	statement = regexp.MustCompile(`[=:]\s*[+-]?\.?\d`)
	// A unit in brackets belongs to the word before it.
	wordWithUnit = regexp.MustCompile(`"[^"]*"|\S+(?: ?(?:\([^()]*\)|\[[^\[\]]*\]))?`)
)

func bestCut(line string, names []string) (best Table, most int) {
	try := func(separator rune, cells []string) {
		t := Table{Header: Row{Cells: cells}, separator: separator}
		found := 0
		for _, name := range names {
			found += min(len(t.Columns(name)), 1)
		}
		if found > most || found == most && len(cells) > len(best.Header.Cells) {
			best, most = t, found
		}
	}
	for _, separator := range ",;\t|" {
		if strings.ContainsRune(line, separator) {
			for row := range cut(line, separator, 0) {
				try(separator, row.Cells)
			}
		}
	}
	if most == 0 && !statement.MatchString(line) {
		try(spaces, trimmed(wordWithUnit.FindAllString(line, -1)))
		try(spaces, trimmed(wideGap.Split(strings.TrimSpace(line), -1)))
	}
	return best, most
}

// Rows yields the lines below the header, the empty ones perhaps not.
func (t Table) Rows() iter.Seq[Row] { return cut(t.below, t.separator, t.Header.Line) }

func cut(content string, separator rune, linesBefore int) iter.Seq[Row] {
	return func(yield func(Row) bool) {
		if separator == spaces {
			for line := range strings.Lines(content) {
				linesBefore++
				if !yield(Row{linesBefore, trimmed(words(line))}) {
					return
				}
			}
			return
		}
		reader := csv.NewReader(strings.NewReader(content))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes, reader.TrimLeadingSpace = separator, -1, true, separator != '\t'
		for {
			cells, err := reader.Read()
			if err != nil { // with lazy quotes, only the end
				return
			}
			line, _ := reader.FieldPos(0)
			if !yield(Row{linesBefore + line, trimmed(cells)}) {
				return
			}
		}
	}
}

var quotedWord = regexp.MustCompile(`"[^"]*"|\S+`)

// words keeps text in quotes together.
func words(line string) []string {
	if strings.Contains(line, `"`) {
		return quotedWord.FindAllString(line, -1)
	}
	return strings.Fields(line)
}

func trimmed(cells []string) []string {
	for i, cell := range cells {
		cells[i] = strings.TrimSpace(cell)
		if inner, quoted := strings.CutPrefix(cells[i], `"`); quoted && strings.HasSuffix(inner, `"`) {
			cells[i] = strings.TrimSuffix(inner, `"`)
		}
	}
	return cells
}

// Width counts the cells up to the last that is not empty.
func (r Row) Width() int {
	width := len(r.Cells)
	for width > 0 && r.Cells[width-1] == "" {
		width--
	}
	return width
}

// IsDecoration reports whether the row is empty, a comment, or a rule of dashes.
func (r Row) IsDecoration() bool {
	joined := strings.Join(r.Cells, "")
	return joined == "" || strings.HasPrefix(joined, "# ") || r.Cells[0] == "#" || len(joined) > len(r.Cells) && strings.Trim(joined, "-=+:_ ") == ""
}

// Fits reports whether each cell of the row has its own place in the header.
func (t Table) Fits(r Row) bool {
	return len(r.Cells) == len(t.Header.Cells) || len(r.Cells) >= t.Header.Width() && r.Width() <= t.Header.Width()
}
