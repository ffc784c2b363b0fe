package interval

import (
	"encoding/binary"
	"errors"
	"fmt"
	"strconv"
	"strings"
)

// Parse reads a Go integer literal with an optional sign. One that is too large gives an infinity.
func Parse(text string) (Int, bool) {
	text, negative := strings.CutPrefix(text, "-")
	if !negative {
		text = strings.TrimPrefix(text, "+")
	}
	digits, base := splitBase(text)
	var x Int
	for group := range strings.SplitSeq(digits, "_") {
		if group == "" {
			return Int{}, false
		}
		for i := range len(group) {
			digit, err := strconv.ParseUint(group[i:i+1], base, 8)
			if err != nil {
				return Int{}, false
			}
			x = x.Times(int64(base)).Add(OfUint(digit))
		}
	}
	if negative {
		return x.Neg(), true
	}
	return x, true
}

func splitBase(literal string) (digits string, base int) {
	if len(literal) < 2 || literal[0] != '0' {
		return literal, 10
	}
	digits = strings.TrimPrefix(literal[2:], "_")
	switch literal[1] {
	case 'b', 'B':
		return digits, 2
	case 'o', 'O':
		return digits, 8
	case 'x', 'X':
		return digits, 16
	}
	return literal, 8
}

// String returns x in decimal, or "-inf" or "+inf".
func (x Int) String() string {
	if n, ok := x.Int64(); ok {
		return strconv.FormatInt(n, 10)
	}
	switch {
	case x == NegInf:
		return "-inf"
	case x == PosInf:
		return "+inf"
	case x.hi < 0:
		return "-" + x.Neg().String()
	}
	upper, lower := x.divMod(1e18)
	return fmt.Sprintf("%s%018d", upper, lower)
}

// MarshalBinary encodes x in one to twenty bytes, fewer for a smaller magnitude.
func (x Int) MarshalBinary() ([]byte, error) {
	low := int64(x.lo)
	data := binary.AppendVarint(nil, low)
	if _, ok := x.Int64(); !ok {
		data = binary.AppendVarint(data, x.hi)
	}
	return data, nil
}

var errEncoding = errors.New("malformed integer")

// UnmarshalBinary is the inverse of MarshalBinary.
func (x *Int) UnmarshalBinary(data []byte) error {
	low, size := binary.Varint(data)
	if size <= 0 {
		return errEncoding
	}
	decoded := Of(low)
	if rest := data[size:]; len(rest) > 0 {
		decoded.hi, size = binary.Varint(rest)
		if size != len(rest) || decoded.Less(NegInf) || PosInf.Less(decoded) {
			return errEncoding
		}
	}
	*x = decoded
	return nil
}
