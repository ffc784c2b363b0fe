package policy

import (
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
)

var (
	quiet   = Outcome{Level: verdict.Unproven}
	certain = Outcome{Level: verdict.Certain, Confidence: verdict.High}
)

func likely(kind evidence.Kind) Outcome { return Outcome{Level: verdict.Likely, Evidence: kind} }

// Otherwise decides what no row of the table does.
var Otherwise = Row{"no-evidence", Match{}, quiet, "the value is possible, but nothing says that it occurs"}

// Table is the policy.
var Table = []Row{
	{"often-modular", Match{With: OftenModular}, quiet,
		"a wrap that is undone, masked or compared as a distance is mostly meant"},
	{"certain", Match{With: Inevitable, Without: Avoidable}, certain,
		"it goes wrong whenever it is reached"},
	{"inevitable-in-callee", Match{With: Inevitable}, likely(""),
		"it goes wrong unless the callee fails for another reason first"},
	{"recovered", Match{With: Recovered}, quiet,
		"code that turns its own panics into errors leaves the checks to the runtime"},
	{"distinct-ends", Match{With: DistinctEnds}, quiet,
		"one element cannot pass two different tests, so the text is long enough"},
	{"agreed-size", Match{With: AgreedSize}, quiet,
		"a size that the program keeps is surely large enough for what it reads"},
	{"limited-by-callers", Match{With: CallersLimit}, quiet,
		"the callers' range is an estimate, whose end need not occur"},
	{"known-text", Match{With: KnownText}, quiet,
		"the author knows more of the text than the analysis does"},
	{"serial-number", Match{With: SerialNumber}, quiet,
		"sequence numbers and timestamps are subtracted modulo their width"},

	// Paths on which nothing has to be extreme.
	{"failed-search", Match{Source: Search}, likely(evidence.Sentinel),
		"a search can find nothing"},
	{"returned-constant", Match{Harm: belowZero | TooSmall, Source: Returned}, likely(evidence.Constant),
		"the callee returns this constant for some argument"},
	{"assigned-constant", Match{Harm: belowZero | PastEnd, Source: Assigned}, likely(evidence.Constant),
		"a branch that sets this constant is expected to be taken"},
	{"skipped-loop", Match{Source: SkippedLoop}, likely(evidence.EmptyInput),
		"a loop over an empty input collects nothing"},
	{"first-pass", Match{Source: FirstPass}, likely(evidence.Shape),
		"the counter's first value is already out of range"},
	{"negated-minimum", Match{Source: Minimum}, likely(evidence.Shape),
		"the absolute value of the minimum is negative"},

	// Data.
	{"vouched-data", Match{Harm: outOfBounds, Source: Decoded, With: Trusting}, quiet,
		"a helper that cannot report failure reads data that its callers have vouched for"},
	{"kept-data", Match{Harm: outOfBounds, Source: data, Needs: number, With: Kept}, quiet,
		"a buffer that the program keeps may hold its own state"},
	{"data-on-path", Match{Source: data, Needs: PathAlone}, likely(""),
		"the input decides which way the code goes"},
	{"data-past-end", Match{Harm: outOfBounds, Source: data, Needs: number}, likely(""),
		"a number from the input can be anything that its type holds"},
	{"data-below-zero", Match{Harm: belowZero, Source: data}, likely(""),
		"a number from the input can be anything that its type holds"},
	{"data-overflows", Match{Harm: overflow, Source: data}, likely(""),
		"a number from the input can be anything that its type holds"},
	{"parsed-number-cut", Match{Harm: lossy, Source: Parsed}, likely(""),
		"text can spell any number"},
	{"decoded-number-cut", Match{Harm: lossy, Source: Decoded, With: Narrows | Direct, Without: Kept}, likely(""),
		"the format has room for more bits than are kept"},
	{"decoded-difference", Match{Harm: TooSmall, Source: Decoded, With: Difference}, likely(""),
		"the input can give less than is taken from it"},
	{"data-describes-buffer", Match{With: DescribedByData}, likely(""),
		"a buffer need not be as long as it says"},
	{"data-beyond-check", Match{Check: Limited, With: BesideData}, likely(""),
		"the length is checked, but not against the data"},
	{"data-beyond-input", Match{Source: Parameter | Pieces, With: BesideData}, likely(""),
		"the length comes from outside too"},

	// Checks that fall short, and forms.
	{"vouched-check", Match{Harm: outOfBounds, Check: TooLoose, With: Trusting}, quiet,
		"a helper that cannot report failure relies on more than its own check"},
	{"loose-check", Match{Check: TooLoose}, likely(evidence.WrongGuard),
		"a check shows that bad values are expected, and lets one through"},
	{"form", Match{Form: true}, likely(""),
		"the way in which the code is written shows the mistake"},

	// Lengths.
	{"too-few-pieces", Match{Harm: outOfBounds, Source: Pieces, Needs: ShortLength, With: Alone}, likely(evidence.EmptyInput),
		"the input decides how many parts there are"},
	{"short-for-both-ends", Match{Harm: Disorder | lossy, With: FreeToShrink | Alone}, likely(evidence.EmptyInput),
		"more is taken from a length than it need have"},
	{"short-length", Match{Harm: belowZero, With: FreeToShrink}, likely(evidence.EmptyInput),
		"nothing keeps it from being empty"},
	{"length-cut", Match{Harm: TooLarge, Source: open, Needs: LongLength, With: Alone | SoleTerm | SmallTarget}, likely(evidence.Shape),
		"64 KiB are not much"},

	// Values that a caller chooses.
	{"open-underflow", Match{Harm: Underflow, Source: open, Needs: number | LongLength}, likely(""),
		"nothing orders the operands of an unsigned difference"},
	{"open-tail", Match{Source: open, Needs: number | LongLength, With: Tail}, likely(""),
		"a caller can ask for more elements than there are"},
	{"open-size", Match{Harm: NegativeSize, Source: open, Needs: number | LongLength, With: Difference}, likely(""),
		"nothing orders the operands of a difference that is used as a size"},
	{"half-check", Match{Check: OtherSide}, likely(evidence.HalfGuard),
		"a check of one end shows that the value is not trusted"},
	{"parameter-cut", Match{Harm: lossy, Source: Parameter, Check: Unchecked, With: Alone | Narrows | Direct | Arbitrary}, likely(""),
		"the signature takes values that the function cannot hold"},
	{"tagged-field-cut", Match{Harm: TooLarge, Source: Tagged, Check: Unchecked, With: Alone | Narrows | SoleTerm | SchemaNumber}, likely(""),
		"a decoder fills the field with any number"},
	{"open-to-word", Match{Harm: lossy, Source: open, Needs: number, With: Alone | SoleTerm | ToWord}, likely(""),
		"a wide number does not fit a 32-bit int"},

	// Arithmetic whose use shows that the exact value was meant.
	{"overflow-on-path", Match{Harm: overflow, Needs: PathAlone}, likely(evidence.Shape),
		"the values on this path are too large"},
	{"overflow-expected", Match{Harm: overflow, With: Expected}, likely(evidence.Shape),
		"the code expects values that are large enough to wrap"},
	{"overflow-of-full-type", Match{Harm: overflow, With: FillsType}, likely(evidence.Shape),
		"a number can be as large as the type that was chosen for it"},
	{"open-overflow", Match{Harm: WrapThenWiden | WrapInCheck | WrapInRatio, Source: open, With: SmallType}, likely(evidence.Shape),
		"ordinary arguments are too large for the type"},
}
