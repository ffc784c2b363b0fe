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
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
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
	kind hazard.Kind
	safe bool
}

// runtimeErrors gives the kind of operation behind each message of the runtime.
var runtimeErrors = []struct {
	message string
	kind    hazard.Kind
}{
	{"index out of range", hazard.Index},
	{"slice bounds out of range", hazard.Slice},
	{"cannot convert slice", hazard.Conversion},
	{"divide by zero", hazard.Division},
	{"negative shift amount", hazard.Shift},
	{"makeslice:", hazard.Make},
	{"makechan:", hazard.Make},
}

func (b *Build) addPanicSource(pkg analysed.Package, site hazard.Site) {
	source := panicSource{site.Kind, site.Verdict == verdict.Safe}
	if node, ok := site.Node.(*ast.CallExpr); ok {
		switch callee, _ := typeutil.Callee(pkg.TypesInfo, node).(*types.Func); {
		case isArrayConversion(pkg.TypesInfo, node):
			source.kind = hazard.Conversion
		case site.Kind == hazard.Conversion:
			return
		case site.Kind == hazard.Call && (callee == nil || model.Of(callee) == nil):
			source.safe = false // A summary, unlike a model, need not list all that its function requires.
		}
	}
	start := pkg.Position(site.Node.Pos())
	for number := start.Line; number <= pkg.Position(site.Node.End()).Line; number++ {
		at := line{start.Filename, number}
		b.panicSources[at] = append(b.panicSources[at], source)
	}
}

// unexpected judges a stray panic by the sites on its line.
func (b *Build) unexpected(p strayPanic) (Refutation, bool) {
	var kind hazard.Kind
	for _, known := range runtimeErrors {
		if strings.Contains(p.message, known.message) {
			kind = known.kind
		}
	}
	if p.inCallee {
		kind = hazard.Call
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
	return refutation, kind != hazard.Call // Most calls have no site.
}
