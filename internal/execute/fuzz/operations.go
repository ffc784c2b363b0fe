package fuzz

import (
	"go/ast"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// These say what the failure of an operation is worth, apart from the calls that led to it.

// evidentOperations finds those whose failure a static finding predicts. One about a call
// or a loop's condition stands apart from the operation, and has it on its line or last in its trace.
func evidentOperations(plan *execute.Plan) map[*execute.Operation]bool {
	type line struct {
		file   string
		number int
	}
	isEvident, isChecked := map[*execute.Operation]bool{}, map[string]bool{}
	for _, op := range plan.Operations {
		if op.Static != nil && op.Static.Level >= verdict.Likely {
			isEvident[op], isChecked[op.Static.Fingerprint] = true, true
		}
	}
	predicted := map[line]bool{}
	for _, pkg := range plan.Static.Packages {
		for _, f := range pkg.AllFindings() {
			if f.IsBlank() || f.Level < verdict.Likely || isChecked[f.Fingerprint] {
				continue
			}
			predicted[line{f.File, f.Line}] = true
			if last := len(f.Trace) - 1; last >= 0 {
				predicted[line{f.Trace[last].File, f.Trace[last].Line}] = true
			}
		}
	}
	for _, op := range plan.Operations {
		isEvident[op] = (isEvident[op] || predicted[line{op.Position.File, op.Position.Line}]) && !cutsParameter(op)
	}
	return isEvident
}

// cutsParameter reports whether all that is held against a conversion is that a parameter's type is wider.
// A call with a large number then shows nothing that the signature does not.
func cutsParameter(op *execute.Operation) bool {
	conversion, ok := op.Site.Node.(*ast.CallExpr)
	if !ok || op.Site.Kind != site.Conversion || op.Static == nil || op.Static.Evidence != string(evidence.Param) {
		return false
	}
	_, isPlain := ast.Unparen(conversion.Args[0]).(*ast.Ident)
	return isPlain && op.Static.Rule == string(site.LossyCast)
}

// reinterprets reports whether a conversion keeps every bit.
// That is how decoders read signed numbers, and a fuzzer sets the top bit of everything.
func reinterprets(op *execute.Operation) bool {
	conversion, ok := op.Site.Node.(*ast.CallExpr)
	if !ok || op.Site.Kind != site.Conversion {
		return false
	}
	size := func(e ast.Expr) int64 {
		if t, ok := op.Package.TypesInfo.TypeOf(e).Underlying().(*types.Basic); ok && t.Info()&types.IsInteger != 0 && t.Info()&types.IsUntyped == 0 {
			return op.Package.TypesSizes.Sizeof(t)
		}
		return 0
	}
	return size(conversion) > 0 && size(conversion) == size(conversion.Args[0])
}

// spoilsNumber reports whether a wrap gives a wrong result even without evidence: it scales a number, or cuts one
// in a function that could have returned an error. Sums and shifts are mostly checksums, or offsets that cancel.
func spoilsNumber(op *execute.Operation) bool {
	if op.Site.Kind != site.Conversion || reinterprets(op) {
		return op.Site.Kind == site.Multiplication
	}
	return slices.ContainsFunc(op.File.Decls, func(decl ast.Decl) bool {
		around, ok := decl.(*ast.FuncDecl)
		if !ok || op.Site.Node.Pos() < decl.Pos() || decl.End() < op.Site.Node.End() {
			return false
		}
		fn, ok := op.Package.TypesInfo.Defs[around.Name].(*types.Func)
		return ok && returnsError(fn)
	})
}
