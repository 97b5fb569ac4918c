package journal

import (
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"
)

func documented(t *testing.T, language string) string {
	page := contents(t, "../../../../docs/journal.md")
	return regexp.MustCompile("(?s)```" + language + "\n(.*?)```").FindStringSubmatch(page)[1]
}

// The fixture was not written by this package, so this holds the writer to the format too.
func TestWritesFormat1(t *testing.T) {
	fixture := contents(t, "../../../testdata/journal-format-1.csv")
	if !strings.HasPrefix(fixture, documented(t, "text")) {
		t.Error("the documented sample is not the start of the fixture")
	}
	path := filepath.Join(t.TempDir(), "run.csv")
	j, _, err := Open(path, Header{Variables: 2, Constraints: 2, Limits: []Limit{{math.Inf(-1), 1}, {0, math.Inf(1)}}})
	must(t, err)
	defer j.Close()
	for _, entry := range extend(t, fileWith(t, fixture)) {
		must(t, j.Append(entry))
	}
	if got := contents(t, path); got != fixture {
		t.Errorf("got\n%s\nwant\n%s", got, fixture)
	}
}

func TestWritesFormat2(t *testing.T) {
	fixture := contents(t, "../../../testdata/journal-format-2.csv")
	if sample := strings.SplitAfterN(fixture, "\n", 9); !strings.Contains(contents(t, "../../../../docs/journal.md"), strings.Join(sample[:8], "")) {
		t.Error("the documented sample is not the start of the fixture")
	}
	problem := Header{Variables: 2, Constraints: 1, Residuals: 3, Limits: []Limit{{math.Inf(-1), 1}}}
	expectHeader(t, fixture, problem)
	old, entries, err := Open(fileWith(t, fixture), problem)
	must(t, err)
	defer old.Close()
	expect(t, entries[2:3], []Entry{{X: []float64{0.6, 0.7}, HasF: true, F: 13.015625, Residuals: []float64{0.125, 2, -3}}})
	path := filepath.Join(t.TempDir(), "run.csv")
	j, _, err := Open(path, problem)
	must(t, err)
	defer j.Close()
	for _, entry := range entries {
		must(t, j.Append(entry))
	}
	if got := contents(t, path); got != fixture {
		t.Errorf("got\n%s\nwant\n%s", got, fixture)
	}
}

func TestWritesSeveralObjectives(t *testing.T) {
	fixture := contents(t, "../../../testdata/journal-format-3-objectives.csv")
	if !strings.Contains(contents(t, "../../../../docs/journal.md"), fixture) {
		t.Error("the documented sample is not the fixture")
	}
	problem := Header{Variables: 2, Constraints: 1, Objectives: 2, Limits: []Limit{{math.Inf(-1), 1}}, Names: Names{Objectives: []string{"mass", "sag"}}}
	expectHeader(t, fixture, problem)
	entries, _ := rewritten(t, fixture, problem)
	expect(t, entries[3:4], []Entry{{X: []float64{0.6, 0.7}, HasF: true, Objectives: []float64{1.3, 4.5}}})
	if _, got := rewritten(t, "", problem, entries...); got != fixture {
		t.Errorf("got\n%s\nwant\n%s", got, fixture)
	}
}

func needPandas(t *testing.T) {
	if exec.Command("python", "-c", "import pandas").Run() != nil && os.Getenv("CI") != "true" {
		t.Skip("there is no python with pandas")
	}
}

func TestSalvageOfASpreadsheet(t *testing.T) {
	needPandas(t)
	const saved = `# fdfs journal format 1,,,,,,,
# variables 2 constraints 1,,,,,,,
pass,parts,x1,x2,f,c1,jacobian,checksum
0,fc,0.1,0.2,-0.3,0.05,,1070883127
0,c,0.6,7E-01,,0.85,,45921265
0,f,0.6,7E-01,-1.3,,,2158525265
`
	python := exec.Command("python", "-c", "import pandas\n"+documented(t, "py")+"print(x.tolist(), f.tolist(), c.tolist())")
	python.Dir = t.TempDir()
	must(t, os.WriteFile(filepath.Join(python.Dir, "saved.csv"), []byte(saved), 0o600))
	if got, err := python.CombinedOutput(); err != nil || string(got) != "[[0.1, 0.2], [0.6, 0.7]] [-0.3, -1.3] [[0.05], [0.85]]\n" {
		t.Errorf("%v: got %s", err, got)
	}
}

func TestPandasReadsIt(t *testing.T) {
	needPandas(t)
	const beforeVersion31 = `
import functools, pandas
if [int(number) for number in pandas.__version__.split(".")[:2]] < [3, 1]:
    pandas.read_csv = functools.partial(pandas.read_csv, float_precision="round_trip")
`
	const show = `
print(*table.parts)
for name in "x1", "x2", "f", "c2":
    print(*table[name].tolist())
print(*table.groupby(["x1", "x2"], sort=False).first().iloc[1][["f", "c2"]])
`
	const want = `fc c f j fcj
0.1 -0.0 -0.0 1e+21 7.0
-2.0 5e-324 5e-324 3.0 8.0
0.3333333333333333 nan inf nan nan
1.5 -inf nan nan 0.0
inf -inf
`
	text := sampleText(t, samples...)
	for _, variant := range []string{text, "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n") + "\r\n"} {
		python := exec.Command("python", "-c", beforeVersion31+documented(t, "python")+show)
		python.Dir = filepath.Dir(fileWith(t, variant))
		if got, err := python.CombinedOutput(); err != nil || string(got) != want {
			t.Errorf("%v: got\n%s\nwant\n%s", err, got, want)
		}
	}
}
