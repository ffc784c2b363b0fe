package harness

import "syscall"

func init() {
	limitMemory = func() {
		// Without the limit, the soft one of the collector still holds.
		_ = syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: maxMemory, Max: maxMemory})
	}
}
