package reading

import (
	"errors"
	"fmt"
	"math"
	"regexp"
	"slices"
	"strings"
	"unicode"

	"fdfs/bindings/cli/internal/text"
)

func (t *Text) byWord(s Source) ([]float64, error) {
	words := t.words()
	if len(words) != s.Words && !(s.Remarks && len(words) > s.Words && !t.lineGoesOnWithNumber(s.Words)) {
		return nil, fmt.Errorf("found %s, not %d", text.Count(len(words), "word"), s.Words)
	}
	value, err := number(words[s.Position-1])
	return []float64{value}, err
}

// lineGoesOnWithNumber tells an output too many from a remark after so many words.
func (t *Text) lineGoesOnWithNumber(count int) bool {
	for line := range strings.Lines(t.content) {
		words := strings.Fields(line)
		if count < len(words) {
			_, isNumber := text.ParseNumber(words[count])
			return count > 0 && isNumber
		}
		count -= len(words)
	}
	return false
}

func (t *Text) byPosition(s Source) ([]float64, error) {
	numbers, first := t.numbers(), s.Position-1
	if s.Position < 0 {
		first = len(numbers) + s.Position
	}
	inside := first >= 0 && first+s.Count <= len(numbers)
	// Digits in groups may be one number or several, so no count can pass over them.
	counted := numbers
	if inside && s.Position < 0 {
		counted = numbers[first:]
	} else if inside {
		counted = numbers[:first+s.Count]
	}
	if i := slices.IndexFunc(counted, func(c cell) bool { return errors.Is(c.err, errGroups) }); i >= 0 {
		return nil, counted[i].err
	}
	if !inside {
		return nil, fmt.Errorf("the text has only %s", text.Count(len(numbers), "number"))
	}
	return valuesOf(numbers[first : first+s.Count])
}

// field is a part of a line.
type field struct {
	kind fieldKind
	cell
}

type fieldKind int

const (
	otherWord fieldKind = iota
	numeral
	gap
	overflow
)

// emptyField matches nothing but spaces after the start of a line or a separator, and before a separator.
var emptyField = regexp.MustCompile(`(^|[,;])[ \t]*([,;])`)

func withGapsNamed(line string) string {
	if !strings.ContainsAny(line, ",;") {
		return line
	}
	// A match takes up the separator with which the next begins, so every second one needs another pass.
	const named = "${1}NA${2}"
	return emptyField.ReplaceAllString(emptyField.ReplaceAllString(line, named), named)
}

func fieldsOf(line string) (fields []field) {
	for {
		start, end, err := firstDoubt(line)
		if err == nil {
			return append(fields, plainFields(line)...)
		}
		fields = append(append(fields, plainFields(line[:start])...), field{numeral, cell{err: err}})
		line = strings.TrimLeft(line[end:], ",; ")
	}
}

func plainFields(line string) (fields []field) {
	for word := range strings.FieldsFuncSeq(line, isSeparator) {
		found, missing := numbersIn(word), cell{value: math.NaN()}
		switch {
		case isGap(word) && !strings.Contains(line, word+" =") && !strings.Contains(line, word+"="):
			fields = append(fields, field{gap, missing})
		case isOverflow(word):
			fields = append(fields, field{overflow, missing})
		case found == nil:
			fields = append(fields, field{kind: otherWord})
		}
		for _, value := range found {
			fields = append(fields, field{numeral, cell{value: value}})
		}
	}
	return fields
}

// numbersOf lists the numbers of a text. Among numbers, a missing one holds its position,
// which would else go to the next. Stars are also ornaments, so they count only in a row with no label.
func numbersOf(content string) (all []cell) {
	is := func(kind fieldKind) func(field) bool { return func(f field) bool { return f.kind == kind } }
	for line := range strings.Lines(content) {
		fields := fieldsOf(withGapsNamed(line))
		label := slices.IndexFunc(fields, func(f field) bool { return f.kind != otherWord })
		hasNumber := slices.ContainsFunc(fields, is(numeral))
		isRow := label >= 0 && !slices.ContainsFunc(fields[label:], is(otherWord)) && (hasNumber || strings.TrimSpace(line) == "NA")
		for i, f := range fields {
			amongNumbers := hasNumber && !slices.ContainsFunc(fields[max(i-1, 0):min(i+2, len(fields))], is(otherWord))
			if f.kind == numeral || f.kind == gap && (isRow || amongNumbers) || f.kind == overflow && isRow && label == 0 {
				all = append(all, f.cell)
			}
		}
	}
	return all
}

func isSeparator(r rune) bool { return unicode.IsSpace(r) || strings.ContainsRune(`,;=|()[]{}"'`, r) }

// fixedField is a number that touches the one before, as fixed formats leave a negative one.
var fixedField = regexp.MustCompile(`[+-]?\d*\.\d+(?:[eEdD][+-]?\d+)?`)

// numbersIn gives nil for a word that is not made of numbers.
func numbersIn(word string) []float64 {
	if value, ok := text.ParseNumber(word); ok {
		return []float64{value}
	}
	if value, ok := text.ParseNumber(strings.TrimSuffix(word, ".")); ok { // at the end of a sentence
		return []float64{value}
	}
	if strings.Count(word, ".") < 2 {
		return nil
	}
	var values []float64
	fields := fixedField.FindAllString(word, -1)
	for i, field := range fields {
		if i > 0 && field[0] != '-' && field[0] != '+' {
			return nil
		}
		value, _ := text.ParseNumber(field)
		values = append(values, value)
	}
	if strings.Join(fields, "") != word {
		return nil
	}
	return values
}
