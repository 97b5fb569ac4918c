package template

import (
	"strings"
	"testing"

	"fdfs/bindings/cli/internal/text"
)

func TestFill(t *testing.T) {
	values := map[string]Value{"x": {"1234.5", 1234.5}, "n": {"3", 3}, "a:b": {"{{x}}", 0}, "s": {"é T6", 2}}
	for source, want := range map[string]string{
		"{{x}} {{ n }}\xe9":              "1234.5 3\xe9",
		`{"a":{{x}}} {{{n}}} {x}`:        `{"a":1234.5} {3} {x}`,
		"{{x:9.2f}}{{n:%03d}}{{x:.1E}}":  "  1234.500031.2E+03",
		"{{1, 2}} {{!other}} {{a:b}} {{": "{{1, 2}} {{other}} {{x}} {{",
		"\n\n{{xx}}":                     `deck:3: unknown placeholder "xx"; the nearest is "x"`,
		"{{x:F10.3}}":                    `deck:1: "F10.3" is not a format`,
		"{{x:5.2f}}":                     "x = 1234.5 does not fit the format 5.2f",
		"{{s}}|{{s:-6s}}|{{s:5s}}":       "é T6|é T6  | é T6",
		"{{s:3s}}":                       "s = é T6 does not fit the format 3s",
		"{{s:d}}":                        `deck:1: "d" is not a format for s, which is a choice`,
		"{{x:8s}}":                       `deck:1: "8s" is not a format for x`,
		"{{x:d}}":                        "x = 1234.5 does not fit the format d",
	} {
		parsed, err := Parse(source, Variables{Names: []string{"x", "n", "a:b", "s"}, Labelled: []string{"s"}}, text.Place{File: "deck", Line: 1})
		got := ""
		if err == nil {
			got, err = parsed.Fill(values)
		}
		if err == nil && got != want || err != nil && !strings.HasPrefix(err.Error(), want) {
			t.Errorf("%q gave %q and %v, want %q", source, got, err, want)
		}
	}
}
