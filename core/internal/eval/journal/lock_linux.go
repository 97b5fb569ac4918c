package journal

import (
	"errors"
	"os"

	"golang.org/x/sys/unix"
)

// lock excludes other writers, in this process too, until unlock or the end of the process.
//
// A lock of the process would vanish when the host merely reads the journal and closes it. A lock
// of an open file does not, but forked workers inherit it and may outlive a killed parent. So the
// file is opened again for the lock and then kept open only by a mapping that children do not get.
func lock(file *os.File) (unlock func(), err error) {
	holder, err := os.OpenFile(file.Name(), os.O_RDWR, 0)
	if err != nil {
		return nil, err
	}
	err = unix.FcntlFlock(holder.Fd(), unix.F_OFD_SETLK, lockRange(unix.F_WRLCK))
	if err != nil {
		_ = holder.Close()
		if errors.Is(err, unix.EAGAIN) || errors.Is(err, unix.EACCES) {
			return nil, errInUse
		}
		return func() {}, nil // a file system without locks, as on some clusters
	}
	if mapping, err := mapUninherited(holder); err == nil {
		_ = holder.Close()
		return func() { _ = unix.Munmap(mapping) }, nil
	}
	return func() {
		_ = unix.FcntlFlock(holder.Fd(), unix.F_OFD_SETLK, lockRange(unix.F_UNLCK))
		_ = holder.Close()
	}, nil
}

func lockRange(kind int16) *unix.Flock_t { return &unix.Flock_t{Type: kind, Start: lockedByte, Len: 1} }

func mapUninherited(file *os.File) ([]byte, error) {
	mapping, err := unix.Mmap(int(file.Fd()), 0, 1, unix.PROT_NONE, unix.MAP_PRIVATE)
	if err != nil {
		return nil, err
	}
	if err := unix.Madvise(mapping, unix.MADV_DONTFORK); err != nil {
		return nil, errors.Join(err, unix.Munmap(mapping))
	}
	return mapping, nil
}
