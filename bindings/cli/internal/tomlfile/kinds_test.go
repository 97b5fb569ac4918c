package tomlfile

import (
	"fmt"
	"strings"
	"testing"
)

const kinds = `command = ["sim", "{{steel}}", "{{pipe}}", "{{load}}", "{{temper}}"]
[variables]
temper = { lower = 150, upper = 200, when = { steel = "6061 T6" } }
steel = { choices = ["S235", "S355", "6061 T6"], start = "S355" }
pipe = { values = [1, 2, 3, 4, 6, 8], unit = "in" }
load = { lower = 1e2, upper = 1e6, scale = "log" }
[outputs]
f = { goal = "minimize" }
`

func TestEachKindHasItsStartAndItsText(t *testing.T) {
	for _, c := range [][3]string{
		{"", "", "175.0 S355 3 10000.0"},
		{`, start = "S355"`, "", "175.0 S235 3 10000.0"},
		{`"S235", "S355", "6061 T6"], start = "S355"`, `true, 12, "6061 T6"], start = 12`, "175.0 12 3 10000.0"},
		{"1, 2, 3, 4, 6, 8]", "8, 0.5, 3, 1, 2], lower = 0.7", "175.0 S355 2 10000.0"},
		{"1, 2, 3, 4, 6, 8]", "4, 0.5, 2], scale = 'log'", "175.0 S355 2.0 10000.0"},
		{"upper = 200,", "upper = 200, step = 10, start = 187,", "190 S355 3 10000.0"},
	} {
		p, err := Read("p.toml", strings.Replace(kinds, c[0], c[1], 1))
		if err == nil {
			err = p.Validate()
		}
		if err != nil {
			t.Fatal(err)
		}
		var sent []string
		for _, v := range p.Variables {
			sent = append(sent, v.Format(v.Start))
		}
		if got := strings.Join(sent, " "); got != c[2] {
			t.Errorf("%q for %q: got %s, want %s", c[1], c[0], got, c[2])
		}
	}
}

func TestAMistakeInAKindNamesItsPlace(t *testing.T) {
	const labels, values, condition = `["S235", "S355", "6061 T6"]`, "[1, 2, 3, 4, 6, 8]", `{ steel = "6061 T6" }`
	counting := func(last int) string {
		numbers := make([]int, last)
		for i := range numbers {
			numbers[i] = i + 1
		}
		return strings.ReplaceAll(fmt.Sprint(numbers), " ", ", ")
	}
	for _, c := range [][3]string{
		{labels, "[]", "p.toml:4: variables.steel.choices is empty"},
		{labels, `["S355", "a", "S355"]`, `p.toml:4: variables.steel.choices repeats "S355"`},
		{labels, `"S355"`, "choices must be a list"},
		{labels, `["S355", ""]`, "cannot be a label"},
		{labels, `["S355", "a\nb"]`, "cannot be a label"},
		{labels, `["S355", 1.50]`, "put it in quotes"},
		{labels, counting(1001), "has 1001 entries; the limit is 1000"},
		{labels, labels + ", lower = 0", "has both choices and lower"},
		{labels, labels + ", scale = 'log'", "has both choices and scale"},
		{`start = "S355"`, `start = "S356"`, `p.toml:4: the start of steel: unknown label "S356"; the nearest is "S355"`},
		{`start = "S355"`, `start = 1`, `unknown label "1"`},
		{values, "[]", "p.toml:5: variables.pipe.values is empty"},
		{values, "[1, 2, 1.0]", "p.toml:5: variables.pipe.values repeats 1"},
		{values, "[1, inf]", "finite"},
		{values, "[1, 1e200]", "within 1e+100"},
		{values, "['a']", "for labels, write choices"},
		{values, counting(10001), "the limit is 10000"},
		{values, values + ", step = 2", "has both values and step"},
		{values, values + ", lower = 9", "pipe has no value within its bounds"},
		{values, "[0, 1], scale = 'log'", "p.toml:5: pipe has a logarithmic scale"},
		{"lower = 1e2", "lower = 0", "p.toml:6: load has a logarithmic scale, so its lower bound must be positive; 0 has no logarithm"},
		{"lower = 1e2", "start = 5", "its lower bound must be positive"},
		{`"log"`, `"ln"`, `p.toml:6: unknown scale "ln"`},
		{condition, `{ steel = "6061" }`, `p.toml:3: the condition of temper: for steel, unknown label "6061"`},
		{condition, `{ stel = "S235" }`, `unknown variable "stel"; the nearest is "steel"`},
		{condition, `{ pipe = 2 }`, "pipe has no choices"},
		{condition, `{ steel = [] }`, "is empty"},
		{condition, `{}`, "is empty"},
		{condition, `"S235"`, "must be a table"},
		{`start = "S355"`, `when = { steel = "S235" }`, "circle"},
		{"[outputs]", "[linear]\nrow = { sum = { steel = 1 }, upper = 1 }\n[outputs]", "p.toml:8: steel is a choice, and has no number"},
		{`"minimize"`, `"minimize", expression = "2 * steel"`, "p.toml:8: the expression of f: steel is a choice"},
		{"{{steel}}", "{{steel:5d}}", "p.toml:1: \"5d\" is not a format for steel"},
	} {
		if _, err := Read("p.toml", strings.Replace(kinds, c[0], c[1], 1)); err == nil || !strings.Contains(err.Error(), c[2]) {
			t.Errorf("%.60q for %q: got %v, want %s", c[1], c[0], err, c[2])
		}
	}
}
