// Package spec is the vocabulary in which one function is described to its
// callers: what it may write, what holds when it returns, and what it requires.
// Derived summaries and the models of the standard library share it. Every type
// survives gob and holds no position, so it can travel as an analysis fact.
package spec

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/finding/trace"
)

// A Func describes a function. A receiver counts as parameter 0.
type Func struct {
	Effects  Effects
	Inputs   []Input
	Cases    []Case // one of them holds on return; none says nothing
	Requires []Requirement

	// Complete is set if no number or length can make the function panic while Requires and Provided hold.
	// Breaking Provided is no fault: it only marks where a size could begin to overflow.
	Complete bool
	Provided []Relation

	// Explained has a bit for each parameter on which the function makes no
	// check that Cases leave out.
	Explained uint64

	// Approximate is set if Cases do not say how some result depends on the arguments.
	Approximate bool

	// Refuses is set if the function can panic or exit on purpose.
	Refuses bool

	// MayStop is set if it has no results and can end in a call of unknown code, which may not return.
	// Asserts then has a bit for each parameter that it tests.
	MayStop bool
	Asserts uint64

	// Vouched is set if the results are limited in a way that Cases cannot prove.
	Vouched bool

	// Settled is set if the result is empty or has one fixed length, so that any check of that length is enough.
	Settled bool

	// Fills is the origin of what the function stores through its pointer arguments.
	Fills Source

	// AnyLength has a bit for each result whose length the input decides.
	AnyLength uint8

	// Promises are the declared ranges of parameters and results.
	Promises []Promise

	// Callback says how the function, or the iterator that it returns, calls a function that it is given.
	Callback *Callback

	// Float names the operation on floats that the function performs, if any.
	Float FloatOp
}

// AssertsOn reports whether the function, which may be unknown, may stop the program because of a parameter.
func (f *Func) AssertsOn(param int) bool { return f != nil && f.Asserts>>min(param, 63)&1 != 0 }

// A Callback describes the calls of a function argument.
type Callback struct {
	Param int // which argument it is; Yield for the body of a range over the result

	// Indexes is how many of its first parameters lie below the value or length of argument 0.
	Indexes int

	// Element is set if its last parameter is an element of argument 0.
	Element bool

	// Alone is set if calling it is the only effect.
	Alone bool
}

// Yield stands for the function that a returned iterator is given.
const Yield = -1

// A Measure picks one of the numbers that describe a value.
type Measure uint8

const (
	Value Measure = iota // an integer itself; 0 or 1 for false or true, and for nil or not
	Len
	Cap
)

// An Input is a parameter, or a field reached from one, as it is on entry.
// The variables that a closure captures are numbered after its parameters.
type Input struct {
	Param int
	Path  []int // field indexes; pointers on the way are followed
}

// A Var is a number that caller and callee can both name.
type Var struct {
	Result  bool
	Index   int // of the result, or into Func.Inputs
	Measure Measure
}

// A Term is a multiple of a Var.
type Term struct {
	Var  Var
	Coef int64
}

// A Comparison says how a sum relates to zero.
type Comparison uint8

const (
	AtLeast Comparison = iota
	Equal
	Differs
)

// A Relation compares the sum of Terms and Const with zero, over unbounded integers.
type Relation struct {
	Terms   []Term
	Const   interval.Int
	Is      Comparison
	Checked bool // the callee tests it, as opposed to merely ensuring it
}

// A Case is one way of returning.
type Case struct {
	Holds   []Relation
	Origins []ResultOrigin
}

// A ResultOrigin says that a result takes every value that its case allows.
type ResultOrigin struct {
	Var    Var
	Origin Origin
}

// An Origin is the reason why a value can be extreme.
type Origin struct {
	Source Source
	Steps  []trace.Step

	// LowOnly is set if only the smallest values are known to occur, because the top is limited in a way that was not followed.
	LowOnly bool
}

// A Source is a kind of origin.
type Source uint8

const (
	Unknown  Source = iota
	Decoded         // read from bytes
	Parsed          // read from text
	Hashed          // a hash or a random number
	Sentinel        // stands for "not found"
	Constant        // written in the code, or a library's known range
	Pieces          // how many parts some input falls into
	Open            // chosen by any caller
	Unset           // a field that is zero until someone sets it

	// Reinterpretable values are of a type that is by convention converted
	// without a check: clock readings, descriptors and file sizes.
	Reinterpretable
)

// IsData reports whether the value comes from outside the program, so that its whole range occurs.
func (s Source) IsData() bool { return s == Decoded || s == Parsed || s == Hashed }

// A Need is the kind of operation behind a requirement.
type Need uint8

const (
	IndexNotNegative Need = iota
	WithinLength
	BoundsInOrder
	SizeNotNegative
	ShiftNotNegative
	NoUnderflow
	FitsAbove // a converted value is at most the target's maximum
	FitsBelow
	DivisorNotZero
)

// A Requirement must hold on entry whenever all of When do.
type Requirement struct {
	Need  Need
	Holds Relation
	When  []Relation
	Steps []trace.Step // down to the operation that fails

	// UpToCap marks a slice bound, which spare capacity may save.
	UpToCap bool

	// Customary marks what the usual implementations of an interface need, and another may not.
	Customary bool

	// Subject is the quantity that Holds limits, for example values.
	Subject Relation

	// Breaking says what follows if Holds is false while all of When are true.
	Breaking Consequence
}

// A Consequence says how surely a call that breaks a requirement goes wrong. Larger is less sure.
type Consequence uint8

const (
	Fails            Consequence = iota
	FailsUnlessError             // an error may end the function first
	MayFail                      // When leaves a condition out, or the sums leave out how they wrap
)

// A Promise is a declared range of a parameter or result.
type Promise struct {
	Result bool
	Index  int
	Name   string
	Range  interval.Range

	// Unsure is set on a result that a recovered panic may leave outside the range, past the check of every return.
	Unsure bool
}

// A FloatOp is a library operation on floats that the analysis follows.
type FloatOp uint8

const (
	NoFloatOp FloatOp = iota
	Rounds
	Absolute
	Smaller
	Larger
	TestsNaN
	Fraction // yields 0..1
	FromBits
)

// Within says that a variable lies in a range, leaving out the ends that its limits imply.
func Within(v Var, r, limits interval.Range) []Relation {
	var relations []Relation
	if limits.Lo.Less(r.Lo) {
		relations = append(relations, Relation{Terms: []Term{{v, 1}}, Const: r.Lo.Neg()})
	}
	if r.Hi.Less(limits.Hi) {
		relations = append(relations, Relation{Terms: []Term{{v, -1}}, Const: r.Hi})
	}
	return relations
}

// Negated returns the relation with its sum negated.
func (r Relation) Negated() Relation {
	terms := make([]Term, len(r.Terms))
	for i, t := range r.Terms {
		terms[i] = Term{t.Var, -t.Coef}
	}
	r.Terms, r.Const = terms, r.Const.Neg()
	return r
}

// HasResult reports whether the relation mentions a result.
func (r Relation) HasResult() bool {
	return slices.ContainsFunc(r.Terms, func(t Term) bool { return t.Var.Result })
}
