package reading

import (
	"errors"
	"fmt"
	"regexp"
	"slices"
	"strings"

	"fdfs/bindings/cli/internal/text"
)

// A doubt is a way to write one number that would be read as another, or as two.
type doubt struct {
	// spelling has the number as its first group.
	spelling *regexp.Regexp
	cause    string
	advice   error
}

func newDoubt(spelling, cause string, advice error) doubt {
	return doubt{regexp.MustCompile(`(?:^|[^\w.])([+\-\x{2212}]?` + spelling + `)`), cause, advice}
}

var (
	errGroups   = errors.New("print numbers without separators of thousands")
	errExponent = errors.New("print the number as one word, as in 1.5e-3")
	errComma    = errors.New("print numbers with a decimal point alone")
)

var (
	// doubtsAnywhere are no way to write several numbers.
	doubtsAnywhere = []doubt{
		newDoubt(`\d{1,3}(?:['’\x{a0}\x{2009}\x{202f}]\d{3})+(?:\.\d*)?\b`, "has its digits in groups", errGroups),
		newDoubt(`\d*\.?\d+\.?[ \t]+[eEdD] ?[+-] ?\d+\.?(?:$|[^\w.])`, "has a space before its exponent", errExponent),
		newDoubt(`\d*\.?\d+\.?[ \t]*[x×·*][ \t]*10(?:\^|\*\*|[⁻⁰¹²³⁴-⁹])\S*`, "has a power of ten", errExponent),
	}
	// The rest are two numbers in a list, and so in doubt only where one is expected. A pattern may
	// well pick a field before a comma.
	doubtsAfterWord = append([]doubt{newDoubt(`[1-9]\d{0,2}(?: \d{3})+(?:\.\d*)?\b`, "may have its digits in groups", errGroups)}, doubtsAnywhere...)
	doubtsInOne     = append([]doubt{
		newDoubt(`(?:\d+,\d+|[1-9]\d{0,2}(?:\.\d{3})+,\d+(?:$|[^\d.]))`, "has a comma", errComma),
	}, doubtsAfterWord...)
)

func (d doubt) about(number string) error {
	return fmt.Errorf("%q %s; %w", text.Printable(strings.TrimSpace(number), quoted), d.cause, d.advice)
}

// doubtAtStart judges the one number with which a line begins.
func doubtAtStart(line string, doubts []doubt) error {
	line = strings.TrimLeftFunc(line, isSeparator)
	for _, d := range doubts {
		if span := d.spelling.FindStringSubmatchIndex(line); span != nil && span[2] == 0 {
			return d.about(line[:span[3]])
		}
	}
	return nil
}

// firstDoubt gives the span of the first number of a line that is in doubt, and why.
func firstDoubt(line string) (start, end int, err error) {
	for _, d := range doubtsAnywhere {
		if span := d.spelling.FindStringSubmatchIndex(line); span != nil && (err == nil || span[2] < start) {
			start, end, err = span[2], span[3], d.about(line[span[2]:span[3]])
		}
	}
	return start, end, err
}

// gaps are how programs write that a value is missing.
var gaps = []string{"NA", "N/A", "n/a", "#N/A", "<NA>", "null", "NULL", "None", "missing"}

func isGap(word string) bool { return slices.Contains(gaps, word) }

// isOverflow reports whether the word is a value that did not fit its Fortran format.
func isOverflow(word string) bool { return word != "" && strings.Trim(word, "*") == "" }
