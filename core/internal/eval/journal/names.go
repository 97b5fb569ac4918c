package journal

import (
	"cmp"
	"fmt"
	"regexp"
	"slices"
	"strings"
)

// Names are the user's. Each kind is named in full, with distinct names, or not at all.
type Names struct {
	Variables                          []string
	Objective                          string
	Constraints, Residuals, Objectives []string
}

// column is one of a record's variables or outputs.
type column struct {
	key  string // such as x1 or f
	name string // the user's, or empty
}

func (s shape) columnsOf(names Names) (columns []column) {
	add := func(letter string, count int, names []string) {
		for i := range count {
			c := column{key: fmt.Sprint(letter, i+1)}
			if len(names) > 0 {
				c.name = names[i]
			}
			columns = append(columns, c)
		}
	}
	add("x", s.n, names.Variables)
	if s.q == 0 {
		columns = append(columns, column{"f", names.Objective})
	}
	add("f", s.q, names.Objectives)
	add("c", s.m, names.Constraints)
	add("r", s.k, names.Residuals)
	return columns
}

// namesBy gathers the names from a table by key. A kind that lacks one stays unnamed.
func (s shape) namesBy(table map[string]string) Names {
	gather := func(letter string, count int) (names []string) {
		for i := range count {
			name := table[fmt.Sprint(letter, i+1)]
			if name == "" {
				return nil
			}
			names = append(names, name)
		}
		return names
	}
	return Names{gather("x", s.n), table["f"], gather("c", s.m), gather("r", s.k), gather("f", s.q)}
}

// headings is the row that names the columns for table readers. It has line breaks if a name does.
func (s shape) headings(names Names) string {
	taken := map[string]bool{"pass": true, "parts": true, "jacobian": true, "checksum": true}
	columns := s.columnsOf(names)
	cells := make([]string, len(columns))
	// Where two headings are equal, a name of the user's has the better right to it.
	for _, named := range []bool{true, false} {
		for i, c := range columns {
			if (c.name != "") != named {
				continue
			}
			heading := formulaStart.ReplaceAllString(cmp.Or(c.name, c.key), "$1'$2")
			for taken[heading] {
				heading += "_"
			}
			taken[heading], cells[i] = true, quoted(heading)
		}
	}
	return strings.Join(slices.Concat([]string{"pass,parts"}, cells, []string{"jacobian,checksum"}), ",")
}

// formulaStart finds what a spreadsheet would compute, also one that splits cells at semicolons or tabs.
var formulaStart = regexp.MustCompile(`(^|[;\t\r\n])([ "]*[-=+@])`)

// quoted differs from encoding/csv in quoting #, which would start a comment.
func quoted(cell string) string {
	if !strings.ContainsAny(cell, ",\"#;\t\r\n") && cell == strings.TrimSpace(cell) {
		return cell
	}
	return `"` + strings.ReplaceAll(cell, `"`, `""`) + `"`
}
