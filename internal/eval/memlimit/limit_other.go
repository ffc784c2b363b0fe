//go:build !linux

package memlimit

import "errors"

// Set fails on this system.
func Set(uint64) error { return errors.New("memory can be limited only on Linux") }
