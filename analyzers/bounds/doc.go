// Package bounds finds indexes and slices that can reach past the end.
//
// The rule reports <= where < was meant, a length check that is too short or
// made on the wrong value, a decoded length that is used unchecked,
// Split(...)[1], the result of sort.Search used as an index, a low bound above
// the high one, and a read at a fixed place in input whose length nothing has
// checked. A function that takes text and can return an error is taken to have
// promised not to panic on it.
//
// A plain xs[i] or b[3] with no check at all is not reported by default: Go's
// convention is that the caller gets a panic.
//
// With --strict it also lists every index and slice expression that is not
// proven safe.
//
// Bad:
//
//	func Name(names []string, i int) string {
//		if i < 0 || i > len(names) {
//			return ""
//		}
//		return names[i]
//	}
//
// Good:
//
//	func Name(names []string, i int) string {
//		if i < 0 || i >= len(names) {
//			return ""
//		}
//		return names[i]
//	}
package bounds
