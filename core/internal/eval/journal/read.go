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
	end     int64 // of the last whole record or comment, or of the header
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

// state is what a writer must know of its file.
type state struct {
	head
	extent
	call string // that the next record has, unless a note precedes it
}

// read checks the header against the shape and returns every whole record.
func read(file io.Reader, s shape) ([]Entry, state, error) {
	lines := newLines(file, s.longestRecord())
	head, err := readHead(lines, &s)
	if err != nil {
		return nil, state{}, err
	}
	var entries []Entry
	whole := state{head, lines.extent, head.Call}
	for lines.next() {
		entry, isRecord, err := s.readLine(lines.text, whole.call)
		if err != nil {
			number := lines.number
			if s.endsTorn(lines, head.format) {
				break
			}
			return nil, state{}, damaged(number, err)
		}
		if isRecord {
			entries = append(entries, entry)
		}
		whole.extent, whole.call = lines.extent, entry.Call
	}
	if err := lines.scanner.Err(); errors.Is(err, bufio.ErrTooLong) {
		return nil, state{}, damaged(lines.number+1, errors.New("it is longer than any record"))
	} else if err != nil {
		return nil, state{}, err
	}
	whole.size = lines.size
	return entries, whole, nil
}

// readLine takes a line that follows the given call. For a comment, the entry has only its Call.
func (s shape) readLine(line []byte, call string) (e Entry, isRecord bool, err error) {
	if line[0] == '#' && !isZeroed(line) {
		e.Call, err = callAfter(line, call)
		return e, false, err
	}
	e, err = s.decode(line)
	e.Call = call
	return e, true, err
}

// endsTorn reads on from a bad line, and reports whether all from there is what one interrupted
// append left. Known points are written many at once, so a power cut can leave zeros amid them.
func (s shape) endsTorn(lines *lines, format int) bool {
	if format != notedFormat || !isZeroed(lines.text) {
		return s.isTorn(lines.text) && !lines.next()
	}
	for lines.next() {
		if e, err := s.decode(lines.text); !isZeroed(lines.text) && (err != nil || !e.Known) {
			return s.isTorn(lines.text) && !lines.next()
		}
	}
	return true
}

func isZeroed(line []byte) bool { return bytes.IndexByte(line, 0) >= 0 }

func damaged(line int, cause error) error {
	return fmt.Errorf("line %d is damaged: %w; restore the line, or delete it to give up that one record", line, cause)
}
