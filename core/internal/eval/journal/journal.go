// Package journal keeps evaluations in an append-only text file that survives a crash at any
// moment. docs/journal.md defines the format, which never changes under the same number.
package journal

import (
	"bytes"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"runtime"
	"slices"
	"strconv"
	"strings"
)

// Entry is one record. A point may have several, each with other parts.
type Entry struct {
	// Pass counts, from 0, the times that a resumed run has left the recorded path.
	Pass int
	// Call tells the calls of the solver apart. It is decimal digits, or empty if the file does not say.
	Call string
	// Known marks a point that the caller gave with its values, and that no run paid for.
	Known bool
	X     []float64
	HasF  bool
	F     float64
	// Residuals come with f, which is the sum of their squares, in a journal that has them.
	Residuals []float64
	// Objectives stand in the place of F, in a journal that has several.
	Objectives []float64
	// C is nil if this record does not hold the constraints.
	C []float64
	// Jacobian is nil, or holds the gradient of each constraint in turn.
	Jacobian []float64
}

// Limit is the range of one constraint.
type Limit struct{ Lower, Upper float64 }

// Journal is an open, locked file. It is not safe for concurrent use.
type Journal struct {
	path    string // absolute
	problem Header
	toFile  order    // from the problem's order, in which the entries are kept
	file    *os.File // nil once closed
	unlock  func()
	entries []Entry // all that were read or appended, from which the file can be restored
	state
}

// lockedByte lies past the end of any file, since on Windows and its shares a lock also bars readers.
const lockedByte = 1 << 62

var (
	errInUse      = errors.New("another solver is writing to it; close that solver or wait for it, or choose another path")
	errChanged    = errors.New("another program has changed the file")
	errNotRegular = errors.New("not a regular file")
)

// Open locks the journal of the problem and returns its records in the order of writing. Their
// values, and those to append, stand in the order of the problem's names.
// A missing or empty file becomes a new journal, whose header notes the limits for other readers.
// Any other file stays as it is until the first append.
func Open(path string, problem Header) (*Journal, []Entry, error) {
	return open(path, problem, problem)
}

// open gives a new file the header ifNew.
func open(path string, problem, ifNew Header) (*Journal, []Entry, error) {
	path, err := absolute(path)
	if err != nil {
		return nil, nil, err
	}
	file, err := os.OpenFile(path, os.O_RDWR|os.O_CREATE, 0o666)
	if err != nil {
		return nil, nil, err
	}
	j := &Journal{path: path, problem: problem, file: file, unlock: func() {}}
	entries, err := j.load(ifNew)
	if err != nil {
		return nil, nil, errors.Join(fmt.Errorf("%s: %w", path, err), j.Close())
	}
	j.entries = slices.Clone(entries)
	return j, entries, nil
}

// absolute frees a path from the working directory, which the user's functions may change.
func absolute(path string) (string, error) {
	if runtime.GOOS == "windows" {
		return filepath.Abs(path)
	}
	if filepath.IsAbs(path) {
		return path, nil
	}
	// filepath.Abs would drop "link/..", which leads elsewhere.
	directory, err := os.Getwd()
	return strings.TrimSuffix(directory, "/") + "/" + path, err
}

func (j *Journal) load(ifNew Header) ([]Entry, error) {
	info, err := j.file.Stat()
	if err != nil {
		return nil, err
	}
	if !info.Mode().IsRegular() {
		return nil, errNotRegular
	}
	unlock, err := lock(j.file)
	if err != nil {
		return nil, err
	}
	j.unlock = unlock

	var source io.Reader = j.file
	if header := ifNew.text(); isUnfinished(j.file, header) {
		if err := j.create(header); err != nil {
			return nil, err
		}
		source = bytes.NewReader(header)
	}
	entries, state, err := read(source, j.problem.shape())
	if err != nil {
		return nil, err
	}
	fromFile, err := matching(state.Names, j.problem.Names)
	if err != nil {
		return nil, err
	}
	for i, e := range entries {
		entries[i] = fromFile.apply(e)
	}
	j.state, j.toFile = state, fromFile.inverse()
	return entries, nil
}

// TakesNotes is false for a journal that an earlier release began. To stay as that release can read
// it, it must get no record that is known or has a call.
func (j *Journal) TakesNotes() bool { return j.format == notedFormat || j.Header.Call != "" }

// create writes the header. What a failure leaves is a start of it, which the next Open completes.
func (j *Journal) create(header []byte) error {
	if err := j.writeSynced(header); err != nil {
		return fmt.Errorf("cannot write the header: %w", err)
	}
	// Without this a power cut could lose the file's name. Not every system can sync a directory.
	if directory, err := os.Open(filepath.Dir(j.path)); err == nil {
		_ = directory.Sync()
		_ = directory.Close()
	}
	return nil
}

// Append adds records and syncs them. It keeps their slices, which must not change. After an error
// the file holds the same records as before, and the call can be repeated.
func (j *Journal) Append(entries ...Entry) error {
	if err := j.append(entries); err != nil {
		return fmt.Errorf("%s: cannot append a record: %w", j.path, err)
	}
	j.entries = append(j.entries, entries...)
	return nil
}

func (j *Journal) append(entries []Entry) error {
	if j.file == nil {
		return os.ErrClosed
	}
	if len(entries) == 0 {
		return nil
	}
	var text []byte
	call := entries[0].Call
	for _, e := range entries {
		line, err := j.shape().encode(j.toFile.apply(e))
		if err != nil {
			return err
		}
		if e.Call != call {
			text, call = appendCall(text, e.Call), e.Call
		}
		text = append(text, line...)
	}
	if err := j.cutTail(); err != nil {
		return err
	}
	if slices.ContainsFunc(entries, func(e Entry) bool { return e.Known || e.Call != j.call }) {
		if err := j.raiseFormat(); err != nil {
			return err
		}
	}
	// A note is synced on its own, so that a crash tears only the last line.
	if first := entries[0].Call; first != j.call {
		if err := j.appendLines(appendCall(nil, first), first); err != nil {
			return err
		}
	}
	return j.appendLines(text, call)
}

// raiseFormat changes one byte, which no crash can tear. All else of a plain journal is valid as it stands.
func (j *Journal) raiseFormat() error {
	if j.format == notedFormat {
		return nil
	}
	if _, err := j.file.WriteAt([]byte(strconv.Itoa(notedFormat)), j.formatAt); err != nil {
		return err
	}
	if err := j.file.Sync(); err != nil {
		return err
	}
	j.format = notedFormat
	return nil
}

// appendLines adds all of a text, after which the given call holds, or none of it.
func (j *Journal) appendLines(text []byte, call string) error {
	if j.midLine {
		text = append([]byte{'\n'}, text...)
	}
	if err := j.writeSynced(text); err != nil {
		if info, err := j.file.Stat(); err == nil {
			j.size = info.Size()
		}
		_ = j.cutTail() // if this fails too, the next append tries again
		return err
	}
	j.call = call
	return nil
}

// cutTail removes what follows the last whole record.
func (j *Journal) cutTail() error {
	info, err := j.file.Stat()
	if err != nil {
		return err
	}
	// The lock binds only solvers, and some network file systems have none.
	if info.Size() != j.size {
		return errChanged
	}
	if j.size > j.end {
		if err := j.file.Truncate(j.end); err != nil {
			return err
		}
		j.size = j.end
	}
	return nil
}

func (j *Journal) writeSynced(text []byte) error {
	if _, err := j.file.WriteAt(text, j.end); err != nil {
		return err
	}
	if err := j.file.Sync(); err != nil {
		return err
	}
	end := j.end + int64(len(text))
	j.extent = extent{end: end, size: end}
	return nil
}

// Close releases the file and its lock. It can be repeated.
func (j *Journal) Close() error {
	if j.file == nil {
		return nil
	}
	j.unlock()
	err := j.file.Close()
	j.file = nil
	return err
}
