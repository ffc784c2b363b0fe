// Package process runs a command so that nothing that it starts outlives it.
package process

import (
	"context"
	"errors"
	"os/exec"
	"time"
)

// outputDelay is how long a process that was left behind may keep the command's output open.
const outputDelay = time.Second

// Command is exec.CommandContext for [Run]. Cancelling ctx kills the command with all its descendants.
func Command(ctx context.Context, name string, args ...string) *exec.Cmd {
	cmd := exec.CommandContext(ctx, name, args...)
	isolate(cmd)
	cmd.Cancel = func() error { return killAll(cmd) }
	cmd.WaitDelay = outputDelay
	return cmd
}

// Run runs a command from [Command], and then kills what it left running.
func Run(cmd *exec.Cmd) error {
	if err := cmd.Start(); err != nil {
		return err
	}
	err := cmd.Wait()
	killRest(cmd)
	if errors.Is(err, exec.ErrWaitDelay) {
		return nil
	}
	return err
}
