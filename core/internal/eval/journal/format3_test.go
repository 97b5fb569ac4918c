package journal

import (
	"encoding/csv"
	"encoding/json"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"reflect"
	"regexp"
	"slices"
	"strings"
	"testing"
)

var named = Header{
	Variables: 2, Constraints: 2, Limits: []Limit{{math.Inf(-1), 1}, {0, math.Inf(1)}}, Call: "8106250914737751042",
	Names: Names{Variables: []string{"width", "wall, in mm"}, Objective: "=mass", Constraints: []string{"σ #1", "gap"}},
}

func format3(t *testing.T) string { return contents(t, "../../../testdata/journal-format-3.csv") }

// rewritten opens the text as the problem's journal and appends to it. It gives the entries found, and the new text.
func rewritten(t *testing.T, text string, problem Header, entries ...Entry) ([]Entry, string) {
	t.Helper()
	path := fileWith(t, text)
	j, found, err := Open(path, problem)
	must(t, err)
	must(t, j.Append(entries...))
	must(t, j.Close())
	return found, contents(t, path)
}

// The fixture was not written by this package, so this holds the writer to the format too.
func TestWritesFormat3(t *testing.T) {
	fixture := format3(t)
	if !strings.Contains(contents(t, "../../../../docs/journal.md"), fixture) {
		t.Error("the documented sample is not the fixture")
	}
	expectHeader(t, fixture, named)
	entries, _ := rewritten(t, fixture, named)
	expect(t, []Entry{entries[0], entries[3]}, []Entry{
		{Call: named.Call, Known: true, X: []float64{0.5, 0.75}, HasF: true, F: -1.25, C: []float64{0.8125, 0.25}},
		{Call: "377120598416603", Pass: 1, X: []float64{0.6, 0.7}, C: []float64{0.85, 0.1}},
	})
	if _, got := rewritten(t, "", named, entries...); got != fixture {
		t.Errorf("got\n%s\nwant\n%s", got, fixture)
	}
}

func TestFormat3CutAtEveryByte(t *testing.T) {
	fixture := format3(t)
	all, _ := rewritten(t, fixture, named)
	records := regexp.MustCompile(`(?m)^\d.*,\d{10}$`)
	for size := range len(fixture) {
		// A power cut can leave zeros for the rest of the line.
		for _, zeros := range []int{0, strings.IndexByte(fixture[size:], '\n') + 1} {
			cut := fixture[:size] + strings.Repeat("\x00", zeros)
			count := len(records.FindAllString(cut, -1))
			found, text := rewritten(t, cut, named, all[count:]...)
			expect(t, found, all[:count])
			found, _ = rewritten(t, text, named)
			expect(t, found, all)
		}
	}
}

func TestZerosAmidKnownPoints(t *testing.T) {
	known := Entry{Call: named.Call, Known: true, X: []float64{1, 2}, HasF: true, C: []float64{3, 4}}
	_, text := rewritten(t, "", named, slices.Repeat([]Entry{known}, 6)...)
	at := len(named.text()) + 30
	holed := text[:at] + strings.Repeat("\x00", 40) + text[at+40:]
	found, _ := rewritten(t, holed, named)
	expect(t, found, []Entry{known})

	paid := "0,f,1,2,3,,,,"
	expectRefusal(t, holed+paid+checksum([]byte(paid))+"\n", "line 13 is damaged")
}

func TestFormatIsRaisedInPlace(t *testing.T) {
	problem := Header{Variables: 2, Constraints: 2, Call: "1"}
	own, other := Entry{Call: "1", X: []float64{1, 2}, HasF: true}, Entry{Call: "2", X: []float64{3, 4}, HasF: true}
	_, plain := rewritten(t, "", problem, own)
	for _, before := range []string{plain, "\ufeff\r\n " + strings.ReplaceAll(plain, "\n", " \r\n")} {
		_, after := rewritten(t, before, problem, other)
		if !strings.Contains(before, "format 1") || !strings.HasPrefix(after, strings.Replace(before, "format 1", "format 3", 1)) {
			t.Errorf("%q became %q", before, after)
		}
		found, _ := rewritten(t, after, problem)
		expect(t, found, []Entry{own, other})
	}
}

func TestFormat3LeavesRoom(t *testing.T) {
	fixture := format3(t)
	want, _ := rewritten(t, fixture, named)
	found, _ := rewritten(t, strings.Replace(fixture, "1,c,", "# fdfs labels x1 a b\n# a remark\n1,c,", 1), named)
	expect(t, found, want)
	expectRefusal(t, strings.Replace(fixture, "constraints 2", "constraints 2 fidelities 3", 1), "upgrade fdfs")
}

func TestDamagedNotes(t *testing.T) {
	fixture := format3(t)
	expectRefusal(t, strings.Replace(fixture, "603\n", "603", 1), "line 15 is damaged")
	expectRefusal(t, strings.Replace(fixture, "# fdfs name x1 width\n", "", 1), "should name the columns")
	expectRefusal(t, strings.Replace(fixture, "name c2 gap", "name c2 play", 1), "should name the columns")
}

func TestColumnsAreMatchedByName(t *testing.T) {
	problem := func(x, c, r string) Header {
		return Header{Variables: 3, Constraints: 3, Residuals: 3, Names: Names{
			Variables: strings.Split(x, ""), Objective: "misfit", Constraints: strings.Split(c, ""), Residuals: strings.Split(r, ""),
		}}
	}
	first, second := problem("abc", "def", "ghi"), problem("bca", "fde", "hig")
	entry := Entry{X: []float64{1, 2, 3}, HasF: true, C: []float64{4, 5, 6}, Residuals: []float64{7, 8, 9}, Jacobian: []float64{41, 42, 43, 51, 52, 53, 61, 62, 63}}
	moved := Entry{X: []float64{2, 3, 1}, HasF: true, C: []float64{6, 4, 5}, Residuals: []float64{8, 9, 7}, Jacobian: []float64{62, 63, 61, 42, 43, 41, 52, 53, 51}}
	_, text := rewritten(t, "", first, entry)
	found, text := rewritten(t, text, second, moved)
	expect(t, found, []Entry{moved})
	found, _ = rewritten(t, text, problem("", "", ""))
	expect(t, found, []Entry{entry, entry})

	path := fileWith(t, text)
	renamed := problem("abc", "def", "ghi")
	renamed.Names.Objective = "d"
	for cause, other := range map[string]Header{
		`with the variables ["a" "b" "c"], where this one has the variable "z"`: problem("abz", "def", "ghi"),
		`the constraint "a"`: problem("abc", "aef", "ghi"),
		`the residual "z"`:   problem("abc", "def", "zhi"),
		`with the objective "misfit", where this one has "d"`: renamed,
	} {
		if _, _, err := Open(path, other); err == nil || !strings.Contains(err.Error(), cause) {
			t.Errorf("got %v, want %q", err, cause)
		}
	}
}

func TestRestoreKeepsNamesAndCalls(t *testing.T) {
	path, reordered := fileWith(t, format3(t)), Header{Variables: 2, Constraints: 2, Call: "7", Names: Names{Constraints: []string{"gap", "σ #1"}}}
	j, _, err := Open(path, reordered)
	must(t, err)
	defer j.Close()
	must(t, j.Append(Entry{Call: "7", X: []float64{1, 2}, C: []float64{3, 4}}))
	want := contents(t, path)
	for _, left := range []string{"", format3(t)} {
		must(t, os.WriteFile(path, []byte(left), 0o600))
		must(t, j.Restore())
		if got := contents(t, path); got != want {
			t.Errorf("got\n%s\nwant\n%s", got, want)
		}
	}
}

// awkward has each name with its heading.
var awkward = [][2]string{
	{"a,b", "a,b"}, {`say "when"`, `say "when"`}, {"#1", "#1"}, {"two\n\n# lines\r\n", "two\n\n# lines\r\n"}, {" Ø → 温度 ", " Ø → 温度 "},
	{"100% + 1", "100% + 1"}, {"=1+1", "'=1+1"}, {" -x", "' -x"}, {"@a;+b\t=c", "'@a;'+b\t'=c"}, {"a\n=b", "a\n'=b"},
	{"'=1+1", "'=1+1_"}, {"pass", "pass_"}, {"f", "f"},
}

func awkwardJournal(t *testing.T) (problem Header, text string, headings []string) {
	problem, headings = Header{Variables: len(awkward)}, []string{"pass", "parts"}
	for _, pair := range awkward {
		problem.Names.Variables, headings = append(problem.Names.Variables, pair[0]), append(headings, pair[1])
	}
	_, text = rewritten(t, "", problem, Entry{X: make([]float64, len(awkward)), HasF: true})
	return problem, text, append(headings, "f_", "jacobian", "checksum")
}

func TestAnyTextIsAName(t *testing.T) {
	problem, text, _ := awkwardJournal(t)
	expectHeader(t, text, problem)
	expectHeader(t, strings.ReplaceAll(text, "\n", "\r\n"), problem)
	for size := range len(problem.text()) - 1 {
		expectHeader(t, text[:size], Header{})
	}
	// A spreadsheet knows no comments, and its separator depends on the country.
	for _, separator := range ",;\t" {
		reader := csv.NewReader(strings.NewReader(text))
		reader.Comma, reader.FieldsPerRecord, reader.LazyQuotes = separator, -1, true
		rows, err := reader.ReadAll()
		must(t, err)
		for _, cell := range slices.Concat(rows...) {
			if strings.IndexAny(strings.TrimSpace(cell), "=+-@") == 0 {
				t.Errorf("split at %q, the cell %q is a formula", separator, cell)
			}
		}
	}
}

func TestPandasReadsFormat3(t *testing.T) {
	needPandas(t)
	read := func(text, expression string) (got []string) {
		python := exec.Command("python", "-c", documented(t, "python")+"import json; print(json.dumps(list("+expression+")))")
		python.Dir = filepath.Dir(fileWith(t, text))
		output, err := python.Output()
		must(t, err)
		must(t, json.Unmarshal(output, &got))
		return got
	}
	_, text, headings := awkwardJournal(t)
	if got := read(text, "table.columns"); !reflect.DeepEqual(got, headings) {
		t.Errorf("got %q, want %q", got, headings)
	}
	if got := read(format3(t), `table[~table.parts.str.contains("k")]["σ #1"].map(str)`); strings.Join(got, " ") != "0.05 nan 0.85 nan 0.3125" {
		t.Errorf("got %q", got)
	}
}
