package hazard

import (
	"go/ast"
	"go/build"
	"go/build/constraint"
	"go/types"
	"io"
	"path/filepath"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// narrowSites analyses the package again with a 32-bit int, and keeps what got worse.
func (c *checker) narrowSites(native []site.Site) []site.Site {
	if c.pkg.Graphs.Classes.WordBits() == 32 {
		return nil
	}
	before := map[ast.Node]verdict.Verdict{}
	for _, s := range native {
		before[s.Node] = max(before[s.Node], s.Verdict)
	}
	narrow := newChecker(c.pkg.Analyse(32), c.syntax)
	narrow.narrow = true
	var worse []site.Site
	exempt := map[ast.Decl]bool{}
	for _, s := range narrow.sites() {
		was := before[s.Node]
		newlyUnproven := s.Verdict == verdict.Unproven && was == verdict.Safe &&
			s.Kind == site.Conversion && c.convertsToWord(s.Node)
		if len(s.Faults) == 0 || !newlyUnproven && (s.Verdict < verdict.Likely || was >= verdict.Likely) {
			continue
		}
		decl := c.pkg.EnclosingDecl(s.Node.Pos())
		if _, known := exempt[decl]; !known {
			exempt[decl] = c.isOnlyFor64Bits(c.syntax.FileOf(decl.Pos())) || c.knowsWordSize(decl)
		}
		if !exempt[decl] {
			fault := s.Faults[0]
			fault.Rule = site.Portability
			s.Faults = []site.Fault{fault}
			worse = append(worse, s)
		}
	}
	return worse
}

func (c *checker) convertsToWord(node ast.Node) bool {
	return c.pkg.Graphs.Classes.Of(c.pkg.Pass.TypesInfo.TypeOf(node.(ast.Expr))).WordSized
}

// knowsWordSize reports whether a declaration, or a function of the package that it calls, uses a
// constant that depends on the size of int. Such constants were folded for the real target.
func (c *checker) knowsWordSize(decl ast.Decl) bool {
	if c.pkg.MentionsWordSize(decl) {
		return true
	}
	for node := range ast.Preorder(decl) {
		if call, ok := node.(*ast.CallExpr); ok {
			callee, ok := typeutil.Callee(c.pkg.Pass.TypesInfo, call).(*types.Func)
			if ok && callee.Pkg() == c.pkg.Pass.Pkg {
				if helper := c.pkg.EnclosingFunc(callee.Pos()); helper != nil && c.pkg.MentionsWordSize(helper) {
					return true
				}
			}
		}
	}
	return false
}

var narrowArchitectures = []string{"386", "arm", "mips", "mipsle"}

// isOnlyFor64Bits reports whether a file's name or build constraint rules out every 32-bit target.
func (c *checker) isOnlyFor64Bits(file *ast.File) bool {
	name := filepath.Base(c.pkg.Pass.Fset.Position(file.Package).Filename)
	var required constraint.Expr
	for _, group := range file.Comments {
		for _, comment := range group.List {
			if comment.Pos() < file.Package && constraint.IsGoBuild(comment.Text) {
				required, _ = constraint.Parse(comment.Text)
			}
		}
	}
	return !slices.ContainsFunc(narrowArchitectures, func(arch string) bool {
		return nameAllows(name, arch) && (required == nil || mayHold(required, arch, true))
	})
}

// nameAllows asks go/build whether a file name suits an architecture, on the system that it names if any.
func nameAllows(name, arch string) bool {
	context := build.Context{GOARCH: arch, Compiler: "gc", OpenFile: func(string) (io.ReadCloser, error) {
		return io.NopCloser(strings.NewReader("package p")), nil
	}}
	for part := range strings.SplitSeq(strings.TrimSuffix(name, ".go"), "_") {
		if context.GOOS = part; slices.Contains(wideArchitectures, part) {
			continue
		}
		if matches, err := context.MatchFile("", name); matches || err != nil {
			return true
		}
	}
	return false
}

var wideArchitectures = []string{
	"amd64", "arm64", "loong64", "mips64", "mips64le", "ppc64", "ppc64le", "riscv64", "s390x", "sparc64", "wasm",
}

// mayHold reports whether a constraint can come out as wanted on an architecture, given a free choice
// of the other tags.
func mayHold(expr constraint.Expr, arch string, want bool) bool {
	switch expr := expr.(type) {
	case *constraint.NotExpr:
		return mayHold(expr.X, arch, !want)
	case *constraint.AndExpr:
		x, y := mayHold(expr.X, arch, want), mayHold(expr.Y, arch, want)
		return x && y || !want && (x || y)
	case *constraint.OrExpr:
		x, y := mayHold(expr.X, arch, want), mayHold(expr.Y, arch, want)
		return x && y || want && (x || y)
	case *constraint.TagExpr:
		if slices.Contains(wideArchitectures, expr.Tag) || slices.Contains(narrowArchitectures, expr.Tag) {
			return (expr.Tag == arch) == want
		}
	}
	return true
}
