package journal

import (
	"bytes"
	"cmp"
	"errors"
	"fmt"
	"hash/crc32"
	"math"
	"strconv"
	"strings"
)

const (
	checksumDigits = 10
	longestNumber  = len("-2.2250738585072014e-308")
)

// shape is what a journal and a problem must agree on: n variables, m constraints, and k residuals
// or q objectives.
type shape struct{ n, m, k, q int }

func (s shape) String() string {
	text := fmt.Sprintf("%d variables and %d nonlinear constraints", s.n, s.m)
	if s.k > 0 {
		text += fmt.Sprintf(" and %d residuals", s.k)
	}
	if s.q > 0 {
		text += fmt.Sprintf(" and %d objectives", s.q)
	}
	return text
}

// fColumns counts those that hold f, or the objectives in its place.
func (s shape) fColumns() int { return max(s.q, 1) }

func (s shape) columnCount() int { return s.n + s.fColumns() + s.m + s.k + 4 }

// longestRecord bounds the length of a line, since no field is longer than a number.
func (s shape) longestRecord() int { return (s.columnCount() + s.m*s.n) * (longestNumber + 1) }

// encode gives the entry's line, with its line end.
func (s shape) encode(e Entry) ([]byte, error) {
	if e.Pass < 0 || len(e.X) != s.n || e.HasF && (len(e.Residuals) != s.k || len(e.Objectives) != s.q) ||
		e.C != nil && len(e.C) != s.m || e.Jacobian != nil && len(e.Jacobian) != s.m*s.n {
		return nil, errors.New("it does not have the journal's shape")
	}
	line := fmt.Appendf(nil, "%d,%s,", e.Pass, e.parts())
	f := e.Objectives
	if e.HasF && s.q == 0 {
		f = []float64{e.F}
	}
	line = appendColumns(appendNumbers(line, e.X, ','), f, s.fColumns())
	line = appendColumns(line, e.C, s.m)
	line = appendColumns(line, e.Residuals, s.k)
	line = append(appendNumbers(append(line, ','), e.Jacobian, ' '), ',')
	return append(append(line, checksum(line)...), '\n'), nil
}

// parts has its own column because table readers turn both "nan" and an empty field into NaN.
func (e Entry) parts() string {
	var parts string
	if e.HasF {
		parts += "f"
	}
	if e.C != nil {
		parts += "c"
	}
	if e.Jacobian != nil {
		parts += "j"
	}
	if e.Known {
		parts += "k"
	}
	return parts
}

// checksum is decimal because table readers take hexadecimal such as 12e45678 for a float.
func checksum(text []byte) string {
	return fmt.Sprintf("%0*d", checksumDigits, crc32.ChecksumIEEE(text))
}

// appendColumns adds count fields, which are empty if there are no values.
func appendColumns(line []byte, values []float64, count int) []byte {
	for i := range count {
		line = append(line, ',')
		if values != nil {
			line = appendNumber(line, values[i])
		}
	}
	return line
}

func appendNumbers(text []byte, values []float64, separator byte) []byte {
	for i, value := range values {
		if i > 0 {
			text = append(text, separator)
		}
		text = appendNumber(text, value)
	}
	return text
}

func appendNumber(text []byte, value float64) []byte {
	switch {
	case math.IsNaN(value):
		return append(text, "nan"...)
	case math.IsInf(value, 1):
		return append(text, "inf"...)
	case math.IsInf(value, -1):
		return append(text, "-inf"...)
	}
	return strconv.AppendFloat(text, value, 'g', -1, 64)
}

// parseNumbers gives a value for each text, even with an error.
func parseNumbers(texts []string) (values []float64, err error) {
	values = make([]float64, len(texts))
	for i, text := range texts {
		var bad error
		values[i], bad = strconv.ParseFloat(text, 64)
		if bad != nil {
			err = fmt.Errorf("%q is not a number", text)
		}
	}
	return values, err
}

// decode reads a line without its line end.
func (s shape) decode(line []byte) (Entry, error) {
	fields := strings.Split(string(line), ",")
	if len(fields) != s.columnCount() {
		return Entry{}, fmt.Errorf("it has %d fields, not %d", len(fields), s.columnCount())
	}
	if sum := fields[len(fields)-1]; sum != checksum(line[:len(line)-len(sum)]) {
		return Entry{}, errors.New("its checksum does not match")
	}
	pass, err := strconv.Atoi(fields[0])
	if err != nil || pass < 0 {
		return Entry{}, fmt.Errorf("its pass %q is not a count", fields[0])
	}
	numbers := func(texts []string) []float64 {
		values, bad := parseNumbers(texts)
		err = cmp.Or(bad, err)
		return values
	}
	parts, x, f, rest := fields[1], fields[2:2+s.n], fields[2+s.n:][:s.fColumns()], fields[2+s.n+s.fColumns():]
	e := Entry{Pass: pass, X: numbers(x), HasF: strings.Contains(parts, "f"), Known: strings.Contains(parts, "k")}
	if e.HasF && s.q > 0 {
		e.Objectives = numbers(f)
	} else if e.HasF {
		e.F = numbers(f)[0]
	}
	if e.HasF && s.k > 0 {
		e.Residuals = numbers(rest[s.m : s.m+s.k])
	}
	if strings.Contains(parts, "c") {
		e.C = numbers(rest[:s.m])
	}
	if strings.Contains(parts, "j") {
		e.Jacobian = numbers(strings.Fields(rest[s.m+s.k]))
		if len(e.Jacobian) != s.m*s.n {
			return Entry{}, fmt.Errorf("its Jacobian has %d entries, not %d", len(e.Jacobian), s.m*s.n)
		}
	}
	if parts != e.parts() || e.Known && parts != "fck" {
		return Entry{}, fmt.Errorf("its parts %q are unknown", parts)
	}
	return e, err
}

// isTorn reports whether an interrupted append could have left this line: the start of a record,
// or after a power cut a record with zeros in place of the blocks that never reached the disk.
// Whatever else fails to decode was once whole or is not ours, and must not be cut off.
func (s shape) isTorn(line []byte) bool {
	zeroed := isZeroed(line)
	line = bytes.TrimRight(line, "\x00")
	commas, last := bytes.Count(line, []byte{','}), line[bytes.LastIndexByte(line, ',')+1:]
	switch {
	case len(line) > s.longestRecord() || len(bytes.Trim(line, "0123456789+-.e,nafi cjk\x00")) > 0:
		return false
	case commas == s.columnCount()-1:
		return len(last) < checksumDigits || zeroed && len(last) == checksumDigits
	}
	return commas < s.columnCount()-1
}
