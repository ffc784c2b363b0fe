package idiom

import (
	"go/token"
	"go/types"
	"path"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// customaryConversion recognises the idioms that hold only in the absence of
// evidence: a parsed or a sentinel value in the same place is still a finding.
func customaryConversion(op *site.Operation) string {
	n, x := op.Node, op.Node.Args[0]
	named, _ := types.Unalias(x.Class.Type).(*types.Named)
	switch {
	case !x.IsInt() || x.Class.MixesKinds:
	case named != nil && isEnumerationWithin(op, named, n.Class):
		return "the constants of its enumeration all fit"
	case x.Call() != nil && isSystemCall(x.Call()):
		return "a system call takes and returns every type of number as a uintptr"
	case x.IsUintptr() && n.ChangesSignOnly():
		return "a uintptr holds an address, a size or a descriptor, none of which fills the word"
	case n.Class.Unsigned() && n.ChangesSignOnly() && op.OnlyReaches(n, isScaling, use.ShiftCount):
		return "it makes a shift count unsigned, as Go once required"
	case x.Op == graph.Len && n.Class.Unsigned() && n.Class.Word.Bits >= 32 && op.OnlyReaches(n, use.Directly, isLimit):
		return "a length is the limit of a check, and cutting a limit refuses more, never less"
	case n.ChangesSignOnly() && (isAtomic(x.Call()) || op.OnlyReaches(n, isNegationOrScaling, func(u graph.Use) bool { return isAtomic(u.User) })):
		return "an atomic word holds the bits of a number of the other sign"
	case n.IsUintptr() && op.OnlyReaches(n, use.Directly, use.Argument):
		return "a number is handed on as a machine word"
	case n.ChangesSignOnly() && op.OnlyReaches(n, isNegationOrScaling, isModularTerm):
		return "it is a term of a sum, which two's complement gets right in either type"
	case op.OnlyReaches(n, func(u graph.Use) bool { return use.Conversion(u) || u.User.Is(token.SHL) && u.Arg == 0 }, func(u graph.Use) bool { return u.User.Is(token.OR) }):
		return "it is packed into a word"
	case n.ChangesSignOnly() && (x.Is(token.SHL, token.OR, token.AND, token.AND_NOT, token.SHR) || x.Op == graph.Convert && x.Args[0].Class.Word == n.Class.Word):
		return reinterpreted
	}
	return ""
}

func isEnumerationWithin(op *site.Operation, named *types.Named, target *graph.Class) bool {
	constants, ok := op.Package.Enumeration(named)
	return ok && constants.Within(target.Fit)
}

// isSystemCall recognises a call whose several arguments are all machine words.
func isSystemCall(call *graph.Node) bool {
	return call.Op == graph.Call && len(call.Args) > 2 && !slices.ContainsFunc(call.Args, func(arg *graph.Node) bool { return !arg.IsUintptr() })
}

// isLimit recognises the use of a length to bound a variable position.
func isLimit(u graph.Use) bool {
	return use.Ordering(u) && !u.Other().IsConst() || u.User.Is(token.REM) && u.Arg == 1
}

func isScaling(u graph.Use) bool {
	return u.User.Is(token.MUL, token.REM, token.AND) && u.Other().IsConst()
}

func isNegationOrScaling(u graph.Use) bool {
	return u.User.Op == graph.Negate || u.User.Is(token.MUL) && u.User.Class.Unsigned()
}

// isModularTerm recognises a term that is added to or subtracted from a variable.
func isModularTerm(u graph.Use) bool { return u.User.Is(token.ADD, token.SUB) && !u.Other().IsConst() }

func isAtomic(call *graph.Node) bool {
	if call == nil || call.Op != graph.Call || call.Callee.Object == nil || call.Callee.Object.Pkg() == nil {
		return false
	}
	return path.Base(call.Callee.Object.Pkg().Path()) == "atomic"
}
