// Package text reads and writes what people and their programs call text and numbers.
package text

import (
	"errors"
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"unicode"

	encoding "golang.org/x/text/encoding/unicode"
	"golang.org/x/text/transform"
)

// MiB is the unit in which limits on the size of a text are stated.
const MiB = 1 << 20

// InputLimit bounds each file that a user writes: problem files, templates and data.
const InputLimit = 256 * MiB

// ErrTooLong marks a file past its limit.
var ErrTooLong = errors.New("longer than the limit")

// ReadFile gives the text of a file of at most limit bytes, decoded as its byte-order mark says.
// Without a mark the bytes stay as they are. An error gives the cause without the path.
func ReadFile(path string, limit int64) (string, error) {
	// Opening a named pipe would wait for a writer.
	if info, err := os.Stat(path); err == nil && !info.Mode().IsRegular() {
		return "", errors.New("not a regular file")
	}
	file, err := os.Open(path)
	if err != nil {
		return "", Cause(err)
	}
	defer file.Close()
	raw, err := io.ReadAll(io.LimitReader(file, limit+1))
	if err != nil {
		return "", Cause(err)
	}
	if int64(len(raw)) > limit {
		return "", fmt.Errorf("%w of %g MiB", ErrTooLong, float64(limit)/MiB)
	}
	decoded, _, err := transform.Bytes(encoding.BOMOverride(transform.Nop), raw)
	return string(decoded), err
}

// ReadLines is [ReadFile] with every kind of line end turned into LF.
func ReadLines(path string, limit int64) (string, error) {
	content, err := ReadFile(path, limit)
	return WithLF(content), err
}

// WithLF turns every kind of line end into LF, and drops the mark with which DOS ends a file.
func WithLF(content string) string {
	return strings.TrimSuffix(strings.ReplaceAll(strings.ReplaceAll(content, "\r\n", "\n"), "\r", "\n"), "\x1a")
}

// Cause strips an error of the system of its operation and path.
func Cause(err error) error {
	if withPath, ok := errors.AsType[*fs.PathError](err); ok {
		return withPath.Err
	}
	return err
}

// Path takes a path written with either kind of slash.
func Path(written string) string {
	return filepath.FromSlash(strings.ReplaceAll(written, `\`, "/"))
}

// Beside resolves a path that is written in a file of the given folder.
func Beside(folder, written string) string {
	if filepath.IsAbs(written) {
		return written
	}
	return filepath.Join(folder, Path(written))
}

// IsFile reports whether a regular file has this path.
func IsFile(path string) bool {
	info, err := os.Stat(path)
	return err == nil && info.Mode().IsRegular()
}

// Near shortens a path for display, if it lies below the current folder.
func Near(path string) string {
	here, _ := os.Getwd()
	if relative, err := filepath.Rel(here, path); err == nil && filepath.IsLocal(relative) {
		return relative
	}
	return path
}

// Printable cuts a line to so many characters, and removes those that would command a terminal.
func Printable(line string, most int) string {
	var kept []rune
	for _, r := range line {
		if len(kept) == most {
			return string(kept[:max(most-3, 0)]) + "..."
		}
		if unicode.IsControl(r) {
			r = ' '
		}
		kept = append(kept, r)
	}
	return string(kept)
}
