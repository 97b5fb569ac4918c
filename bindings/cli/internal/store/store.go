// Package store owns the folder in which a run keeps its journal and all that explains it.
package store

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"strings"

	"github.com/gofrs/flock"
	"github.com/pelletier/go-toml/v2"

	"fdfs/bindings/cli/internal/text"
	"fdfs/core"
)

const (
	suffix         = ".fdfs"
	journalFile    = "journal.csv"
	snapshotFile   = "snapshot.toml"
	resultFile     = "result.toml"
	logFile        = "evaluations.jsonl"
	evaluationsDir = "evaluations"
	checkDir       = "check"
	lockFile       = "lock"
	reportFile     = "report.html"
)

// Store holds two absolute paths.
type Store struct{ Folder, Journal string }

// OfProblem gives the store of a problem file that names no journal.
func OfProblem(path string) Store {
	path, _ = filepath.Abs(path)
	folder := strings.TrimSuffix(path, filepath.Ext(path)) + suffix
	return Store{folder, filepath.Join(folder, journalFile)}
}

// OfJournal gives the store that goes with a journal.
func OfJournal(path string) Store {
	path, _ = filepath.Abs(path)
	if folder := filepath.Dir(path); filepath.Base(path) == journalFile && (strings.HasSuffix(folder, suffix) || text.IsFile(filepath.Join(folder, snapshotFile))) {
		return Store{folder, path}
	}
	return Store{path + suffix, path}
}

func (s Store) path(name string) string { return filepath.Join(s.Folder, name) }

// Report is where the report goes by default.
func (s Store) Report() string { return s.path(reportFile) }

// EmptyCheckFolder clears the folder of fdfs check.
func (s Store) EmptyCheckFolder() (string, error) {
	return s.path(checkDir), os.RemoveAll(s.path(checkDir))
}

// Lock makes the folder and keeps a second run out of it. The journal's own lock comes too late
// for that: a run moves and removes files before it opens the journal.
func (s Store) Lock() (unlock func(), err error) {
	if err := os.MkdirAll(s.Folder, 0o777); err != nil {
		return nil, err
	}
	lock := flock.New(s.path(lockFile), flock.SetPermissions(0o666))
	// An error means a file system without locks, as some clusters have.
	locked, err := lock.TryLock()
	if err == nil && !locked {
		return nil, fmt.Errorf("another fdfs run is using %s; wait for it or stop it", text.Near(s.Folder))
	}
	return func() { _ = lock.Close() }, nil
}

// SetAside moves all that the store holds of a run into a new folder within it, and names that.
func (s Store) SetAside() (string, error) {
	folder, err := "", fs.ErrExist
	for number := 1; errors.Is(err, fs.ErrExist); number++ {
		folder = s.path(fmt.Sprintf("earlier-%d", number))
		err = os.Mkdir(folder, 0o777)
	}
	if err != nil {
		return "", err
	}
	// The journal goes first, so that a crash cannot leave it without its snapshot.
	moves := [][2]string{{s.Journal, journalFile}}
	for _, name := range []string{snapshotFile, resultFile, logFile, evaluationsDir, reportFile} {
		moves = append(moves, [2]string{s.path(name), name})
	}
	for _, move := range moves {
		if err := os.Rename(move[0], filepath.Join(folder, move[1])); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return folder, nil
}

// Begin notes the problem that the journal is about to be written for.
func (s Store) Begin(snapshot Snapshot) error {
	if err := os.Remove(s.path(resultFile)); err != nil && !errors.Is(err, fs.ErrNotExist) {
		return err
	}
	return s.save(snapshotFile, snapshot)
}

// End notes how the run ended.
func (s Store) End(result core.Result) error {
	result.Fit.Jacobian, result.Fit.Covariance = nil, nil // large, and in no report
	return s.save(resultFile, result)
}

// Snapshot is nil if there is none.
func (s Store) Snapshot() (*Snapshot, error) { return load[Snapshot](s.path(snapshotFile)) }

// Result is nil during a run, and after one that was killed.
func (s Store) Result() (*core.Result, error) { return load[core.Result](s.path(resultFile)) }

func (s Store) save(name string, value any) error {
	content, err := toml.Marshal(value)
	if err != nil {
		return err
	}
	return Replace(s.path(name), append([]byte("# fdfs writes this file for its own use.\n"), content...))
}

func load[T any](path string) (*T, error) {
	content, err := os.ReadFile(path)
	if errors.Is(err, fs.ErrNotExist) {
		return nil, nil
	} else if err != nil {
		return nil, err
	}
	value := new(T)
	if err := toml.Unmarshal(content, value); err != nil {
		return nil, fmt.Errorf("%s is damaged; delete it: %w", text.Near(path), err)
	}
	return value, nil
}

// Replace writes a file so that a reader or a crash meets either the old content or the new.
func Replace(path string, content []byte) error {
	temporary := fmt.Sprintf("%s.%d.tmp", path, os.Getpid())
	file, err := os.Create(temporary)
	if err != nil {
		return fmt.Errorf("cannot write %s: %w", text.Near(path), text.Cause(err))
	}
	defer os.Remove(temporary)
	_, err = file.Write(content)
	if err := errors.Join(err, file.Sync(), file.Close()); err != nil {
		return err
	}
	return os.Rename(temporary, path)
}
