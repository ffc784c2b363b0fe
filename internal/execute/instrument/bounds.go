package instrument

import (
	"fmt"
	"go/ast"
	"go/types"
)

// measure spells len(x) or cap(x), unless that would evaluate x again with another effect or result.
func (r *Rewriter) measure(builtin string, x ast.Expr) (string, bool) {
	if array := arrayOf(r.underlying(x)); array != nil {
		return fmt.Sprint(array.Len()), true
	}
	return builtin + "(" + r.Original(x) + ")", r.Repeatable(x) && r.isPredeclared(builtin, x)
}

// wholePrefix starts the name of the functions that index or slice x themselves.
func (f File) wholePrefix(x ast.Expr) (prefix string, ok bool) {
	if f.Is(x, texts) {
		return "Text", true
	}
	return "", f.isSlice(x)
}

func (r *Rewriter) index(node *ast.IndexExpr) string {
	if !r.Is(node.Index, Integers) || r.mayBeMap(node.X) {
		return ""
	}
	if length, ok := r.measure("len", node.X); ok {
		check := call("Index", r.Number(node, node.Index), r.integer(node, node.Index), length)
		return r.Checked(node.X) + r.realign(node, node.Lbrack) + "[" + check + "]"
	}
	prefix, ok := r.wholePrefix(node.X)
	if !ok {
		return ""
	}
	element := call(prefix+"At", r.Number(node, node.Index), r.Checked(node.X), r.integer(node, node.Index))
	if prefix == "" {
		return "(*" + element + ")"
	}
	return element
}

// mayBeMap recognises a type parameter with a map among its members, for which no index is wrong.
func (f File) mayBeMap(x ast.Expr) bool {
	var holdsMap func(types.Type) bool
	holdsMap = func(t types.Type) (found bool) {
		switch t := t.Underlying().(type) {
		case *types.Map:
			return true
		case *types.Interface:
			for embedded := range t.EmbeddedTypes() {
				found = found || holdsMap(embedded)
			}
		case *types.Union:
			for term := range t.Terms() {
				found = found || holdsMap(term.Type())
			}
		}
		return found
	}
	return holdsMap(f.underlying(x))
}

// slice puts the check in place of the last bound, so that an array stays addressable.
func (r *Rewriter) slice(node *ast.SliceExpr) string {
	if node.Low == nil && node.High == nil {
		return ""
	}
	limit, ok := r.sliceLimit(node)
	repeatsBounds := node.High == nil || r.Repeatable(node.Low) && (node.Max == nil || r.Repeatable(node.High))
	if !ok || !repeatsBounds {
		return r.wholeSlice(node)
	}
	id, x := r.Number(node, node.Low, node.High, node.Max), r.Checked(node.X)
	low, checkedLow := "0", "0"
	if node.Low != nil {
		low, checkedLow = r.Original(node.Low), r.integer(node, node.Low)
	}
	var bounds string
	switch {
	case node.High == nil:
		bounds = call("SliceFrom", id, checkedLow, limit) + ":"
	case node.Max == nil:
		bounds = low + ":" + call("SliceTo", id, checkedLow, r.integer(node, node.High), limit)
	default:
		check := call("SliceCapped", id, checkedLow, r.integer(node, node.High), r.integer(node, node.Max), limit)
		bounds = low + ":" + r.Original(node.High) + ":" + check
	}
	return x + r.realign(node, node.Lbrack) + "[" + bounds + "]"
}

func (r *Rewriter) sliceLimit(node *ast.SliceExpr) (string, bool) {
	_, isParameter := r.underlying(node.X).(*types.Interface)
	switch {
	case r.Info.TypeOf(node.X) == nil:
		return "", false
	case node.High == nil || r.Is(node.X, texts):
		return r.measure("len", node.X)
	case isParameter && r.Is(node.X, stringsAndBytes):
		return Qualifier + "Capacity(" + r.Original(node.X) + ")", r.Repeatable(node.X)
	}
	return r.measure("cap", node.X)
}

func (r *Rewriter) wholeSlice(node *ast.SliceExpr) string {
	prefix, ok := r.wholePrefix(node.X)
	if !ok || node.Max != nil {
		return ""
	}
	id, x, low := r.Number(node, node.Low, node.High), r.Checked(node.X), "0"
	if node.Low != nil {
		low = r.integer(node, node.Low)
	}
	if node.High == nil {
		return call(prefix+"From", id, x, low)
	}
	return call(prefix+"Between", id, x, low, r.integer(node, node.High))
}

// IsArrayConversion recognises the conversion of a slice to an array, a pointer to one, or a type parameter that may be either.
func (f File) IsArrayConversion(node *ast.CallExpr) bool {
	if !f.isConversion(node) || !f.isSlice(node.Args[0]) {
		return false
	}
	_, isParameter := types.Unalias(f.Info.TypeOf(node)).(*types.TypeParam)
	return isParameter || arrayOf(f.underlying(node)) != nil
}

func (r *Rewriter) arrayConversion(node *ast.CallExpr) string {
	target := r.Original(node.Fun)
	// Even a nil pointer to an array has the array's length.
	needed := "len(*new(" + target + "))"
	if array := arrayOf(r.underlying(node)); array != nil {
		needed = fmt.Sprint(array.Len())
	} else if !r.isPredeclared("len", node) || !r.isPredeclared("new", node) {
		return ""
	}
	return target + "(" + call("Holds", r.Number(node), r.operand(node, node.Args[0]), needed) + ")"
}

func (r *Rewriter) makeCall(node *ast.CallExpr) string {
	if len(node.Args) < 2 || r.mayBeMap(node) {
		return ""
	}
	start, length := "make("+r.Original(node.Args[0])+", ", node.Args[1]
	if len(node.Args) == 2 {
		return start + call("Size", r.Number(node, length), r.integer(node, length)) + ")"
	}
	if !r.Repeatable(length) {
		return ""
	}
	capacity := node.Args[2]
	check := call("Sizes", r.Number(node, length, capacity), r.integer(node, length), r.integer(node, capacity))
	return start + r.Original(length) + ", " + check + ")"
}
