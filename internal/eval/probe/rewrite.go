package probe

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A rewriter instruments one file. It works on text, so that compiler directives stay where they are.
type rewriter struct {
	build  *Build
	pkg    analysed.Package
	file   *ast.File
	source []byte
	sites  map[ast.Node]site.Site

	findings  map[ast.Node]site.Site // of contracts, by their own node
	contracts map[ast.Node]site.Site // the same by the value to check, until it has its probe
}

func (r *rewriter) add(at site.Site) {
	switch {
	case at.Kind != site.Contract:
		r.sites[at.Node] = at
		r.build.addPanicSource(r.pkg, at)
	case len(at.Faults) > 0:
		r.findings[at.Node] = at
		value := r.contractedValue(at)
		if _, taken := r.contracts[value]; value == nil || taken {
			r.build.UnwatchedContracts = append(r.build.UnwatchedContracts, r.pkg.Position(at.Node.Pos()))
			return
		}
		r.contracts[value] = at
	}
}

const (
	qualifier = "_watch."
	tick      = qualifier + "Tick();"
)

func (r *rewriter) rewriteFile() []byte {
	clause := r.file.Name.End()
	return fmt.Appendf(nil, "%s; import _watch %q%s\nconst _ = %sSlots\n",
		r.between(r.file.FileStart, clause), r.build.WatchPath, r.splice(r.file, clause, r.file.FileEnd), qualifier)
}

func (r *rewriter) between(from, to token.Pos) string {
	return string(r.source[from-r.file.FileStart : to-r.file.FileStart])
}

// original returns the text of a node without probes.
func (r *rewriter) original(node ast.Node) string { return r.between(node.Pos(), node.End()) }

// probed returns the text of a node with probes.
func (r *rewriter) probed(node ast.Node) string {
	if text := r.replacement(node); text != "" {
		return text
	}
	if expr, ok := node.(ast.Expr); ok && r.isConstant(expr) {
		return r.original(node)
	}
	return r.splice(node, node.Pos(), node.End())
}

// splice returns the text from one position to another, with the descendants of root that lie there rewritten.
func (r *rewriter) splice(root ast.Node, from, to token.Pos) string {
	var out strings.Builder
	ast.Inspect(root, func(node ast.Node) bool {
		if node == root || node == nil {
			return true
		}
		if node.Pos() >= to || node.End() <= from {
			return false
		}
		text := r.replacement(node)
		if text == "" {
			expr, isExpr := node.(ast.Expr)
			return !isExpr || !r.isConstant(expr)
		}
		out.WriteString(r.between(from, node.Pos()))
		out.WriteString(text)
		from = node.End()
		return false
	})
	return out.String() + r.between(from, to)
}

// replacement returns the new text of a node, or "" if only its descendants may change.
func (r *rewriter) replacement(node ast.Node) string {
	if assign, ok := node.(*ast.AssignStmt); ok && slices.ContainsFunc(assign.Rhs, r.mayPanic) {
		// Go checks the index of a store after the right side, but its probe would run first.
		for _, target := range assign.Lhs {
			delete(r.sites, ast.Unparen(target))
		}
	}
	if site, ok := r.contracts[node]; ok {
		delete(r.contracts, node)
		return r.meets(site, node.(ast.Expr), r.probed(node))
	}
	if _, ok := r.sites[node]; ok {
		if expr, ok := node.(ast.Expr); ok && r.isConstant(expr) {
			return ""
		}
		return r.operation(node)
	}
	return r.statement(node)
}

// statement rewrites what is no site itself.
func (r *rewriter) statement(node ast.Node) string {
	switch node := node.(type) {
	case *ast.DeferStmt:
		delete(r.sites, node.Call) // A probe around it would run at once, and take its power to recover.
	case *ast.GoStmt:
		delete(r.sites, node.Call)
	case *ast.ExprStmt:
		if inner, ok := node.X.(*ast.CallExpr); ok && r.sites[inner].Kind == site.Call {
			return r.checkedCall(inner, true)
		}
	case *ast.ForStmt:
		return r.ticking(node, node.Body)
	case *ast.RangeStmt:
		if r.skipsOperand(node) {
			return r.between(node.Pos(), node.Body.Lbrace) + r.block(node.Body, r.skipped(node.X))
		}
		return r.ticking(node, node.Body)
	case *ast.FuncDecl:
		return r.ticking(node, node.Body)
	case *ast.BranchStmt:
		if node.Tok == token.GOTO && r.build.Fuel {
			return "{" + tick + r.original(node) + "}"
		}
	}
	return ""
}

func (r *rewriter) mayPanic(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		switch r.sites[node].Kind {
		case site.Index, site.Slice, site.Division, site.Shift:
			return true
		}
	}
	return false
}

func (r *rewriter) ticking(node ast.Node, body *ast.BlockStmt) string {
	if !r.build.Fuel || body == nil {
		return ""
	}
	return r.splice(node, node.Pos(), body.Lbrace) + r.block(body, "")
}

// block rewrites the body of a loop or a function, with some statements at its start.
func (r *rewriter) block(body *ast.BlockStmt, first string) string {
	if r.build.Fuel {
		first += tick
	}
	return "{" + first + r.splice(body, body.Lbrace+1, body.End())
}

// register makes a probe of a site whose operands fill the slots in the order given, and returns its number.
func (r *rewriter) register(node ast.Node, slots ...ast.Expr) int {
	p := Probe{Site: r.sites[node], Position: r.pkg.Position(node.Pos()), Text: r.original(node)}
	for i := range p.Site.Operands {
		operand := &p.Site.Operands[i]
		if operand.Expr == nil && p.Site.Kind == site.Index && strings.HasPrefix(operand.Text, "len(") {
			p.predicted[1] = operand
		}
		for slot, expr := range slots {
			if expr != nil && ast.Unparen(expr) == ast.Unparen(operand.Expr) {
				p.predicted[slot] = operand
			}
		}
	}
	r.build.Probes = append(r.build.Probes, p)
	return len(r.build.Probes) - 1
}

func (r *rewriter) isConstant(expr ast.Expr) bool { return r.pkg.TypesInfo.Types[expr].Value != nil }

// repeatable reports whether evaluating the expressions a second time changes nothing.
func (r *rewriter) repeatable(exprs ...ast.Expr) bool {
	for _, expr := range exprs {
		if expr == nil {
			continue
		}
		for node := range ast.Preorder(expr) {
			switch node := node.(type) {
			case *ast.UnaryExpr:
				if node.Op == token.ARROW {
					return false
				}
			case *ast.CallExpr:
				if !r.isPure(node) {
					return false
				}
			}
		}
	}
	return true
}

func (r *rewriter) isPure(call *ast.CallExpr) bool {
	if callee := typeutil.StaticCallee(r.pkg.TypesInfo, call); callee != nil {
		return callee.Pkg().Path() == "math" || callee.Pkg().Path() == "math/bits"
	}
	if builtin, ok := typeutil.Callee(r.pkg.TypesInfo, call).(*types.Builtin); ok && builtin.Pkg() == types.Unsafe {
		return true
	}
	return r.pkg.TypesInfo.Types[call.Fun].IsType() || r.callsBuiltin(call, "len", "cap", "min", "max") ||
		r.callsBuiltin(call, "new") && r.pkg.TypesInfo.Types[call.Args[0]].IsType()
}

func (r *rewriter) callsBuiltin(call *ast.CallExpr, names ...string) bool {
	for _, name := range names {
		if id, ok := ast.Unparen(call.Fun).(*ast.Ident); ok && r.pkg.TypesInfo.Uses[id] == types.Universe.Lookup(name) {
			return true
		}
	}
	return false
}

// takesTypeFromContext reports whether an expression such as 1<<n may change its type when moved into a call.
func (r *rewriter) takesTypeFromContext(expr ast.Expr) bool {
	if r.isConstant(expr) {
		return true
	}
	switch expr := ast.Unparen(expr).(type) {
	case *ast.UnaryExpr:
		return r.takesTypeFromContext(expr.X)
	case *ast.BinaryExpr:
		return r.takesTypeFromContext(expr.X) && (expr.Op == token.SHL || expr.Op == token.SHR || r.takesTypeFromContext(expr.Y))
	}
	return false
}

var (
	integers = constraintOf(types.IsInteger)
	numbers  = constraintOf(types.IsInteger | types.IsFloat)

	stringsAndBytes = types.NewInterfaceType(nil, []types.Type{types.NewUnion([]*types.Term{
		types.NewTerm(true, types.Typ[types.String]), types.NewTerm(true, types.NewSlice(types.Typ[types.Byte])),
	})}).Complete()
)

func constraintOf(class types.BasicInfo) *types.Interface {
	var terms []*types.Term
	for _, basic := range types.Typ {
		if basic.Info()&class != 0 && basic.Info()&types.IsUntyped == 0 {
			terms = append(terms, types.NewTerm(true, basic))
		}
	}
	return types.NewInterfaceType(nil, []types.Type{types.NewUnion(terms)}).Complete()
}

func (r *rewriter) is(expr ast.Expr, class *types.Interface) bool {
	return types.Satisfies(types.Default(r.pkg.TypesInfo.TypeOf(expr)), class)
}
