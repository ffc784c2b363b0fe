package soundness

import (
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"testing"

	"github.com/intlint/intlint/internal/eval/generate"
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
			groups = append(groups, group{entries: []string{generate.Packages[0] + "." + function.Name.Name}})
		}
	}
	e, err := subject{[][]byte{source}, groups}.execute(t.Context())
	if err != nil {
		t.Fatal(err)
	}
	if err := e.Packages[0].Crashes(); err != nil {
		t.Error(err)
	}
	for _, r := range e.Refutations() {
		t.Errorf("%s: traps.go:%d: %s", refuted, r.Position.Line, r.Message)
	}
	if sprung := tallyOf(e.Probes).failed; sprung < len(groups) {
		t.Errorf("only %d sites went wrong in %d traps", sprung, len(groups))
	}
}
