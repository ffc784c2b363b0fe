package policy

import (
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
)

var (
	quiet   = Outcome{Level: verdict.Unproven}
	certain = Outcome{Level: verdict.Certain, Confidence: verdict.High}
)

// A row is high if about four of five of its labelled findings were worth a change.
func high(kind evidence.Kind) Outcome   { return Outcome{verdict.Likely, verdict.High, kind} }
func medium(kind evidence.Kind) Outcome { return Outcome{verdict.Likely, verdict.Medium, kind} }

// bySource leaves the kind of evidence to the witness's source or form.
const bySource evidence.Kind = ""

// Otherwise decides what no row of the table does.
var Otherwise = Row{"no-evidence", Match{}, quiet, "the value is possible, but nothing says that it occurs"}

// Table is the policy.
var Table = []Row{
	// Whatever the evidence: what is meant, what is certain, and what is not worth a report.
	{"often-modular", Match{With: OftenModular}, quiet,
		"a wrap that is undone, masked or compared as a distance is mostly meant"},
	{"all-ones", Match{With: Mask}, quiet,
		"a negative literal is the usual way to write a pattern of bits"},
	{"certain", Match{With: Inevitable, Without: Avoidable}, certain,
		"it goes wrong whenever it is reached"},
	{"inevitable-in-callee", Match{With: Inevitable | Avoidable}, medium(bySource),
		"it goes wrong unless the callee fails for another reason first"},
	{"needs-huge-input", Match{Cost: Gigabytes}, quiet,
		"gigabytes of input or billions of steps are possible, but no maintainer acts on them"},
	{"absurd-amount", Match{Harm: overflow, Source: Parsed, Cost: Billions, With: FixedScale}, quiet,
		"seconds or kilobytes fill 64 bits only at amounts that nobody writes"},
	{"sign-of-parsed-word", Match{Harm: lossy, Source: Parsed, Effect: WrongValue, Without: Narrows | ToWord}, quiet,
		"every bit is kept, so an address or an identifier still means the same"},
	{"wide-field-cut", Match{Harm: lossy, Source: Decoded, Cost: Billions, Effect: WrongValue, Without: ToWord}, quiet,
		"a format has room for billions that no writer of it uses"},
	{"system-limits-it", Match{Harm: lossy | overflow | NegativeIndex, Chooser: System}, quiet,
		"the kernel keeps its numbers within their types"},
	{"only-printed", Match{Harm: lossy | overflow | Underflow, Effect: Printed}, quiet,
		"a wrong number in a message harms nothing"},
	{"never-called", Match{With: Dead}, quiet,
		"no value arrives in a method that nothing calls"},
	{"checked-before-use", Match{With: CheckedLater}, quiet,
		"the value is computed early, and thrown away where it is wrong"},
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
	{"constructed-field", Match{Harm: NegativeIndex | NegativeSize | ZeroDivisor | lossy, Source: Member,
		Chooser: Caller | Program, With: Constructed}, quiet,
		"callers mostly hand back a struct as its package made it"},
	{"matched-text",
		Match{Harm: PastEnd, Source: Unknown | Pieces, Needs: ShortLength, Check: Unchecked, With: Matched},
		quiet, "a test of what a text holds, or of the one that it was cut from, may have settled its length"},

	// Bad values that the path itself brings.
	{"failed-search", Match{Source: Search}, medium(evidence.Sentinel),
		"a search can find nothing"},
	{"returned-constant", Match{Harm: belowZero | TooSmall, Source: Returned}, medium(evidence.Constant),
		"the callee returns this constant for some argument"},
	{"assigned-constant", Match{Harm: belowZero | PastEnd, Source: Assigned}, medium(evidence.Constant),
		"a branch that sets this constant is expected to be taken"},
	{"skipped-loop", Match{Source: SkippedLoop}, medium(evidence.EmptyInput),
		"a loop over an empty input collects nothing"},
	{"first-pass", Match{Source: FirstPass}, medium(evidence.Shape),
		"the counter's first value is already out of range"},
	{"negated-minimum", Match{Source: Minimum}, medium(evidence.Shape),
		"the absolute value of the minimum is negative"},

	// Numbers from the input, and the lengths that they exceed.
	{"vouched-data", Match{Harm: outOfBounds, Source: Decoded, With: Trusting}, quiet,
		"a helper that cannot report failure reads data that its callers have vouched for"},
	{"kept-data", Match{Harm: outOfBounds, Source: data, Needs: number, With: Kept}, quiet,
		"a buffer that the program keeps may hold its own state"},
	{"data-on-path", Match{Source: data, Needs: PathAlone}, medium(bySource),
		"the input decides which way the code goes"},
	{"data-past-end", Match{Harm: outOfBounds, Source: data, Needs: number}, high(bySource),
		"a number from the input can be anything that its type holds"},
	{"data-below-zero", Match{Harm: belowZero, Source: data}, medium(bySource),
		"a number from the input can be anything that its type holds"},
	{"data-overflows", Match{Harm: overflow, Source: data}, medium(bySource),
		"a number from the input can be anything that its type holds"},
	{"parsed-number-cut", Match{Harm: lossy, Source: Parsed}, medium(bySource),
		"text can spell any number"},
	{"decoded-number-cut", Match{Harm: lossy, Source: Decoded, With: Narrows | Direct, Without: Kept}, medium(bySource),
		"the format has room for more bits than are kept"},
	{"decoded-difference", Match{Harm: TooSmall, Source: Decoded, With: Difference}, medium(bySource),
		"the input can give less than is taken from it"},
	{"data-describes-buffer", Match{With: DescribedByData}, medium(bySource),
		"a buffer need not be as long as it says"},
	{"data-beyond-check", Match{Check: Limited, With: BesideData}, medium(bySource),
		"the length is checked, but not against the data"},
	{"data-beyond-input", Match{With: BesideData | InputLength}, medium(bySource),
		"the length comes from outside too"},
	{"data-beyond-argument", Match{Source: Parameter | Pieces, With: BesideData}, medium(bySource),
		"the length comes from outside too"},

	// Checks that fall short, and forms.
	{"vouched-check", Match{Harm: outOfBounds, Check: TooLoose, With: Trusting}, quiet,
		"a helper that cannot report failure relies on more than its own check"},
	{"loose-length-check", Match{Harm: PastEnd, Check: TooLoose, With: CanRefuse}, high(evidence.WrongGuard),
		"a function that refuses short input refuses too little of it"},
	{"loose-check", Match{Check: TooLoose}, medium(evidence.WrongGuard),
		"a check shows that bad values are expected, and lets one through"},
	{"rounded-limit", Match{Form: "rounded-limit"}, high(bySource),
		"the check was written for this very value, and lets it through"},
	{"negative-passes-check", Match{Form: "upper-only-check"}, high(bySource),
		"a huge length in the input turns negative, and so passes as a small one"},
	{"form", Match{Form: anyForm}, medium(bySource),
		"the way in which the code is written shows the mistake"},

	// Lengths.
	{"too-few-pieces", Match{Harm: outOfBounds, Source: Pieces, Needs: ShortLength, With: Alone},
		medium(evidence.EmptyInput), "the input decides how many parts there are"},
	{"promise-broken", Match{Harm: outOfBounds, Source: Parameter, Needs: ShortLength, With: InputLength | Fixed},
		high(evidence.EmptyInput), "a function that takes text and can return an error has promised not to panic on it"},
	{"questioned-input", Match{Harm: outOfBounds, Needs: ShortLength, With: Questioned | InputLength},
		high(evidence.SiblingGuard), "the sender decides the length, and the code itself believes that it can be short"},
	{"questioned-length", Match{Harm: outOfBounds, Needs: ShortLength, Check: Unchecked, With: Questioned},
		medium(evidence.SiblingGuard), "the code itself believes that it can be short"},
	{"unchecked-input",
		Match{Harm: outOfBounds, Needs: ShortLength, Chooser: Sender, With: InputLength | Fixed | Bytes},
		medium(evidence.EmptyInput), "nothing has looked at the length since the input was read"},
	{"short-for-both-ends", Match{Harm: Disorder | lossy, With: FreeToShrink | Alone}, medium(evidence.EmptyInput),
		"more is taken from a length than it need have"},
	{"short-length", Match{Harm: belowZero, With: FreeToShrink}, medium(evidence.EmptyInput),
		"nothing keeps it from being empty"},
	{"length-cut", Match{Harm: TooLarge, Source: Parameter, Needs: LongLength, With: Alone | SoleTerm | SmallTarget},
		medium(evidence.Shape), "64 KiB are not much"},

	// Values that a caller chooses, or that are checked at one end only.
	{"open-underflow", Match{Harm: Underflow, Source: open, Needs: number | LongLength}, medium(bySource),
		"nothing orders the operands of an unsigned difference"},
	{"open-tail", Match{Source: open, Needs: number | LongLength, With: Tail}, medium(bySource),
		"a caller can ask for more elements than there are"},
	{"open-size", Match{Harm: NegativeSize, Source: open, Needs: number | LongLength, With: Difference},
		medium(bySource), "nothing orders the operands of a difference that is used as a size"},
	{"half-checked-index", Match{Check: OtherSide, With: Indexes}, medium(evidence.HalfGuard),
		"a check of one end shows that the value is not trusted"},
	{"half-checked-number", Match{Harm: TooSmall | Underflow, Check: OtherSide}, medium(evidence.HalfGuard),
		"a check of one end shows that the value is not trusted"},
	{"parameter-cut",
		Match{Harm: lossy, Source: Parameter, Check: Unchecked, With: Alone | Narrows | Direct | Arbitrary},
		medium(bySource), "the signature takes values that the function cannot hold"},
	{"open-to-word", Match{Harm: lossy, Source: open, Needs: number, With: Alone | SoleTerm | ToWord}, medium(bySource),
		"a wide number does not fit a 32-bit int"},

	// Arithmetic whose use shows that the exact value was meant.
	{"overflow-on-path", Match{Harm: overflow, Needs: PathAlone}, medium(evidence.Shape),
		"the values on this path are too large"},
	{"overflow-expected", Match{Harm: overflow, With: Expected}, medium(evidence.Shape),
		"the code expects values that are large enough to wrap"},
	{"overflow-of-full-type", Match{Harm: overflow, With: FillsType}, medium(evidence.Shape),
		"a number can be as large as the type that was chosen for it"},
	{"open-overflow", Match{Harm: WrapThenWiden | WrapInCheck | WrapInRatio, Source: Parameter, With: SmallType},
		medium(evidence.Shape), "ordinary arguments are too large for the type"},
}
