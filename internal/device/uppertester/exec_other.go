//go:build !unix

package uppertester

import "os/exec"

// killChildrenOnCancel leaves the default, which kills only the command itself:
// there are no process groups here.
func killChildrenOnCancel(*exec.Cmd) {}
