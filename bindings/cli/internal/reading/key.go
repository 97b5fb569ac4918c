package reading

import (
	"errors"
	"fmt"
	"regexp"
	"strings"
	"unicode"
	"unicode/utf8"

	"fdfs/bindings/cli/internal/text"
)

var assignment = regexp.MustCompile(`([\pL_][\pL\pN_.]*)[ \t]*[=:]`)

// byKey reads what follows "key =" or "key:".
func (t *Text) byKey(s Source) ([]float64, error) {
	rest, found := afterKey(t.content, s.Key)
	if !found {
		return nil, t.keyNotFound(s.Key)
	}
	if s.Count > 1 {
		return leadingNumbers(rest)
	}
	line, _, _ := strings.Cut(rest, "\n")
	if err := doubtAtStart(line, doubtsInOne); err != nil {
		return nil, err
	}
	for word := range strings.FieldsFuncSeq(line, isSeparator) {
		if values := numbersIn(word); values != nil {
			return values[:1], nil
		}
		_, err := number(word)
		return nil, err
	}
	return nil, errors.New("no value follows")
}

// afterKey takes the last occurrence, since programs print as they iterate. One that begins its
// line comes before any that does not, so that "mass" is not taken from "total mass = 3".
func afterKey(content, key string) (rest string, found bool) {
	for end := len(content); ; {
		start := strings.LastIndex(content[:end], key)
		if start < 0 {
			return rest, found
		}
		end = start
		before, after := content[:start], strings.TrimLeft(content[start+len(key):], " \t\"'")
		if last, _ := utf8.DecodeLastRuneInString(before); isInName(last) || after == "" || after[0] != '=' && after[0] != ':' {
			continue
		}
		if before := strings.TrimRight(before, " \t"); before == "" || strings.HasSuffix(before, "\n") {
			return after[1:], true
		}
		if !found {
			rest, found = after[1:], true
		}
	}
}

func isInName(r rune) bool {
	return unicode.IsLetter(r) || unicode.IsDigit(r) || strings.ContainsRune("_./-", r)
}

func leadingNumbers(content string) ([]float64, error) {
	var cells []cell
	for line := range strings.Lines(content) {
		for _, f := range fieldsOf(line) {
			if f.kind != numeral {
				return valuesOf(cells)
			}
			cells = append(cells, f.cell)
		}
	}
	return valuesOf(cells)
}

func (t *Text) keyNotFound(key string) error {
	const searched = 1 << 16
	var names []string
	for _, match := range assignment.FindAllStringSubmatch(t.content[max(len(t.content)-searched, 0):], -1) {
		names = append(names, text.Printable(match[1], quoted))
	}
	if len(names) == 0 {
		return errors.New("not found")
	}
	nearest, _ := text.Nearest(key, names)
	return fmt.Errorf("not found; the nearest name there is %q", nearest)
}
