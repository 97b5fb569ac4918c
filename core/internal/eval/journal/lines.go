package journal

import (
	"bufio"
	"bytes"
	"io"
	"strings"
	"unicode"
)

// lines yields the lines that are not blank, without what editors add: a byte-order mark, carriage
// returns and spaces at either end.
type lines struct {
	scanner *bufio.Scanner
	text    []byte
	textEnd int64 // its offset in the file
	number  int
	extent  // as if the file ended with this line
}

// slack is room for the largest header, for comments and for zeroed blocks.
const slack = 16 << 20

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
		l.textEnd = l.end + int64(len(bytes.TrimRightFunc(text, unicode.IsSpace)))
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

// spell reports whether this line and the next ones hold the text, and stops at the last of them.
func (l *lines) spell(text string) bool {
	for i, want := range strings.Split(text, "\n") {
		want = strings.TrimSpace(want)
		if want == "" {
			continue
		}
		if i > 0 {
			l.next()
		}
		if string(l.text) != want {
			return false
		}
	}
	return true
}
