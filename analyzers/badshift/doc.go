// Package badshift finds shifts that lose the bits they were meant to move.
//
// A shift happens in the type of its left operand. A count as large as that
// type's width leaves nothing, and a shift made before a widening conversion has
// already dropped the bits that the wider type was to hold. The rule also reports
// a count that grows without limit, as in a backoff.
//
// Bad:
//
//	func Join(high, low uint32) uint64 {
//		return uint64(high<<16) | uint64(low)
//	}
//
// Good:
//
//	func Join(high, low uint32) uint64 {
//		return uint64(high)<<16 | uint64(low)
//	}
package badshift
