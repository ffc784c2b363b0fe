package fuzz

import (
	"fmt"
	"go/ast"
	gobuild "go/build"
	"go/parser"
	"go/token"
	"io/fs"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/overlay"
)

// An ownFunction is one of the project's Fuzz functions, with the offsets in its file of the argument of f.Fuzz.
type ownFunction struct {
	name, f    string
	start, end int
}

// ownFunctions finds those that call f.Fuzz themselves, and the offset after the package clause.
func ownFunctions(name string, source []byte) (found []ownFunction, imports int) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, 0
	}
	offset := func(pos token.Pos) int { return fset.File(pos).Offset(pos) }
	for _, decl := range file.Decls {
		fn, ok := decl.(*ast.FuncDecl)
		if !ok || fn.Recv != nil || fn.Body == nil || !strings.HasPrefix(fn.Name.Name, "Fuzz") || fn.Type.Params.NumFields() != 1 {
			continue
		}
		for node := range ast.Preorder(fn.Body) {
			call, ok := node.(*ast.CallExpr)
			if !ok || len(call.Args) != 1 {
				continue
			}
			method, ok := call.Fun.(*ast.SelectorExpr)
			if !ok || method.Sel.Name != "Fuzz" {
				continue
			}
			if f, ok := method.X.(*ast.Ident); ok && slices.ContainsFunc(fn.Type.Params.List[0].Names, func(p *ast.Ident) bool { return p.Name == f.Name }) {
				found = append(found, ownFunction{fn.Name.Name, f.Name, offset(call.Args[0].Pos()), offset(call.Args[0].End())})
				break
			}
		}
	}
	return found, offset(file.Name.End())
}

// ownWeight is that of a large parser with evidence: someone chose to write the function.
const ownWeight = 16

func (choice Choice) ownEntries(plan *execute.Plan, pkg *execute.Package) []Entry {
	operations := 0
	for _, op := range plan.Operations {
		if op.Package == pkg {
			operations++
		}
	}
	build := gobuild.Default
	build.BuildTags = plan.Tags()
	var entries []Entry
	for _, name := range testFiles(pkg.Dir) {
		source, _ := os.ReadFile(name)
		functions, _ := ownFunctions(name, source)
		if isBuilt, _ := build.MatchFile(filepath.Split(name)); !isBuilt || len(plan.Operations) == 0 {
			continue
		}
		for _, fn := range functions {
			e := Entry{Name: fn.name, Operations: operations, IsOwn: true, weight: ownWeight}
			if choice.skips(fn.name) {
				e.LeftOut = skipped
			}
			entries = append(entries, e)
		}
	}
	return entries
}

// wrapOwn passes the function that each Fuzz function gives to the fuzzer through the harness. No line moves.
func (t *Target) wrapOwn(plan *execute.Plan, files overlay.Files) {
	if !slices.ContainsFunc(t.Entries, func(e Entry) bool { return e.IsOwn && e.LeftOut == "" }) {
		return
	}
	for _, name := range testFiles(t.Package.Dir) {
		source, hasChecks := plan.Overlay[name]
		if !hasChecks {
			source, _ = os.ReadFile(name)
		}
		functions, copied := ownFunctions(name, source)
		if len(functions) == 0 {
			continue
		}
		text := fmt.Appendf(nil, "%s; import _intlintHarness %q", source[:copied], plan.HarnessPath)
		for _, fn := range functions {
			text = fmt.Appendf(text, "%s_intlintHarness.Own(%s, %d, %s)", source[copied:fn.start], fn.f, len(plan.Operations), source[fn.start:fn.end])
			copied = fn.end
		}
		files[name] = append(text, source[copied:]...)
	}
}

// maxTestData is how many bytes of a package's test data its own Fuzz functions get a copy of.
const maxTestData = 32 << 20

// prepareWork gives the project's own function a copy of the test data, in which the fuzzer would write.
func (c *campaign) prepareWork() error {
	if err := c.emptyWork(); err != nil || c.function == generatedFunction {
		return err
	}
	left := int64(maxTestData)
	return fs.WalkDir(os.DirFS(c.target.Package.Dir), "testdata", func(name string, d fs.DirEntry, err error) error {
		if err != nil {
			return nil // It then runs with what there is.
		}
		if d.IsDir() {
			return os.MkdirAll(filepath.Join(c.work(), name), 0o700)
		}
		info, err := d.Info()
		if err != nil || !info.Mode().IsRegular() || info.Size() > left {
			return nil
		}
		left -= info.Size()
		data, err := os.ReadFile(filepath.Join(c.target.Package.Dir, name))
		if err != nil {
			return nil
		}
		return os.WriteFile(filepath.Join(c.work(), name), data, 0o600)
	})
}
