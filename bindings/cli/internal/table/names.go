package table

import (
	"regexp"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/text/unicode/norm"
)

// formulaStart matches what a spreadsheet would take for the start of a formula, also after a
// separator of another country's.
var formulaStart = regexp.MustCompile(`(^|[,;\t\r\n])([\s"]*[=+\-@＝＋－＠])`)

// AsText marks a cell's text so that no spreadsheet computes it.
func AsText(cell string) string { return formulaStart.ReplaceAllString(cell, "$1'$2") }

// Find gives the index of the label that a cell has, as it is or as an export writes it, or -1.
func Find(cell string, labels []string) int {
	if i := slices.Index(labels, cell); i >= 0 {
		return i
	}
	return slices.IndexFunc(labels, func(label string) bool { return trimmed([]string{AsText(label)})[0] == cell })
}

var withUnit = regexp.MustCompile(`^(.+?)\s*(?:\(([^()]*)\)|\[([^\[\]]*)\])$`)

// Columns lists the columns that have the name. If none has it exactly, they may differ in case,
// spaces and underscores, and then also have a unit in brackets.
func (t Table) Columns(name string) (found []int) {
	for _, matches := range []func(heading string) bool{
		func(heading string) bool { return heading == name || heading == AsText(name) },
		func(heading string) bool { return fold(heading) == fold(name) },
		func(heading string) bool {
			bare, unit := splitUnit(heading)
			return unit != "" && fold(bare) == fold(name)
		},
	} {
		for i, heading := range t.Header.Cells {
			if heading != "" && matches(heading) {
				found = append(found, i)
			}
		}
		if found != nil {
			break
		}
	}
	return found
}

// Unit gives that of the column which was found for a name, if its heading adds one.
func (t Table) Unit(column int, name string) string {
	if heading := t.Header.Cells[column]; fold(heading) != fold(name) {
		_, unit := splitUnit(heading)
		return unit
	}
	return ""
}

// splitUnit takes a number in brackets for an index, as in level[2].
func splitUnit(heading string) (bare, unit string) {
	parts := withUnit.FindStringSubmatch(heading)
	if parts == nil || strings.Trim(parts[2]+parts[3], "0123456789") == "" {
		return heading, ""
	}
	return parts[1], strings.TrimSpace(parts[2] + parts[3])
}

func fold(name string) string {
	return strings.Map(func(r rune) rune {
		if unicode.IsSpace(r) || unicode.Is(unicode.Cf, r) || strings.ContainsRune(`_'"`, r) {
			return -1
		}
		return unicode.ToLower(r)
	}, norm.NFKC.String(name))
}
