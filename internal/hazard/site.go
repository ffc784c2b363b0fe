package hazard

import (
	"go/ast"
	"go/token"

	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A Site is one operation in the source that could go wrong.
type Site struct {
	Kind    Kind
	Node    ast.Node        // an expression, or the statement for x -= y and x++
	Func    string          // the enclosing declaration, as trace.DeclName gives it, or the variable being initialised
	Verdict verdict.Verdict // the worst over all the ways it could fail

	// Lossless marks a conversion that its two types alone make safe.
	Lossless bool

	// Faults are the ways of failing that are neither disproven nor intended,
	// worst verdict first and then most specific rule first. At most one is
	// reported: the first that the settings ask for. An unproven site may have
	// none, when --strict does not list its kind or its fault is reported elsewhere.
	Faults []Fault

	// Reason and Operands are filled in by Result.ExplainedSites only.
	Reason   string
	Operands []Operand
}

// A Kind is a class of operation, as audit prints it.
type Kind string

const (
	Index          Kind = "index"
	Slice          Kind = "slice"
	Conversion     Kind = "conversion"
	Subtraction    Kind = "subtraction"
	Addition       Kind = "addition"
	Multiplication Kind = "multiplication"
	Negation       Kind = "negation"
	Shift          Kind = "shift"
	Division       Kind = "division"
	Comparison     Kind = "comparison"
	Make           Kind = "make"
	Call           Kind = "call"     // a call of a function that requires something of its arguments
	Contract       Kind = "contract" // a value that must meet a declared range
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
	Rule     Rule
	Verdict  verdict.Verdict
	Failure  Failure
	Evidence Evidence

	Subject string // the operand that takes the bad value, as written
	Value   string // an example of that value
	Outcome string // what the operation then yields, where it yields anything
	Limit   string // what the value should have stayed within: a length, a type or a range
	When    string // inputs that lead to it, such as "total is 0"; may be empty
	Callee  string // for a call, the function whose requirement is broken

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

// Evidence is the kind of reason for believing that a bad value arrives.
type Evidence string

const (
	NoEvidence   Evidence = "none"
	WrongGuard   Evidence = "wrong-guard"
	HalfGuard    Evidence = "half-guard"
	SiblingGuard Evidence = "sibling-guard"
	Decoded      Evidence = "decoded"
	Parsed       Evidence = "parsed"
	Hash         Evidence = "hash"
	Shape        Evidence = "shape"
	Sentinel     Evidence = "sentinel"
	Constant     Evidence = "constant"
	EmptyInput   Evidence = "empty-input"
	Param        Evidence = "param"
	Field        Evidence = "field"
)

// An Operand is what is known of one input of an operation when it is reached.
type Operand struct {
	Expr      ast.Expr // nil for a value that is not written, such as a length
	Text      string
	Lo, Hi    string   // inclusive, in decimal
	Relations []string // such as "i < len(xs)"
}

// A Note is a remark about a place that is not a site.
type Note struct {
	Pos     token.Pos
	Func    string
	Message string
}
