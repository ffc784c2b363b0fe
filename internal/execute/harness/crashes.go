//go:build go1.23

package harness

import (
	"os"
	"runtime/debug"
)

// The fuzzer hides what its workers print, and a crash on another goroutine may not come again for the same input.
func init() {
	if file, err := os.OpenFile(os.Getenv(CrashVariable), os.O_WRONLY|os.O_APPEND|os.O_CREATE, 0o600); err == nil {
		_ = debug.SetCrashOutput(file, debug.CrashOptions{})
	}
}
