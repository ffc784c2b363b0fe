// Package check is linked into instrumented programs. Its functions stand in for
// Go's operations, or for one operand of them, and then let the program do what it would have done.
//
// A build gets a copy of these files through its overlay, so they are Go 1.21, and import
// only what every test binary has anyway. They share no arithmetic with the analysis.
//
// A check that passes costs a comparison and the load of one byte. The first time that an
// operation is reached, and when it fails, a line is appended to the file that $INTLINT_RECORDS
// names. Nothing is buffered, so the file survives a crash, and processes may share it.
//
// A harness imports the package by the path that its plan gives. It calls [SetInput] before
// each input, and may call [SetHooks] to hear of failures, or of how near a check came to one.
package check

// A Fault is what went wrong in an operation.
type Fault uint8

const (
	None         Fault = iota
	BelowMinimum       // the exact result is too small for its type
	AboveMaximum       // the exact result is too large for its type
	NotAnInteger       // a float, or NaN, does not fit the integer type
	ShiftedOut         // the count is not below the width
	Negative           // an index, bound, size or count is below its least legal value
	PastEnd            // an index or bound exceeds the length
	OutOfOrder         // a bound exceeds the next one, or a length the capacity
	ZeroDivisor
)

// Panics reports whether Go panics on the fault. It goes on silently after the others.
func (f Fault) Panics() bool { return f >= Negative }

// MaxOperands is the number of values in x[low:high:max].
const MaxOperands = 4

// An Event is one execution of an operation.
type Event struct {
	ID    int // of the operation
	Fault Fault

	// Margin says how near a check that passed came to failing. It is the number of bits in
	// the distance to the nearest limit: from 0, where one step further fails, to 64.
	Margin uint8

	Operands [MaxOperands]Value // in the order of the check's parameters
	Result   Value              // of arithmetic or a conversion
}

// Hooks are called on the goroutine of the operation, before it takes effect. Either may be nil.
type Hooks struct {
	Failed func(Event)
	Passed func(Event) // makes every check take its slow path, which still does not allocate
}

// These are read without a lock, as one would also hide the program's own races from
// the detector. A race on them repeats a record at worst.
var (
	quiet   [operations]bool // nothing need be done if the operation passes
	reached [operations]bool
	hooks   Hooks
)

// SetHooks replaces the hooks. No checked code should be running.
//
//go:norace
func SetHooks(h Hooks) {
	hooks = h
	for id := range quiet {
		quiet[id] = false
	}
}

//go:norace
func isQuiet(id int) bool { return quiet[id] }

// tell is the slow path of every check.
//
//go:norace
func tell(e Event) {
	if !reached[e.ID] {
		reached[e.ID] = true
		recordReached(e.ID)
	}
	switch {
	case e.Fault != None:
		recordFailure(e)
		if hooks.Failed != nil {
			hooks.Failed(e)
		}
	case hooks.Passed != nil:
		hooks.Passed(e)
	default:
		quiet[e.ID] = true
	}
}
