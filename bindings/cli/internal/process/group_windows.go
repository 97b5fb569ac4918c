package process

import (
	"errors"
	"os/exec"
	"syscall"
	"time"
	"unsafe"

	"golang.org/x/sys/windows"
)

// group is a job object. Windows ends its processes when fdfs ends, however that happens.
type group windows.Handle

// start holds the program still until it is in the job, so that no child of it can be outside.
func start(command *exec.Cmd) (group, error) {
	// In a group of its own the program does not get the console's Ctrl-C, and so cannot fail of it.
	command.SysProcAttr = &syscall.SysProcAttr{CreationFlags: windows.CREATE_SUSPENDED | windows.CREATE_NEW_PROCESS_GROUP}
	if isBatchFile(command.Path) {
		if err := runByInterpreter(command); err != nil {
			return 0, err
		}
	}
	job, err := windows.CreateJobObject(nil, nil)
	if err != nil {
		return 0, err
	}
	var limits windows.JOBOBJECT_EXTENDED_LIMIT_INFORMATION
	limits.BasicLimitInformation.LimitFlags = windows.JOB_OBJECT_LIMIT_KILL_ON_JOB_CLOSE
	_, err = windows.SetInformationJobObject(job, windows.JobObjectExtendedLimitInformation, uintptr(unsafe.Pointer(&limits)), uint32(unsafe.Sizeof(limits)))
	if err == nil {
		err = command.Start()
	}
	if err != nil {
		return 0, errors.Join(err, windows.CloseHandle(job))
	}
	var errAssign error
	err = command.Process.WithHandle(func(process uintptr) { errAssign = windows.AssignProcessToJobObject(job, windows.Handle(process)) })
	if err := errors.Join(err, errAssign, resume(uint32(command.Process.Pid))); err != nil {
		_ = command.Process.Kill()
		_ = command.Wait()
		return 0, errors.Join(err, windows.CloseHandle(job))
	}
	return group(job), nil
}

func resume(process uint32) error {
	threads, err := windows.CreateToolhelp32Snapshot(windows.TH32CS_SNAPTHREAD, 0)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(threads)
	entry := windows.ThreadEntry32{Size: uint32(unsafe.Sizeof(windows.ThreadEntry32{}))}
	err = windows.Thread32First(threads, &entry)
	for err == nil && entry.OwnerProcessID != process {
		err = windows.Thread32Next(threads, &entry)
	}
	if err != nil {
		return err
	}
	thread, err := windows.OpenThread(windows.THREAD_SUSPEND_RESUME, false, entry.ThreadID)
	if err != nil {
		return err
	}
	defer windows.CloseHandle(thread)
	_, err = windows.ResumeThread(thread)
	return err
}

// accounting is JOBOBJECT_BASIC_ACCOUNTING_INFORMATION.
type accounting struct {
	_               [4]int64
	_, _, active, _ uint32
}

// end waits for the processes to go, since their folder cannot be removed before.
func (g group) end() {
	const poll, patience = 10 * time.Millisecond, 2 * time.Second
	job := windows.Handle(g)
	defer windows.CloseHandle(job)
	_ = windows.TerminateJobObject(job, 1)
	for deadline := time.Now().Add(patience); time.Now().Before(deadline); time.Sleep(poll) {
		var state accounting
		err := windows.QueryInformationJobObject(job, windows.JobObjectBasicAccountingInformation, uintptr(unsafe.Pointer(&state)), uint32(unsafe.Sizeof(state)), nil)
		if err != nil || state.active == 0 {
			return
		}
	}
}

// WasInterrupted reports whether the error of [Run] tells of a console that was closed.
func WasInterrupted(err error) bool {
	exit, ok := errors.AsType[*exec.ExitError](err)
	return ok && windows.NTStatus(exit.ExitCode()) == windows.STATUS_CONTROL_C_EXIT
}
