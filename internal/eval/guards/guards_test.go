package guards

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"strings"
	"testing"
)

func TestFindAndDisable(t *testing.T) {
	// Each body is written as it should be once disabled.
	for body, want := range map[string]Kind{
		"i := indexOf(s); if false && i < 0 { return }; s = s[:i]":           NotFound,
		"if i := indexOf(s); false && i == -1 { return } else { s = s[:i] }": NotFound,
		"if false && len(s) == 0 { panic(0) }; _ = s[len(s)-1]":              Empty,
		`if a == 1 || false && s == "" { return }; _ = s[len(s)-1]`:          Empty,
		"n := len(s); if false && n < 1 { return }; _ = s[n-1]":              Empty,
		"if false && len(s) < 2 { return }; _ = s[1 : len(s)-1]":             Empty,
		"if false && a == 0 { return }; a--":                                 Order,
		"for { if false && b > a { break }; a -= b }":                        Order,
		"i := indexOf(s); if i < 0 { return }":                               "",
		"i := len(s); if i < 0 { return }; s = s[:i]":                        "",
		"if len(s) == 0 { s = `x` }; _ = s[len(s)-1]":                        "",
		"if len(s) == 0 && a == 1 { return }; _ = s[len(s)-1]":               "",
		"if a < b { return }; _ = b - a":                                     "",
		"if int(a) < int(b) { return }; _ = int(a) - int(b)":                 "",
	} {
		disabled := "package p; func f(s string, a, b uint) {" + body + "}; func indexOf(string) int"
		source := []byte(strings.ReplaceAll(disabled, "false && ", ""))
		fset, info := token.NewFileSet(), &types.Info{Types: map[ast.Expr]types.TypeAndValue{}, Uses: map[*ast.Ident]types.Object{}}
		file, err := parser.ParseFile(fset, "p.go", source, 0)
		if err != nil {
			t.Fatal(err)
		}
		if _, err := new(types.Config).Check("p", fset, []*ast.File{file}, info); err != nil {
			t.Fatal(err)
		}
		found := Find(info, file.Decls[0].(*ast.FuncDecl))
		if got := string(Disable(file, source, found)); got != disabled || len(found) > 0 && found[0].Kind != want {
			t.Errorf("%s: found %v, giving %s", body, found, got)
		}
	}
}
