package store

import (
	"bytes"
	"encoding/json"
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strconv"
	"time"
)

// Entry holds what the journal does not know of an evaluation. No run depends on it, so a lost or
// damaged one is passed over.
type Entry struct {
	Number  int       `json:"evaluation"`
	X       []float64 `json:"x"`
	Ended   time.Time `json:"ended"`
	Seconds float64   `json:"seconds"`
	Failure string    `json:"failure,omitempty"`
	// Ignored has the values of the outputs that the engine does not see, if they are finite.
	Ignored map[string][]float64 `json:"ignored,omitempty"`
	// Kept says that the folder stays even if the point is not the best.
	Kept bool `json:"kept,omitempty"`
}

// Log lists the evaluations that have ended, and owns their folders.
type Log struct {
	store   Store
	byPoint map[string]Entry
	last    int
	// loose holds the numbers of the folders that go unless theirs is the best point.
	loose   map[int]bool
	midLine bool
}

// ReadLog changes nothing.
func (s Store) ReadLog() (*Log, error) {
	log := &Log{store: s, byPoint: map[string]Entry{}, loose: map[int]bool{}}
	folders, _ := os.ReadDir(s.path(evaluationsDir))
	for _, folder := range folders {
		if number, err := strconv.Atoi(folder.Name()); err == nil {
			log.loose[number], log.last = true, max(log.last, number)
		}
	}
	content, err := os.ReadFile(s.path(logFile))
	if err != nil && !errors.Is(err, fs.ErrNotExist) {
		return nil, err
	}
	for line := range bytes.Lines(content) {
		var entry Entry
		if err := json.Unmarshal(line, &entry); err == nil {
			log.note(entry)
		}
		log.midLine = line[len(line)-1] != '\n'
	}
	return log, nil
}

func (l *Log) note(entry Entry) {
	l.byPoint[fmt.Sprint(entry.X)], l.last = entry, max(l.last, entry.Number)
	if entry.Kept {
		delete(l.loose, entry.Number)
	}
}

// Next numbers a new evaluation. No folder that exists is used again, since a program that has
// outlived a killed run may still write to it.
func (l *Log) Next() int {
	l.last++
	l.loose[l.last] = true
	return l.last
}

// Folder is the path of an evaluation's folder.
func (l *Log) Folder(number int) string {
	return filepath.Join(l.store.path(evaluationsDir), fmt.Sprintf("%05d", number))
}

// Append adds an entry to the file.
func (l *Log) Append(entry Entry) error {
	l.note(entry)
	line, err := json.Marshal(entry)
	if err != nil {
		return err
	}
	if l.midLine {
		line, l.midLine = append([]byte{'\n'}, line...), false
	}
	file, err := os.OpenFile(l.store.path(logFile), os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = file.Write(append(line, '\n'))
	return errors.Join(err, file.Close())
}

// At gives the latest entry of a point, or the zero Entry.
func (l *Log) At(x []float64) Entry { return l.byPoint[fmt.Sprint(x)] }

// FolderAt gives the folder of a point, or nothing if it is gone.
func (l *Log) FolderAt(x []float64) string {
	folder := l.Folder(l.At(x).Number)
	if _, err := os.Stat(folder); err != nil {
		return ""
	}
	return folder
}

// Tidy removes the folders that are neither kept nor the best point's. Nothing may be running.
func (l *Log) Tidy(best []float64) {
	spared := l.At(best).Number
	for number := range l.loose {
		if number != spared {
			_ = os.RemoveAll(l.Folder(number)) // the next run tries again
			delete(l.loose, number)
		}
	}
}
