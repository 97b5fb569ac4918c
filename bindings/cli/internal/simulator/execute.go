package simulator

import (
	"context"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"syscall"
	"time"

	"fdfs/bindings/cli/internal/problem"
	"fdfs/bindings/cli/internal/process"
	"fdfs/bindings/cli/internal/template"
	"fdfs/bindings/cli/internal/text"
)

// ErrNoProgram marks a command that cannot be started.
var ErrNoProgram = process.ErrStart

func (e *Evaluation) execute(ctx context.Context, p *problem.Problem, values map[string]template.Value) (err error) {
	ctx, cancel := context.WithCancelCause(ctx)
	defer cancel(nil)
	if timeout := p.Program.Timeout; timeout > 0 {
		timer := time.AfterFunc(timeout, func() { cancel(failure{fmt.Errorf("%w after %v", errTimedOut, timeout)}) })
		defer timer.Stop()
	}
	stdout := &logFile{path: filepath.Join(e.Folder, stdoutFile), room: p.Program.OutputLimit}
	stderr := &logFile{path: filepath.Join(e.Folder, stderrFile), room: p.Program.OutputLimit}
	flooded := failure{fmt.Errorf("stdout is longer than the limit of %g MiB; %s", float64(p.Program.OutputLimit)/text.MiB, limitAdvice)}
	isRead := slices.ContainsFunc(p.Outputs, func(o problem.Output) bool { return o.Source.File == "" && o.Expression == "" && o.Needed() })
	if isRead {
		stdout.onOverflow = func() { cancel(flooded) }
	}
	defer func() {
		if lost := errors.Join(stdout.close(), stderr.close()); lost != nil {
			err = lost
		}
	}()
	for _, command := range p.Program.Commands {
		if err := e.runCommand(ctx, p, command, values, process.Job{Stdout: stdout, Stderr: stderr}); err != nil {
			return err
		}
		stdout.endLine()
	}
	if isRead && stdout.overflowed {
		return flooded
	}
	return nil
}

func (e *Evaluation) runCommand(ctx context.Context, p *problem.Problem, command problem.Command, values map[string]template.Value, job process.Job) (err error) {
	for _, word := range command.Words {
		argument := word.File
		if argument == "" {
			argument, err = word.Fill(values)
		}
		if err != nil {
			return failure{err}
		}
		job.Arguments = append(job.Arguments, argument)
	}
	job.Folder = e.Folder
	job.Environment = func(inherited []string) []string {
		if isSrun(job.Arguments) && p.Workers > 1 {
			inherited = withSharedMemory(inherited)
		}
		return append(inherited, command.Environment...)
	}
	if p.Program.PointFile != "" {
		job.Folder = p.Folder
		if e.Place == InCurrentFolder {
			job.Folder, _ = os.Getwd()
		}
		job.Arguments = append(job.Arguments, e.pointFile(p, job.Folder))
	}
	if p.Program.Stdin != "" && len(e.Commands) == 0 {
		job.Stdin, err = os.Open(filepath.Join(e.Folder, p.Program.Stdin))
		if err != nil {
			return err
		}
		defer job.Stdin.Close()
	}
	name := job.Arguments[0]
	job.Arguments[0], err = findProgram(name, job.Folder, p.Folder)
	if err != nil {
		return command.At.Errorf("%w %s: %w", ErrNoProgram, text.Near(name), err)
	}
	e.Commands = append(e.Commands, job.Arguments)

	err = process.Run(ctx, job)
	if errors.Is(err, syscall.ENOEXEC) && command.PlainScripts && isText(job.Arguments[0]) {
		// The shell reads the script's file. The arguments reach that as they are.
		job.Arguments = append([]string{"/bin/sh"}, job.Arguments...)
		err = process.Run(ctx, job)
	}
	if exit, ok := errors.AsType[*exec.ExitError](err); ok {
		return failure{fmt.Errorf("%s ended with %w", filepath.Base(name), exit)}
	}
	if errors.Is(err, process.ErrStart) {
		return command.At.Errorf("%w %s: %v%s", ErrNoProgram, text.Near(name), text.Cause(err), startAdvice(err))
	}
	return err
}

// pointFile avoids spaces where it can, since NOMAD's wrappers seldom quote their argument.
func (e *Evaluation) pointFile(p *problem.Problem, from string) string {
	path := filepath.Join(e.Folder, p.Program.PointFile)
	if relative, err := filepath.Rel(from, path); err == nil && strings.Contains(path, " ") {
		return relative
	}
	return path
}

// findProgram looks in the given folders and then, for a bare name, on the PATH.
func findProgram(name string, folders ...string) (string, error) {
	for _, folder := range folders {
		path := text.Beside(folder, name)
		found, err := exec.LookPath(path)
		if err == nil {
			return found, nil
		}
		if text.IsFile(path) {
			return "", errors.New("it is not executable; use chmod +x, or name its interpreter before it")
		}
	}
	if strings.ContainsAny(name, `/\`) {
		return "", errors.New("there is no such file; a relative path starts at the problem file")
	}
	if name == "fdfs" {
		return os.Executable()
	}
	found, err := exec.LookPath(name)
	switch {
	case err != nil && strings.Contains(name, " "):
		return "", errors.New("there is no such program; give each argument as an entry of its own")
	case err != nil:
		return "", errors.New("it is neither beside the problem file nor on the PATH")
	}
	return found, nil
}

// isText tells a script from a program for another machine.
func isText(path string) bool {
	content, err := text.ReadFile(path, text.InputLimit)
	return err == nil && !strings.Contains(content, "\x00")
}

func startAdvice(err error) string {
	switch {
	case errors.Is(err, syscall.ENOEXEC):
		return "; a script needs a first line such as #!/bin/sh"
	case errors.Is(err, syscall.ENOENT):
		return "; check the interpreter on its first line, which must not end in CRLF"
	}
	return ""
}
