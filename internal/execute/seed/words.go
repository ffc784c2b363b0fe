package seed

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode/utf8"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/execute"
)

// searchName matches the functions, of package strings or a lexer's own, that look for an argument.
var searchName = regexp.MustCompile(`(?i)^(has|index|lastindex|contains|cut|trim|split|equal|compare|count|replace|newreplacer` +
	`|read(string|bytes|slice)|accept|expect|match|consume|peek|skip|startswith|endswith)`)

func words(plan *execute.Plan, pkg *execute.Package) []string {
	var imported [][]string
	for _, other := range importedRoots(plan, pkg) {
		imported = append(imported, wordsOf(other))
	}
	// Two thirds of the places are kept for the package's own words, and the rest are shared.
	own := wordsOf(pkg)
	start := first(own, maxWords*2/3)
	return first(distinct(slices.Concat(start, interleave([][]string{own[len(start):], interleave(imported)}))), maxWords)
}

// importedRoots lists the roots that a package imports, directly or through other roots, nearest first.
func importedRoots(plan *execute.Plan, pkg *execute.Package) []*execute.Package {
	unseen := map[string]*execute.Package{}
	for _, root := range plan.Packages {
		unseen[root.Path] = root
	}
	roots := []*execute.Package{pkg}
	for i := 0; i < len(roots); i++ {
		for _, imported := range roots[i].Pkg.Imports() {
			if root := unseen[imported.Path()]; root != nil {
				delete(unseen, root.Path)
				roots = append(roots, root)
			}
		}
	}
	return roots[1:]
}

// A wordList holds the words of one declaration.
type wordList struct {
	pkg    *execute.Package
	sought []string // compared with, or searched for
	kept   []string // in a table, which may as well be for output
}

func wordsOf(pkg *execute.Package) []string {
	var sought, kept [][]string
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			w := &wordList{pkg: pkg}
			ast.Inspect(decl, w.visit)
			if decl, ok := decl.(*ast.GenDecl); ok && (decl.Tok == token.VAR || decl.Tok == token.CONST) {
				ast.Inspect(decl, w.visitTable)
			}
			sought, kept = append(sought, usable(w.sought)), append(kept, usable(w.kept))
		}
	}
	return distinct(slices.Concat(interleave(sought), interleave(kept)))
}

func usable(words []string) []string {
	return distinct(slices.DeleteFunc(words, func(word string) bool { return word == "" || len(word) > maxWordSize }))
}

func (w *wordList) visit(node ast.Node) bool {
	operands := compared(node)
	switch node := node.(type) {
	case *ast.IndexExpr:
		if w.isMap(node.X) {
			operands = []ast.Expr{node.Index}
		}
	case *ast.CompositeLit:
		for _, element := range node.Elts {
			if pair, ok := element.(*ast.KeyValueExpr); ok && w.isMap(node) {
				operands = append(operands, pair.Key)
			}
		}
	case *ast.CallExpr:
		if pattern, ok := w.pattern(node); ok {
			w.sought = append(w.sought, patternWords(pattern)...)
		} else if searchName.MatchString(lastName(node.Fun)) {
			for _, arg := range node.Args {
				if text, ok := w.text(arg); ok && !isMessage(text) {
					w.sought = append(w.sought, text)
				}
			}
		}
	}
	for _, operand := range operands {
		if text, ok := w.text(operand); ok {
			w.sought = append(w.sought, text)
		} else {
			w.sought = append(w.sought, w.encodings(operand)...)
		}
	}
	return true
}

func (w *wordList) visitTable(node ast.Node) bool {
	switch node := node.(type) {
	case *ast.FuncLit, *ast.StructType:
		return false
	case ast.Expr:
		if _, isPattern := w.pattern(node); isPattern || w.isError(node) {
			return false
		}
		if text, ok := w.text(node); ok {
			if !isMessage(text) {
				w.kept = append(w.kept, text)
			}
			return false
		}
	}
	return true
}

// compared lists the operands of a comparison, or the values of a case.
func compared(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.BinaryExpr:
		if node.Op.Precedence() == token.EQL.Precedence() {
			return []ast.Expr{node.X, node.Y}
		}
	case *ast.CaseClause:
		return node.List
	}
	return nil
}

func isMessage(text string) bool {
	return formatVerb.MatchString(text) || len(strings.Fields(text)) > 2
}

var errorType = types.Universe.Lookup("error").Type().Underlying().(*types.Interface)

func (w *wordList) isError(expr ast.Expr) bool {
	t := w.pkg.TypesInfo.Types[expr]
	return t.IsValue() && types.Implements(t.Type, errorType)
}

func (w *wordList) underlying(expr ast.Expr) types.Type {
	if t := w.pkg.TypesInfo.TypeOf(expr); t != nil {
		return t.Underlying()
	}
	return types.Typ[types.Invalid]
}

func (w *wordList) isMap(expr ast.Expr) bool {
	_, ok := w.underlying(expr).(*types.Map)
	return ok
}

func (w *wordList) pattern(expr ast.Expr) (string, bool) {
	if call, ok := expr.(*ast.CallExpr); ok && len(call.Args) > 0 {
		f := typeutil.StaticCallee(w.pkg.TypesInfo, call)
		if f != nil && f.Pkg() != nil && f.Pkg().Path() == "regexp" && f.Signature().Recv() == nil {
			return w.text(call.Args[0])
		}
	}
	return "", false
}

// text gives the value of a constant string, character or run of bytes.
func (w *wordList) text(expr ast.Expr) (string, bool) {
	info := w.pkg.TypesInfo
	expr = ast.Unparen(expr)
	if c := info.Types[expr].Value; c != nil {
		v := valueOf(c)
		lit, isLiteral := expr.(*ast.BasicLit)
		switch t := w.underlying(expr); {
		case !v.isNumber:
			return v.text, v.isText
		case types.Identical(t, types.Typ[types.Byte]):
			return string([]byte{byte(v.number & 0xff)}), true
		case isLiteral && lit.Kind == token.CHAR, t == types.Universe.Lookup("rune").Type(), t == types.Typ[types.UntypedRune]:
			if 0 <= v.number && v.number <= utf8.MaxRune {
				return string(rune(v.number)), true
			}
		}
		return "", false
	}
	switch expr := expr.(type) {
	case *ast.CallExpr:
		if len(expr.Args) == 1 && info.Types[expr.Fun].IsType() {
			return w.text(expr.Args[0])
		}
	case *ast.CompositeLit:
		list, ok := w.underlying(expr).(interface{ Elem() types.Type })
		if ok && !w.isMap(expr) && types.Identical(list.Elem().Underlying(), types.Typ[types.Byte]) {
			return layOut(expr.Elts, func(element ast.Expr) int64 {
				n, _ := integer(info.Types[element].Value)
				return n
			}), true
		}
	}
	return "", false
}

// encodings spells a constant of several bytes in both orders, at the least width that holds it and at that of its type.
func (w *wordList) encodings(expr ast.Expr) []string {
	c := w.pkg.TypesInfo.Types[expr].Value
	if c == nil || c.Kind() != constant.Int || constant.Sign(c) < 0 {
		return nil
	}
	digits := constant.Bytes(c) // least significant first
	if len(digits) < 2 || len(digits) > 8 {
		return nil
	}
	widths := []int{len(digits)}
	if t, ok := w.underlying(expr).(*types.Basic); ok {
		widths = append(widths, fixedWidths[t.Kind()])
	}
	var found []string
	for _, width := range widths {
		if width >= len(digits) {
			data := make([]byte, width)
			copy(data, digits)
			found = append(found, string(data))
			slices.Reverse(data)
			found = append(found, string(data))
		}
	}
	return found
}

var fixedWidths = map[types.BasicKind]int{types.Int32: 4, types.Uint32: 4, types.Int64: 8, types.Uint64: 8}
