// Package overflow finds arithmetic that wraps where it matters.
//
// The rule reports a sum or product that wraps in a narrow type and is widened
// afterwards, one that wraps inside the very check that should limit it, one
// that wraps in a size, a parsed number that is scaled to a unit, digits that are
// accumulated without a limit, and a loop counter too narrow to reach its bound.
//
// Hashes, checksums and compute-then-test checks such as sum < a are recognised.
//
// Mark other modular arithmetic with //intlint:wraps.
//
// Bad:
//
//	func Area(width, height uint32) uint64 {
//		return uint64(width * height)
//	}
//
// Good:
//
//	func Area(width, height uint32) uint64 {
//		return uint64(width) * uint64(height)
//	}
package overflow
