package simulator

import (
	"fmt"
	"io"
	"io/fs"
	"os"
	"path/filepath"
	"strings"
	"syscall"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/template"
)

// prepare writes the templates last, so that one can replace a file of a copied folder.
func (e *Evaluation) prepare(p *problem.Problem, values map[string]template.Value) error {
	if err := os.MkdirAll(e.Folder, 0o777); err != nil {
		return err
	}
	for _, input := range p.Program.Inputs {
		if input.Template == nil {
			if err := copyInput(filepath.Join(e.Folder, input.Name), input.From); err != nil {
				return fmt.Errorf("cannot copy %s: %w", input.Name, err)
			}
		}
	}
	for _, input := range p.Program.Inputs {
		if input.Template != nil {
			filled, err := input.Template.Fill(values)
			if err != nil {
				return failure{fmt.Errorf("in %s, %w", input.Name, err)}
			}
			if err := write(filepath.Join(e.Folder, input.Name), strings.NewReader(filled), input.From); err != nil {
				return err
			}
		}
	}
	return nil
}

func copyInput(to, from string) error {
	return EachFile(from, func(path, relative string) error {
		original, err := os.Open(path)
		if err != nil {
			return err
		}
		defer original.Close()
		return write(filepath.Join(to, relative), original, path)
	})
}

// EachFile visits a file, or the files below a folder, following links.
func EachFile(root string, visit func(path, relative string) error) error {
	return eachFile(root, "", visit)
}

func eachFile(root, relative string, visit func(path, relative string) error) error {
	path := filepath.Join(root, relative)
	info, err := os.Stat(path) // which fails in the end on a loop of links
	switch {
	case err != nil:
		return err
	case info.Mode().IsRegular():
		return visit(path, relative)
	case !info.IsDir():
		return fmt.Errorf("%s is not a regular file", path)
	}
	entries, err := os.ReadDir(path)
	for _, entry := range entries {
		if err := eachFile(root, filepath.Join(relative, entry.Name()), visit); err != nil {
			return err
		}
	}
	return err
}

// write makes a file that can be run if the original can.
func write(path string, content io.Reader, original string) error {
	mode := fs.FileMode(0o666)
	if info, err := os.Stat(original); err == nil {
		mode |= info.Mode() & 0o111
	}
	if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
		return err
	}
	if mode&0o111 != 0 {
		// A child that another worker forks now would hold the file open, and Linux would refuse to run it.
		syscall.ForkLock.RLock()
		defer syscall.ForkLock.RUnlock()
	}
	file, err := os.OpenFile(path, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, mode)
	if err != nil {
		return err
	}
	if _, err := io.Copy(file, content); err != nil {
		_ = file.Close()
		return err
	}
	return file.Close()
}
