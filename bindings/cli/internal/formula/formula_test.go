package formula

import (
	"fmt"
	"strings"
	"testing"
)

var named = map[string][]float64{"supply": {3}, "noise": {0.5}, "total mass": {8}, "sum": {2}, "count": {4}, "größe": {5}, "level": {1, 7, 4}}

func compile(source string) (*Formula, error) {
	counts := map[string]int{}
	for name, values := range named {
		counts[name] = len(values)
	}
	return Compile(source, counts)
}

func TestValues(t *testing.T) {
	for source, want := range map[string]string{
		"supply * noise":                    "1.5",
		"1 / 2 + 1e-1":                      "0.6",
		"-supply^2 + 2**3":                  "-1",
		"4000000000 * 4000000000":           "1.6e+19",
		"'total mass' / count + größe":      "7",
		"sum(level, sum) + mean(level)":     "18",
		"max(level) - min(level[1], noise)": "6.5",
		"level[3]":                          "4",
		"20 * log10(100) + sqrt(abs(-4))":   "42",
		"supply > 2 && noise < 1 ? 1 : 0":   "1",
		"sqrt(-supply)":                     "NaN",
		"1 / (supply - 3)":                  "+Inf",
	} {
		f, err := compile(source)
		if err != nil {
			t.Errorf("%s: %v", source, err)
			continue
		}
		var inputs [][]float64
		for _, name := range f.Inputs {
			inputs = append(inputs, named[name])
		}
		if got := fmt.Sprint(f.Value(inputs)); got != want {
			t.Errorf("%s is %s, want %s", source, got, want)
		}
	}
}

func TestAnythingButArithmeticIsRefused(t *testing.T) {
	for source, want := range map[string]string{
		"suply * 2":         `unknown name "suply"; the nearest is "supply"`,
		"sqr(2)":            `unknown function "sqr"; the nearest is "sqrt"`,
		"now()":             `unknown function "now"`,
		"$env":              `unknown name "$env"`,
		"supply.String()":   "a name with a dot",
		"map(level, # * 2)": "unknown name map",
		"1..1000000000":     "not among the operators",
		"let a = 1; a":      "not arithmetic",
		"[1, 2]":            "not arithmetic",
		"level[0]":          "count from 1",
		"level[4]":          "level has 3 values",
		"supply[1]":         "supply has 1 value",
		"level * 2":         "mismatched types",
		"supply > 1":        "bool",
		"max(supply > 1)":   "one number",
		"sqrt(1, 2)":        "too many arguments",
		"supply *":          "at character 8",
		"1,5":               "at character 2",
	} {
		if _, err := compile(source); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%s: got %v, want %s", source, err, want)
		}
	}
}

func FuzzCompile(f *testing.F) {
	f.Add("max(level)[1] ? 'total mass' : -sqrt(2)")
	f.Fuzz(func(t *testing.T, source string) {
		if formula, err := compile(source); (formula == nil) == (err == nil) {
			t.Errorf("got %v and %v", formula, err)
		}
	})
}
