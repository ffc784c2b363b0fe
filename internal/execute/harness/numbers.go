package harness

import (
	"math"
	"strconv"
)

// integer gives the bits of a number: mostly a small one, or one next to a power of two or to a constant of the code.
//
//intlint:wraps
func (t *Target) integer(choices *tape) uint64 {
	first := choices.next()
	nudge := uint64(first>>3%3) - 1
	switch first % 8 {
	case 0, 1:
		return uint64(first >> 3)
	case 2:
		return -uint64(first>>3 + 1)
	case 3:
		widths := []int{7, 8, 15, 16, 31, 32, 63, 64}
		return 1<<widths[choices.below(len(widths))] + nudge
	case 4:
		return 1<<choices.below(64) + nudge
	case 5:
		if len(t.Numbers) > 0 {
			return uint64(t.Numbers[choices.below(len(t.Numbers))]) + nudge
		}
	}
	var bits uint64
	for i := 0; i <= first>>3%8; i++ {
		bits = bits<<8 | uint64(choices.next())
	}
	return bits
}

// numeral spells a number, now and then one that no integer holds.
//
//intlint:wraps
func (t *Target) numeral(choices *tape) string {
	switch n := t.integer(choices); choices.next() % 4 {
	case 0, 1:
		return strconv.FormatInt(int64(n), 10)
	case 2:
		return strconv.FormatUint(n, 10)
	default:
		return strconv.FormatUint(n, 10) + "9"
	}
}

var oddFloats = []float64{0.5, -0.5, 1e10, -1e10, 1e19, 1e300, math.NaN(), math.Inf(1)}

//intlint:wraps
func (t *Target) float(choices *tape) float64 {
	if choices.next()%4 == 3 {
		return oddFloats[choices.below(len(oddFloats))]
	}
	return float64(int64(t.integer(choices)))
}
