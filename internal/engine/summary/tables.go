package summary

import (
	"go/ast"
	"go/constant"
	"go/types"

	"golang.org/x/tools/go/ssa"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A table is what its initialiser says of a package variable that is never assigned.
type table struct {
	length   interval.Range // empty if unknown
	elements interval.Range // likewise
	nonNil   bool
}

func (p *Package) findTables() {
	p.tables = map[*types.Var]table{}
	unseenCodeRan := false
	for _, init := range p.Pass.TypesInfo.InitOrder {
		unseenCodeRan = unseenCodeRan || p.mayCallUnseen(init.Rhs)
		variable := init.Lhs[0]
		global := p.SSA.Var(variable.Name())
		if len(init.Lhs) != 1 || global == nil || p.Graphs.Reassigned(global) {
			continue
		}
		t := table{length: interval.Nothing, elements: interval.Nothing}
		t.nonNil = !unseenCodeRan && p.isNonNil(variable, init.Rhs) && p.keepsItsValue(global)
		if !variable.Exported() && (!unseenCodeRan || p.isStatic(init.Rhs)) {
			t.length, t.elements = p.contents(init.Rhs)
			if !p.Graphs.IsTable(global) {
				t.elements = interval.Nothing
			}
		}
		p.tables[variable] = t
	}
}

func (p *Package) isMake(value ast.Expr) bool {
	call, ok := ast.Unparen(value).(*ast.CallExpr)
	return ok && typeutil.Callee(p.Pass.TypesInfo, call) == types.Universe.Lookup("make")
}

// keepsItsValue reports whether a variable that starts as other than nil stays so. Any package can assign
// an exported one; that is ruled out, by assumption, only for an error that is never expected to be nil.
func (p *Package) keepsItsValue(global *ssa.Global) bool {
	variable := global.Object()
	isSentinel := types.Identical(variable.Type(), types.Universe.Lookup("error").Type()) && !p.Graphs.ExpectsNil(global)
	return !p.Graphs.Reassigned(global) && (isSentinel || !variable.Exported())
}

// isNonNil reports whether an initialiser puts something in an interface.
func (p *Package) isNonNil(variable *types.Var, value ast.Expr) bool {
	info := p.Pass.TypesInfo
	if !types.IsInterface(variable.Type()) {
		return false
	}
	if t := info.Types[value]; !t.IsNil() && !types.IsInterface(t.Type) {
		return true
	}
	switch value := ast.Unparen(value).(type) {
	case *ast.CallExpr:
		callee := typeutil.StaticCallee(info, value)
		if callee == nil || model.Of(callee) == nil {
			return false
		}
		cases := model.Of(callee).Cases
		return len(cases) == 1 && len(cases[0].Holds) == 1 && cases[0].Holds[0].Is == spec.Equal && !cases[0].Holds[0].Const.IsZero()
	case *ast.SelectorExpr:
		other, ok := info.Uses[value.Sel].(*types.Var)
		return ok && p.foreignVar(other).NonNil && p.keepsItsValue(p.SSA.Prog.Package(other.Pkg()).Var(other.Name()))
	}
	return false
}

// contents gives the length of an initialiser, and the range of its elements.
func (p *Package) contents(value ast.Expr) (length, elements interval.Range) {
	info := p.Pass.TypesInfo
	length, elements = interval.Nothing, interval.Nothing
	class := p.Graphs.Classes.Of(info.TypeOf(value))
	if class.Sort != graph.List && class.Sort != graph.Array {
		return length, elements
	}
	switch value := ast.Unparen(value).(type) {
	case *ast.CompositeLit:
		var next, count int64
		for _, element := range value.Elts {
			if keyed, ok := element.(*ast.KeyValueExpr); ok {
				next, _ = constant.Int64Val(constant.ToInt(info.Types[keyed.Key].Value))
				element = keyed.Value
			}
			next++
			count = max(count, next)
			elements = elements.Join(p.constantRange(element))
		}
		if length = interval.Between(count, count); class.Sort == graph.Array {
			length = class.Range
		}
		if length.Hi != interval.Of(int64(len(value.Elts))) {
			elements = elements.Join(interval.Range{})
		}
	case *ast.CallExpr:
		if len(value.Args) == 1 && info.Types[value.Fun].IsType() && p.Graphs.Classes.Of(class.Elem).Word.Bits == 8 {
			if text := info.Types[value.Args[0]].Value; text != nil && text.Kind() == constant.String {
				size := int64(len(constant.StringVal(text)))
				length = interval.Between(size, size)
			}
		} else if p.isMake(value) && p.constantRange(value.Args[1]).IsPoint() {
			length = p.constantRange(value.Args[1])
		}
	}
	return length, elements
}

func (p *Package) constantRange(e ast.Expr) interval.Range {
	if value := p.Pass.TypesInfo.Types[e].Value; value != nil {
		if n, ok := graph.IntOf(value); ok {
			return interval.Point(n)
		}
	}
	return interval.Everything
}

// globalOf returns the package variable that a value is the address or the content of.
func globalOf(n *graph.Node) *types.Var {
	if n.Op == graph.Load || n.Op == graph.Snapshot {
		n = n.Args[0]
	}
	if n.Op == graph.Global {
		return n.Var
	}
	return nil
}

// isTable reports whether a container is part of the program, not data that it handles.
func (p *Package) isTable(n *graph.Node) bool {
	for n.Op == graph.Slice || n.Op == graph.ElemAddr || n.Op == graph.FieldAddr || n.Op == graph.Load || n.Op == graph.Snapshot {
		n = n.Args[0]
	}
	return n.Op == graph.Const || n.Op == graph.Global && n.Var != nil
}

// declared bounds a value by contracts and tables, which need no analysis of other functions.
func (f *Function) declared(n *graph.Node, m spec.Measure) (interval.Range, bool) {
	p := f.pkg
	if n.Op == graph.Load && n.Args[0].Op == graph.Global && n.Args[0].Var != nil {
		variable := n.Args[0].Var
		t, ours := p.tables[variable]
		switch {
		case m == spec.Len && ours:
			return t.length, !t.length.IsEmpty()
		case m == spec.Value && n.Class.Sort == graph.Reference:
			return interval.Between(1, 1), t.nonNil || p.keepsItsValue(n.Args[0].Value.(*ssa.Global)) && p.foreignVar(variable).NonNil
		}
	}
	if m == spec.Len {
		length, _, sure := p.matchedLength(n)
		return length, sure
	}
	if m != spec.Value || !n.IsInt() || n.Op == graph.Phi && n.Cell == nil || n.Op == graph.Convert || n.Op == graph.Arith {
		return interval.Range{}, false
	}
	known := interval.Everything
	if r, ok := p.TypeRange(n.Class.Type); ok && !IsGenericResult(n) {
		known = r
	}
	if field, _ := n.FieldRead(); field != nil {
		if r, ok := p.FieldRange(field); ok {
			known = known.Meet(r)
		}
	}
	switch call := n.Call(); {
	case n.Op == graph.Input:
		known = known.Meet(promised(f.Spec, false, n.Index))
	case call != nil && call.Callee.Spec != nil:
		known = known.Meet(promised(call.Callee.Spec, true, n.Index))
	case n.Op == graph.Element && n.Args[0].Op == graph.Const:
		known = known.Meet(bytesOf(n.Args[0]))
	case n.Op == graph.Load && n.Args[0].Op == graph.ElemAddr:
		if t := p.tables[globalOf(n.Args[0].Args[0])]; t != (table{}) && !t.elements.IsEmpty() {
			known = known.Meet(t.elements)
		}
	}
	return known, known != interval.Everything
}

func promised(described *spec.Func, result bool, index int) interval.Range {
	known := interval.Everything
	for _, promise := range described.Promises {
		if promise.Result == result && promise.Index == index && !promise.Unsure {
			known = known.Meet(promise.Range)
		}
	}
	return known
}

func bytesOf(text *graph.Node) interval.Range {
	c, ok := text.Value.(*ssa.Const)
	if !ok {
		return interval.Everything
	}
	lo, hi := byte(0xff), byte(0)
	for _, b := range []byte(constant.StringVal(c.Value)) {
		lo, hi = min(lo, b), max(hi, b)
	}
	return interval.Between(int64(lo), int64(hi))
}
