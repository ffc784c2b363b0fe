package soundness

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"testing"

	"github.com/intlint/intlint/internal/eval/watch"
)

func TestTraps(t *testing.T) {
	source, err := os.ReadFile("testdata/traps/traps.go")
	if err != nil {
		t.Fatal(err)
	}
	file, err := parser.ParseFile(token.NewFileSet(), "", source, 0)
	if err != nil {
		t.Fatal(err)
	}
	var groups []group
	for _, decl := range file.Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && function.Recv == nil && function.Name.IsExported() {
			groups = append(groups, group{entries: []string{function.Name.Name}})
		}
	}
	sprung := 0
	for _, p := range execute(t, source, groups) {
		if contradiction := p.Contradiction(); contradiction != "" {
			t.Errorf("%s: traps.go:%d: %s", refuted, p.Position.Line, contradiction)
		}
		if p.Saw(watch.Failed) {
			sprung++
		}
	}
	if sprung < len(groups) {
		t.Errorf("only %d sites went wrong in %d traps", sprung, len(groups))
	}
}
