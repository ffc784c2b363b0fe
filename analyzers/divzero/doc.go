// Package divzero finds divisors that can be zero.
//
// Integer division and remainder panic on a zero divisor. The rule reports one
// that is the length of something that can be empty, is decoded or parsed from
// input, is set to zero on one path, or passes a check that lets zero through.
//
// Bad:
//
//	func Mean(total int, samples []int) int {
//		return total / len(samples)
//	}
//
// Good:
//
//	func Mean(total int, samples []int) int {
//		if len(samples) == 0 {
//			return 0
//		}
//		return total / len(samples)
//	}
package divzero
