package site

import (
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A Rule is the name of the analyzer that owns a fault.
type Rule string

const (
	Underflow    Rule = "underflow"
	LossyCast    Rule = "lossycast"
	SignedByte   Rule = "signedbyte"
	NegIndex     Rule = "negindex"
	Bounds       Rule = "bounds"
	Overflow     Rule = "overflow"
	IntCompare   Rule = "intcompare"
	BadShift     Rule = "badshift"
	DivZero      Rule = "divzero"
	Portability  Rule = "portability"
	ContractRule Rule = "contract"
	Directive    Rule = "directive"
)

// A Fault is one way in which a site goes wrong, with what a rule needs to word it.
type Fault struct {
	Rule       Rule
	Verdict    verdict.Verdict
	Confidence verdict.Confidence
	Failure    Failure
	Evidence   evidence.Kind

	Subject string // the operand that takes the bad value, as written
	Value   string // an example of that value
	Outcome string // what the operation then yields, where it yields anything
	Limit   string // what the value should have stayed within: a length, a type or a range
	When    string // inputs that lead to it, such as "total is 0"; may be empty
	Callee  string // for a call, the function whose requirement is broken

	Length  string // of what is indexed or sliced, if it is constant
	UpToCap bool   // the bound may pass the length without a panic, as far as the capacity

	Trace []trace.Step // from the origin of the value towards the site
}

// A Failure says what goes wrong, which decides the wording and the fix.
type Failure uint8

const (
	NegativeIndex      Failure = iota // an index or slice bound is below zero
	CountsFromSentinel                // the -1 of a failed search is used as an offset
	NegativeSize                      // a size or count is below its least legal value
	NegativeShift                     // a shift count is below zero
	PastEnd                           // an index or bound exceeds the length
	LowAboveHigh                      // slice bounds are in the wrong order
	WrapsBelowZero                    // an unsigned difference wraps
	DifferenceTested                  // an unsigned difference is compared with zero after it wrapped
	EndlessCountdown                  // an unsigned counter is expected to drop below zero
	Truncates                         // a conversion drops high bits
	ChangesSign                       // a conversion turns the sign around
	CheckedTooLate                    // a range check sees only the converted value
	FloatOutOfRange                   // a float, or NaN, does not fit the integer type
	SignExtends                       // a signed byte's sign bit spreads over other bits
	SignedBits                        // a signed byte is shifted or divided as raw bits
	WrapsBeforeWiden                  // arithmetic wraps in a narrow type and is then widened
	WrapsInGuard                      // arithmetic wraps inside a check
	Wraps                             // arithmetic wraps in a size, an offset or a scaled value
	Accumulates                       // digits are gathered without a limit
	CounterWraps                      // a loop counter cannot reach its bound
	AlwaysTrue                        // a comparison cannot be false
	AlwaysFalse                       // a comparison cannot be true
	ShiftsOut                         // a shift loses every bit
	DividesByZero                     // a divisor is zero
	OutsideContract                   // a value is not shown to meet its declared range
)

var owners = [...]struct {
	rule    Rule
	failure Failure
}{
	spec.IndexNotNegative: {NegIndex, NegativeIndex},
	spec.WithinLength:     {Bounds, PastEnd},
	spec.BoundsInOrder:    {Bounds, LowAboveHigh},
	spec.SizeNotNegative:  {NegIndex, NegativeSize},
	spec.ShiftNotNegative: {NegIndex, NegativeShift},
	spec.NoUnderflow:      {Underflow, WrapsBelowZero},
	spec.FitsAbove:        {LossyCast, Truncates},
	spec.FitsBelow:        {LossyCast, ChangesSign},
	spec.DivisorNotZero:   {DivZero, DividesByZero},
}

// Owner gives the rule and the failure for a kind of broken condition.
func Owner(need spec.Need) (Rule, Failure) { return owners[need].rule, owners[need].failure }
