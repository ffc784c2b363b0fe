// Package negindex finds indexes, sizes and counts that can be negative.
//
// A negative index, slice bound, make size or shift count panics, and so does a
// negative count given to Repeat, Grow or rand.Intn. The usual sources are the
// -1 of a failed search, the remainder of a signed value, the absolute value of
// the least integer, a check of the upper bound alone, and counting from the end
// as in Python.
//
// With --strict it also lists every index or bound that is not proven to be zero
// or more.
//
// Bad:
//
//	func Key(line string) string {
//		i := strings.IndexByte(line, '=')
//		return line[:i]
//	}
//
// Good:
//
//	func Key(line string) string {
//		i := strings.IndexByte(line, '=')
//		if i < 0 {
//			return line
//		}
//		return line[:i]
//	}
package negindex
