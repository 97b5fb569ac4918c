// Package template puts values in the place of {{name}}, in input files and in arguments.
package template

import (
	"fmt"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"unicode/utf8"

	"fdfs/bindings/cli/internal/text"
)

// The placeholders that are not variables. A variable of the same name comes first.
const (
	Evaluation = "evaluation"
	ProblemDir = "problem_dir"
)

// Template is a text with placeholders.
type Template struct {
	// Source is the text as it was written.
	Source string
	slots  []slot
}

// slot is a placeholder, or with no name an escape that stands for its literal.
type slot struct {
	start, end   int
	name, format string
	width        int
	literal      string
}

// Value fills a placeholder. Number serves one that has a format.
type Value struct {
	Text   string
	Number float64
}

var (
	braces = regexp.MustCompile(`\{\{([^{}\n]+)\}\}`)
	// Other text in double braces, such as a nested list, belongs to the simulator's language.
	meantAsName = regexp.MustCompile(`^[\pL_][\pL\pN_. -]*$`)
	printf      = regexp.MustCompile(`^%?([-+ 0#]*(\d{0,3})(?:\.\d{1,2})?[eEfgGd]|-?(\d{0,3})s)$`)
)

// Literal is a template that stands for the text as it is.
func Literal(source string) Template { return Template{Source: source} }

// Variables names those of a problem. Labelled repeats the ones whose values are text.
type Variables struct{ Names, Labelled []string }

// Parse finds the placeholders in a text that begins at the given place.
func Parse(source string, variables Variables, at text.Place) (Template, error) {
	t, names := Template{Source: source}, append(slices.Clone(variables.Names), Evaluation, ProblemDir)
	for _, match := range braces.FindAllStringSubmatchIndex(source, -1) {
		inside := source[match[2]:match[3]]
		s := slot{start: match[0], end: match[1], name: strings.TrimSpace(inside)}
		mistake := func(format string, args ...any) error {
			return text.Place{File: at.File, Line: at.Line + text.LineAt(source, s.start) - 1}.Errorf(format, args...)
		}
		colon := strings.LastIndex(s.name, ":")
		formatted := colon >= 0 && !slices.Contains(names, s.name)
		if formatted {
			s.name, s.format = strings.TrimSpace(s.name[:colon]), s.name[colon+1:]
		}
		known, format := slices.Contains(names, s.name), printf.FindStringSubmatch(s.format)
		isLabel := slices.Contains(variables.Labelled, s.name)
		switch {
		case !known && inside[0] == '!':
			s = slot{start: s.start, end: s.end, literal: "{{" + inside[1:] + "}}"}
		case !known && meantAsName.MatchString(s.name):
			return t, mistake("%s", text.Unknown("placeholder", s.name, names))
		case !known:
			continue
		case formatted && isLabel && (format == nil || !s.isText()):
			return t, mistake("%q is not a format for %s, which is a choice; write none, or one such as -8s", s.format, s.name)
		case formatted && (format == nil || s.name == ProblemDir || s.isText() && !isLabel):
			return t, mistake("%q is not a format for %s; write one such as 10.4f, .6e or 5d", s.format, s.name)
		case formatted:
			s.format = format[1]
			s.width, _ = strconv.Atoi(format[2] + format[3])
		}
		t.slots = append(t.slots, s)
	}
	return t, nil
}

// Names lists the placeholders, with repeats.
func (t Template) Names() []string {
	var names []string
	for _, s := range t.slots {
		if s.name != "" {
			names = append(names, s.name)
		}
	}
	return names
}

// Lines numbers the lines that have a placeholder, from 1.
func (t Template) Lines() []int {
	var lines []int
	line, offset := 1, 0
	for _, s := range t.slots {
		line, offset = line+strings.Count(t.Source[offset:s.start], "\n"), s.start
		lines = append(lines, line)
	}
	return slices.Compact(lines)
}

// Fill refuses a value that overflows the width of its format, since it would shift the columns
// of a fixed layout, and a fraction where the format is that of an integer.
func (t Template) Fill(values map[string]Value) (string, error) {
	var filled strings.Builder
	offset := 0
	for _, s := range t.slots {
		value, err := s.show(values[s.name])
		if err != nil {
			return "", err
		}
		filled.WriteString(t.Source[offset:s.start])
		filled.WriteString(value)
		offset = s.end
	}
	filled.WriteString(t.Source[offset:])
	return filled.String(), nil
}

func (s slot) isText() bool { return strings.HasSuffix(s.format, "s") }

func (s slot) show(value Value) (string, error) {
	if s.format == "" {
		return s.literal + value.Text, nil
	}
	shown, fits := fmt.Sprintf("%"+s.format, value.Number), true
	if s.isText() {
		shown = fmt.Sprintf("%"+s.format, value.Text)
	} else if strings.HasSuffix(s.format, "d") {
		shown = fmt.Sprintf("%"+s.format, int64(value.Number))
		fits = value.Number == math.Trunc(value.Number) && math.Abs(value.Number) < math.MaxInt64
	}
	if !fits || s.width > 0 && utf8.RuneCountInString(shown) > s.width {
		return "", fmt.Errorf("%s = %s does not fit the format %s", s.name, value.Text, s.format)
	}
	return shown, nil
}
