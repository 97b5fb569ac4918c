package journal

import (
	"bytes"
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

var (
	limits  = []Limit{{math.Inf(-1), 0}, {1.5, 1.5}}
	samples = []Entry{
		{X: []float64{0.1, -2}, HasF: true, F: 1.0 / 3, C: []float64{-1, 1.5}},
		{X: []float64{math.Copysign(0, -1), 5e-324}, C: []float64{math.NaN(), math.Inf(-1)}},
		{X: []float64{math.Copysign(0, -1), 5e-324}, HasF: true, F: math.Inf(1)},
		{Pass: 1, X: []float64{1e21, 3}, Jacobian: []float64{1, math.NaN(), 1e300, -math.MaxFloat64}},
		{Pass: 1, X: []float64{7, 8}, HasF: true, F: math.NaN(), C: []float64{1e300, 0}, Jacobian: []float64{1, 2, 3, 4}},
	}
	extra = Entry{Pass: 2, X: []float64{9, 9}, HasF: true}
)

const headerLines = 5

func must(t testing.TB, err error) {
	t.Helper()
	if err != nil {
		t.Fatal(err)
	}
}

func contents(t testing.TB, path string) string {
	t.Helper()
	text, err := os.ReadFile(path)
	must(t, err)
	return string(text)
}

func fileWith(t testing.TB, text string) string {
	t.Helper()
	path := filepath.Join(t.TempDir(), "run.csv")
	must(t, os.WriteFile(path, []byte(text), 0o600))
	return path
}

// extend opens the journal, appends to it, and returns what it held before.
func extend(t testing.TB, path string, entries ...Entry) []Entry {
	t.Helper()
	j, before, err := Open(path, Header{Variables: 2, Constraints: 2, Limits: limits})
	must(t, err)
	for _, entry := range entries {
		must(t, j.Append(entry))
	}
	must(t, j.Close())
	return before
}

func sampleText(t testing.TB, entries ...Entry) string {
	path := filepath.Join(t.TempDir(), "run.csv")
	extend(t, path, entries...)
	return contents(t, path)
}

// expect compares Go syntax, which tells -0 from 0 and nil from empty, and lets NaN equal itself.
func expect(t testing.TB, got, want []Entry) {
	t.Helper()
	if len(got)+len(want) > 0 && fmt.Sprintf("%#v", got) != fmt.Sprintf("%#v", want) {
		t.Fatalf("got  %+v\nwant %+v", got, want)
	}
}

// expectUsable checks that the text opens unchanged with these entries, and takes another.
func expectUsable(t *testing.T, text string, want []Entry) string {
	t.Helper()
	path := fileWith(t, text)
	expect(t, extend(t, path), want)
	if len(want) > 0 && contents(t, path) != text {
		t.Fatal("opening changed the file")
	}
	extend(t, path, extra)
	expect(t, extend(t, path), append(slices.Clone(want), extra))
	return contents(t, path)
}

func expectRefusal(t *testing.T, text, cause string) {
	t.Helper()
	path := fileWith(t, text)
	for range 2 { // the second try shows that a refusal leaves no lock behind
		_, _, err := Open(path, Header{Variables: 2, Constraints: 2, Limits: limits})
		if err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), path) {
			t.Fatalf("got the error %v, want one with the path and %q, for\n%.2000s", err, cause, text)
		}
	}
	if contents(t, path) != text {
		t.Fatal("a refused file was changed")
	}
}

func TestEveryFloatReturnsExactly(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	s := shape{n: 50}
	for range 200 {
		entry := Entry{X: make([]float64, s.n), HasF: true, C: []float64{}}
		for i := range entry.X {
			entry.X[i] = math.Float64frombits(random.Uint64())
		}
		line, err := s.encode(entry)
		must(t, err)
		got, err := s.decode(bytes.TrimSpace(line))
		must(t, err)
		expect(t, []Entry{got}, []Entry{entry})
	}
}

func TestEditorsChangeNothing(t *testing.T) {
	text := sampleText(t, samples...)
	crlf := strings.ReplaceAll(text, "\n", "\r\n")
	for name, variant := range map[string]string{
		"as written":           text,
		"CRLF":                 crlf,
		"byte-order mark":      "\ufeff" + text,
		"trailing blank lines": text + "\n \n\t\r\n  ",
		"all three":            "\ufeff" + crlf + "\r\n\r\n",
		"no last line end":     strings.TrimSpace(text),
		"half a CRLF":          strings.TrimSuffix(crlf, "\n"),
		"blank lines between":  strings.ReplaceAll(text, "\n", " \n\n"),
		"a note in the header": strings.Replace(text, "pass,", "# wing, coarse mesh\npass,", 1),
	} {
		t.Run(name, func(t *testing.T) { expectUsable(t, variant, samples) })
	}
}

func TestCutAtEveryByte(t *testing.T) {
	text := sampleText(t, samples...)
	for size := range len(text) {
		whole := samples[:max(0, strings.Count(text[:size+1], "\n")-headerLines)]
		if got := expectUsable(t, text[:size], whole); got != sampleText(t, append(slices.Clone(whole), extra)...) {
			t.Fatalf("cut at %d, a trace of the torn record stays:\n%s", size, got)
		}
	}
}

func TestTornLastRecord(t *testing.T) {
	text := sampleText(t, samples...)
	start := len(sampleText(t, samples[:4]...))
	zeros := func(count int) string { return strings.Repeat("\x00", count) }
	for name, variant := range map[string]string{
		"then saved by an editor": text[:len(text)-5] + "\r\n\r\n",
		"zeros for its end":       text[:start+9] + zeros(len(text)-start-9),
		"zeros for its start":     text[:start] + zeros(9) + text[start+9:],
		"zeros for one digit":     text[:start] + zeros(1) + text[start+1:],
		"a block of zeros":        text[:start] + zeros(4096),
	} {
		t.Run(name, func(t *testing.T) { expectUsable(t, variant, samples[:4]) })
	}
	t.Run("zeros for the header", func(t *testing.T) { expectUsable(t, zeros(len(sampleText(t))), nil) })
}

// No changed byte may pass for a torn record, since that would be cut off.
func TestDamageNamesItsLine(t *testing.T) {
	text := sampleText(t, samples...)
	for at := len(sampleText(t)); at < len(text); at++ {
		changed := []byte(text)
		changed[at] ^= 0x41
		expectRefusal(t, string(changed), fmt.Sprintf("line %d is damaged", strings.Count(text[:at], "\n")+1))
	}
}

func TestDeletingADamagedLineRepairs(t *testing.T) {
	lines := strings.SplitAfter(sampleText(t, samples...), "\n")
	expectUsable(t, strings.Join(slices.Delete(lines, headerLines, headerLines+1), ""), samples[1:])
}

func TestRefusals(t *testing.T) {
	text := sampleText(t, samples...)
	edit := func(old, new string) string { return strings.Replace(text, old, new, 1) }
	signed := func(record string) string { return text + record + checksum([]byte(record)) + "\n" }
	for name, c := range map[string]struct{ text, cause string }{
		"other variables":       {edit("variables 2", "variables 3"), "with 3 variables and 2 nonlinear constraints, where this one has 2 variables and 2"},
		"other constraints":     {edit("constraints 2", "constraints 0"), "another problem"},
		"newer format":          {"# fdfs journal format 4\nanything", "upgrade fdfs"},
		"a table":               {"x,y\n1,2\n", "not an fdfs journal"},
		"a script":              {"# a comment", "not an fdfs journal"},
		"blank":                 {"\n\n", "only blank lines"},
		"one long line":         {strings.Repeat("\x7fELF", 1<<20), "not an fdfs journal"},
		"zeros and then data":   {strings.Repeat("\x00", 512) + "data", "not an fdfs journal"},
		"UTF-16":                {"\xff\xfe#\x00 \x00", "UTF-16"},
		"from a spreadsheet":    {edit("format 1", "format 1,,,,"), "spreadsheet"},
		"CR alone":              {strings.ReplaceAll(text, "\n", "\r"), "CR alone"},
		"no shape":              {edit("variables", "vars"), "line 2 should give"},
		"other columns":         {edit("x2,f", "f,x2"), "line 5 should name the columns"},
		"cut in the middle":     {edit("-1,1.5,", "\n"), "line 6 is damaged"},
		"two torn records":      {text + "1,f,3\n1,f,3", "line 11 is damaged"},
		"a note at the end":     {text + "looks good", "line 11 is damaged"},
		"an endless last line":  {text + strings.Repeat("1", 2<<20), "line 11 is damaged"},
		"a signed bad number":   {signed("0,f,1,two,3,,,,"), `"two" is not a number`},
		"a signed bad pass":     {signed("-1,f,1,2,3,,,,"), "not a count"},
		"signed unknown parts":  {signed("0,g,1,2,3,,,,"), "unknown"},
		"a signed bad Jacobian": {signed("0,j,1,2,,,,1 2 3,"), "3 entries, not 4"},
	} {
		t.Run(name, func(t *testing.T) { expectRefusal(t, c.text, c.cause) })
	}
}

func TestPathsThatCannotHoldAJournal(t *testing.T) {
	for _, path := range []string{t.TempDir(), filepath.Join(t.TempDir(), "missing", "run.csv"), os.DevNull} {
		if _, _, err := Open(path, Header{Variables: 2, Constraints: 2}); err == nil || !strings.Contains(err.Error(), path) {
			t.Errorf("%s: got %v", path, err)
		}
	}
}

func TestSecondWriter(t *testing.T) {
	path := fileWith(t, "")
	first, _, err := Open(path, Header{Variables: 2, Constraints: 2})
	must(t, err)
	for _, entry := range samples {
		contents(t, path) // a reader in this process must neither fail nor release the lock
		if _, _, err := Open(path, Header{Variables: 2, Constraints: 2}); err == nil || !strings.Contains(err.Error(), "another solver") {
			t.Fatalf("got %v", err)
		}
		must(t, first.Append(entry))
	}
	must(t, first.Close())
	must(t, first.Close())
	if first.Append(extra) == nil {
		t.Error("a closed journal took a record")
	}
	expect(t, extend(t, path), samples)
}

func TestAppendRefusals(t *testing.T) {
	path := fileWith(t, "")
	j, _, err := Open(path, Header{Variables: 2, Constraints: 2})
	must(t, err)
	defer j.Close()
	if j.Append(Entry{X: []float64{1, 2}, C: []float64{1}}) == nil {
		t.Error("a record of another shape was taken")
	}
	foreign := sampleText(t, samples...)
	must(t, os.WriteFile(path, []byte(foreign), 0o600))
	if err := j.Append(extra); err == nil || !strings.Contains(err.Error(), "another program") || contents(t, path) != foreign {
		t.Errorf("records written past the lock were not left alone: %v", err)
	}
}

// Whatever is accepted must keep its records when one more is written where the reader says.
func FuzzRead(f *testing.F) {
	text := sampleText(f, samples...)
	for _, seed := range []string{text, text[:len(text)-20], "\ufeff" + strings.ReplaceAll(text, "\n", "\r\n"), sampleText(f), ""} {
		f.Add([]byte(seed))
	}
	s := shape{n: 2, m: 2}
	line, err := s.encode(extra)
	must(f, err)
	f.Fuzz(func(t *testing.T, text []byte) {
		entries, extent, err := read(bytes.NewReader(text), s)
		if err != nil {
			return
		}
		if cut := bytes.TrimSpace(text[extent.end:]); extent.size != int64(len(text)) || bytes.Contains(cut, []byte("\n")) {
			t.Fatalf("%+v would cut off %q", extent, cut)
		}
		kept := slices.Clone(text[:extent.end])
		if extent.midLine {
			kept = append(kept, '\n')
		}
		again, _, err := read(bytes.NewReader(append(kept, line...)), s)
		must(t, err)
		expect(t, again, append(entries, extra))
	})
}

// The fuzzer cannot guess a checksum, so this one signs its input to reach the fields.
func FuzzDecode(f *testing.F) {
	f.Add("0,fcj,1,2,nan,-inf,1e300,1 2 3 4,")
	s := shape{n: 2, m: 2}
	f.Fuzz(func(t *testing.T, record string) {
		entry, err := s.decode([]byte(record + checksum([]byte(record))))
		if err != nil {
			return
		}
		line, err := s.encode(entry)
		must(t, err)
		again, err := s.decode(bytes.TrimSpace(line))
		must(t, err)
		expect(t, []Entry{again}, []Entry{entry})
	})
}
