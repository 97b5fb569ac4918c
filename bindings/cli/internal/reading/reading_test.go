package reading

import (
	"fmt"
	"strings"
	"testing"
)

func TestRead(t *testing.T) {
	key, at := Source{Key: "f"}, func(position, count int) Source { return Source{Position: position, Count: count} }
	column := Source{Column: "mass"}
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
		{"f = 1 234.5", key, `"1 234.5" may have its digits in groups`},
		{"f = -1'234.5 N", key, `"-1'234.5" has its digits in groups`},
		{"f = 12\u202f345", key, "has its digits in groups"},
		{"f = 1.234,5", key, "has a comma"},
		{"f = 1.5 E-03", key, `"1.5 E-03" has a space before its exponent`},
		{"f = 1.5 x 10^3", key, "has a power of ten"},
		{"f = 1.5 eV, after 1 234 steps", key, "[1.5]"},
		{"f = 1.234,5.678", key, "[1.234]"},
		{"f = 12 3456", key, "[12]"},
		{"f = 1 234.5", Source{Key: "f", Count: 2}, "[1 234.5]"},
		{"f = 2 1'234.5", Source{Key: "f", Count: 3}, "has its digits in groups"},
		{"f = 1,,3", Source{Key: "f", Count: 3}, "found 2 values, not 3"},

		{"1.5,,3", at(2, 2), "[NaN 3]"},
		{",2, ,,;6,", at(1, 6), "[NaN 2 NaN NaN NaN 6]"},
		{"1.5 NA 3", at(2, 2), "[NaN 3]"},
		{"result: 1.5 None\nNA\n4", at(-4, 4), "[1.5 NaN NaN 4]"},
		{"NA = 0.9\nerrors: None\n2 files missing here", at(1, 2), "[0.9 2]"},
		{"7 1.5 E-03 9", at(3, 1), "[9]"},
		{"a 7 e -2.5", at(1, 2), "[7 -2.5]"},
		{"steel,1.5,,3,ok", at(2, 2), "[NaN 3]"},
		{"7 1.5 E-03 9", at(2, 1), "has a space before its exponent"},
		{"7 1'234.5 9", at(4, 1), "has its digits in groups"},
		{"7 1'234.5 9", at(-1, 1), "[9]"},
		{"x1 v1.2.3 2026-01-02 12:30 info\n1.5,2;3", at(2, 2), "[2 3]"},
		{"1 2 3", at(-1, 1), "[3]"},
		{"1 2 3", at(-4, 1), "only 3 numbers"},
		{"1 2 3", at(3, 2), "only 3 numbers"},
		{" 1.0E+00-2.5D-01-3.0", at(1, 3), "[1 -0.25 -3]"},
		{"*****\n** run 1 **\n2.0 ****** 3.0", at(1, 4), "[1 2 NaN 3]"},
		{"1 text\n3", Source{Position: 3, Words: 3}, "[3]"},
		{"ERROR 13", Source{Position: 2, Words: 3}, "found 2 words, not 3"},
		{"1 2\ndone in 3 s", Source{Position: 2, Words: 2, Remarks: true}, "[2]"},
		{"1\n2 done", Source{Position: 2, Words: 2, Remarks: true}, "[2]"},
		{"1 2\n3 s", Source{Position: 2, Words: 2, Remarks: true}, "[2]"},
		{"1 2 3", Source{Position: 2, Words: 2, Remarks: true}, "found 3 words, not 2"},

		{"step,mass,cost\n1,9,8\n2,1.5D+02,7\n", column, "[150]"},
		{"\"name\";\"Mass (kg)\"\n\"a;b\";2.5\n", column, "[2.5]"},
		{"the mass is being found\n# step  mass  cost\n  -  kg  EUR\n -------\n 1 9 8\n 2 5 7\n\ndone in 3\nmass is fine", column, "[5]"},
		{"| part | mass |\n|---|---|\n| rod | 4 |\nbye", column, "[4]"},
		{"load case   total mass   cost\n1 2 3", Source{Column: "total mass"}, "[2]"},
		{"time [s] mass [kg]\n1 2", column, "[2]"},
		{"mass\n3\nall done", column, "[3]"},
		{"mass\n3\nfailed", column, `"failed" is not a number`},
		{"mass,c\n3,1\nfailed,2", column, `"failed" is not a number`},
		{"t mass\n1 2\n2 3\nt mass\n1 4\n2 5", Source{Column: "mass", Count: 2}, "[4 5]"},
		{"t mass\n1 2\n2 3\n\ft mass\n3 4", Source{Column: "mass", Count: 3}, "[2 3 4]"},
		{"t,mass,c\n1,2,3\n2,,3", column, "[NaN]"},
		{"mass,c\n2,3\n,3", column, "[NaN]"},
		{"t mass\n1 2\n2 ****", column, "[NaN]"},
		{"t mass\n1 2\n2 diverged", column, `in line 3, "diverged" is not a number`},
		{"t mass cost\n1 2 3\n2 3", column, "line 3 has 2 cells, and its header 3"},
		{"t,mass\n1,2,5", column, "line 2 has 3 cells"},
		{"t;mass\n1;2,5", column, `"2,5" has a comma`},
		{"t,mass\n1,1 234.5", column, "digits in groups"},
		{"t mass\n1 2\nso the mass is fine\n3 warnings", column, "[2]"},
		{"t mass\n1 2\nt mass\n1", column, "line 4 has 1 cell"},
		{"mass,mass\n1,2", column, "2 columns of that name"},
		{"t,masses\n1,2", column, "no header"},
		{"mass = 3\ncost = 4", column, "no header"},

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
		{"t is 1.5 E-03", Source{Pattern: `is (\S+)`}, "has a space before its exponent"},
		{"t is 1 234.5", Source{Pattern: `is (\S+)`}, "may have its digits in groups"},
		{"t is 1 234.5", Source{Pattern: `is (\S+) \S+`}, "[1]"},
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
		for _, s := range []Source{{Key: "f", Count: 1}, {Key: "f", Count: 2}, {Position: -2, Count: 2}, {JSON: "f.0", Count: 1}, {Column: "f", Count: 1}} {
			if values, err := NewText(content).Read(s); err == nil && len(values) != s.Count {
				t.Errorf("%v gave %v", s, values)
			}
		}
	})
}
