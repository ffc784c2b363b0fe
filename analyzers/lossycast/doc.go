// Package lossycast finds conversions that lose part of a value.
//
// Go converts between integer types by dropping high bits and reinterpreting the
// sign, without a word. The rule reports a conversion when a value that does not
// fit can reach it, a float that is out of range or NaN, and a range check that
// is made only after the conversion.
//
// Taking a word apart, masking, hashing and two's complement are recognised and
// not reported.
//
// With --strict it also lists every conversion that is not proven safe.
//
// Bad:
//
//	func Port(text string) (uint16, error) {
//		n, err := strconv.Atoi(text)
//		if err != nil {
//			return 0, err
//		}
//		return uint16(n), nil
//	}
//
// Good:
//
//	func Port(text string) (uint16, error) {
//		n, err := strconv.ParseUint(text, 10, 16)
//		if err != nil {
//			return 0, err
//		}
//		return uint16(n), nil
//	}
package lossycast
