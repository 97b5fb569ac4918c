package journal

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"io"
)

// extent says where the next record goes.
type extent struct {
	end     int64 // of the last whole record, or of the header
	size    int64 // of the file: past end lie blank lines or a torn record
	midLine bool  // the last whole record lacks its line end
}

// isUnfinished reports whether the file holds no more than a crash during its creation leaves.
func isUnfinished(file io.ReaderAt, header []byte) bool {
	text := make([]byte, len(header)+1)
	size, err := file.ReadAt(text, 0)
	text = bytes.TrimRight(text[:size], "\x00")
	return err == io.EOF && len(text) < len(header) && bytes.HasPrefix(header, text)
}

// read checks the header against the shape and returns every whole record.
func read(file io.Reader, s shape) ([]Entry, extent, error) {
	lines := newLines(file, s.longestRecord())
	if _, err := readHeader(lines, &s); err != nil {
		return nil, extent{}, err
	}
	var entries []Entry
	whole := lines.extent
	for lines.next() {
		entry, err := s.decode(lines.text)
		if err != nil {
			number := lines.number
			if s.isTorn(lines.text) && !lines.next() {
				break
			}
			return nil, extent{}, damaged(number, err)
		}
		entries, whole = append(entries, entry), lines.extent
	}
	if err := lines.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, extent{}, damaged(lines.number+1, errors.New("it is longer than any record"))
	} else if err != nil {
		return nil, extent{}, err
	}
	whole.size = lines.size
	return entries, whole, nil
}

func damaged(line int, cause error) error {
	return fmt.Errorf("line %d is damaged: %w; restore the line, or delete it to give up that one record", line, cause)
}

// lines yields the lines that are not blank, without what editors add: a byte-order mark, carriage
// returns and spaces at either end.
type lines struct {
	scanner *bufio.Scanner
	text    []byte
	number  int
	extent  // as if the file ended with this line
}

// slack is room for the largest header, for comments and for zeroed blocks.
const slack = 1 << 20

func newLines(file io.Reader, longest int) *lines {
	scanner := bufio.NewScanner(file)
	scanner.Buffer(nil, longest+slack)
	scanner.Split(func(data []byte, atEOF bool) (int, []byte, error) {
		size, _, err := bufio.ScanLines(data, atEOF)
		if size == 0 {
			return 0, nil, err
		}
		return size, data[:size], err // with the line end, so that offsets add up
	})
	return &lines{scanner: scanner}
}

func (l *lines) next() bool {
	for l.scanner.Scan() {
		text := l.scanner.Bytes()
		l.number++
		end := l.end + int64(len(text))
		l.extent = extent{end: end, size: end, midLine: text[len(text)-1] != '\n'}
		if l.number == 1 {
			text = bytes.TrimPrefix(text, []byte("\ufeff"))
		}
		l.text = bytes.TrimSpace(text)
		if len(l.text) > 0 {
			return true
		}
	}
	l.text = nil
	return false
}
