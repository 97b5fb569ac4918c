package reading

import (
	"fmt"
	"math"
	"regexp"
	"strings"
	"unicode"

	"fdfs/bindings/cli/internal/text"
)

func (t *Text) byWord(s Source) ([]float64, error) {
	words := t.words()
	if len(words) != s.Words {
		return nil, fmt.Errorf("found %s, not %d", text.Count(len(words), "word"), s.Words)
	}
	value, err := number(words[s.Position-1])
	return []float64{value}, err
}

func (t *Text) byPosition(s Source) ([]float64, error) {
	numbers, first := t.numbers(), s.Position-1
	if s.Position < 0 {
		first = len(numbers) + s.Position
	}
	if first < 0 || first+s.Count > len(numbers) {
		return nil, fmt.Errorf("the text has only %s", text.Count(len(numbers), "number"))
	}
	return numbers[first : first+s.Count : first+s.Count], nil
}

// Numbers lists the words of a text that are numbers.
func Numbers(content string) []float64 {
	var all []float64
	for line := range strings.Lines(content) {
		var numbers, withOverflows []float64
		isRow := true
		for word := range strings.FieldsFuncSeq(line, isSeparator) {
			found := numbersIn(word)
			numbers = append(numbers, found...)
			if strings.Trim(word, "*") == "" {
				found = []float64{math.NaN()}
			}
			withOverflows, isRow = append(withOverflows, found...), isRow && found != nil
		}
		// In a row of numbers, stars are a value that overflowed its Fortran format. Skipping it
		// would give its position to the next one.
		if isRow && numbers != nil {
			numbers = withOverflows
		}
		all = append(all, numbers...)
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
