package journal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"regexp"
	"strconv"
	"strings"
)

// head is a header as one file has it.
type head struct {
	Header
	format   int
	formatAt int64 // the offset of its digit
}

// ReadHeader takes no lock and changes nothing. It gives the zero Header where [Open] may start a
// new journal: if the file is missing, empty, or was cut short as it was being created.
func ReadHeader(path string) (Header, error) {
	// Opening a named pipe would wait for a writer.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return Header{}, fmt.Errorf("%s: %w", path, errNotRegular)
	}
	file, err := os.Open(path)
	if errors.Is(err, fs.ErrNotExist) {
		return Header{}, nil
	} else if err != nil {
		return Header{}, err
	}
	defer file.Close()
	found, err := readHead(newLines(file, 0), nil)
	if err != nil && !startsSomeHeader(file) {
		return Header{}, fmt.Errorf("%s: %w", path, err)
	}
	return found.Header, nil
}

// startsSomeHeader is isUnfinished for a reader that does not know the problem.
func startsSomeHeader(file io.ReaderAt) bool {
	text, err := io.ReadAll(io.NewSectionReader(file, 0, slack))
	if err != nil || len(text) == slack {
		return false
	}
	text = bytes.TrimRight(text, "\x00")
	quotes := 0
	for line := range bytes.Lines(text) {
		if line[0] == '#' && quotes == 0 {
			continue
		}
		quotes += bytes.Count(line, []byte{'"'})
		if line[len(line)-1] == '\n' && quotes%2 == 0 {
			return false // the headings, which end a header, or a record
		}
	}
	for format := 1; format <= newestFormat; format++ {
		first := fmt.Appendf(nil, formatPrefix+"%d\n", format)
		if bytes.HasPrefix(first, text) || bytes.HasPrefix(text, first) {
			return true
		}
	}
	return false
}

// readHead reads up to the headings. If want is nil, any shape will do.
func readHead(lines *lines, want *shape) (head, error) {
	found := lines.next()
	if err := lines.scanner.Err(); err != nil && !errors.Is(err, bufio.ErrTooLong) {
		return head{}, err
	}
	if !found && lines.scanner.Err() == nil {
		return head{}, errors.New("not an fdfs journal: it holds only blank lines; delete it or choose another path")
	}
	format, err := readFormat(string(lines.text))
	if err != nil {
		return head{}, err
	}
	formatAt := lines.textEnd - 1
	got, err := readShape(lines, format)
	if err != nil {
		return head{}, err
	}
	if want != nil && got != *want {
		return head{}, anotherProblem(got, *want)
	}
	header, err := readComments(lines, got)
	if err != nil {
		return head{}, err
	}
	// The size comes first, so that a wild count allocates nothing.
	if max(got.n, got.m, got.k, got.q) > mostColumns || !lines.spell(got.headings(header.Names)) {
		return head{}, lines.should("name the columns")
	}
	return head{header, format, formatAt}, nil
}

// mostColumns is more of one kind than any problem has.
const mostColumns = 1 << 20

func (l *lines) should(what string) error {
	return fmt.Errorf("the header is damaged: line %d should %s", l.number, what)
}

func readShape(lines *lines, format int) (s shape, err error) {
	lines.next()
	line := string(lines.text)
	layout, counts, what := shapeLayout, []any{&s.n, &s.m}, "variables and constraints"
	if format == 2 || format == notedFormat && strings.Contains(line, "residuals") {
		layout, counts, what = layout+residualLayout, append(counts, &s.k), "variables, constraints and residuals"
	} else if format == notedFormat && strings.Contains(line, "objectives") {
		layout, counts, what = layout+objectiveLayout, append(counts, &s.q), "variables, constraints and objectives"
	}
	_, err = fmt.Sscanf(line, layout, counts...)
	if err != nil || s.n < 1 || s.m < 0 || s.k < 0 || s.q < 0 || format != notedFormat && format != s.plainFormat() {
		return s, lines.should("give the numbers of " + what)
	}
	if rest, ok := strings.CutPrefix(line, s.counts()+" "); ok && format == notedFormat && furtherCounts.MatchString(rest) {
		return s, fmt.Errorf("it counts %q, which this release does not know; upgrade fdfs", rest)
	}
	return s, nil
}

// furtherCounts are how a later release adds columns.
var furtherCounts = regexp.MustCompile(`^([a-z]+ \d+ ?)+$`)

// readComments stops at the first line that is none. Users may add comments of their own, so one
// that does not fit is no error.
func readComments(lines *lines, s shape) (h Header, err error) {
	h = Header{Variables: s.n, Constraints: s.m, Residuals: s.k, Objectives: s.q}
	sides, names := map[string][]float64{}, map[string]string{}
	for lines.next() && lines.text[0] == '#' {
		if words := strings.Fields(string(lines.text[1:])); len(words) == 1+s.m {
			if values, err := parseNumbers(words[1:]); err == nil {
				sides[words[0]] = values
			}
		}
		named := nameIn(lines.text)
		names[named.key] = named.name
		h.Call, err = callAfter(lines.text, h.Call)
		if err != nil {
			return h, lines.should("give the number of a call")
		}
	}
	lower, upper := sides["lower"], sides["upper"]
	for i := range min(len(lower), len(upper)) {
		h.Limits = append(h.Limits, Limit{lower[i], upper[i]})
	}
	h.Names = s.namesBy(names)
	return h, nil
}

func readFormat(line string) (int, error) {
	text, ours := strings.CutPrefix(line, formatPrefix)
	version, err := strconv.Atoi(text)
	switch {
	case strings.HasPrefix(line, "\xff\xfe") || strings.HasPrefix(line, "\xfe\xff"):
		return 0, errors.New("not an fdfs journal: it is UTF-16 text; if it was a journal, save it as UTF-8")
	case !ours:
		return 0, fmt.Errorf("not an fdfs journal: it does not start with %q; choose another path", strings.TrimSpace(formatPrefix))
	case strings.Contains(text, "\r"):
		return 0, errors.New("the header is damaged: its lines end in CR alone; save it with LF or CRLF")
	case err != nil || version < 1:
		return 0, fmt.Errorf("the header is damaged: %.20q is not a format number; a journal does not survive saving from a spreadsheet", text)
	case version > newestFormat:
		return 0, fmt.Errorf("it has format %d, and this release reads up to format %d; upgrade fdfs", version, newestFormat)
	}
	return version, nil
}
