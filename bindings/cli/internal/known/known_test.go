package known_test

import (
	"fmt"
	"os"
	"strings"
	"testing"

	"fdfs/bindings/cli/internal/tomlfile"
)

const source = `command = ["sim", "{{größe}}", "{{n}}"]
known = "t.csv"
[variables]
"größe" = { start = 1, unit = "mm" }
n = { start = 1 }
[outputs]
mass = {}
cost = { goal = "minimize", expression = "2 * mass" }
level = { count = 2 }
`

func TestTablesAsPeopleSaveThem(t *testing.T) {
	t.Chdir(t.TempDir())
	const plain = "[1.5 2]:[1234.5] "
	for content, want := range map[string]string{
		"größe,n,mass\n1.5,2,1234.5\n":                                        plain,
		"\ufeffmass,note,n,größe\r\n1234.5,\"a,\r\nb\",2,1.5\r\n":             plain,
		"gr\xf6\xdfe;n;mass\n1,5;2;1.234,5\n":                                 plain,
		"sep=;\nRuns of mass, n\n\nGröße [mm];N;Mass (kg)\n;;\n1,5;2;1 234,5": plain,
		"größe\tn\tmass\t\n1.5\t2\t\"1,234.5\"\t\n":                           plain,
		"# größe  n  mass\n  1.5  2  1.2345D+03\n# that is all\n":             plain,
		"| größe | n | mass |\n|---|---|---|\n| 1.5 | 2 | 1'234.5 |":          plain,
		"größe,n,mass\n\"1,5\",2,\"1,234\"\n":                                 "[1.5 2]:[1.234] ",
		"größe,n,mass\n1,2,nan\n":                                             "[1 2]:[NaN] ",
		"größe,n,cost\n1,2,3\n":                                               "[1 2]:[] ",
		"größe,n,mass,level[2],level[1]\n1,2,3,4,5\n6,7,8,,\n":                "[1 2]:[3][5 4] [6 7]:[8] ",

		"größe,n,mass\n1,2,3\n1,3,\n":        "t.csv:3: this row is not used: mass is empty",
		"größe,n,mass\n1,2,3\nTotal,5,9\n":   `t.csv:3: this row is not used: for größe, "Total" is not a number`,
		"größe,n,mass\n1,2,3\n1,5,2,3\n":     "t.csv:3: this row is not used: it has 4 cells, and the header 3",
		"größe,n,mass\n1,2,3\ninf,2,3\n":     "t.csv:3: this row is not used: größe is +Inf",
		"größe,n,mass\n1,2,3\n1,2,4\n":       "t.csv:3: this row is not used: it has the point of line 2",
		"größe;n;mass\n1;2;3\n2;2;1,234\n":   `t.csv:3: this row is not used: for mass, "1,234" may have a decimal mark or`,
		"größe;n;mass\n1,5;2;3\n2;2;1.234\n": `t.csv:3: this row is not used: for mass, "1.234" may have a decimal mark or`,
		"größe,n,mass\n1,2,5%\n":             "t.csv: no row can be used\nt.csv:2: ",
		"grösse,n,mass\n1,2,3\n":             `t.csv:1: there is no column "größe"; the nearest is "grösse"`,
		"größe,n,mas\n1,2,3\n":               `t.csv:1: there is no column "mass"`,
		"größe,n,mass,mass\n1,2,3,4\n":       `t.csv:1: 2 columns are named "mass"`,
		"größe (cm),n,mass\n1,2,3\n":         "t.csv:1: größe is in cm here, and in mm in the problem",
		"größe,n,mass\n":                     "t.csv:1: no row follows the header",
		"1,2,3\n":                            "t.csv: no line names the columns",
		"PK\x03\x04\x00\x00":                 "p.toml:2: t.csv is not text; save it as CSV",
	} {
		if err := os.WriteFile("t.csv", []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
		p, err := tomlfile.Read("p.toml", source)
		got := fmt.Sprint(err)
		if err == nil {
			got = strings.Join(p.Notices, "\n")
			for _, row := range p.Known {
				got += strings.TrimSuffix(fmt.Sprintf("%v:%v%v", row.X, row.Readings[0].Values, row.Readings[2].Values), "[]") + " "
			}
		}
		if !strings.HasPrefix(got, want) || want[0] == '[' && got != want {
			t.Errorf("%q gave %q, want %q", content, got, want)
		}
	}
}
