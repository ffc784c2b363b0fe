package probe

import (
	"fmt"
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/execute/instrument"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A rewriter adds to the checks of the commands what an oracle needs besides.
type rewriter struct {
	instrument.Rewriter
	build *Build
	pkg   analysed.Package

	wrappers map[ast.Node]func(string) string // for operands that are yet to be rewritten

	findings  map[ast.Node]site.Site // of contracts, by their own node
	contracts map[ast.Node]site.Site // the same by the value to check, until it has its probe
}

func (r *rewriter) add(at site.Site) {
	switch {
	case at.Kind != site.Contract:
		r.Sites[at.Node] = at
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

func (r *rewriter) rewriteFile(file *ast.File, source []byte) []byte {
	r.Syntax, r.Source = file, source
	r.Number, r.Before, r.After = r.number, r.before, r.statement
	text := r.Rewrite(r.build.CheckPath, fmt.Sprintf("import _watch %q", r.build.WatchPath))
	return fmt.Appendf(text, "const _ = %sSlots\n", qualifier)
}

// before rewrites the sites that only an oracle has a use for.
func (r *rewriter) before(node ast.Node) string {
	if assign, ok := node.(*ast.AssignStmt); ok && slices.ContainsFunc(assign.Rhs, r.mayPanic) {
		// Go checks the index of a store after the right side, but its probe would run first.
		for _, target := range assign.Lhs {
			delete(r.Sites, ast.Unparen(target))
		}
	}
	if wrap, ok := r.wrappers[node]; ok {
		delete(r.wrappers, node)
		return wrap(r.Checked(node))
	}
	if site, ok := r.contracts[node]; ok {
		delete(r.contracts, node)
		return r.meets(site, node.(ast.Expr), r.Checked(node))
	}
	if expr, ok := node.(ast.Expr); ok && r.IsConstant(expr) {
		return ""
	}
	switch r.Sites[node].Kind {
	case site.Comparison:
		return r.comparison(node)
	case site.Call:
		defer delete(r.Sites, node) // The commands' check of one argument would say nothing of the call.
		return r.checkedCall(node.(*ast.CallExpr), false)
	}
	return ""
}

// statement rewrites what is no site itself.
func (r *rewriter) statement(node ast.Node) string {
	switch node := node.(type) {
	case *ast.DeferStmt:
		delete(r.Sites, node.Call) // A probe around it would run at once, and take its power to recover.
	case *ast.GoStmt:
		delete(r.Sites, node.Call)
	case *ast.ExprStmt:
		if inner, ok := node.X.(*ast.CallExpr); ok && r.Sites[inner].Kind == site.Call {
			return r.checkedCall(inner, true)
		}
	case *ast.ForStmt:
		return r.ticking(node, node.Body)
	case *ast.RangeStmt:
		if r.SkipsOperand(node) {
			return r.Between(node.Pos(), node.Body.Lbrace) + r.block(node.Body, r.skipped(node.X))
		}
		return r.ticking(node, node.Body)
	case *ast.FuncDecl:
		return r.ticking(node, node.Body)
	case *ast.BranchStmt:
		if node.Tok == token.GOTO && r.build.Fuel {
			return "{" + tick + r.Original(node) + "}"
		}
	}
	return ""
}

func (r *rewriter) mayPanic(expr ast.Expr) bool {
	for node := range ast.Preorder(expr) {
		switch r.Sites[node].Kind {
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
	return r.Splice(node, node.Pos(), body.Lbrace) + r.block(body, "")
}

// block rewrites the body of a loop or a function, with some statements at its start.
func (r *rewriter) block(body *ast.BlockStmt, first string) string {
	if r.build.Fuel {
		first += tick
	}
	return "{" + first + r.Splice(body, body.Lbrace+1, body.End())
}

// register makes a probe of a site whose operands fill the slots in the order given, and returns its number.
func (r *rewriter) register(node ast.Node, slots ...ast.Expr) int {
	p := Probe{Site: r.Sites[node], Position: r.pkg.Position(node.Pos()), Text: r.Original(node)}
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
