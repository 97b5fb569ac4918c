package nomad

import (
	"regexp"
	"strings"
	"unicode"

	"fdfs/bindings/cli/internal/text"
)

// line is a keyword, in capitals, with its arguments.
type line struct {
	keyword string
	// entries are separated by spaces, unless quotes join them.
	entries []string
	at      text.Place
}

var (
	keywordLine = regexp.MustCompile(`(?im)^\s*(DIMENSION|BB_EXE|BB_OUTPUT_TYPE|X0|(LOWER|UPPER)_BOUND)[ \t]+[^=\s]`)
	keyword     = regexp.MustCompile(`^[A-Z][A-Z0-9_]*$`)
	// A quote that is never closed matches as an entry of its own.
	entry = regexp.MustCompile(`"[^"]*"|'[^']*'|["']|#.*|[^\s\x{a0}#]+`)
)

// Recognises reports whether a text looks like a parameter file.
func Recognises(source string) bool { return keywordLine.MatchString(source) }

func split(path, source string) ([]line, error) {
	var lines []line
	for i, written := range strings.Split(source, "\n") {
		if strings.HasPrefix(strings.TrimSpace(written), "%") { // MATLAB's comment, which NOMAD passes over too
			continue
		}
		l := line{at: text.Place{File: path, Line: i + 1}}
		for _, found := range entry.FindAllString(written, -1) {
			switch {
			case found[0] == '#':
			case found == `"` || found == `'`:
				return nil, l.at.Errorf("a quote is not closed")
			case found[0] == '"' || found[0] == '\'':
				l.entries = append(l.entries, strings.TrimSpace(found[1:len(found)-1]))
			default:
				l.entries = append(l.entries, found)
			}
		}
		if len(l.entries) == 0 {
			continue
		}
		l.keyword, l.entries = strings.ToUpper(l.entries[0]), l.entries[1:]
		// NOMAD's own reader needs the space, but nobody means anything else by X0(1 2).
		if cut := strings.IndexAny(l.keyword, "([*"); cut > 0 {
			l.keyword, l.entries = l.keyword[:cut], append([]string{l.keyword[cut:]}, l.entries...)
		}
		if !keyword.MatchString(l.keyword) {
			return nil, l.at.Errorf("%.40q is not a keyword; a line is a keyword with its values, and # starts a comment", l.keyword)
		}
		lines = append(lines, l)
	}
	return lines, nil
}

var punctuation = strings.NewReplacer("(", " ( ", "[", " ( ", ")", " ) ", "]", " ) ", "*", " * ")

// words sets brackets and stars apart from what they touch.
func (l line) words() []string {
	return strings.FieldsFunc(strings.ToUpper(punctuation.Replace(strings.Join(l.entries, " "))), unicode.IsSpace)
}

func isBracket(word string) bool { return word == "(" || word == ")" }

// single gives the argument of a keyword that takes one.
func (l line) single() (string, error) {
	if len(l.entries) != 1 {
		return "", l.at.Errorf("%s takes one value, not %d", l.keyword, len(l.entries))
	}
	return strings.ToUpper(l.entries[0]), nil
}
