package journal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"strconv"
	"strings"
)

// Header is what a journal says of its problem.
type Header struct {
	Variables, Constraints, Residuals int
	// Limits is nil unless the header notes both sides of every constraint.
	Limits []Limit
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
	header, err := readHeader(newLines(file, 0), nil)
	if err != nil && !startsSomeHeader(file) {
		return Header{}, fmt.Errorf("%s: %w", path, err)
	}
	return header, nil
}

// startsSomeHeader is isUnfinished for a reader that does not know the problem.
func startsSomeHeader(file io.ReaderAt) bool {
	text := make([]byte, slack)
	size, err := file.ReadAt(text, 0)
	text = bytes.TrimRight(text[:size], "\x00")
	for line := range bytes.Lines(text) {
		if line[0] != '#' && line[len(line)-1] == '\n' {
			return false // the names of the columns, which end a header, or a record
		}
	}
	for format := 1; format <= newestFormat; format++ {
		first := fmt.Appendf(nil, formatPrefix+"%d\n", format)
		if bytes.HasPrefix(first, text) || bytes.HasPrefix(text, first) {
			return err == io.EOF
		}
	}
	return false
}

// readHeader reads up to the names of the columns. If want is nil, any shape will do.
func readHeader(lines *lines, want *shape) (Header, error) {
	found := lines.next()
	if err := lines.scanner.Err(); err != nil && !errors.Is(err, bufio.ErrTooLong) {
		return Header{}, err
	}
	if !found && lines.scanner.Err() == nil {
		return Header{}, errors.New("not an fdfs journal: it holds only blank lines; delete it or choose another path")
	}
	format, err := readFormat(string(lines.text))
	if err != nil {
		return Header{}, err
	}
	expected := func(what string) error {
		return fmt.Errorf("the header is damaged: line %d should %s", lines.number, what)
	}
	var got shape
	layout, counts, what := shapeLayout, []any{&got.n, &got.m}, "variables and constraints"
	if format > 1 {
		layout, counts, what = layout+residualLayout, append(counts, &got.k), "variables, constraints and residuals"
	}
	lines.next()
	if _, err := fmt.Sscanf(string(lines.text), layout, counts...); err != nil || got.n < 1 || got.m < 0 || got.format() != format {
		return Header{}, expected("give the numbers of " + what)
	}
	if want != nil && got != *want {
		return Header{}, fmt.Errorf("it belongs to another problem, with %v, where this one has %v; choose another path", got, *want)
	}
	limits := readComments(lines, got.m)
	// The length comes first, so that a wild count allocates nothing.
	if max(got.n, got.m, got.k) > len(lines.text) || string(lines.text) != got.columns() {
		return Header{}, expected("name the columns")
	}
	return Header{Variables: got.n, Constraints: got.m, Residuals: got.k, Limits: limits}, nil
}

// readComments gives the limits of m constraints, if the comments note them. Users may add
// comments of their own, so one that does not fit is no error.
func readComments(lines *lines, m int) (limits []Limit) {
	notes := map[string][]float64{}
	for lines.next() && lines.text[0] == '#' {
		if words := strings.Fields(string(lines.text[1:])); len(words) == 1+m {
			if values, err := parseNumbers(words[1:]); err == nil {
				notes[words[0]] = values
			}
		}
	}
	lower, upper := notes["lower"], notes["upper"]
	for i := range min(len(lower), len(upper)) {
		limits = append(limits, Limit{lower[i], upper[i]})
	}
	return limits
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
