//go:build !linux

package caller

import "errors"

func limitMemory(uint64) error { return errors.New("memory can be limited only on Linux") }
