package fuzz

import (
	"go/ast"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/execute"
)

// These read from a declaration what its caller is expected to see to.

func declarationOf(pkg *execute.Package, fn *types.Func) *ast.FuncDecl {
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok && decl.Name.Pos() == fn.Pos() {
				return decl
			}
		}
	}
	return nil
}

func returnsError(fn *types.Func) bool {
	results := fn.Signature().Results()
	return results.Len() > 0 && types.Identical(results.At(results.Len()-1).Type(), types.Universe.Lookup("error").Type())
}

var demand = regexp.MustCompile(`(?i)\b(must|assumes?|caller is responsible|caller's responsibility|undefined|unchecked|unsafe)\b`)

// asksOfCaller reports whether a function has a precondition, which a harness cannot know how to meet.
// One that can return an error is expected to do so when its input is not as it must be.
func asksOfCaller(fn *types.Func, decl *ast.FuncDecl) bool {
	doc := strings.Join(strings.Fields(decl.Doc.Text()), " ")
	return strings.HasPrefix(fn.Name(), "Must") || !returnsError(fn) && demand.MatchString(doc)
}

// testedNumbers gives the positions of the integers that a function has taken on itself to check: it orders them, and can return an error.
func testedNumbers(info *types.Info, fn *types.Func, decl *ast.FuncDecl) []int {
	if decl.Body == nil || !returnsError(fn) {
		return nil
	}
	ordered := map[types.Object]bool{}
	for node := range ast.Preorder(decl.Body) {
		if test, ok := node.(*ast.BinaryExpr); ok && slices.Contains([]token.Token{token.LSS, token.LEQ, token.GTR, token.GEQ}, test.Op) {
			for _, side := range []ast.Expr{test.X, test.Y} {
				name, _ := side.(*ast.Ident)
				ordered[info.Uses[name]] = true
			}
		}
	}
	var positions []int
	for i, param := range slices.Collect(fn.Signature().Params().Variables()) {
		if t, ok := param.Type().Underlying().(*types.Basic); ok && t.Info()&types.IsInteger != 0 && ordered[param] {
			positions = append(positions, i)
		}
	}
	return positions
}

// outputNames are what Go's own libraries call a buffer that is written to.
var outputNames = []string{"dst", "dest", "out", "output"}

// outputOf gives the position, from 1, of the buffer that a function fills, or 0.
// It is measured if the function looks at its length and can return an error.
func outputOf(info *types.Info, fn *types.Func, decl *ast.FuncDecl) (position int, isMeasured bool) {
	params := slices.Collect(fn.Signature().Params().Variables())
	results := fn.Signature().Results()
	isBytes := func(v *types.Var) bool { return types.Identical(v.Type(), types.NewSlice(types.Typ[types.Byte])) }
	appends := results.Len() > 0 && isBytes(results.At(0))
	fills := fn.Name() == "Read" || fn.Name() == "ReadAt" || strings.HasPrefix(fn.Name(), "Marshal") || strings.HasPrefix(fn.Name(), "Put")
	i := slices.IndexFunc(params, func(v *types.Var) bool { return isBytes(v) && slices.Contains(outputNames, v.Name()) })
	if i < 0 && fills && !appends && fn.Signature().Recv() != nil && (len(params) == 1 || fn.Name() == "ReadAt") {
		i = slices.IndexFunc(params, isBytes)
	}
	if i < 0 || decl.Body == nil {
		return 0, false
	}
	for node := range ast.Preorder(decl.Body) {
		if call, ok := node.(*ast.CallExpr); ok && len(call.Args) == 1 {
			callee, _ := call.Fun.(*ast.Ident)
			operand, _ := call.Args[0].(*ast.Ident)
			isMeasured = isMeasured || info.Uses[callee] == types.Universe.Lookup("len") && info.Uses[operand] == params[i]
		}
	}
	return i + 1, appends || isMeasured && returnsError(fn)
}
