package journal

import (
	"errors"
	"os"

	"golang.org/x/sys/windows"
)

// lock excludes other writers, in this process too, until unlock or the end of the process.
func lock(file *os.File) (unlock func(), err error) {
	handle := windows.Handle(file.Fd())
	place := &windows.Overlapped{OffsetHigh: lockedByte >> 32}
	err = windows.LockFileEx(handle, windows.LOCKFILE_EXCLUSIVE_LOCK|windows.LOCKFILE_FAIL_IMMEDIATELY, 0, 1, 0, place)
	if errors.Is(err, windows.ERROR_LOCK_VIOLATION) {
		return nil, errInUse
	}
	// Any other error means a file system without locks.
	return func() { _ = windows.UnlockFileEx(handle, 0, 1, 0, place) }, nil
}
