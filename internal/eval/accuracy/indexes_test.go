package accuracy

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"path/filepath"
	"regexp"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

const leastProvenPercent = 74

func TestProvenIndexes(t *testing.T) {
	skipUnlessMeasuring(t)
	checked := compilerChecks(t)
	var total, proven, removed int
	var missing, falseAlarms []string
	for _, pkg := range load(t, nil, "std") {
		for _, at := range pkg.Result.Sites() {
			index, ok := at.Node.(*ast.IndexExpr)
			if !ok || at.Kind != site.Index || !pkg.HandWritten(pkg.FileOf(index.Pos())) {
				continue
			}
			total++
			if at.Verdict == verdict.Safe {
				proven++
			}
			position := pkg.Fset.Position(index.Lbrack)
			if checked[position.String()] || isGeneric(pkg, index.Pos()) {
				continue
			}
			removed++
			line := fmt.Sprintf("%s: %s in %s is %s\n", position, types.ExprString(index), at.Func, at.Verdict)
			if at.Verdict != verdict.Safe {
				missing = append(missing, line)
			}
			if isReported(at) {
				falseAlarms = append(falseAlarms, line)
			}
		}
		if err := pkg.Crashes(); err != nil {
			t.Error(err)
		}
	}
	t.Logf("of %d index operations, intlint proves %d (%.1f%%) and the compiler %d (%.1f%%)",
		total, proven, percent(proven, total), removed, percent(removed, total))
	saveList(t, "proven-by-compiler-only.txt", missing)
	for _, line := range falseAlarms {
		t.Errorf("a finding where the compiler needs no check: %s", line)
	}
	if total == 0 || percent(proven, total) < leastProvenPercent {
		t.Errorf("want at least %d%% proven", leastProvenPercent)
	}
}

var boundsCheck = regexp.MustCompile(`(?m)^(.+\.go)(:\d+:\d+): Found IsInBounds$`)

// compilerChecks returns the positions of the brackets at which the compiler keeps a bounds check.
func compilerChecks(t *testing.T) map[string]bool {
	out, err := overlay.Files{}.Go(t.Context(), "build", "-gcflags=-d=ssa/check_bce", "std")
	if err != nil {
		t.Fatalf("%v\n%s", err, out)
	}
	checked := map[string]bool{}
	for _, match := range boundsCheck.FindAllStringSubmatch(string(out), -1) {
		file, err := filepath.Abs(match[1])
		if err != nil {
			t.Fatal(err)
		}
		checked[file+match[2]] = true
	}
	return checked
}

// isGeneric reports whether pos is in a generic function. The compiler is silent on one that nothing instantiates.
func isGeneric(pkg analysed.Package, pos token.Pos) bool {
	for _, decl := range pkg.FileOf(pos).Decls {
		if function, ok := decl.(*ast.FuncDecl); ok && decl.Pos() <= pos && pos < decl.End() {
			signature := pkg.TypesInfo.Defs[function.Name].Type().(*types.Signature)
			return signature.TypeParams().Len()+signature.RecvTypeParams().Len() > 0
		}
	}
	return false
}
