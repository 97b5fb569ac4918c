package journal

import (
	"bufio"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"strings"
	"syscall"
	"testing"
	"unsafe"

	"golang.org/x/sys/unix"
)

// withRoom runs f as on a disk that is full once a file has this size: a write is cut short there.
// f must open no file, since go test notes each one in a log that the limit would break.
func withRoom(t *testing.T, size int, f func()) {
	var old unix.Rlimit
	must(t, unix.Getrlimit(unix.RLIMIT_FSIZE, &old))
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &unix.Rlimit{Cur: uint64(size), Max: old.Max}))
	f()
	must(t, unix.Setrlimit(unix.RLIMIT_FSIZE, &old))
}

func TestFullDisk(t *testing.T) {
	before, after := sampleText(t, samples[:4]...), sampleText(t, samples...)
	path := fileWith(t, before)
	j, _, err := Open(path, Header{Variables: 2, Constraints: 2})
	must(t, err)
	defer j.Close()
	for room := len(before); room < len(after); room++ {
		withRoom(t, room, func() { err = j.Append(samples[4]) })
		if !errors.Is(err, unix.EFBIG) || contents(t, path) != before {
			t.Fatalf("with room for %d bytes: %v, and the file is\n%s", room, err, contents(t, path))
		}
	}
	must(t, j.Append(samples[4]))
	if contents(t, path) != after {
		t.Fatalf("after the retry the file is\n%s", contents(t, path))
	}
}

func TestFullDiskAtCreation(t *testing.T) {
	path := fileWith(t, "")
	file, err := os.OpenFile(path, os.O_RDWR, 0)
	must(t, err)
	defer file.Close()
	j := Journal{file: file}
	withRoom(t, 30, func() { err = j.create(Header{Variables: 2, Constraints: 2, Limits: limits}.text()) })
	if !errors.Is(err, unix.EFBIG) {
		t.Fatalf("got %v", err)
	}
	expectUsable(t, contents(t, path), nil)
}

func TestForkedChildDoesNotKeepTheLock(t *testing.T) {
	if path := os.Getenv("FDFS_TEST_JOURNAL"); path != "" {
		holdAndFork(t, path)
	}
	path := fileWith(t, sampleText(t, samples...))
	input, release, err := os.Pipe()
	must(t, err)
	defer input.Close()
	defer release.Close()
	parent := exec.Command(os.Args[0], "-test.run=^"+t.Name()+"$")
	parent.Env, parent.Stdin = append(os.Environ(), "FDFS_TEST_JOURNAL="+path), input
	output, err := parent.StdoutPipe()
	must(t, err)
	must(t, parent.Start())
	var child int
	_, err = fmt.Fscan(bufio.NewReader(output), &child)
	must(t, err)

	if _, _, err := Open(path, Header{Variables: 2, Constraints: 2}); err == nil || !strings.Contains(err.Error(), "another solver") {
		t.Errorf("while the parent lives: %v", err)
	}
	must(t, parent.Process.Kill())
	_ = parent.Wait()
	expect(t, extend(t, path), samples)
	if state := contents(t, fmt.Sprintf("/proc/%d/stat", child)); strings.Contains(state, ") Z") {
		t.Fatal("the child did not outlive its parent, so nothing was tested")
	}
}

// holdAndFork opens the journal and forks without exec, as Python's multiprocessing does. Both
// processes then wait for the end of their input; the child has no Go runtime, only system calls.
func holdAndFork(t *testing.T, path string) {
	j, _, err := Open(path, Header{Variables: 2, Constraints: 2})
	must(t, err)
	defer j.Close()
	var buffer [1]byte
	child, _, errno := syscall.RawSyscall(unix.SYS_CLONE, uintptr(unix.SIGCHLD), 0, 0)
	if errno != 0 {
		t.Fatal(errno)
	}
	if child == 0 {
		_, _, _ = syscall.RawSyscall(unix.SYS_READ, 0, uintptr(unsafe.Pointer(&buffer)), 1)
		_, _, _ = syscall.RawSyscall(unix.SYS_EXIT_GROUP, 0, 0, 0)
	}
	fmt.Println(child)
	_, _ = os.Stdin.Read(buffer[:])
	t.SkipNow()
}
