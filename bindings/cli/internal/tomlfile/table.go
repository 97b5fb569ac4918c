package tomlfile

import (
	"cmp"
	"errors"
	"fmt"
	"maps"
	"math"
	"slices"
	"strings"
	"unicode"

	"github.com/pelletier/go-toml/v2"
	"github.com/pelletier/go-toml/v2/unstable"

	"fdfs/bindings/cli/internal/text"
)

// document keeps the first mistake, so that those who read it need not stop at each value.
type document struct {
	path, source string
	err          error
}

// table is a TOML table that knows where its keys stand.
type table struct {
	*document
	name   string
	values map[string]any
	where  *position
}

// position is where a key first appears, with the positions of the keys below it.
type position struct {
	offset int
	keys   map[string]*position
}

// notUTF8 stands for bytes of a legacy code page. They do no harm in a comment.
const notUTF8 = "\uFFFD"

func parse(path, source string) (table, error) {
	source = strings.ToValidUTF8(source, notUTF8)
	root := table{document: &document{path: path, source: source}, where: &position{offset: -1}}
	if err := toml.Unmarshal([]byte(source), &root.values); err != nil {
		return root, syntaxError(path, source, err)
	}
	var parser unstable.Parser
	parser.Reset([]byte(source))
	for current := root.where; parser.NextExpression(); {
		if expression := parser.Expression(); expression.Kind == unstable.KeyValue {
			current.add(expression)
		} else {
			current = root.where.add(expression)
		}
	}
	return root, nil
}

func syntaxError(path, source string, err error) error {
	at, message := text.Place{File: path}, strings.TrimPrefix(err.Error(), "toml: ")
	if located, ok := errors.AsType[*toml.DecodeError](err); ok {
		at.Line, _ = located.Position()
		line := strings.Split(source, "\n")[at.Line-1]
		switch {
		case strings.Contains(line, "\x00") || strings.Contains(line, notUTF8):
			message += "; save the file as UTF-8"
		case strings.Contains(message, "escape") || strings.Contains(line, `\`):
			message += "; put text with backslashes in single quotes"
		case strings.ContainsAny(line, "“”‘’\u00a0\u2212"):
			message += "; the line has a typographic quote, space or minus, as word processors write them"
		}
		message += "\n    " + text.Printable(line, 120)
	}
	return at.Errorf("%s", message)
}

// add notes the dotted key of a table or a key-value pair, and the keys of an inline table.
func (p *position) add(node *unstable.Node) *position {
	for keys := node.Key(); keys.Next(); {
		name := string(keys.Node().Data)
		if p.keys == nil {
			p.keys = map[string]*position{}
		}
		if p.keys[name] == nil {
			p.keys[name] = &position{offset: int(keys.Node().Raw.Offset)}
		}
		p = p.keys[name]
	}
	if node.Kind == unstable.KeyValue && node.Value().Kind == unstable.InlineTable {
		for pairs := node.Value().Children(); pairs.Next(); {
			p.add(pairs.Node())
		}
	}
	return p
}

// at gives the line of the key, or that of the table if it lacks the key.
func (t table) at(key string) text.Place {
	offset := cmp.Or(t.where.keys[key], t.where).offset
	if offset < 0 {
		return text.Place{File: t.path}
	}
	return text.Place{File: t.path, Line: text.LineAt(t.source, offset)}
}

func (d *document) note(err error) { d.err = cmp.Or(d.err, err) }

func (t table) fail(key, format string, args ...any) {
	if t.err == nil {
		t.err = t.at(key).Errorf(format, args...)
	}
}

func (t table) has(key string) bool { return t.values[key] != nil }

// keys are in the order of the file.
func (t table) keys() []string {
	return slices.SortedFunc(maps.Keys(t.values), func(a, b string) int { return t.where.keys[a].offset - t.where.keys[b].offset })
}

// names are keys that the user has made up.
func (t table) names() []string {
	names := t.keys()
	for _, name := range names {
		t.checkEncoding(name, name)
		if name == "" || name != strings.TrimSpace(name) || strings.ContainsAny(name, "{}") || strings.ContainsFunc(name, unicode.IsControl) {
			t.fail(name, "%q cannot be a name: it is empty, or has braces, control characters or spaces at its ends", name)
		}
	}
	return names
}

func (t table) checkEncoding(key, value string) {
	if strings.Contains(value, notUTF8) {
		t.fail(key, "%q is not in UTF-8; save the file as UTF-8", value)
	}
}

// allow refuses any other key.
func (t table) allow(valid ...string) {
	for _, key := range t.keys() {
		switch {
		case slices.Contains(valid, key):
		case t.name != "" && slices.Contains(topKeys, key):
			t.fail(key, "%s is no key of %s; move it to the top of the file, above the first [table]", key, t.name)
		default:
			t.fail(key, "%s", text.Unknown("key", key, valid))
		}
	}
}

// label names a key by its whole path.
func (t table) label(key string) string { return strings.TrimPrefix(t.name+"."+key, ".") }

func (t table) wrongType(key, wanted string) {
	found := fmt.Sprint(t.values[key])
	switch value := t.values[key].(type) {
	case string:
		found = fmt.Sprintf("the text %.60q", value)
	case []any:
		found = "this list"
	case map[string]any:
		found = "a table"
	}
	t.fail(key, "%s must be %s, not %s", t.label(key), wanted, found)
}

// get gives the zero value for a key that is absent.
func get[T any](t table, key, wanted string) T {
	value, ok := t.values[key].(T)
	if !ok && t.has(key) {
		t.wrongType(key, wanted)
	}
	return value
}

func (t table) table(key, example string) table {
	values := get[map[string]any](t, key, "a table such as "+example)
	return table{t.document, t.label(key), values, cmp.Or(t.where.keys[key], &position{offset: t.where.offset})}
}

func (t table) flag(key string) bool { return get[bool](t, key, "true or false") }

func (t table) text(key string) string {
	value := get[string](t, key, "text in quotes")
	t.checkEncoding(key, value)
	return value
}

func asNumber(value any) (float64, bool) {
	if whole, ok := value.(int64); ok {
		return float64(whole), true
	}
	number, ok := value.(float64)
	return number, ok && !math.IsNaN(number)
}

func (t table) number(key string, absent float64) float64 {
	number, ok := asNumber(t.values[key])
	if ok {
		return number
	}
	if t.has(key) {
		t.wrongType(key, "a number")
	}
	return absent
}

func (t table) positive(key string, absent, most float64) float64 {
	number := t.number(key, absent)
	if t.has(key) && (number <= 0 || number > most) {
		t.wrongType(key, fmt.Sprintf("above 0 and at most %g", most))
		return absent
	}
	return number
}

func (t table) whole(key string, absent, least, most int) int {
	number := t.number(key, float64(absent))
	if t.has(key) && (number != math.Trunc(number) || number < float64(least) || number > float64(most)) {
		t.wrongType(key, fmt.Sprintf("a whole number from %d to %d", least, most))
		return absent
	}
	return int(number)
}

// list takes a single value as a list of one.
func (t table) list(key string) []any {
	if list, ok := t.values[key].([]any); ok || !t.has(key) {
		return list
	}
	return []any{t.values[key]}
}

func (t table) finiteNumbers(key string) []float64 {
	var numbers []float64
	for _, entry := range t.list(key) {
		number, ok := asNumber(entry)
		if !ok || !text.Finite(number) {
			t.wrongType(key, "a finite number or a list of them")
		}
		numbers = append(numbers, number)
	}
	return numbers
}
