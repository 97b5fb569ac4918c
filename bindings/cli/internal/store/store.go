// Package store owns the folder in which a run keeps its record, its journal and all that explains them.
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
	recordFile     = "evaluations.jsonl"
	knownFile      = "known.jsonl"
	journalsDir    = "journals"
	evaluationsDir = "evaluations"
	checkDir       = "check"
	lockFile       = "lock"

	// ReportFile and ExportFile are where those commands write by default.
	ReportFile, ExportFile = "report.html", "evaluations.csv"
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

// Neighbours lists the stores of the other problem files in the same folder.
func (s Store) Neighbours() (stores []Store) {
	parent := filepath.Dir(s.Folder)
	entries, _ := os.ReadDir(parent)
	for _, entry := range entries {
		if folder := filepath.Join(parent, entry.Name()); strings.HasSuffix(folder, suffix) && folder != s.Folder {
			stores = append(stores, Store{folder, filepath.Join(folder, journalFile)})
		}
	}
	return stores
}

func (s Store) path(name string) string { return filepath.Join(s.Folder, name) }

// HoldsRun reports whether there is a journal or a record.
func (s Store) HoldsRun() bool { return text.IsFile(s.Journal) || text.IsFile(s.path(recordFile)) }

// EmptyCheckFolder clears the folder of fdfs check.
func (s Store) EmptyCheckFolder() (string, error) {
	return s.path(checkDir), os.RemoveAll(s.path(checkDir))
}

// Lock makes the folder and keeps a second run out of it. The journal's own lock comes too late
// for that: a run moves and removes files before it opens the journal.
func (s Store) Lock(warn func(format string, args ...any)) (unlock func(), err error) {
	if err := os.MkdirAll(s.Folder, 0o777); err != nil {
		return nil, err
	}
	// NFS grants an exclusive lock only on a file that is open for writing.
	lock := flock.New(s.path(lockFile), flock.SetPermissions(0o666), flock.SetFlag(os.O_CREATE|os.O_RDWR))
	locked, err := lock.TryLock()
	if err != nil { // some clusters have file systems without locks
		warn("cannot lock %s (%v), so nothing keeps a second run out of it", text.Near(s.Folder), text.Cause(err))
	} else if !locked {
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
	// The values go first, so that a crash cannot leave them without their snapshot.
	moves := [][2]string{{s.Journal, journalFile}}
	for _, name := range []string{recordFile, snapshotFile, resultFile, knownFile, journalsDir, evaluationsDir, ReportFile, ExportFile} {
		moves = append(moves, [2]string{s.path(name), name})
	}
	for _, move := range moves {
		if err := os.Rename(move[0], filepath.Join(folder, move[1])); err != nil && !errors.Is(err, fs.ErrNotExist) {
			return "", err
		}
	}
	return folder, nil
}

// Begin writes the contents for a run of the snapshot's problem. Unless the snapshot has a basis, the
// journal makes way for a new one. After a crash at any step the store still has all its values.
func (s Store) Begin(snapshot Snapshot, contents *Contents) error {
	if err := removeFile(s.path(resultFile)); err != nil {
		return err
	}
	if err := contents.Record.Save(); err != nil {
		return err
	}
	if err := s.Note(snapshot); err != nil {
		return err
	}
	if snapshot.Basis == "" {
		if err := s.retireJournal(len(contents.Journalled) > 0); err != nil {
			return err
		}
	}
	if len(contents.Known) == 0 {
		return removeFile(s.path(knownFile))
	}
	return (&Record{Entries: contents.Known, path: s.path(knownFile), amended: true}).Save()
}

// Note replaces the snapshot.
func (s Store) Note(snapshot Snapshot) error { return s.save(snapshotFile, snapshot) }

func (s Store) retireJournal(hasRecords bool) error {
	if !hasRecords {
		return removeFile(s.Journal)
	}
	if err := os.MkdirAll(s.path(journalsDir), 0o777); err != nil {
		return err
	}
	for number := 1; ; number++ {
		if path := filepath.Join(s.path(journalsDir), fmt.Sprintf("%d.csv", number)); !text.IsFile(path) {
			return os.Rename(s.Journal, path)
		}
	}
}

func removeFile(path string) error {
	if !text.IsFile(path) {
		return nil
	}
	return os.Remove(path)
}

// End notes how the run ended.
func (s Store) End(result core.Result) error {
	// These are large, and a report needs none but the front, which it takes from the record.
	result.Fit.Jacobian, result.Fit.Covariance, result.Front = nil, nil, nil
	return s.save(resultFile, result)
}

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
		return nil, damaged(path, err)
	}
	return value, nil
}

func damaged(path string, cause error) error {
	return fmt.Errorf("%s is damaged; delete it: %w", text.Near(path), cause)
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
