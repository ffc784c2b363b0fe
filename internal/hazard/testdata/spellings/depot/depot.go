// Package depot holds the helpers that the other packages reach across a package boundary.
package depot

import (
	"cmp"
	"encoding/binary"
	"io"
	"strconv"
)

type Litres uint32

type Tank struct{ Level, Reserve Litres }

// Holds reports whether want can be drawn.
func (t *Tank) Holds(want Litres) bool { return t.Level >= want }

// Locate returns -1 for a name that is absent.
func Locate(names []string, name string) int {
	for i := range names {
		if names[i] == name {
			return i
		}
	}
	return -1
}

// Pick leaves the index to its caller.
func Pick[T any](items []T, at int) T { return items[at] }

// Within includes both limits.
func Within(v, lo, hi int) bool { return lo <= v && v <= hi }

// Count reads any integer.
func Count(text string) (int, error) { return strconv.Atoi(text) }

// Size decodes a header.
func Size(head [4]byte) uint32 { return binary.BigEndian.Uint32(head[:]) }

// Need fails when data is shorter than n.
func Need(data []byte, n int) error {
	if len(data) < n {
		return io.ErrUnexpectedEOF
	}
	return nil
}

// Clamp moves v between the limits.
func Clamp[T cmp.Ordered](v, lo, hi T) T {
	if v < lo {
		return lo
	}
	if v > hi {
		return hi
	}
	return v
}

// Abort never returns.
func Abort(why string) { panic(why) }
