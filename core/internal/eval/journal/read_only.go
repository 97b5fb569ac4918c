package journal

import (
	"fmt"
	"os"
)

// ReadEntries gives the whole records of a journal, to which a solver may be appending. Like
// [ReadHeader] it takes no lock, changes nothing, and finds nothing where [Open] may start anew.
func ReadEntries(path string) (Header, []Entry, error) {
	header, err := ReadHeader(path)
	if err != nil || header.Variables == 0 {
		return header, nil, err
	}
	file, err := os.Open(path)
	if err != nil {
		return header, nil, err
	}
	defer file.Close()
	entries, _, err := read(file, header.shape())
	if err != nil {
		return header, nil, fmt.Errorf("%s: %w", path, err)
	}
	return header, entries, nil
}
