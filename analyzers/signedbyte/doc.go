// Package signedbyte finds bytes that are treated as int8.
//
// A byte of 128 or more is negative as an int8. It then indexes before the start
// of a table, never equals a value in 128..255, drags its sign along when
// shifted or divided, and fills the high bits of a wider word or a hash with
// ones.
//
// A byte that really holds a signed quantity, such as an offset or a sample, is
// not reported.
//
// Bad:
//
//	func Word(b []byte) int32 {
//		return int32(int8(b[0])) | int32(b[1])<<8
//	}
//
// Good:
//
//	func Word(b []byte) int32 {
//		return int32(b[0]) | int32(b[1])<<8
//	}
package signedbyte
