//go:build unix

package process

import (
	"errors"
	"os/exec"
	"slices"
	"syscall"
	"time"
)

// grace lets a launcher such as srun cancel its remote work before it is killed.
const grace = 2 * time.Second

// group is the ID of a process group.
type group int

func start(command *exec.Cmd) (group, error) {
	command.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	dieWithParent(command.SysProcAttr)
	if err := command.Start(); err != nil {
		return 0, err
	}
	return group(command.Process.Pid), nil
}

func (g group) end() {
	const poll = 10 * time.Millisecond
	err := syscall.Kill(-int(g), syscall.SIGTERM)
	for deadline := time.Now().Add(grace); err == nil && time.Now().Before(deadline); {
		time.Sleep(poll)
		err = syscall.Kill(-int(g), 0)
	}
	if err == nil {
		_ = syscall.Kill(-int(g), syscall.SIGKILL)
	}
}

// WasInterrupted reports whether the error of [Run] tells of a signal that asks a program to end.
func WasInterrupted(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	if !ok {
		return false
	}
	const shellsOffset = 128
	status := exit.Sys().(syscall.WaitStatus)
	signal := status.Signal()
	if status.Exited() {
		signal = syscall.Signal(status.ExitStatus() - shellsOffset)
	}
	return slices.Contains([]syscall.Signal{syscall.SIGINT, syscall.SIGTERM, syscall.SIGHUP, syscall.SIGKILL}, signal)
}
