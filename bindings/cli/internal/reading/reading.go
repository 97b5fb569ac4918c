// Package reading finds the values of outputs in the text that a simulator wrote.
package reading

import (
	"cmp"
	"errors"
	"fmt"
	"path"
	"path/filepath"
	"regexp"
	"strings"
	"sync"

	"fdfs/bindings/cli/internal/text"
)

// quoted is the most characters of a simulator's text that a message repeats.
const quoted = 60

// Source says where an output stands. One of Position, Key, JSON, Pattern and Column is set.
type Source struct {
	// File is relative to the evaluation's folder. Empty means stdout.
	File string `toml:",omitempty"`
	// Position counts the numbers of the text from 1, or from -1 at its end.
	Position int    `toml:",omitempty"`
	Key      string `toml:",omitempty"`
	JSON     string `toml:",omitempty"`
	Pattern  string `toml:",omitempty"`
	Column   string `toml:",omitempty"`
	// Count is the number of values.
	Count int
	// Words, if positive, says that the text is so many words, and that Position counts them all.
	Words int `toml:",omitempty"`
	// Remarks says that other text may follow those words.
	Remarks bool `toml:",omitempty"`
}

// String tells a user where the output is looked for.
func (s Source) String() string {
	where := "stdout"
	if s.File != "" {
		where = s.File
	}
	switch {
	case s.Position != 0:
		return fmt.Sprintf("position %d of %s", s.Position, where)
	case s.JSON != "":
		return fmt.Sprintf("JSON key %s of %s", s.JSON, where)
	case s.Pattern != "":
		return fmt.Sprintf("pattern '%s' in %s", s.Pattern, where)
	case s.Column != "":
		return fmt.Sprintf("column %s of %s", s.Column, where)
	}
	return fmt.Sprintf("'%s =' in %s", s.Key, where)
}

// ID is the same for two sources just if they read the same values. Records store it, so the ID of
// a source never changes.
func (s Source) ID() string {
	id := "key " + s.Key
	switch {
	case s.Words > 0:
		id = fmt.Sprint("word ", s.Position)
	case s.Position != 0:
		id = fmt.Sprint("position ", s.Position)
	case s.JSON != "":
		id = "json " + s.JSON
	case s.Pattern != "":
		id = "pattern " + s.Pattern
	case s.Column != "":
		id = "column " + s.Column
	}
	if s.Count > 1 {
		id = fmt.Sprintf("%d values of %s", s.Count, id)
	}
	if s.File != "" {
		id = fmt.Sprintf("file %q %s", path.Clean(filepath.ToSlash(s.File)), id)
	}
	return id
}

// Text is parsed at most once in each way, however many outputs it holds.
type Text struct {
	content   string
	words     func() []string
	numbers   func() []cell
	documents func() []any
}

// NewText takes a text whose lines end in LF.
func NewText(content string) *Text {
	return &Text{
		content:   content,
		words:     sync.OnceValue(func() []string { return strings.Fields(content) }),
		numbers:   sync.OnceValue(func() []cell { return numbersOf(content) }),
		documents: sync.OnceValue(func() []any { return documents(content) }),
	}
}

// Read gives the output's values, which need not be finite, or says what it found in their place.
func (t *Text) Read(s Source) (values []float64, err error) {
	switch {
	case s.Words > 0:
		values, err = t.byWord(s)
	case s.Position != 0:
		values, err = t.byPosition(s)
	case s.JSON != "":
		values, err = t.byJSON(s)
	case s.Pattern != "":
		values, err = t.byPattern(s)
	case s.Column != "":
		values, err = t.byColumn(s)
	default:
		values, err = t.byKey(s)
	}
	if err != nil {
		return nil, err
	}
	if len(values) != s.Count {
		return nil, fmt.Errorf("found %s, not %d", text.Count(len(values), "value"), s.Count)
	}
	return values, nil
}

// CompilePattern lets ^ and $ match at each line.
func CompilePattern(pattern string) (*regexp.Regexp, error) {
	if _, err := regexp.Compile(pattern); err != nil {
		return nil, err
	}
	compiled, err := regexp.Compile("(?m)" + pattern)
	if err == nil && compiled.NumSubexp() != 1 {
		return nil, fmt.Errorf(`it has %s; put one around the number, as in 'mass is (\S+)'`, text.Count(compiled.NumSubexp(), "group"))
	}
	return compiled, err
}

// byPattern takes the last match for a single value, and every match for several.
func (t *Text) byPattern(s Source) ([]float64, error) {
	pattern, err := CompilePattern(s.Pattern)
	if err != nil {
		return nil, err
	}
	matches := pattern.FindAllStringSubmatchIndex(t.content, -1)
	if len(matches) == 0 {
		return nil, errors.New("nothing matches")
	}
	if s.Count == 1 {
		matches = matches[len(matches)-1:]
	}
	values := make([]float64, len(matches))
	for i, match := range matches {
		values[i], err = t.group(match)
		if err != nil {
			return nil, err
		}
	}
	return values, nil
}

// group takes the offsets of a match and of its group. A pattern that goes on beyond its group says
// itself where the number ends.
func (t *Text) group(match []int) (float64, error) {
	start, end := max(match[2], 0), max(match[3], 0)
	value, err := number(strings.TrimSpace(t.content[start:end]))
	if err != nil || end < match[1] {
		return value, err
	}
	const longestNumber = 100
	line, _, _ := strings.Cut(t.content[start:min(end+longestNumber, len(t.content))], "\n")
	return value, doubtAtStart(line, doubtsAfterWord)
}

func number(word string) (float64, error) {
	value, ok := text.ParseNumber(word)
	if !ok {
		return 0, cmp.Or(doubtAtStart(word, doubtsInOne), fmt.Errorf("%q is not a number", text.Printable(word, quoted)))
	}
	return value, nil
}
