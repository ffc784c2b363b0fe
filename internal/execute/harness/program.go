package harness

import (
	"reflect"
	"slices"
	"strconv"
	"strings"
)

// A program is the calls that one input makes.
type program struct {
	*Target
	runner  *runner
	input   Input
	choices tape
	omitted uint64

	text     []byte
	textUsed bool
	texts    int     // that have been made
	results  []value // on which more methods can be called
	calls    int
	depth    int

	// contrived is set once an argument is one that a caller would have to vouch for: a position, say, or a struct made by hand.
	// conventional is set during a call that by Go's convention panics on bad arguments.
	contrived, conventional bool
	predicted               bool // as the entry point is
	unconstructed           bool // a struct was made without the constructor of its type
	promised                bool // the current call can refuse, and takes a text or nothing

	// These are kept only if the source is wanted.
	spelling   bool
	statements []statement
	imports    map[string]bool
}

// A value comes with the Go expression for it.
type value struct {
	reflect.Value
	source string
}

// halt ends a program early: a call failed, or cannot be made.
type halt struct{}

const (
	maxCalls = 48
	maxDepth = 3
)

var errorType = reflect.TypeOf((*error)(nil)).Elem()

// isFair reports whether a maintainer would accept what has been called so far as the package's own problem.
func (p *program) isFair() bool {
	return (p.textUsed || p.runner.starving) && !p.contrived && !p.conventional
}

// breaksRules reports whether the calls are at fault even for a failure that was predicted:
// a constructor was skipped, or a function that trusts its arguments was given numbers that do not describe its bytes.
func (p *program) breaksRules() bool { return p.unconstructed || p.contrived && p.conventional }

func (p *program) run() {
	entry := &p.Calls[p.Entries[p.choices.slot(len(p.Entries))]]
	p.predicted = entry.Predicted
	afterwards := p.choices.next()
	if entry.Receiver == "" {
		p.call(entry, value{})
	} else {
		receiver := p.receiver(entry)
		for n := afterwards >> 4 % 4; n > 0 && afterwards >= 128; n-- {
			p.callSome(receiver)
		}
		p.repeat(entry, receiver)
	}
	switch afterwards % 4 {
	case 0:
		p.inspectResults()
	case 2, 3:
		for n := 1 + afterwards>>2%4; n > 0 && len(p.results) > 0; n-- {
			p.callSome(p.results[len(p.results)-1-p.choices.below(len(p.results))])
		}
	}
}

// inspectResults calls the methods that only ask something of what has been made, such as String.
func (p *program) inspectResults() {
	for _, result := range p.results {
		for _, method := range p.methodsOf(dynamic(result.Value).Type()) {
			fn := result.MethodByName(method.Name)
			if fn.IsValid() && fn.Type().NumIn() == 0 && !p.banned[method.Label()] && isQuestion(fn.Type()) {
				p.call(method, result)
			}
		}
	}
}

func isQuestion(signature reflect.Type) bool {
	return signature.NumOut() > 0 && signature.Out(0) != errorType
}

func (p *program) callSome(receiver value) {
	if methods := p.methodsOf(dynamic(receiver.Value).Type()); len(methods) > 0 {
		p.repeat(methods[p.choices.below(len(methods))], receiver)
	}
}

// repeat calls a method once or, as is done with a reader, until it fails or says that it has no more.
func (p *program) repeat(method *Call, receiver value) {
	times := []int{1, 1, 2, 3, 8, 40}[p.choices.below(6)]
	for ; times > 0; times-- {
		results := p.call(method, receiver)
		if last := len(results) - 1; last >= 0 && results[last].Kind() == reflect.Bool && !results[last].Bool() {
			panic(halt{})
		}
	}
}

// receiver makes a value to call a method on. Only a decoder may go without the constructor of its type.
func (p *program) receiver(method *Call) value {
	makers := p.receiverMakers(method)
	t := method.ReceiverType
	decodes := t != nil && isDecoder(reflect.PointerTo(t), method.Name)
	if byHand := p.choices.next()%4 == 3; t == nil || len(makers) > 0 && decodes == byHand {
		if len(makers) == 0 {
			panic(halt{})
		}
		return p.made(makers[p.choices.below(len(makers))])
	}
	v := value{Value: reflect.New(t).Elem()}
	if (decodes || len(makers) == 0 && isPlainData(t, method.Name)) && p.choices.next()%8 < 5 {
		v.source = p.zero(t)
	} else {
		p.contrived = p.contrived || len(makers) > 0 || t.Kind() == reflect.Struct
		p.unconstructed = p.unconstructed || len(makers) > 0 && t.Kind() == reflect.Struct
		given := p.literal(t)
		v.Set(given.Value)
		v.source = p.typed(t, given.source)
	}
	v = value{v.Addr(), p.declare(v.source)}
	p.results = append(p.results, v)
	return v
}

func (p *program) receiverMakers(method *Call) []*Call {
	if t := method.ReceiverType; t != nil {
		if makers := append(p.makersOf(reflect.PointerTo(t)), p.makersOf(t)...); len(makers) > 0 {
			return makers
		}
	}
	var makers []*Call
	for i := range p.Calls {
		c := &p.Calls[i]
		if c.Receiver != "" || c.Func.Type().NumOut() == 0 {
			continue
		}
		made := c.Func.Type().Out(0)
		_, has := made.MethodByName(method.Name)
		if methods := p.methodsOf(made); has && made != errorType && (made.Kind() == reflect.Interface || len(methods) > 0 && methods[0].Receiver == method.Receiver) {
			makers = append(makers, c)
		}
	}
	return makers
}

// isPlainData reports whether a type hides nothing that would need setting up, and its method can refuse what it finds.
func isPlainData(t reflect.Type, name string) bool {
	method, _ := reflect.PointerTo(t).MethodByName(name)
	return t.Kind() == reflect.Struct && method.Type != nil && canRefuse(method.Type) && !hidesState(t)
}

func hidesState(t reflect.Type) bool {
	return t.Kind() == reflect.Struct && slices.ContainsFunc(reflect.VisibleFields(t), func(f reflect.StructField) bool { return !f.IsExported() })
}

// decodingVerbs tell a decoder from another method that takes a text, such as an encoder's, which needs its constructor.
var decodingVerbs = []string{"Unmarshal", "Decode", "GobDecode", "Parse", "ReadFrom", "From", "Unpack", "Deserialize", "Load"}

// isDecoder recognises a method that fills its receiver from a text or a stream, and can refuse it.
func isDecoder(receiver reflect.Type, name string) bool {
	method, _ := receiver.MethodByName(name)
	if method.Type == nil || method.Type.NumIn() != 2 || !canRefuse(method.Type) || name == "Read" || name == "Write" {
		return false
	}
	// One that returns an object is a factory, whatever its name.
	isFactory := method.Type.NumOut() > 1 && canBeNil(method.Type.Out(0).Kind())
	hasVerb := slices.ContainsFunc(decodingVerbs, func(verb string) bool { return strings.HasPrefix(name, verb) })
	if hidesState(receiver.Elem()) && (isFactory || !hasVerb) {
		return false
	}
	return isText(method.Type.In(1)) || isStream(method.Type.In(1))
}

func canRefuse(signature reflect.Type) bool {
	last := signature.NumOut() - 1
	return last >= 0 && (signature.Out(last).Implements(errorType) || signature.Out(last).Kind() == reflect.Bool)
}

// made calls a function for its first result, which cannot be left out.
func (p *program) made(maker *Call) value {
	results := p.call(maker, value{})
	if len(results) == 0 && p.runner.starving && p.depth > 0 {
		return value{Value: reflect.Zero(maker.Func.Type().Out(0))} // The call that it is for is left out too.
	}
	if len(results) == 0 || isNil(results[0].Value) {
		panic(halt{})
	}
	return results[0]
}

func (p *program) call(c *Call, receiver value) []value {
	fn, name := c.Func, c.Name
	if c.Receiver != "" {
		// Behind an interface there may be another type, whose method is not known to be free of effects.
		if methods := p.methodsOf(dynamic(receiver.Value).Type()); len(methods) == 0 || methods[0].Receiver != c.Receiver {
			panic(halt{})
		}
		fn, name = receiver.MethodByName(c.Name), receiver.source+"."+c.Name
	}
	if p.calls++; !fn.IsValid() || p.calls > maxCalls || p.banned[c.Label()] {
		panic(halt{})
	}
	omitted, contrived, texts := p.omitted>>p.calls&1 != 0, p.contrived, p.texts
	args, sources := p.arguments(c, fn.Type())
	if omitted || p.runner.starving && p.texts > texts {
		p.contrived = contrived
		return nil
	}
	// Nothing that it does could count, and contrived arguments are the likeliest to hang or to use up the memory.
	if (p.unconstructed || p.contrived && !p.predicted && !c.Predicted) && p.runner.entered[c] {
		panic(halt{})
	}
	names := p.spellCall(c, name, sources, fn.Type().NumOut())
	p.conventional = c.Conditional || takesBytes(fn.Type()) && !canRefuse(fn.Type()) && !c.Large
	p.promised = canRefuse(fn.Type()) && (p.texts > texts || len(args) == 0)
	p.runner.enter(c)
	returned := fn.Call(args)
	p.runner.leave(returned)
	return p.keep(returned, names)
}

func takesBytes(signature reflect.Type) bool {
	for i := 0; i < signature.NumIn(); i++ {
		if t := signature.In(i); isText(t) && t.Kind() == reflect.Slice {
			return true
		}
	}
	return false
}

// keep notes the results that have methods. After an error, neither they nor the receiver may be used.
func (p *program) keep(returned []reflect.Value, names []string) []value {
	if isRefusal(returned) {
		panic(halt{})
	}
	results := make([]value, len(returned))
	for i, v := range returned {
		if v.Kind() == reflect.Struct {
			// A variable has the methods of its pointer too.
			variable := reflect.New(v.Type()).Elem()
			variable.Set(v)
			v = variable
		}
		if results[i].Value = v; p.spelling {
			results[i].source = names[i]
		}
		if kept := results[i].addressed(); !isNil(v) && len(p.methodsOf(dynamic(v).Type())) > 0 {
			p.results = append(p.results, kept)
		}
	}
	return results
}

func isRefusal(returned []reflect.Value) bool {
	last := len(returned) - 1
	return last >= 0 && returned[last].Type().Implements(errorType) && canBeNil(returned[last].Kind()) && !returned[last].IsNil()
}

func (v value) addressed() value {
	if v.CanAddr() {
		v.Value = v.Addr()
	}
	return v
}

// MethodByName finds the methods of the pointer as well, as Go does for a variable.
func (v value) MethodByName(name string) reflect.Value { return v.addressed().Value.MethodByName(name) }

func dynamic(v reflect.Value) reflect.Value {
	if v.Kind() == reflect.Interface && !v.IsNil() {
		return v.Elem()
	}
	return v
}

func canBeNil(kind reflect.Kind) bool {
	return kind == reflect.Pointer || kind == reflect.Interface || kind == reflect.Func
}

func isNil(v reflect.Value) bool { return canBeNil(dynamic(v).Kind()) && dynamic(v).IsNil() }

// A statement declares variables, which are blanked if nothing uses them.
type statement struct {
	names []string
	value string
}

func (p *program) fresh(n int) []string {
	names := make([]string, n)
	for i := range names {
		names[i] = "v" + strconv.Itoa(len(p.statements)) + strings.Repeat("r", i)
	}
	return names
}

func (p *program) declare(source string) string {
	if !p.spelling {
		return ""
	}
	names := p.fresh(1)
	p.statements = append(p.statements, statement{names, source})
	return names[0]
}

func (p *program) spellCall(c *Call, name string, args []string, results int) []string {
	if !p.spelling {
		return nil
	}
	if c.Receiver == "" {
		qualifier, _, _ := strings.Cut(name, ".")
		p.imports[qualifier+"="+c.Path] = true
	}
	names := p.fresh(results)
	if !c.Variable.IsValid() {
		name += "(" + strings.Join(args, ", ") + ")"
	}
	p.statements = append(p.statements, statement{names, name})
	return names
}
