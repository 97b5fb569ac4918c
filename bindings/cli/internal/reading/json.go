package reading

import (
	"encoding/json"
	"errors"
	"fmt"
	"maps"
	"math"
	"regexp"
	"slices"
	"strconv"
	"strings"

	"fdfs/bindings/cli/internal/text"
)

// notFinite matches the words that Python writes into JSON, and strings so as to pass over them.
var notFinite = regexp.MustCompile(`"(?:[^"\\\n]|\\.)*"|-?\bInfinity\b|\bNaN\b`)

// documents lists the JSON objects and arrays that begin a line, so that a log may surround them.
func documents(content string) []any {
	content = notFinite.ReplaceAllStringFunc(content, func(match string) string {
		if match[0] == '"' {
			return match
		}
		return `"` + match + `"`
	})
	var found []any
	for content != "" {
		content = strings.TrimLeft(content, " \t\n")
		if strings.HasPrefix(content, "{") || strings.HasPrefix(content, "[") {
			decoder := json.NewDecoder(strings.NewReader(content))
			decoder.UseNumber()
			var document any
			err := decoder.Decode(&document)
			// The inner parts of a broken document must not pass for documents.
			syntax, broken := errors.AsType[*json.SyntaxError](err)
			switch {
			case err == nil:
				found, content = append(found, document), content[decoder.InputOffset():]
			case broken:
				content = content[max(syntax.Offset-1, 0):]
			default:
				return found
			}
		}
		_, content, _ = strings.Cut(content, "\n")
	}
	return found
}

// byJSON takes the last document that has the key.
func (t *Text) byJSON(s Source) ([]float64, error) {
	path := strings.TrimPrefix(strings.NewReplacer("[", ".", "]", "").Replace(s.JSON), ".")
	reason := errors.New("the text holds no JSON object or array")
	for i, document := range slices.Backward(t.documents()) {
		value, err := lookUp(document, path)
		if err == nil {
			return flatten(value)
		}
		if i == len(t.documents())-1 {
			reason = err
		}
	}
	return nil, reason
}

func lookUp(node any, path string) (any, error) {
	if path == "" {
		return node, nil
	}
	first, rest, _ := strings.Cut(path, ".")
	switch node := node.(type) {
	case map[string]any:
		if value, ok := node[path]; ok { // a key may hold dots
			return value, nil
		}
		if value, ok := node[first]; ok {
			return lookUp(value, rest)
		}
		nearest, _ := text.Nearest(first, slices.Sorted(maps.Keys(node)))
		return nil, fmt.Errorf("no key %q; the nearest there is %q", first, text.Printable(nearest, quoted))
	case []any:
		if index, err := strconv.Atoi(first); err == nil && index >= 0 && index < len(node) {
			return lookUp(node[index], rest)
		}
		return nil, fmt.Errorf("no entry %q in an array of %d, which counts from 0", first, len(node))
	}
	return nil, fmt.Errorf("no key %q in a single value", first)
}

func flatten(node any) ([]float64, error) {
	switch node := node.(type) {
	case nil:
		return []float64{math.NaN()}, nil
	case map[string]any:
		return nil, errors.New("it is an object, not a number")
	case []any:
		var all []float64
		for _, entry := range node {
			values, err := flatten(entry)
			if err != nil {
				return nil, err
			}
			all = append(all, values...)
		}
		return all, nil
	}
	value, err := number(fmt.Sprint(node))
	return []float64{value}, err
}
