// Package directive finds directives that are malformed or do nothing.
//
// The rule reports an //intlint: comment that cannot be read or applied, an
// //intlint:ignore that lacks its reason, names an unknown rule or suppresses
// nothing, an //intlint:wraps that covers no operation, and a suppression where
// the setting forbid-suppressions is on. A malformed directive has no effect.
//
// A suppression is in use, and so not reported, if it hides a finding that only
// --strict, a disabled rule or a 32-bit target would show.
//
// Bad:
//
//	func Elapsed(now, then uint32) uint32 {
//		return now - then //intlint:ignore underflow
//	}
//
// Good:
//
//	func Elapsed(now, then uint32) uint32 {
//		return now - then //intlint:ignore underflow the clock never runs backwards
//	}
package directive
