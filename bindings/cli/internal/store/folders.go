package store

import (
	"fmt"
	"os"
	"path/filepath"
	"slices"
	"strconv"
)

// Folders numbers the evaluations, and owns their folders.
type Folders struct {
	root string
	last int
	// kept has the number of each folder that exists, and says whether it stays even if its point
	// is not the best.
	kept map[int]bool
	// loose lists the others.
	loose []int
}

func readFolders(root string, entries []Entry) *Folders {
	f := &Folders{root: root, kept: map[int]bool{}}
	found, _ := os.ReadDir(root)
	for _, folder := range found {
		if number, err := strconv.Atoi(folder.Name()); err == nil {
			f.note(number)
		}
	}
	for _, entry := range entries {
		f.last = max(f.last, entry.Number)
		if entry.Kept {
			f.Keep(entry.Number)
		}
	}
	return f
}

func (f *Folders) note(number int) {
	f.kept[number], f.loose, f.last = false, append(f.loose, number), max(f.last, number)
}

// Last is the highest number that has been given out.
func (f *Folders) Last() int { return f.last }

// Next numbers a new evaluation. No folder that exists is used again, since a program that has
// outlived a killed run may still write to it.
func (f *Folders) Next() (number int, folder string) {
	f.note(f.last + 1)
	return f.last, f.Path(f.last)
}

// Path gives the folder of an evaluation, or nothing if it is gone.
func (f *Folders) Path(number int) string {
	if _, exists := f.kept[number]; !exists {
		return ""
	}
	return filepath.Join(f.root, fmt.Sprintf("%05d", number))
}

// Keep spares a folder for good.
func (f *Folders) Keep(number int) {
	if _, exists := f.kept[number]; exists {
		f.kept[number] = true
	}
}

// Tidy removes the folders that are neither kept nor in use, as those are in which a program runs.
func (f *Folders) Tidy(inUse []int) {
	slices.Sort(inUse)
	var spared []int
	for _, number := range f.loose {
		switch _, isInUse := slices.BinarySearch(inUse, number); {
		case f.kept[number]:
		case isInUse:
			spared = append(spared, number)
		default:
			_ = os.RemoveAll(f.Path(number)) // the next run tries again
			delete(f.kept, number)
		}
	}
	f.loose = spared
}
