// Package contract finds values that are not shown to meet their declared range.
//
// //intlint:range LO..HI on a named integer type or a struct field, and
// //intlint:range NAME LO..HI on a function, declare a range that every read may
// rely on. In return every write, conversion, argument and return must be proven
// to lie in it, and a zero value counts as a write.
//
// This is the one rule that reports what is merely unproven by default.
//
// Bad:
//
//	//intlint:range 0..100
//	type Percent int
//
//	func NewPercent(n int) Percent {
//		return Percent(n)
//	}
//
// Good:
//
//	//intlint:range 0..100
//	type Percent int
//
//	func NewPercent(n int) Percent {
//		return Percent(min(max(n, 0), 100))
//	}
package contract
