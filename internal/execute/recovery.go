package execute

import (
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/finding/verdict"
)

// isRecovered reports whether the code under test turns a panic into an ordinary result.
// A test that recovers does not count: it has seen the panic, and so would any other caller.
func (p *Plan) isRecovered(failure Failure) bool {
	return failure.Fault.Panics() && slices.ContainsFunc(failure.Path, func(frame Frame) bool {
		pkg, _, body := p.functionAt(frame)
		return body != nil && p.defersRecovery(pkg, body, frame.Line)
	})
}

// isPromised reports whether a doc comment on the path says that its function panics, and the analysis has no evidence against the operation.
func (p *Plan) isPromised(failure Failure) bool {
	isUnproven := p.Operations[failure.ID].Site.Verdict == verdict.Unproven
	return failure.Fault.Panics() && isUnproven && slices.ContainsFunc(failure.Path, func(frame Frame) bool {
		_, decl, _ := p.functionAt(frame)
		if decl == nil {
			return false
		}
		doc := strings.Join(strings.Fields(decl.Doc.Text()), " ")
		denies := strings.Contains(doc, "never panics") || strings.Contains(doc, "not panic")
		return !denies && (strings.Contains(doc, "panics") || strings.Contains(doc, "will panic"))
	})
}

// packagesOf gives the roots in the folder of a frame's file: a package, and its external tests.
func (p *Plan) packagesOf(frame Frame) []*Package {
	dir := filepath.Dir(frame.File)
	return slices.DeleteFunc(slices.Clone(p.Packages), func(pkg *Package) bool { return pkg.Dir != dir })
}

// functionAt finds the declaration around a frame, and the body of the function or literal that was running.
// It finds nothing in test files, or outside the roots.
func (p *Plan) functionAt(frame Frame) (*Package, *ast.FuncDecl, *ast.BlockStmt) {
	if strings.HasSuffix(frame.File, "_test.go") {
		return nil, nil, nil
	}
	for _, pkg := range p.packagesOf(frame) {
		holds := func(node ast.Node) bool {
			start, end := pkg.Fset.Position(node.Pos()), pkg.Fset.Position(node.End())
			return start.Filename == frame.File && start.Line <= frame.Line && frame.Line <= end.Line
		}
		for _, file := range pkg.Files {
			i := slices.IndexFunc(file.Decls, func(decl ast.Decl) bool { return holds(decl) })
			if i < 0 {
				continue
			}
			decl, _ := file.Decls[i].(*ast.FuncDecl)
			var body *ast.BlockStmt
			if decl != nil {
				body = decl.Body
			}
			// A line may hold both a literal and the call that it is passed to.
			if decl == nil || strings.Contains(frame.localName(), ".func") {
				for node := range ast.Preorder(file.Decls[i]) {
					if literal, ok := node.(*ast.FuncLit); ok && holds(literal) {
						body = literal.Body
					}
				}
			}
			return pkg, decl, body
		}
	}
	return nil, nil, nil
}

// defersRecovery reports whether a function has, by some line, deferred a call that stops a runtime error.
func (p *Plan) defersRecovery(pkg *Package, body *ast.BlockStmt, line int) bool {
	return hasOwn(body, func(deferred *ast.DeferStmt) bool {
		if pkg.Fset.Position(deferred.Pos()).Line > line {
			return false
		}
		if literal, ok := ast.Unparen(deferred.Call.Fun).(*ast.FuncLit); ok {
			return pkg.stopsRuntimeErrors(literal.Body)
		}
		owner, handler := p.declarationOf(typeutil.StaticCallee(pkg.TypesInfo, deferred.Call))
		return handler != nil && handler.Body != nil && owner.stopsRuntimeErrors(handler.Body)
	})
}

// declarationOf goes by names, as each root has its own objects for what it imports.
func (p *Plan) declarationOf(fn *types.Func) (*Package, *ast.FuncDecl) {
	for _, pkg := range p.Packages {
		if fn == nil || fn.Pkg() == nil || fn.Pkg().Path() != pkg.Path {
			continue
		}
		for _, file := range pkg.Files {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.FuncDecl); ok && decl.Name.Name == fn.Name() {
					declared, ok := pkg.TypesInfo.Defs[decl.Name].(*types.Func)
					if ok && declared.FullName() == fn.Origin().FullName() {
						return pkg, decl
					}
				}
			}
		}
	}
	return nil, nil
}

// stopsRuntimeErrors reports whether a handler recovers, and does not panic again. One that does
// is waiting for panics of its package's own, unless it has a branch for runtime.Error that does not.
func (pkg *Package) stopsRuntimeErrors(handler *ast.BlockStmt) bool {
	calls := func(node ast.Node, builtin string) bool {
		return hasOwn(node, func(call *ast.CallExpr) bool {
			return typeutil.Callee(pkg.TypesInfo, call) == types.Universe.Lookup(builtin)
		})
	}
	namesRuntimeError := func(node ast.Node) bool {
		return node != nil && hasOwn(node, func(name *ast.SelectorExpr) bool {
			return types.TypeString(pkg.TypesInfo.TypeOf(name), nil) == "runtime.Error"
		})
	}
	if !calls(handler, "recover") {
		return false
	}
	stopsInCase := func(clause *ast.CaseClause) bool { return namesRuntimeError(clause) && !calls(clause, "panic") }
	stopsInIf := func(branch *ast.IfStmt) bool {
		_, negated := branch.Cond.(*ast.UnaryExpr)
		return namesRuntimeError(branch.Init) && negated == calls(branch.Body, "panic")
	}
	return !calls(handler, "panic") || hasOwn(handler, stopsInCase) || hasOwn(handler, stopsInIf)
}

// hasOwn reports whether root holds a node that matches, outside any function literal.
func hasOwn[N ast.Node](root ast.Node, matches func(N) bool) (found bool) {
	ast.Inspect(root, func(node ast.Node) bool {
		if node, ok := node.(N); ok && !found {
			found = matches(node)
		}
		_, isLiteral := node.(*ast.FuncLit)
		return !found && !isLiteral
	})
	return found
}
