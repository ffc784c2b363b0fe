// Package flow traces where a value comes from, and which checks it passes.
//
// It proves nothing. Summaries carry its answers from one function to another,
// and the search for a witness rests on them.
package flow

import (
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// An Origin is where a value comes from.
type Origin struct {
	spec.Origin
	Node *graph.Node // where it enters this function

	// Indirect is set for a field or element of an open value, and for what is computed from one.
	Indirect bool

	// Kept is set for a byte of a buffer that the program keeps, which may be input or may be its own state.
	Kept bool

	// Serialized is set for a field that is open because a decoder fills it.
	Serialized bool

	// Within, if set, is the part of the value's range that is known to occur.
	Within *interval.Range
}

// Surroundings is what the rest of the package knows about a function's values.
type Surroundings struct {
	// Inputs says which of the function's inputs any caller may choose.
	Inputs []Origin

	// Stored gives what a field's package is known to put in it.
	// If fresh is set, the value has just been put there by a call, so that checks elsewhere cannot have seen it.
	Stored func(field *types.Var, key string, m spec.Measure, fresh bool) Origin

	// IsTable reports whether a container's elements are fixed by the program.
	IsTable func(*graph.Node) bool

	// IsManaged reports whether the package sets a field itself, or checks it elsewhere.
	IsManaged func(*types.Var) bool

	// IsDocumented reports whether a field's comment sets a condition on it.
	IsDocumented func(*types.Var) bool

	Expected Expectations
}

// A Tracer answers questions about the origins of one function's values.
type Tracer struct {
	Func *graph.Func
	Surroundings

	checks    map[subject][]check
	reachers  []bool // the blocks that lead to reached
	reached   *graph.Block
	reachWork int

	originEffort, effort int
}

// Limits on one walk back through the graph: its depth, and the nodes that it visits.
const (
	maxOriginDepth = 10
	maxEffort      = 96
)

// Origin traces a value, or the length of one, to its source.
func (t *Tracer) Origin(n *graph.Node, m spec.Measure) Origin {
	t.originEffort = maxEffort
	return t.origin(n, m, maxOriginDepth)
}

// OriginOf is Origin for an atom, in the light of the way that a call is known to have returned.
func (t *Tracer) OriginOf(a *ranges.Atom) Origin {
	var o Origin
	switch c := a.Own; {
	case c != nil && c.Kind == ranges.Outcome && c.Taken() != nil:
		o = t.resultOrigin(a.Node, a.Measure, c.Taken().Case)
	case c == nil && a.Node.Op != graph.Phi: // Otherwise its alternatives speak for it.
		o = t.Origin(a.Node, a.Measure)
	}
	if o.Within == nil && a.Measure == spec.Len {
		o.Within = t.Expected.Length(a.Node)
	}
	if o.LowOnly {
		low := interval.Range{Lo: interval.NegInf, Hi: interval.Of(1)}
		if o.Within != nil {
			low = low.Meet(*o.Within)
		}
		o.Within = &low
	}
	return o
}

// OriginAfter is the origin that a call's result has if the call returns as a turn supposes.
func (t *Tracer) OriginAfter(turn ranges.Turn) Origin {
	if turn.Alt.Case == nil {
		return Origin{}
	}
	return t.resultOrigin(turn.For.Node, turn.For.Measure, turn.Alt.Case)
}

func (t *Tracer) resultOrigin(n *graph.Node, m spec.Measure, c *spec.Case) Origin {
	for _, described := range c.Origins {
		if described.Var.Index == n.Index && described.Var.Measure == m {
			buffer := subjectOf(n)
			if source := described.Origin.Source; buffer != nil && (source == spec.Decoded && (t.IsTable(buffer) || t.isPadded(buffer)) || source == spec.Pieces && m == spec.Len && !t.IsFromOutside(buffer) || source == spec.Parsed && t.isOwnText(buffer)) {
				break
			}
			return Origin{Origin: described.Origin, Node: n}
		}
	}
	return Origin{}
}

// IsFromOutside reports whether a text is part of what the function was given or has read, as opposed to what the program made.
func (t *Tracer) IsFromOutside(text *graph.Node) bool {
	for range maxOriginDepth {
		switch text.Op {
		case graph.Input:
			return text.Index > 0 || t.Func.SSA.Signature.Recv() == nil || t.Inputs[0].Source == spec.Open
		case graph.Load, graph.Snapshot, graph.Field, graph.FieldAddr, graph.ElemAddr, graph.Element, graph.Slice, graph.Recode, graph.Phi, graph.Result, graph.Opaque:
			if len(text.Args) == 0 {
				return false
			}
			text = text.Args[0]
		case graph.Call:
			if inner := subjectOf(text); inner != nil {
				text = inner
				continue
			}
			return t.returned(text, spec.Len, 1).Source == spec.Pieces
		default:
			return false
		}
	}
	return false
}

// subjectOf returns the text that a call's result is made from, or nil. A constant that a method is given is only a key.
func subjectOf(result *graph.Node) *graph.Node {
	buffer, callee := Buffer(result), result.Call().Callee.Object
	if buffer != nil && buffer.Op == graph.Const && callee != nil && callee.Signature().Recv() != nil {
		return nil
	}
	return buffer
}

// isOwnText reports whether a text is part of one that the system or the program wrote.
func (t *Tracer) isOwnText(text *graph.Node) bool {
	for range maxOriginDepth {
		switch field, _ := text.FieldRead(); {
		case field != nil:
			return model.YieldsOwnText(field) && t.origin(text.Args[0], spec.Len, 4).Source != spec.Open
		case text.Op == graph.Call && text.Callee.Object != nil && model.YieldsOwnText(text.Callee.Object):
			return true
		case text.Op == graph.Call:
			if text = Buffer(text); text == nil {
				return false
			}
		case text.Op == graph.Load || text.Op == graph.ElemAddr || text.Op == graph.Slice || text.Op == graph.Result:
			text = text.Args[0]
		default:
			return false
		}
	}
	return false
}

func from(source spec.Source, n *graph.Node) Origin {
	return Origin{Origin: spec.Origin{Source: source}, Node: n}
}

func (t *Tracer) origin(n *graph.Node, m spec.Measure, depth int) Origin {
	if t.originEffort--; depth == 0 || t.originEffort < 0 {
		return Origin{}
	}
	depth--
	switch n.Op {
	case graph.Input:
		o := t.Inputs[n.Index]
		o.Node = n
		return o
	case graph.Len:
		return t.origin(n.Args[0], spec.Len, depth)
	case graph.Convert, graph.Negate, graph.Complement, graph.Slice, graph.Recode:
		o := t.origin(n.Args[0], m, depth)
		o.Within = nil
		return o
	case graph.Arith, graph.Min, graph.Max:
		return t.combined(n, depth)
	case graph.Phi:
		for _, arg := range n.Args {
			if o := t.origin(arg, m, depth/2); o.Source != spec.Unknown {
				return o
			}
		}
	case graph.RangeRune:
		if n.Args[0].Op != graph.Const {
			return from(spec.Decoded, n)
		}
	case graph.Element:
		return t.element(n, n.Args[0], m, depth)
	case graph.Field:
		return t.field(n, n.Args[0], m, depth)
	case graph.Load, graph.Snapshot:
		return t.loaded(n, m, depth)
	case graph.FieldAddr:
		if n.Var.Exported() || n.Var.Embedded() {
			return indirect(t.origin(n.Args[0], m, depth), n)
		}
	case graph.ElemAddr:
		return indirect(t.origin(n.Args[0], spec.Len, depth), n)
	case graph.Call, graph.Result:
		return t.returned(n, m, depth)
	case graph.Opaque:
		return t.unboxed(n, n, depth)
	}
	return Origin{}
}

// indirect passes openness on to a part of an open value.
func indirect(whole Origin, part *graph.Node) Origin {
	if whole.Source != spec.Open {
		return Origin{}
	}
	o := from(spec.Open, part)
	o.Indirect = true
	return o
}

// combined is the origin of arithmetic: that of its variable operands, if they agree.
func (t *Tracer) combined(n *graph.Node, depth int) Origin {
	var all Origin
	for i, arg := range n.Args {
		if i == 1 && n.Is(token.SHL) && n.Args[0].Op == graph.Const {
			return Origin{} // only the powers of two occur
		}
		if arg.Op == graph.Const || i == 1 && n.Is(token.REM) {
			continue
		}
		switch o := t.origin(arg, spec.Value, depth); {
		case o.Source == spec.Unknown || o.Source == spec.Sentinel:
			return Origin{}
		case all.Source == spec.Unknown || o.Source == spec.Open || o.LowOnly:
			all = o
		}
	}
	all.Indirect, all.Within = true, nil
	return all
}

func (t *Tracer) returned(n *graph.Node, m spec.Measure, depth int) Origin {
	call := n.Call()
	if call == nil {
		// The value of a range over a map, or of a type assertion.
		if tuple := n.Args[0]; tuple.Op == graph.Opaque && len(tuple.Args) > 0 && tuple.Args[0].Class.Sort == graph.Map {
			return indirect(t.origin(tuple.Args[0], spec.Len, depth), n)
		}
		return t.unboxed(n, n.Args[0], depth)
	}
	described := call.Callee.Spec
	if described == nil {
		// Whoever implements an exported interface chooses the text that its methods return.
		if method := call.Callee.Object; method != nil && call.Callee.Func == nil && method.Exported() && n.Class.Sort == graph.String && m == spec.Len && len(call.Args) == 1 {
			return indirect(from(spec.Open, n), n)
		}
		return Origin{}
	}
	if described.Float != spec.NoFloatOp && len(call.Args) == 1 {
		return t.origin(call.Args[0], m, depth)
	}
	for i := range described.Cases {
		if o := t.resultOrigin(n, m, &described.Cases[i]); o.Source != spec.Unknown {
			return o
		}
	}
	return Origin{}
}

// unboxed passes the openness of an interface on to the number, text or slice that an assertion takes out of it.
func (t *Tracer) unboxed(n, assertion *graph.Node, depth int) Origin {
	asserted, ok := assertion.Value.(*ssa.TypeAssert)
	if !ok || len(assertion.Args) == 0 || !n.IsInt() && !n.Class.HasLength() || asserted.AssertedType != asserted.AssertedType.Underlying() {
		return Origin{}
	}
	if o := t.origin(assertion.Args[0], spec.Value, depth); o.Source == spec.Open {
		return Origin{Origin: o.Origin, Node: n, Indirect: o.Indirect}
	}
	return Origin{}
}

func (t *Tracer) loaded(n *graph.Node, m spec.Measure, depth int) Origin {
	address := n.Args[0]
	if w := n.Write; w != nil && w.Node != nil && w.Node.Op == graph.Call && (m == spec.Value || n.Class.Sort == graph.List) {
		if described := w.Node.Callee.Spec; described != nil && described.Fills != spec.Unknown && t.isPassed(address, w.Node) {
			if m == spec.Value {
				return from(described.Fills, w.Node)
			}
			// A decoder of text makes a list as long as its input says. A binary one fills what it is given.
			if described.Fills == spec.Parsed {
				return from(spec.Pieces, w.Node)
			}
		}
	}
	switch address.Op {
	case graph.FieldAddr:
		return t.field(n, address.Args[0], m, depth)
	case graph.ElemAddr, graph.MapSlot:
		return t.element(n, address.Args[0], m, depth)
	case graph.MapLen:
		return t.origin(address.Args[0], spec.Len, depth)
	case graph.Input:
		if n.Write == nil {
			return indirect(t.origin(address, m, depth), n)
		}
	}
	return Origin{}
}

// isPassed reports whether the variable that holds an address was boxed for a call.
func (t *Tracer) isPassed(address, call *graph.Node) bool {
	for {
		if slices.ContainsFunc(t.Func.Uses(address), func(u graph.Use) bool { return u.User.Op == graph.Boxed && u.User.Block == call.Block }) {
			return true
		}
		if address.Op != graph.FieldAddr && address.Op != graph.ElemAddr {
			return false
		}
		address = address.Args[0]
	}
}

func (t *Tracer) field(n, holder *graph.Node, m spec.Measure, depth int) Origin {
	field, key := n.FieldRead()
	whole := t.origin(holder, spec.Value, depth)
	if field == nil {
		return Origin{} // an aggregate
	}
	stored := t.Stored(field, key, m, n.Write != nil && n.Write.Assigns(n.Args[0]))
	stored.Node, stored.Indirect = n, true
	refilled := n.Write != nil && (n.Write.Instr == nil || n.Write.Assigns(n.Args[0]) || n.Write.Node != nil && n.Write.Node.Op == graph.Store)
	switch {
	case stored.Source.IsData():
		return stored
	case refilled || t.IsDocumented(field):
		return Origin{}
	case isSerialized(n) && !t.IsManaged(field):
		return Origin{Origin: spec.Origin{Source: spec.Open}, Node: n, Indirect: true, Serialized: true}
	case whole.Source != spec.Open:
		return Origin{}
	case field.Exported():
		return indirect(whole, n)
	}
	return stored
}

func (t *Tracer) element(n, container *graph.Node, m spec.Measure, depth int) Origin {
	if container.Op == graph.Const || t.IsTable(container) {
		return Origin{}
	}
	whole := t.origin(container, spec.Len, depth)
	isByte := n.IsInt() && n.Class.Word.Bits == 8 && container.Class.Sort != graph.Map
	switch {
	case isByte && (Unsliced(container).Op == graph.MakeSlice && !t.isFilled(Unsliced(container)) || n.Class.Word.Signed && whole.Source == spec.Unknown):
		return Origin{}
	case isByte && isPlainByte(n.Class.Type) && (container.Class.Sort == graph.List || container.Class.Sort == graph.String || whole.Source == spec.Open || t.isFilled(container)):
		o := from(spec.Decoded, n)
		o.Kept = whole.Source == spec.Unknown && isKept(Unsliced(container))
		return o
	case whole.Source == spec.Pieces && m == spec.Len:
		if cutsAtSeparator(Unsliced(container).Call()) {
			return from(spec.Pieces, n)
		}
		return Origin{}
	}
	return indirect(whole, n)
}

// cutsAtSeparator recognises a call that yields an empty part where two separators meet. One that is given no separator drops those.
func cutsAtSeparator(call *graph.Node) bool {
	return call != nil && len(call.Args) > 1 && call.Args[0].Class.HasLength() && call.Args[1].Class.HasLength()
}

// isPlainByte tells raw data from an enumeration that happens to be one byte wide.
func isPlainByte(t types.Type) bool {
	_, basic := types.Unalias(t).(*types.Basic)
	return basic
}

// isFilled reports whether a local array or slice is handed to a call, as to a reader.
func (t *Tracer) isFilled(array *graph.Node) bool {
	isCall := func(u graph.Use) bool { return u.User.Op == graph.Call }
	return (array.Op == graph.Alloc || array.Op == graph.MakeSlice) && slices.ContainsFunc(t.Func.Uses(array), func(u graph.Use) bool {
		return isCall(u) || u.User.Op == graph.Slice && slices.ContainsFunc(t.Func.Uses(u.User), isCall)
	})
}

func isKept(buffer *graph.Node) bool {
	field, _ := buffer.FieldRead()
	return field != nil || buffer.Op == graph.FieldAddr || buffer.Op == graph.Call && buffer.Callee.Func != nil
}

// Buffer returns the string or slice that a value was decoded from, without reslicing, or nil.
func Buffer(n *graph.Node) *graph.Node {
	var buffer *graph.Node
	switch call := n.Call(); {
	case n.Op == graph.Element || n.Op == graph.RangeRune:
		buffer = n.Args[0]
	case n.Op == graph.Load && n.Args[0].Op == graph.ElemAddr:
		buffer = n.Args[0].Args[0]
	case call != nil:
		if i := slices.IndexFunc(call.Args, func(arg *graph.Node) bool { return arg.Class.HasLength() }); i >= 0 {
			buffer = call.Args[i]
		}
	}
	return Unsliced(buffer)
}

// Unsliced returns what a slice was cut from.
func Unsliced(n *graph.Node) *graph.Node {
	for n != nil && (n.Op == graph.Slice || n.Op == graph.Recode) {
		n = n.Args[0]
	}
	return n
}
