//go:build unix

package uppertester

import (
	"os/exec"
	"syscall"
)

// killChildrenOnCancel gives the command a process group, to be killed as one.
func killChildrenOnCancel(cmd *exec.Cmd) {
	cmd.SysProcAttr = &syscall.SysProcAttr{Setpgid: true}
	cmd.Cancel = func() error { return syscall.Kill(-cmd.Process.Pid, syscall.SIGKILL) }
}
