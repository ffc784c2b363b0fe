package summary

import (
	"go/ast"
	"go/types"
	"path/filepath"
	"slices"
	"strings"
	"unicode"

	"golang.org/x/tools/go/analysis"
)

// foreign is what code that is not Go, or not this package's, has to do with its functions.
type foreign struct {
	// replaced holds the functions whose Go body is not what runs.
	replaced map[types.Object]bool

	// named holds the names that the linker, cgo or assembly can reach.
	named map[string]bool

	// all is set if any function may be named, as by assembly that cannot be read.
	all bool
}

func findForeign(pass *analysis.Pass) foreign {
	found := foreign{replaced: map[types.Object]bool{}, named: map[string]bool{}}
	for _, file := range pass.Files {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if name := linkedName(comment.Text); name != "" {
					found.named[name] = true
				}
			}
		}
		for _, decl := range file.Decls {
			decl, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			if callsC(decl) || isStandard(pass) && isIntrinsic(pass, decl) {
				found.replaced[pass.TypesInfo.Defs[decl.Name]] = true
			}
			// A driver that can show no files, as Bazel's nogo, does not list the assembly either.
			found.all = found.all || decl.Body == nil && pass.ReadFile == nil
		}
	}
	// The compiler calls the runtime's functions from everywhere.
	found.all = found.all || pass.Pkg.Path() == "runtime"
	if slices.ContainsFunc(pass.OtherFiles, isAssembly) {
		found.readAssembly(pass)
	}
	return found
}

func (f *foreign) mayCall(name string) bool { return f.all || f.named[name] }

func linkedName(comment string) string {
	if !strings.HasPrefix(comment, "//go:linkname") && !strings.HasPrefix(comment, "//export") {
		return ""
	}
	if words := strings.Fields(comment); len(words) > 1 {
		return words[1]
	}
	return ""
}

func isAssembly(name string) bool { return strings.EqualFold(filepath.Ext(name), ".s") }

// readAssembly takes every word for a name, since a macro can put any of them in a call.
func (f *foreign) readAssembly(pass *analysis.Pass) {
	for _, name := range pass.OtherFiles {
		if !isAssembly(name) && filepath.Ext(name) != ".h" {
			continue
		}
		if pass.ReadFile == nil {
			f.all = true
			return
		}
		text, err := pass.ReadFile(name)
		f.all = f.all || err != nil
		for line := range strings.Lines(string(text)) {
			code, _, _ := strings.Cut(line, "//")
			for word := range strings.FieldsFuncSeq(code, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' }) {
				f.named[word] = true
			}
		}
	}
}

// callsC recognises a stub of cgo's: C reads its arguments and writes its results through the address of the first.
func callsC(decl *ast.FuncDecl) bool {
	return decl.Doc != nil && slices.ContainsFunc(decl.Doc.List, func(c *ast.Comment) bool { return strings.HasPrefix(c.Text, "//go:cgo_unsafe_args") }) ||
		strings.HasPrefix(decl.Name.Name, "_Cfunc_") || strings.HasPrefix(decl.Name.Name, "_C2func_")
}

// isStandard reports whether a package belongs to no module, as those of the standard library do.
func isStandard(pass *analysis.Pass) bool {
	first, _, _ := strings.Cut(pass.Pkg.Path(), "/")
	return !strings.Contains(first, ".") && (pass.Module == nil || slices.Contains([]string{"", "std"}, pass.Module.Path))
}

// isIntrinsic recognises a function of the standard library for which the compiler may put
// its own code: one that has values to work on and only panics, or an atomic operation.
func isIntrinsic(pass *analysis.Pass, decl *ast.FuncDecl) bool {
	if decl.Recv != nil || decl.Body == nil {
		return false
	}
	if pass.Pkg.Path() == "internal/runtime/atomic" {
		return true
	}
	if len(decl.Body.List) != 1 || decl.Type.Params.NumFields()+decl.Type.Results.NumFields() == 0 {
		return false
	}
	statement, ok := decl.Body.List[0].(*ast.ExprStmt)
	if !ok {
		return false
	}
	call, ok := statement.X.(*ast.CallExpr)
	return ok && len(call.Args) == 1 && pass.TypesInfo.Types[call.Fun].IsBuiltin() && pass.TypesInfo.Types[call.Args[0]].Value != nil
}

// forgetCTypes gives up on the fields of C's structs, which look unexported and are written by C.
func (p *Package) forgetCTypes() {
	scope := p.Pass.Pkg.Scope()
	for _, name := range scope.Names() {
		if strings.HasPrefix(name, "_Ctype_") {
			p.forgetLayout(scope.Lookup(name).Type())
		}
	}
}
