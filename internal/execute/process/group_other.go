//go:build !unix

package process

import (
	"os/exec"
	"strconv"
)

// Windows has no process groups that can be killed, but can follow a tree from its living root.

func isolate(*exec.Cmd) {}

func killAll(cmd *exec.Cmd) error {
	if exec.Command("taskkill", "/T", "/F", "/PID", strconv.Itoa(cmd.Process.Pid)).Run() != nil {
		return cmd.Process.Kill()
	}
	return nil
}

func killRest(*exec.Cmd) {}
