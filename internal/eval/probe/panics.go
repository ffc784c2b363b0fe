package probe

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/execute/instrument"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A probe panics before Go would, so a panic of Go's own comes from an operation
// that has no probe. The runtime gives only its line, which probes keep.

// A line is a line of an instrumented file.
type line struct {
	file   string
	number int
}

// A strayPanic is a panic that no probe raised.
type strayPanic struct {
	line
	inCallee bool // it arose in a function without probes that the line calls
	message  string
}

// A panicSource is a site that could explain a stray panic on its line.
type panicSource struct {
	kind site.Kind
	safe bool
}

// runtimeErrors gives the kind of operation behind each message of the runtime.
var runtimeErrors = []struct {
	message string
	kind    site.Kind
}{
	{"index out of range", site.Index},
	{"slice bounds out of range", site.Slice},
	{"cannot convert slice", site.Conversion},
	{"divide by zero", site.Division},
	{"negative shift amount", site.Shift},
	{"makeslice:", site.Make},
	{"makechan:", site.Make},
}

func (b *Build) addPanicSource(pkg analysed.Package, op site.Site) {
	source := panicSource{op.Kind, op.Verdict == verdict.Safe}
	if node, ok := op.Node.(*ast.CallExpr); ok {
		switch callee, _ := typeutil.Callee(pkg.TypesInfo, node).(*types.Func); {
		case instrument.File{Info: pkg.TypesInfo}.IsArrayConversion(node):
			source.kind = site.Conversion
		case op.Kind == site.Conversion:
			return
		case op.Kind == site.Call && (callee == nil || model.Of(callee) == nil):
			source.safe = false // A summary, unlike a model, need not list all that its function requires.
		}
	}
	start := pkg.Position(op.Node.Pos())
	for number := start.Line; number <= pkg.Position(op.Node.End()).Line; number++ {
		at := line{start.Filename, number}
		b.panicSources[at] = append(b.panicSources[at], source)
	}
}

// unexpected judges a stray panic by the sites on its line.
func (b *Build) unexpected(p strayPanic) (Refutation, bool) {
	var kind site.Kind
	for _, known := range runtimeErrors {
		if strings.Contains(p.message, known.message) {
			kind = known.kind
		}
	}
	if p.inCallee {
		kind = site.Call
	}
	sources := b.panicSources[p.line]
	refutation := Refutation{IsSafe, kind, token.Position{Filename: p.file, Line: p.number}, p.message}
	switch {
	case kind == "" || slices.Contains(sources, panicSource{kind, false}):
		return Refutation{}, false
	case slices.Contains(sources, panicSource{kind, true}):
		return refutation, true
	}
	refutation.Claim = HasSite
	return refutation, kind != site.Call // Most calls have no site.
}
