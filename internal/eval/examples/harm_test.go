package examples

import (
	"math/big"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/hazard/site"
)

// isAsWorded reports whether the operands with which an operation failed show the harm that its finding names.
// Like package watch, it shares no arithmetic with the analysis.
func isAsWorded(at site.Site, printed string) bool {
	var operands []*big.Int
	for field := range strings.FieldsSeq(printed) {
		n, _ := new(big.Int).SetString(field, 10)
		operands = append(operands, n)
	}
	fault := at.Faults[0]
	isNegative := func(n *big.Int) bool { return n.Sign() < 0 }
	switch fault.Failure {
	case site.NegativeIndex, site.NegativeSize:
		return slices.ContainsFunc(operands, isNegative)
	case site.NegativeShift:
		return isNegative(operands[1])
	case site.LowAboveHigh:
		return !slices.IsSortedFunc(operands, (*big.Int).Cmp)
	case site.PastEnd:
		return !slices.ContainsFunc(operands, isNegative) && (at.Kind != site.Slice || slices.IsSortedFunc(operands, (*big.Int).Cmp))
	}
	outcome, stated := new(big.Int).SetString(fault.Outcome, 10)
	if !stated {
		return true
	}
	exact := new(big.Int).Set(operands[0])
	switch at.Kind {
	case site.Subtraction:
		exact.Sub(exact, operands[1])
	case site.Addition:
		exact.Add(exact, operands[1])
	case site.Multiplication:
		exact.Mul(exact, operands[1])
	case site.Conversion:
	default:
		return true
	}
	// The probe does not tell the width. A wrap moves a number by a multiple of 256, and a change of sign by one whole span.
	moved := exact.Abs(exact.Sub(exact, outcome))
	if fault.Failure == site.ChangesSign {
		return slices.Contains([]int{9, 17, 33, 65}, moved.BitLen()) && int(moved.TrailingZeroBits()) == moved.BitLen()-1
	}
	return moved.TrailingZeroBits() >= 8
}

// canBeJudged leaves out the findings whose harm no probe sees at the site itself.
func canBeJudged(at site.Site) bool {
	switch at.Faults[0].Failure {
	case site.CountsFromSentinel, site.CounterWraps, site.EndlessCountdown, site.AlwaysTrue, site.AlwaysFalse, site.ShiftsOut, site.SignExtends, site.SignedBits:
		return false
	}
	return at.Kind != site.Contract && at.Kind != site.Call
}
