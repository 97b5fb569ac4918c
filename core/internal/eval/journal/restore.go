package journal

import (
	"crypto/sha256"
	"errors"
	"fmt"
	"os"
	"path/filepath"
)

// Restore looks whether the file was deleted, replaced or rewritten, as by an editor's save, and if
// so puts the records back that it has lost. If what stands at the path now is not this journal,
// that stays as it is: the journal moves to a new file, and the error names it.
func (j *Journal) Restore() error {
	if j.isIntact() {
		return nil
	}
	_ = j.Close() // every record was synced
	cause := j.reopen(j.path)
	if cause == nil {
		return nil
	}
	cause = fmt.Errorf("%w during the run: %w", errChanged, cause)
	rescue, err := os.CreateTemp(filepath.Dir(j.path), filepath.Base(j.path)+".rescued-*")
	if err != nil {
		return cause
	}
	if errors.Join(rescue.Close(), j.reopen(rescue.Name())) != nil {
		_ = os.Remove(rescue.Name())
		return cause
	}
	return fmt.Errorf("%w. Nothing is lost: the journal is now %s, and can be resumed from there", cause, j.path)
}

func (j *Journal) isIntact() bool {
	if j.file == nil {
		return false
	}
	held, errHeld := j.file.Stat()
	named, errNamed := os.Stat(j.path)
	return errHeld == nil && errNamed == nil && os.SameFile(held, named) && held.Size() == j.size
}

// reopen goes on in the file at path, once that ends with the last of the records.
func (j *Journal) reopen(path string) error {
	directory, _ := filepath.Split(path)
	_ = os.MkdirAll(directory, 0o777) // open reports what this could not mend
	fresh, found, err := open(path, j.problem, j.Header)
	if err != nil {
		return err
	}
	missing, ours := j.after(found)
	if !ours {
		err = fmt.Errorf("%s holds records of another run", path)
	} else if len(missing) > 0 {
		err = fresh.Append(missing...)
	}
	if err != nil {
		return errors.Join(err, fresh.Close())
	}
	fresh.entries = j.entries
	*j = *fresh
	return nil
}

// after gives the entries that follow the last of those found, and whether all of those are this
// journal's. A gap before that is a line which the user has deleted on purpose.
func (j *Journal) after(found []Entry) (missing []Entry, ours bool) {
	digest := func(e Entry) [sha256.Size]byte {
		line, _ := j.shape().encode(e) // it was read or written with this shape
		return sha256.Sum256(line)
	}
	counts := map[[sha256.Size]byte]int{}
	for i, e := range j.entries {
		counts[digest(e)] = i + 1
	}
	next := 0
	for _, e := range found {
		count, ok := counts[digest(e)]
		if !ok {
			return nil, false
		}
		next = max(next, count)
	}
	return j.entries[next:], true
}
