// Package harness calls a package's functions with arguments that it makes from a fuzzer's bytes.
//
// Like package check, it is copied into the user's build, so it is Go 1.21 and imports
// only the standard library. A generated test file describes the package as a [Target],
// and hands it to one of four modes, each of which runs in a process of its own:
//
//	Sift    tries every seed, and keeps those that bring some check nearer to failing
//	Fuzz    gives those to Go's fuzzer
//	Shrink  makes an input that failed a check as small as it can
//	Replay  runs one such input, labelled with the Go source of its calls
//
// No input fails a test. What they find goes to the [Log], so the fuzzer goes on.
package harness

import (
	"os"
	"reflect"
	"strings"
	"testing"
)

// The environment of a harness.
const (
	LogVariable    = "INTLINT_LOG"    // the file that it appends notes to
	InputsVariable = "INTLINT_INPUTS" // a file of notes whose inputs it is to run
	BannedVariable = "INTLINT_BANNED" // the calls that have hung or crashed too often, separated by spaces
	CrashVariable  = "INTLINT_CRASH"  // the file for its last words
	BudgetVariable = "INTLINT_BUDGET" // how long Sift may take
)

// A Target is a package with all that may be called in it.
type Target struct {
	Calls []Call

	// Entries are the indexes of the calls that an input may start with. One that deserves more time is repeated.
	Entries []int

	Operations []Operation // by ID

	Texts   []Text
	Words   []string
	Numbers []int64

	// Signals are loops of their own, so that how often each goes round shows as coverage.
	Signals []func(passes int)

	banned  map[string]bool
	methods map[string][]*Call // by the key of the receiver's type

	makers, decoders map[reflect.Type][]*Call
}

// An Operation has a check.
type Operation struct {
	Evident bool // the analysis has evidence against it
	Spoils  bool // a wrap in it gives a wrong result, and so counts without evidence
	Makes   bool // it is a make
}

// A Call is an exported function or method that has no effects, or stands for an exported variable.
type Call struct {
	Name string        // as source: "wire.Parse", or "Next" for a method
	Path string        // of its package
	Func reflect.Value // unless it is a method

	Variable reflect.Value // from which Func is made

	Receiver     string       // the name of its type
	ReceiverType reflect.Type // nil if that is not exported

	// Conditional is set if its doc comment asks something of the caller.
	Conditional bool

	// Tested are the positions, from 0, of the numbers that it compares and can refuse. A modest one is fair.
	Tested []int

	// Predicted is set if it reaches an operation that is Evident.
	Predicted bool

	// Large is set if it reaches too many operations to be a helper that trusts its bytes.
	Large bool

	// Output is the position, from 1, of a buffer that it writes to. If it has Measured that, a short one is fair.
	Output   int
	Measured bool
}

// A Text is a seed, with the names of the calls that the package's tests give it to.
type Text struct {
	Bytes string
	For   []string
}

// Label names the call in messages and bans.
func (c *Call) Label() string {
	if c.Receiver == "" {
		return strings.ReplaceAll(c.Name, " ", "")
	}
	return c.Receiver + "." + c.Name
}

func (t *Target) prepare() {
	t.banned, t.methods = map[string]bool{}, map[string][]*Call{}
	t.makers, t.decoders = map[reflect.Type][]*Call{}, map[reflect.Type][]*Call{}
	for _, label := range strings.Fields(os.Getenv(BannedVariable)) {
		t.banned[label] = true
	}
	for i := range t.Calls {
		if c := &t.Calls[i]; c.Receiver != "" {
			t.methods[c.Path+"."+c.Receiver] = append(t.methods[c.Path+"."+c.Receiver], c)
		} else if c.Variable.IsValid() {
			getter := reflect.FuncOf(nil, []reflect.Type{c.Variable.Type()}, false)
			c.Func = reflect.MakeFunc(getter, func([]reflect.Value) []reflect.Value { return []reflect.Value{c.Variable} })
		}
	}
}

// methodsOf lists the methods that may be called on values of a type, or of a pointer to it.
func (t *Target) methodsOf(typ reflect.Type) []*Call {
	if typ.Kind() == reflect.Pointer {
		typ = typ.Elem()
	}
	name, _, _ := strings.Cut(typ.Name(), "[")
	return t.methods[typ.PkgPath()+"."+name]
}

// decodersOf lists the methods that fill what a pointer points to from a text.
func (t *Target) decodersOf(typ reflect.Type) []*Call {
	decoders, known := t.decoders[typ]
	if known || typ.Kind() != reflect.Pointer || !isNameable(typ) {
		return decoders
	}
	for _, method := range t.methodsOf(typ) {
		if isDecoder(typ, method.Name) {
			decoders = append(decoders, method)
		}
	}
	t.decoders[typ] = decoders
	return decoders
}

// makersOf lists the functions whose first result can serve as a value of a type, and that need none.
func (t *Target) makersOf(typ reflect.Type) []*Call {
	makers, known := t.makers[typ]
	if known || typ.PkgPath() == "" && (typ.Kind() != reflect.Pointer || typ.Elem().PkgPath() == "") {
		return makers
	}
	for i := range t.Calls {
		c := &t.Calls[i]
		if c.Receiver != "" || c.Func.Type().NumOut() == 0 {
			continue
		}
		signature := c.Func.Type()
		needsOne := signature.NumIn() > 0 && signature.In(0) == typ
		if made := signature.Out(0); made.AssignableTo(typ) && made != errorType && !needsOne {
			makers = append(makers, c)
		}
	}
	t.makers[typ] = makers
	return makers
}

// Fuzz runs Go's fuzzer on the target, from the inputs that Sift kept.
func Fuzz(f *testing.F, t *Target) {
	r := newRunner(t)
	for _, note := range ReadNotes(os.Getenv(InputsVariable)) {
		f.Add(note.Input.Choices, note.Input.Edits, note.Input.Text)
	}
	f.Fuzz(func(_ *testing.T, choices, edits, text []byte) {
		r.explore(Input{Choices: choices, Edits: edits, Text: text})
		r.signal()
	})
}

// Replay runs the inputs that it is given, so that the checks record their failures.
func Replay(t *Target) {
	r := newRunner(t)
	for _, note := range ReadNotes(os.Getenv(InputsVariable)) {
		r.replay(note)
	}
}
