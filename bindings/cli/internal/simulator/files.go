package simulator

import (
	"cmp"
	"errors"
	"fmt"
	"os"
	"path/filepath"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/reading"
	"fdfs/bindings/cli/internal/text"
)

// Files reads outputs from an evaluation's folder, and each file once.
type Files struct {
	Folder string
	limit  int64
	texts  map[string]*reading.Text
}

// NewFiles takes the most bytes of a file.
func NewFiles(folder string, limit int64) *Files {
	return &Files{folder, limit, map[string]*reading.Text{}}
}

// Read gives the values, or the reason why there are none.
func (f *Files) Read(source reading.Source) problem.Reading {
	values, err := f.read(source)
	if errors.Is(err, text.ErrTooLong) {
		return problem.Reading{Unread: fmt.Sprintf("%v; %s", err, limitAdvice)}
	} else if err != nil {
		return problem.Reading{Unread: err.Error()}
	}
	return problem.Reading{Values: values}
}

func (f *Files) read(source reading.Source) ([]float64, error) {
	name := cmp.Or(source.File, stdoutFile)
	if f.texts[name] == nil {
		path := filepath.Join(f.Folder, name)
		if info, err := os.Stat(path); err == nil && name == stdoutFile && info.Size() >= f.limit { // where it was cut
			return nil, text.ErrTooLong
		}
		content, err := text.ReadLines(path, f.limit)
		if err != nil {
			return nil, err
		}
		f.texts[name] = reading.NewText(content)
	}
	return f.texts[name].Read(source)
}

// checkRoom fails if the disk or the quota is full. Few programs check their writes, so a file of
// theirs may then end in the middle of a number.
func checkRoom(folder string) error {
	// This is more than file systems keep back, or store within a folder's own entry.
	const probeSize = 64 << 10
	path := filepath.Join(folder, probeFile)
	defer os.Remove(path)
	if err := os.WriteFile(path, make([]byte, probeSize), 0o666); err != nil {
		return fmt.Errorf("cannot write to %s: %w; the program's files may be cut short, so the evaluation is not recorded", text.Near(folder), text.Cause(err))
	}
	return nil
}
