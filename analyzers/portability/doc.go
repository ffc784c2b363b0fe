// Package portability finds faults that happen only where int has 32 bits.
//
// It reports what the other rules would report on 386, arm or mips but not on a
// 64-bit target, from a 64-bit host and in the same run. Guards on
// strconv.IntSize, bits.UintSize and math.MaxInt are respected, and so are files
// that are built only for 64-bit targets.
//
// It is a best effort: any constant derived from the word size silences it.
// Running intlint with GOARCH=386 is the exact check.
//
// The rule is off unless --enable or .intlint.yaml turns it on.
//
// With --strict it also lists every conversion to int or uint that is not proven
// safe on such a target.
//
// Bad:
//
//	func Body(b []byte) []byte {
//		n := int(binary.BigEndian.Uint32(b))
//		if n > len(b) {
//			return nil
//		}
//		return b[:n]
//	}
//
// Good:
//
//	func Body(b []byte) []byte {
//		n := binary.BigEndian.Uint32(b)
//		if uint64(n) > uint64(len(b)) {
//			return nil
//		}
//		return b[:n]
//	}
package portability
