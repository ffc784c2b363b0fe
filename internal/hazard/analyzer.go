// Package hazard gives every integer and indexing operation its verdict and its owning rule.
//
// Sibling analyzers cannot see each other's diagnostics, so all rules are
// decided here, whichever are enabled. For each operation the questions are, in
// order: is it proven; is it an idiom; is there a witness that it fails.
package hazard

import (
	"fmt"
	"go/ast"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/engine/summary"
)

// Analyzer exports the facts that importers need. Its Result does the rest of
// the work on demand, so a dependency costs only what its facts need.
var Analyzer = &analysis.Analyzer{
	Name:       "hazard",
	Doc:        "find what is known of every integer and indexing operation",
	Run:        run,
	ResultType: reflect.TypeFor[*Result](),
	FactTypes:  summary.FactTypes,
}

func run(pass *analysis.Pass) (result any, _ error) {
	r := &Result{}
	result = r // also after a panic
	if len(pass.Files) == 0 {
		return r, nil // package unsafe
	}
	defer func() {
		if cause := recover(); cause != nil {
			r.native, r.failure = nil, []Note{{Pos: pass.Files[0].Package, Message: fmt.Sprint(cause)}}
		}
	}()
	source := summary.NewSource(pass)
	r.native = newCourt(source.Analyse(summary.WordBits(pass)), newSyntax(pass))
	r.native.pkg.Export(r.native.isReported)
	return r, nil
}

// A Result answers for one package. Its methods are safe for concurrent use and remember their answers.
type Result struct {
	mu      sync.Mutex
	native  *court
	failure []Note // of the package as a whole

	sites, handWritten, explained, narrow []Site
}

func (r *Result) remember(answer *[]Site, compute func() []Site) []Site {
	r.mu.Lock()
	defer r.mu.Unlock()
	if *answer == nil && r.native != nil {
		*answer = append([]Site{}, compute()...)
	}
	return *answer
}

// Sites lists the package's operations in source order.
func (r *Result) Sites() []Site { return r.remember(&r.sites, r.native.sites) }

// SitesIn lists at least the operations of some files. It spares generated code if none of them is.
func (r *Result) SitesIn(files []*ast.File) []Site {
	if slices.ContainsFunc(files, summary.IsGenerated) {
		return r.Sites()
	}
	return r.remember(&r.handWritten, r.native.handWrittenSites)
}

// ExplainedSites is Sites with reasons and operands, at several times the cost.
func (r *Result) ExplainedSites() []Site {
	r.Sites()
	return r.remember(&r.explained, func() []Site { return r.native.explaining().sites() })
}

// NarrowSites lists the operations that are worse off where int has 32 bits.
// Their faults belong to Portability.
func (r *Result) NarrowSites() []Site {
	native := r.Sites()
	return r.remember(&r.narrow, func() []Site { return r.native.narrowSites(native) })
}

// Exhausted names the functions that ran out of steps.
func (r *Result) Exhausted() []Note {
	return r.notes(func(f *summary.Function) string {
		if f.Exhausted {
			return "the step budget ran out, so nothing in it is proven"
		}
		return ""
	})
}

// Crashes names the functions whose analysis panicked.
func (r *Result) Crashes() []Note {
	return append(r.notes(func(f *summary.Function) string { return f.Crash }), r.failure...)
}

func (r *Result) notes(remark func(*summary.Function) string) []Note {
	if r.SitesIn(nil); r.native == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	var notes []Note
	for _, f := range r.native.pkg.Funcs {
		if message := remark(f); message != "" {
			pos := f.SSA.Pos()
			if !pos.IsValid() {
				pos = r.native.pkg.Pass.Files[0].Package
			}
			notes = append(notes, Note{Pos: pos, Func: r.native.funcName(f, pos), Message: message})
		}
	}
	return notes
}

// BadContracts lists the range directives that parse but cannot be applied.
func (r *Result) BadContracts() []Note {
	var notes []Note
	if r.native != nil {
		for _, problem := range r.native.pkg.Problems {
			notes = append(notes, Note{Pos: problem.Pos, Message: problem.Message})
		}
	}
	return notes
}
