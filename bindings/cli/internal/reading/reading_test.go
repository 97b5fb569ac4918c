package reading

import (
	"fmt"
	"strings"
	"testing"
)

func TestRead(t *testing.T) {
	key, at := Source{Key: "f"}, func(position, count int) Source { return Source{Position: position, Count: count} }
	for _, c := range []struct {
		content string
		source  Source
		want    string // the values, or a part of the error
	}{
		{"f = 1.5D+02", key, "[150]"},
		{"f=-.5q-1 kg", key, "[-0.05]"},
		{"f: 0.15+101", key, "[1.5e+100]"},
		{"f = \u22123.", key, "[-3]"},
		{"f = 1\nf = 2\nhalf = 3\nf2 = 4\nx.f = 5", key, "[2]"},
		{"f = 1\nbest f = 2", key, "[1]"},
		{"g=1,f=2,h=3", key, "[2]"},
		{`{"f": 7}`, key, "[7]"},
		{"Total mass (kg) : 12.5.", Source{Key: "Total mass (kg)"}, "[12.5]"},
		{"f = -nan(ind)", key, "[NaN]"},
		{"f = -1.#INF00", key, "[-Inf]"},
		{"f = 1e999", key, "[+Inf]"},
		{"f = 1\nf = failed", key, `"failed" is not a number`},
		{"f = *****", key, "is not a number"},
		{"f = 1.5k", key, `"1.5k" is not a number`},
		{"f = 0x10", key, "is not a number"},
		{"f = 1,5", key, "has a comma"},
		{"f =\n3", key, "no value follows"},
		{"F = 1\ngain = 2", key, `the nearest name there is "F"`},
		{"f = [1, 2\n 3]\ng = 4", Source{Key: "f", Count: 3}, "[1 2 3]"},
		{"f = 1 2 3 4", Source{Key: "f", Count: 3}, "found 4 values, not 3"},

		{"x1 v1.2.3 2026-01-02 12:30 info\n1.5,2;3", at(2, 2), "[2 3]"},
		{"1 2 3", at(-1, 1), "[3]"},
		{"1 2 3", at(-4, 1), "only 3 numbers"},
		{"1 2 3", at(3, 2), "only 3 numbers"},
		{" 1.0E+00-2.5D-01-3.0", at(1, 3), "[1 -0.25 -3]"},
		{"*****\n** run 1 **\n2.0 ****** 3.0", at(1, 4), "[1 2 NaN 3]"},
		{"1 text\n3", Source{Position: 3, Words: 3}, "[3]"},
		{"ERROR 13", Source{Position: 2, Words: 3}, "found 2 words, not 3"},

		{"[info] go\n{\"a\":\n {\"b\": [1, 2.5]}}\ndone", Source{JSON: "a.b[1]"}, "[2.5]"},
		{`{"f": 1}` + "\n" + `{"f": 2}` + "\n" + `{"done": true}`, Source{JSON: "f"}, "[2]"},
		{`{"a.b": "1.5D+02", "NaN": NaN}`, Source{JSON: "a.b"}, "[150]"},
		{`{"r": [[1, -Infinity], [null, NaN]]}`, Source{JSON: "r", Count: 4}, "[1 -Inf NaN NaN]"},
		{`{"mass": 1}`, Source{JSON: "mas"}, `the nearest there is "mass"`},
		{"{\"all\": [\n{\"f\": 1},\n", Source{JSON: "f"}, "no JSON"},
		{`{"f": true}`, Source{JSON: "f"}, "not a number"},
		{`[1]`, Source{JSON: "1"}, "counts from 0"},

		{"t is 1s\nt is 2s", Source{Pattern: `^t is (\S+)s$`}, "[2]"},
		{"t is 1s\nt is 2s", Source{Pattern: `is (\d)`, Count: 2}, "[1 2]"},
		{"t", Source{Pattern: `is (\d)`}, "nothing matches"},
	} {
		c.source.Count = max(c.source.Count, 1)
		values, err := NewText(c.content).Read(c.source)
		if got := fmt.Sprint(values); err == nil && got != c.want || err != nil && (values != nil || !strings.Contains(err.Error(), c.want)) {
			t.Errorf("%v of %q: got %s and %v, want %s", c.source, c.content, got, err, c.want)
		}
	}
}

func FuzzRead(f *testing.F) {
	f.Add("f = 1.0-2.0 ***\n{\"f\": [NaN]}\n[")
	f.Fuzz(func(t *testing.T, content string) {
		for _, s := range []Source{{Key: "f", Count: 1}, {Key: "f", Count: 2}, {Position: -2, Count: 2}, {JSON: "f.0", Count: 1}} {
			if values, err := NewText(content).Read(s); err == nil && len(values) != s.Count {
				t.Errorf("%v gave %v", s, values)
			}
		}
	})
}
