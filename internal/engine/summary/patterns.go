package summary

import (
	"go/constant"
	"go/token"
	"go/types"
	"regexp/syntax"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/model"
)

// A pattern is the constant that a regular expression was compiled from.
type pattern struct {
	*model.Pattern

	// sure is set if nothing can have put another in its place. Otherwise it is only expected, and proves nothing.
	sure bool
}

// patterns is what a package does with its regular expressions.
type patterns struct {
	holders  map[holder]*holding
	compiled map[*ssa.Call]*model.Pattern
}

// A holder is a variable or a field of type *regexp.Regexp.
type holder struct {
	variable ssa.Value
	field    *types.Var
}

type holding struct {
	stored []ssa.Value
	leaks  bool // its address or its value goes where it is not followed
}

func isRegexp(t types.Type) bool {
	named, ok := types.Unalias(graph.Pointee(t)).(*types.Named)
	return ok && named.Obj().Name() == "Regexp" && named.Obj().Pkg() != nil && named.Obj().Pkg().Path() == "regexp"
}

// libraryCall gives the name of the function of a standard package that a call reaches, or "".
func libraryCall(call *ssa.CallCommon, path string) string {
	if _, object := graph.Target(call); object != nil && object.Pkg() != nil && object.Pkg().Path() == path {
		return model.Name(object)
	}
	return ""
}

func holderAt(address ssa.Value) holder {
	switch address := address.(type) {
	case *ssa.Global, *ssa.Alloc:
		return holder{variable: address}
	case *ssa.FreeVar:
		if alloc := graph.BoundTo(address); alloc != nil {
			return holder{variable: alloc}
		}
	case *ssa.FieldAddr:
		if fields := graph.StructOf(address.X.Type()); fields != nil {
			return holder{field: fields.Field(address.Field)}
		}
	}
	return holder{}
}

func (p *Package) expectPatterns() {
	if slices.ContainsFunc(p.Pass.Pkg.Imports(), func(imported *types.Package) bool { return imported.Path() == "regexp" }) {
		p.patterns = patterns{map[holder]*holding{}, map[*ssa.Call]*model.Pattern{}}
	}
}

func (p *Package) noteHolders(f *Function, instr ssa.Instruction, operands []*ssa.Value) {
	if p.patterns.holders == nil {
		return
	}
	for _, operand := range operands {
		if *operand != nil && isRegexp(graph.Pointee((*operand).Type())) {
			p.noteHolder(f, instr, *operand)
		}
	}
}

func (p *Package) noteHolder(f *Function, use ssa.Instruction, address ssa.Value) {
	h := holderAt(address)
	_, isGlobal := address.(*ssa.Global)
	if h == (holder{}) || (isGlobal || h.field != nil) && (f.inTest || p.inTest(use.Pos())) {
		return
	}
	held := p.patterns.holders[h]
	if held == nil {
		held = &holding{leaks: h.field != nil || isGlobal && (token.IsExported(address.Name()) || p.foreign.mayCall(address.Name()))}
		p.patterns.holders[h] = held
	}
	switch use := use.(type) {
	case *ssa.DebugRef:
	case *ssa.MakeClosure:
		held.leaks = held.leaks || use.Fn.(*ssa.Function).Parent() == nil
	case *ssa.UnOp:
		held.leaks = held.leaks || !onlyMatches(use, nil)
	case *ssa.Store:
		held.stored, held.leaks = append(held.stored, use.Val), held.leaks || use.Addr != address
	default:
		held.leaks = true
	}
}

// onlyMatches reports whether a regular expression goes nowhere but into one holder, and is never overwritten in place.
func onlyMatches(re ssa.Value, into *holder) bool {
	return !slices.ContainsFunc(*re.Referrers(), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.DebugRef, *ssa.BinOp:
			return false
		case *ssa.Store:
			return into == nil || use.Val != re || holderAt(use.Addr) != *into
		case *ssa.Call:
			name := libraryCall(&use.Call, "regexp")
			return name == "" || name == "Regexp.UnmarshalText"
		}
		return true
	})
}

// patternOf traces a regular expression to its constant. A holder with one store has that value or nil, on which a search panics.
func (p *Package) patternOf(re ssa.Value) pattern {
	var from *holder
	leaks := false
	if load, ok := re.(*ssa.UnOp); ok {
		from = new(holderAt(load.X))
		held := p.patterns.holders[*from]
		if held == nil || len(held.stored) != 1 {
			return pattern{}
		}
		re, leaks = held.stored[0], held.leaks
	}
	call, _ := re.(*ssa.Call)
	if result, ok := re.(*ssa.Extract); ok {
		call, _ = result.Tuple.(*ssa.Call)
	}
	if call == nil || p.patterns.compiled == nil {
		return pattern{}
	}
	parsed, known := p.patterns.compiled[call]
	if !known {
		parsed = compiledBy(&call.Call)
		p.patterns.compiled[call] = parsed
	}
	return pattern{parsed, parsed != nil && !leaks && onlyMatches(re, from)}
}

func compiledBy(call *ssa.CallCommon) *model.Pattern {
	flags := syntax.Perl
	switch libraryCall(call, "regexp") {
	case "Compile", "MustCompile":
	case "CompilePOSIX", "MustCompilePOSIX":
		flags = syntax.POSIX
	default:
		return nil
	}
	if text, ok := constantText(call.Args[0]); ok {
		return model.ParsePattern(text, flags)
	}
	return nil
}

func constantText(v ssa.Value) (string, bool) {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.String {
		return constant.StringVal(c.Value), true
	}
	return "", false
}

func constantInt(v ssa.Value) (int64, bool) {
	if c, ok := v.(*ssa.Const); ok && c.Value != nil && c.Value.Kind() == constant.Int {
		return constant.Int64Val(c.Value)
	}
	return 0, false
}
