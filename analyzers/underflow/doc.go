// Package underflow finds subtractions that go below zero.
//
// An unsigned difference that should be negative wraps to a huge number instead.
// The rule covers a-b, -= and -- on unsigned operands; len(x)-k that ends as an
// index, a bound or an unsigned value; countdown loops that wait for an unsigned
// counter to turn negative; and a-b > 0 or max(a-b, 0), which test the
// difference after it has wrapped.
//
// Idioms that rely on wrapping, such as c-'0' < 10 and v&(v-1), are not
// reported. Mark others with //intlint:wraps.
//
// With --strict it also lists every unsigned subtraction that is not proven
// safe.
//
// Bad:
//
//	func Remaining(quota, used uint64) uint64 {
//		return quota - used
//	}
//
// Good:
//
//	func Remaining(quota, used uint64) uint64 {
//		if used > quota {
//			return 0
//		}
//		return quota - used
//	}
package underflow
