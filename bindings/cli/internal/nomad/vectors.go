package nomad

import (
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fdfs/bindings/cli/internal/text"
)

// cell is what a line says of one variable. Its word is empty if nothing does.
type cell struct {
	word string
	at   text.Place
	// overridden is what an earlier line said.
	overridden *cell
}

// override leaves a fixed variable as it is where a later list has a dash for it.
func (c *cell) override(later cell, keyword string) {
	if keyword != "FIXED_VARIABLE" || later.word != "-" {
		later.overridden = new(*c)
		*c = later
	}
}

var indices = regexp.MustCompile(`^(?:\*|(\d+)(?:-(\d+))?)$`)

// vector merges the lines of a keyword that has a value for each variable. A later line overrides
// an earlier one, except that a second whole X0 is a further start.
func (r *reader) vector(keyword string) ([]cell, error) {
	cells := make([]cell, r.dimension)
	hasWhole := false
	for _, l := range r.lines[keyword] {
		words := l.words()
		if keyword == "X0" && startsWithPointNumber(words) {
			if words[0] != "0" {
				r.noteFurtherStart(l)
				continue
			}
			words = words[1:]
		}
		if keyword == "FIXED_VARIABLE" {
			words = withoutValue(words)
		}
		if len(words) == 2 && indices.MatchString(words[0]) {
			first, last, err := r.span(l, words[0])
			if err != nil {
				return nil, err
			}
			for i := first; i <= last; i++ {
				cells[i].override(cell{word: words[1], at: l.at}, keyword)
			}
			continue
		}
		whole, err := r.whole(l, words)
		switch {
		case err != nil:
			return nil, err
		case keyword == "X0" && hasWhole:
			r.noteFurtherStart(l)
		default:
			hasWhole = true
			for i, c := range whole {
				cells[i].override(c, keyword)
			}
		}
	}
	return cells, nil
}

// startsWithPointNumber recognises "k i v" and "k ( ... )", which belong to start number k.
func startsWithPointNumber(words []string) bool {
	if len(words) < 3 || strings.Trim(words[0], "0123456789") != "" {
		return false
	}
	return words[1] == "(" || len(words) == 3 && indices.MatchString(words[1])
}

func (r *reader) noteFurtherStart(l line) {
	if !r.hasFurtherStart {
		r.hasFurtherStart = true
		r.Notify(l.at, "fdfs starts from the first X0 alone; --global-search looks further")
	}
}

func (r *reader) span(l line, word string) (first, last int, err error) {
	if word == "*" {
		return 0, r.dimension - 1, nil
	}
	parts := indices.FindStringSubmatch(word)
	first, _ = strconv.Atoi(parts[1])
	last = first
	if parts[2] != "" {
		last, _ = strconv.Atoi(parts[2])
	}
	if first > last || last >= r.dimension {
		return 0, 0, l.at.Errorf("%s: the index %s is not within 0-%d; a list of values goes in parentheses", l.keyword, word, r.dimension-1)
	}
	return first, last, nil
}

// whole reads a list with or without brackets, one value for all, or the name of a file.
func (r *reader) whole(l line, words []string) ([]cell, error) {
	isFile := len(l.entries) == 1 && l.keyword != "BB_INPUT_TYPE" && len(words) > 0 && words[0] != "(" && !isValue(words[0])
	switch {
	case isFile:
		return r.fromFile(l)
	case len(words) > 0 && words[0] == "(":
		if words[len(words)-1] != ")" {
			return nil, l.at.Errorf("%s lacks its closing parenthesis, which must be on the same line", l.keyword)
		}
		words = words[1 : len(words)-1]
	case len(words) == 1:
		words = slices.Repeat(words, r.dimension)
	}
	if len(words) != r.dimension {
		return nil, l.at.Errorf("%s has %s, and DIMENSION is %d", l.keyword, text.Count(len(words), "value"), r.dimension)
	}
	cells := make([]cell, len(words))
	for i, word := range words {
		cells[i] = cell{word: word, at: l.at}
	}
	return cells, nil
}

func (r *reader) fromFile(l line) ([]cell, error) {
	path, _ := r.find(strings.TrimPrefix(l.entries[0], "$"), l)
	content, err := text.ReadLines(path, text.InputLimit)
	if err != nil {
		return nil, l.at.Errorf("%s: cannot read %s: %w", l.keyword, text.Near(path), err)
	}
	var cells []cell
	for i, written := range strings.Split(content, "\n") {
		written, _, _ = strings.Cut(written, "#")
		for _, word := range (line{entries: []string{written}}).words() {
			at := text.Place{File: text.Near(path), Line: i + 1}
			switch {
			case isBracket(word):
			case !isValue(word):
				return nil, at.Errorf("%.40q is not a number; %s takes a file of coordinates, and CACHE_FILE a cache", word, l.keyword)
			default:
				cells = append(cells, cell{word: word, at: at})
			}
		}
	}
	if len(cells) > r.dimension && len(cells)%r.dimension == 0 && l.keyword == "X0" {
		r.noteFurtherStart(l)
		cells = cells[:r.dimension]
	}
	if len(cells) != r.dimension {
		return nil, l.at.Errorf("%s: %s has %s, and DIMENSION is %d", l.keyword, text.Near(path), text.Count(len(cells), "value"), r.dimension)
	}
	return cells, nil
}

func isValue(word string) bool {
	_, ok := text.ParseNumber(word)
	return ok || word == "-"
}

// number gives the value, or absent for what NOMAD calls undefined: a dash or an infinity.
func (c cell) number(absent float64) (float64, error) {
	value, ok := text.ParseNumber(c.word)
	switch {
	case c.word == "" || c.word == "-" || ok && (math.IsInf(value, 0) || math.IsNaN(value)):
		return absent, nil
	case !ok:
		return 0, c.at.Errorf("%.40q is not a number", c.word)
	}
	return value, nil
}
