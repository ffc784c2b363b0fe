package execute

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"path/filepath"
	"strings"
)

// LabelTests has each test set its name as the input. A failure's call path
// names the test more surely, but not on a goroutine that the test started.
func (p *Plan) LabelTests() {
	labelled := map[string]bool{}
	for _, pkg := range p.Packages {
		if pkg.Unchecked != "" || labelled[pkg.Dir] {
			continue
		}
		labelled[pkg.Dir] = true
		// What cannot be read or parsed is left for go test to report.
		entries, _ := os.ReadDir(pkg.Dir)
		for _, entry := range entries {
			if strings.HasSuffix(entry.Name(), "_test.go") {
				p.label(filepath.Join(pkg.Dir, entry.Name()))
			}
		}
	}
}

func (p *Plan) label(name string) {
	source, hasChecks := p.Overlay[name]
	if !hasChecks {
		source, _ = os.ReadFile(name)
	}
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
	if err != nil {
		return
	}
	var text []byte
	copied := 0
	insert := func(pos token.Pos, format, arg string) {
		at := fset.File(pos).Offset(pos)
		text, copied = fmt.Appendf(append(text, source[copied:at]...), format, arg), at
	}
	for _, decl := range file.Decls {
		if test, ok := decl.(*ast.FuncDecl); ok && test.Recv == nil && test.Body != nil && isTestName(test.Name.Name) {
			if text == nil {
				insert(file.Name.End(), "; import _intlintInput %q", p.CheckPath)
			}
			insert(test.Body.Lbrace+1, "_intlintInput.SetInput(%q);", test.Name.Name)
		}
	}
	if text != nil {
		p.Overlay[name] = append(text, source[copied:]...)
	}
}
