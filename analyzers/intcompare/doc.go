// Package intcompare finds comparisons that a type makes always true or always false.
//
// An unsigned value is never below zero, and a uint32 widened to int64 is never
// -1. Such a test is a check that does not work, so the case that it was written
// for goes unnoticed.
//
// A defensive check that only the surrounding logic makes redundant is not
// reported.
//
// Bad:
//
//	func IsMissing(id uint32) bool {
//		return int64(id) == -1
//	}
//
// Good:
//
//	func IsMissing(id uint32) bool {
//		return id == math.MaxUint32
//	}
package intcompare
