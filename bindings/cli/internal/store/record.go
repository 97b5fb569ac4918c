package store

import (
	"bytes"
	"cmp"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"slices"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/text"
)

// Record lists the evaluations that have ended. It is the source of truth: the journal holds the
// same values as one question sees them, and can be given up at any time.
type Record struct {
	Entries []Entry

	path string
	// amended says that the file differs from the entries in more than its end.
	amended bool
	midLine bool
}

// readRecord passes over a line that a crash has torn.
func readRecord(path string) (*Record, error) {
	r := &Record{path: path}
	content, err := os.ReadFile(path)
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	var names []string
	for line := range bytes.Lines(bytes.TrimPrefix(content, []byte("\ufeff"))) {
		var entry Entry
		err := json.Unmarshal(line, &entry)
		r.midLine = line[len(line)-1] != '\n'
		if entry.Format > format {
			return nil, tooNew(path, entry.Format)
		}
		if err != nil {
			continue
		}
		if !slices.Equal(entry.Names, names) {
			names = entry.Names
		}
		entry.Names = names // one copy serves all
		r.Entries = append(r.Entries, entry)
	}
	return r, nil
}

func tooNew(path string, found int) error {
	return fmt.Errorf("%s has format %d, and this release reads up to %d; upgrade fdfs", text.Near(path), found, format)
}

func encode(entries ...Entry) ([]byte, error) {
	var lines bytes.Buffer
	encoder := json.NewEncoder(&lines)
	encoder.SetEscapeHTML(false)
	for _, entry := range entries {
		entry.Format = format
		if err := encoder.Encode(entry); err != nil {
			return nil, err
		}
	}
	return lines.Bytes(), nil
}

// Append returns when the entry is on the disk.
func (r *Record) Append(entry Entry) error {
	line, err := encode(entry)
	if err != nil {
		return err
	}
	r.Entries = append(r.Entries, entry)
	if r.midLine {
		line = append([]byte{'\n'}, line...)
	}
	file, err := os.OpenFile(r.path, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(line)
	r.midLine = err != nil
	return errors.Join(err, file.Sync(), file.Close())
}

// Save writes what has been amended. Until then the file is as it was read.
func (r *Record) Save() error {
	if !r.amended {
		return nil
	}
	content, err := encode(r.Entries...)
	if err != nil {
		return err
	}
	r.amended, r.midLine = false, false
	return Replace(r.path, content)
}

// Names lists the variables of the latest entry, which all share in some order.
func (r *Record) Names() []string {
	for _, entry := range slices.Backward(r.Entries) {
		if entry.Names != nil {
			return entry.Names
		}
	}
	return nil
}

// Rename gives variables new names.
func (r *Record) Rename(renamed map[string]string) {
	for i := range r.Entries {
		names := slices.Clone(r.Entries[i].Names)
		for j, name := range names {
			if renamed[name] != "" {
				names[j], r.amended = renamed[name], true
			}
		}
		labels := map[string]string{}
		for name, label := range r.Entries[i].Labels {
			labels[cmp.Or(renamed[name], name)] = label
		}
		r.Entries[i].Labels = labels
		r.Entries[i].Names = names
	}
}

// Widen gives each entry the variables that it lacks, at their starts.
func (r *Record) Widen(variables []problem.Variable) {
	for i := range r.Entries {
		e := &r.Entries[i]
		for _, v := range variables {
			if e.Names == nil || slices.Contains(e.Names, v.Name) {
				continue
			}
			e.Names, e.X, r.amended = append(slices.Clip(e.Names), v.Name), append(slices.Clip(e.X), v.Start), true
			e.noteLabel(v, v.Start)
		}
	}
}

// RenameQuestion counts the evaluations of one question for another.
func (r *Record) RenameQuestion(former, now string) {
	for i, entry := range r.Entries {
		if entry.Question == former && former != now {
			r.Entries[i].Question, r.amended = now, true
		}
	}
}

// Complete offers each output that an entry lacks to find, which gives its values or nil.
func (r *Record) Complete(m problem.Model, find func(Entry, problem.Output) []float64) {
	m = r.WithAllLabels(m)
	for i := range r.Entries {
		entry := &r.Entries[i]
		sample, ok := entry.Sample(m)
		if !ok || entry.Crashed() {
			continue
		}
		for j, o := range m.Outputs {
			if !sample.Readings[j].Absent() || o.Expression != "" {
				continue
			}
			if values := find(*entry, o); len(values) == o.Source.Count {
				entry.add(o, problem.Reading{Values: values})
				r.amended = true
			}
		}
	}
}
