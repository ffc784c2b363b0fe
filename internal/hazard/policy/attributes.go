package policy

import (
	"slices"

	"github.com/intlint/intlint/internal/finding/evidence"
)

// Attributes describe one number that has to be extreme for an operation to fail,
// or the path alone where none has to be. Each field but Traits holds one value.
type Attributes struct {
	Harm   Harm
	Source Source
	Needs  Extreme
	Check  Check
	Traits Traits

	// These say what a finding would be worth. Cost is known only once there is an example.
	Chooser Chooser
	Cost    Cost
	Effect  Effect

	// Form names the detector, if the evidence lies in how the code is written.
	Form string
}

// A Harm is what goes wrong at the operation. Like the types below it is a set, so that a row can name several.
type Harm uint64

var (
	harms vocabulary[Harm]

	NegativeIndex = harms.add("negative-index")
	PastEnd       = harms.add("past-end")
	Disorder      = harms.add("low-above-high")
	NegativeSize  = harms.add("negative-size")
	NegativeShift = harms.add("negative-shift")
	ZeroDivisor   = harms.add("zero-divisor")
	Underflow     = harms.add("underflow")
	TooLarge      = harms.add("too-large-for-type")
	TooSmall      = harms.add("too-small-for-type")
	WrapThenWiden = harms.add("wraps-before-widening")
	WrapInCheck   = harms.add("wraps-in-check")
	WrapInRatio   = harms.add("wraps-before-division")
	WrapInAmount  = harms.add("wraps-in-amount")

	outOfBounds = PastEnd | Disorder
	lossy       = TooLarge | TooSmall
	belowZero   = NegativeIndex | NegativeSize | NegativeShift | ZeroDivisor | Underflow
	overflow    = WrapThenWiden | WrapInCheck | WrapInRatio | WrapInAmount
)

// A Source is where the number comes from.
type Source uint64

var (
	sources vocabulary[Source]

	Unknown   = sources.add("unknown")
	Decoded   = sources.add("decoded")
	Parsed    = sources.add("parsed")
	Hashed    = sources.add("hashed")
	Pieces    = sources.add("pieces")        // how many parts some input falls into
	Search    = sources.add("failed-search") // the -1 for "not found"
	Parameter = sources.add("parameter")     // any caller chooses it
	Member    = sources.add("member")        // a field or element of such a parameter
	Tagged    = sources.add("tagged-field")  // a struct tag hands it to a decoder
	Unset     = sources.add("unset-field")   // zero until something is added

	Returned    = sources.add("returned-constant")
	Assigned    = sources.add("assigned-constant")
	SkippedLoop = sources.add("skipped-loop") // a collection that a loop may add nothing to
	FirstPass   = sources.add("first-pass")   // a counter that still has its first value
	Minimum     = sources.add("negated-minimum")

	data = Decoded | Parsed | Hashed
	open = Parameter | Member | Tagged
)

// An Extreme is what the number has to be.
type Extreme uint64

var (
	extremes vocabulary[Extreme]

	PathAlone   = extremes.add("path-alone")
	LowNumber   = extremes.add("low-number")
	HighNumber  = extremes.add("high-number")
	ShortLength = extremes.add("short-length")
	LongLength  = extremes.add("long-length")

	number = LowNumber | HighNumber
	length = ShortLength | LongLength
)

// A Check is what stands between the number and the failure.
type Check uint64

var (
	checks vocabulary[Check]

	Unchecked = checks.add("unchecked")
	Bounded   = checks.add("bounded")         // by something other than a branch
	Limited   = checks.add("limited")         // by a branch that is about something else
	TooLoose  = checks.add("check-too-loose") // a check is aimed at this failure and admits it
	OtherSide = checks.add("other-side-only") // only the other end of its range is checked
)

// A Chooser is who decides the value.
type Chooser uint64

var (
	choosers vocabulary[Chooser]

	Sender  = choosers.add("chosen-by-sender") // whoever wrote the bytes, be that a peer or a user
	Caller  = choosers.add("chosen-by-caller")
	System  = choosers.add("chosen-by-system") // the kernel, or a program that this one runs
	Program = choosers.add("chosen-by-program")
)

// A Cost is what it takes to bring the value about.
type Cost uint64

var (
	costs vocabulary[Cost]

	Cheap     = costs.add("cheap")        // a few bytes, an empty input, a small number
	Billions  = costs.add("large-number") // it takes 31 bits or more to write
	Gigabytes = costs.add("gigabytes")    // of input, or billions of steps
)

// An Effect is what follows from the bad value.
type Effect uint64

var (
	effects vocabulary[Effect]

	Breaks     = effects.add("breaks")      // a panic, an allocation, a loop or a check goes wrong
	WrongValue = effects.add("wrong-value") // it is kept or returned
	Printed    = effects.add("printed")     // it is only formatted
)

// Traits are whatever else is true of the number, its use and its function.
type Traits uint64

var (
	traits vocabulary[Traits]

	// Of the operation.
	Inevitable   = traits.add("inevitable")            // it fails whenever it is reached
	Avoidable    = traits.add("callee-may-leave")      // the callee may fail for another reason first
	Recovered    = traits.add("recovered")             // the panic, or that of using the result, is recovered
	Trusting     = traits.add("trusting-helper")       // a bound in a function that faces no input and reads no stream
	OftenModular = traits.add("often-modular")         // a difference whose wrap is mostly harmless
	DistinctEnds = traits.add("distinct-ends")         // both ends of the text were tested, for different things
	AgreedSize   = traits.add("agreed-size")           // the length equals a size that the program keeps
	Difference   = traits.add("difference")            // something is taken away from the number, or it from something
	Tail         = traits.add("tail")                  // the last so many elements of a parameter
	Narrows      = traits.add("narrows")               // the target type has fewer bits
	SmallTarget  = traits.add("small-target")          // the value is cut to 16 bits or fewer
	ToWord       = traits.add("to-32-bit-int")         // a fixed-width number becomes a 32-bit int or uint
	SmallType    = traits.add("ordinary-values-wrap")  // a narrow product, a tiny sum, or a sum of unsigned variables
	Expected     = traits.add("large-values-expected") // the code scales by a huge constant, or tests for the wrap late

	InputLength = traits.add("input-length")      // it reads a text or list that is as long as the sender made it
	Fixed       = traits.add("fixed-position")    // it reads at a constant distance from one end
	FixedScale  = traits.add("fixed-scale")       // a 64-bit product with a constant
	Indexes     = traits.add("indexes")           // it picks an element, and is no slice bound or size
	Bytes       = traits.add("bytes")             // it reads a slice of bytes
	Matched     = traits.add("matched")           // a call has tested what the text holds
	Dead        = traits.add("never-called")      // it is in an unexported method that nothing reaches
	CanRefuse   = traits.add("returns-error")     // its function can return an error
	Mask        = traits.add("negative-constant") // a negative constant is passed to a callee that makes it unsigned

	// Of the number.
	Questioned      = traits.add("questioned")         // a fixed read's length is compared with a constant somewhere
	Constructed     = traits.add("set-by-its-package") // a field that the struct's own package may set
	CheckedLater    = traits.add("checked-before-use") // the result is used only after another test of this number
	Alone           = traits.add("alone")              // nothing else has to be extreme
	SoleTerm        = traits.add("sole-term")          // nothing else enters the condition
	Direct          = traits.add("direct")             // it is converted as it came: unscaled, and not out of a member
	Kept            = traits.add("kept")               // it is read from another buffer, which the program keeps
	KnownText       = traits.add("known-text")         // parsed from a few characters, or with the error dropped
	SerialNumber    = traits.add("serial-number")      // a decoded field, subtracted in its own width and not as a size
	CallersLimit    = traits.add("limited-by-callers") // only the range that callers are known to pass limits it
	BesideData      = traits.add("beside-data")        // a length that data has to exceed
	DescribedByData = traits.add("described-by-data")  // and that data comes from the same buffer
	FreeToShrink    = traits.add("free-to-shrink")     // a length that nothing but chance keeps from being small
	Arbitrary       = traits.add("arbitrary")          // open, and not an enumeration, a descriptor or a count
	FillsType       = traits.add("fills-its-type")     // it can be as large as its type allows
)

// Words lists the attributes by name.
func (a Attributes) Words() []string {
	words := slices.Concat(harms.of(a.Harm), sources.of(a.Source), extremes.of(a.Needs), checks.of(a.Check), traits.of(a.Traits),
		choosers.of(a.Chooser), costs.of(a.Cost), effects.of(a.Effect))
	if a.Form != "" {
		words = append(words, "form:"+a.Form)
	}
	return words
}

// If gives the traits if they hold, and none otherwise.
func (t Traits) If(holds bool) Traits {
	if holds {
		return t
	}
	return 0
}

// A vocabulary gives each name its own bit.
type vocabulary[Set ~uint64] []string

func (v *vocabulary[Set]) add(name string) Set {
	bit := Set(1) << len(*v)
	*v = append(*v, name)
	return bit
}

func (v vocabulary[Set]) of(set Set) []string {
	var names []string
	for i, name := range v {
		if set>>i&1 != 0 {
			names = append(names, name)
		}
	}
	return names
}

// Evidence is the kind of evidence that a source is by itself.
func (s Source) Evidence() evidence.Kind {
	switch s {
	case Decoded:
		return evidence.Decoded
	case Parsed:
		return evidence.Parsed
	case Hashed:
		return evidence.Hash
	case Parameter:
		return evidence.Param
	}
	return evidence.Field
}
