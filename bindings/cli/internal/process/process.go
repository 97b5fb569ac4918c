// Package process runs a program so that none of the processes that it starts outlives it.
package process

import (
	"context"
	"errors"
	"io"
	"os"
	"os/exec"
	"runtime"
	"sync"
	"time"
)

// drainTime bounds the wait for output after the group has ended. Only a process that has left
// the group can hold the pipes open so long.
const drainTime = 2 * time.Second

// ErrStart marks a program that never ran.
var ErrStart = errors.New("cannot start")

// Job is a program with its surroundings. Stdin may be nil.
type Job struct {
	Arguments []string
	Folder    string
	// Environment gives the program's from that of fdfs.
	Environment    func([]string) []string
	Stdin          *os.File
	Stdout, Stderr io.Writer
}

// Run gives nil, the program's [exec.ExitError], the context's cause, or an [ErrStart].
func Run(ctx context.Context, job Job) error {
	if ctx.Err() != nil {
		return context.Cause(ctx)
	}
	// Linux ties a child to the thread that started it, so that thread has to last.
	runtime.LockOSThread()
	defer runtime.UnlockOSThread()

	command := &exec.Cmd{Path: job.Arguments[0], Args: job.Arguments, Dir: job.Folder}
	command.Env = job.Environment(command.Environ())
	if job.Stdin != nil {
		command.Stdin = job.Stdin
	}
	var output pipes
	defer output.drain()
	stdout, errOut := output.to(job.Stdout)
	stderr, errErr := output.to(job.Stderr)
	if err := errors.Join(errOut, errErr); err != nil {
		return startError{err}
	}
	command.Stdout, command.Stderr = stdout, stderr
	group, err := start(command)
	if err != nil {
		return startError{err}
	}

	exited := make(chan error, 1)
	go func() { exited <- command.Wait() }()
	select {
	case err := <-exited:
		group.end()
		return err
	case <-ctx.Done():
		group.end()
		_ = command.Process.Kill() // in case it has left its group
		<-exited
		return context.Cause(ctx)
	}
}

type startError struct{ cause error }

func (e startError) Error() string   { return e.cause.Error() }
func (e startError) Unwrap() []error { return []error{ErrStart, e.cause} }

// pipes take the place of those of os/exec, whose Wait would not return while a process left in
// the background holds them.
type pipes struct {
	readers, writers []*os.File
	copies           sync.WaitGroup
}

func (p *pipes) to(destination io.Writer) (*os.File, error) {
	reader, writer, err := os.Pipe()
	if err != nil {
		return nil, err
	}
	p.readers, p.writers = append(p.readers, reader), append(p.writers, writer)
	p.copies.Go(func() { _, _ = io.Copy(destination, reader) })
	return writer, nil
}

func (p *pipes) drain() {
	closeAll := func(files []*os.File) {
		for _, file := range files {
			_ = file.Close()
		}
	}
	closeAll(p.writers)
	timer := time.AfterFunc(drainTime, func() { closeAll(p.readers) })
	p.copies.Wait()
	timer.Stop()
	closeAll(p.readers)
}
