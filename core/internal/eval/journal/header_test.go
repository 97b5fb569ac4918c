package journal

import (
	"os"
	"path/filepath"
	"reflect"
	"strings"
	"testing"
)

func expectHeader(t *testing.T, text string, want Header) {
	t.Helper()
	path := fileWith(t, text)
	if got, err := ReadHeader(path); err != nil || !reflect.DeepEqual(got, want) {
		t.Errorf("got %+v and %v, want %+v, for\n%q", got, err, want, text)
	}
	if contents(t, path) != text {
		t.Error("reading the header changed the file")
	}
}

func TestHeaderGivesTheShapeAndTheLimits(t *testing.T) {
	text := sampleText(t, samples...)
	for _, variant := range []string{
		text,
		"\ufeff" + strings.ReplaceAll(text, "\n", "\r\n\r\n"),
		strings.Replace(text, "pass,", "#\n# lower mesh density\n# upper 3\n# variables in mm\npass,", 1),
		text + "no record\n",
	} {
		expectHeader(t, variant, Header{Variables: 2, Constraints: 2, Limits: limits})
	}
	for _, note := range []string{"", "# upper 0\n", "# upper 0 high\n"} {
		expectHeader(t, strings.Replace(text, "# upper 0 1.5\n", note, 1), Header{Variables: 2, Constraints: 2, Limits: nil})
	}
}

func TestUnfinishedHeaderIsANewJournal(t *testing.T) {
	text := strings.TrimSpace(sampleText(t))
	for size := range len(text) {
		expectHeader(t, text[:size], Header{})
		expectHeader(t, text[:size]+strings.Repeat("\x00", 512), Header{})
	}
	path := filepath.Join(t.TempDir(), "run.csv")
	if got, err := ReadHeader(path); err != nil || got.Variables != 0 {
		t.Errorf("got %+v and %v for a missing file", got, err)
	}
	if _, err := os.Stat(path); err == nil {
		t.Error("reading the header created the file")
	}
}

func TestBadHeaderNamesItsFault(t *testing.T) {
	text := sampleText(t, samples...)
	edited := func(old, new string) string { return fileWith(t, strings.Replace(text, old, new, 1)) }
	for path, cause := range map[string]string{
		t.TempDir():                                          "not a regular file",
		fileWith(t, "x,y"):                                   "not an fdfs journal",
		fileWith(t, formatPrefix+"99\n"):                     "upgrade fdfs",
		edited("constraints 2", "constraints -1"):            "give the numbers",
		edited("variables 2", "variables 0"):                 "give the numbers",
		edited("constraints 2", "constraints 1"):             "name the columns",
		edited("variables 2", "variables 99999999999"):       "name the columns",
		edited(shape{n: 2, m: 2}.headings(Names{})+"\n", ""): "name the columns",
	} {
		if _, err := ReadHeader(path); err == nil || !strings.Contains(err.Error(), cause) || !strings.Contains(err.Error(), path) {
			t.Errorf("got the error %v, want one with the path and %q", err, cause)
		}
	}
}
