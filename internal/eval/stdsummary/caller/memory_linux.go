package caller

import "syscall"

// limitMemory limits data and not address space, of which the runtime reserves far more than it uses.
func limitMemory(bytes uint64) error {
	return syscall.Setrlimit(syscall.RLIMIT_DATA, &syscall.Rlimit{Cur: bytes, Max: bytes})
}
