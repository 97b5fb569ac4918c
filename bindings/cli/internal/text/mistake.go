package text

import (
	"fmt"
	"strings"

	"github.com/agnivade/levenshtein"
)

// Place is a line of a file, or the whole file if Line is 0.
type Place struct {
	File string
	Line int
}

// String has the form that editors can jump to.
func (p Place) String() string {
	if p.Line == 0 {
		return p.File
	}
	return fmt.Sprintf("%s:%d", p.File, p.Line)
}

// Errorf describes a mistake at the place.
func (p Place) Errorf(format string, args ...any) error {
	return fmt.Errorf("%v: %w", p, fmt.Errorf(format, args...))
}

// LineAt numbers the line that holds an offset, from 1.
func LineAt(content string, offset int) int { return 1 + strings.Count(content[:offset], "\n") }

// Nearest gives the valid word that is the fewest edits away, whatever the case, and their number.
func Nearest(word string, valid []string) (nearest string, edits int) {
	const longest = 200 // keeps the comparison quick
	word = strings.ToLower(Printable(word, longest))
	for i, candidate := range valid {
		if distance := levenshtein.ComputeDistance(word, strings.ToLower(candidate)); i == 0 || distance < edits {
			nearest, edits = candidate, distance
		}
	}
	return nearest, edits
}

// Unknown describes a word that is not among the valid ones of its kind.
func Unknown(kind, word string, valid []string) string {
	const mostListed = 16
	nearest, _ := Nearest(word, valid)
	message := fmt.Sprintf("unknown %s %.80q; the nearest is %q", kind, word, nearest)
	if len(valid) > 1 && len(valid) <= mostListed {
		message += " (of " + strings.Join(valid, ", ") + ")"
	}
	return message
}

// Count puts a number before a noun with a regular plural.
func Count(number int, noun string) string {
	if number == 1 {
		return "1 " + noun
	}
	return fmt.Sprintf("%d %ss", number, noun)
}
