package memlimit

import "syscall"

// Set limits data and not address space, of which the runtime reserves far more than it uses.
func Set(bytes uint64) error {
	return syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: bytes, Max: bytes})
}
