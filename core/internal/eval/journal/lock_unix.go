//go:build unix && !linux

package journal

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lock excludes other writers, in this process too, until unlock or the end of the process and of
// its forked children.
func lock(file *os.File) (unlock func(), err error) {
	descriptor := int(file.Fd())
	if err := unix.Flock(descriptor, unix.LOCK_EX|unix.LOCK_NB); errors.Is(err, unix.EWOULDBLOCK) {
		return nil, errInUse
	}
	// Any other error means a file system without locks.
	return func() { _ = unix.Flock(descriptor, unix.LOCK_UN) }, nil
}
