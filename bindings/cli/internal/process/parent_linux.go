package process

import "syscall"

// dieWithParent covers kill -9, which leaves fdfs no time to end its programs.
func dieWithParent(attributes *syscall.SysProcAttr) { attributes.Pdeathsig = syscall.SIGKILL }
