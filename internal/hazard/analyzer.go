// Package hazard gives every integer and indexing operation its verdict and its owning rule.
//
// It only chains its stages, in stages.go:
//
//	site → proven? → idiom? → witness → policy row → finding
//
// Sibling analyzers cannot see each other's diagnostics, so all rules are
// decided here, whichever are enabled.
package hazard

import (
	"cmp"
	"fmt"
	"go/ast"
	"reflect"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/hazard/site"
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

// Outline exports those facts of Analyzer that follow from declarations alone, for a driver that may not need the others.
var Outline = &analysis.Analyzer{
	Name:      "outline",
	Doc:       "find what declarations say of integers",
	FactTypes: summary.DeclaredFactTypes,
	Run: func(pass *analysis.Pass) (any, error) {
		summary.Declare(pass)
		return nil, nil
	},
}

func run(pass *analysis.Pass) (result any, _ error) {
	r := &Result{}
	result = r // also after a panic
	if len(pass.Files) == 0 {
		return r, nil // package unsafe
	}
	defer func() {
		if cause := recover(); cause != nil {
			r.native, r.failure = nil, []site.Note{{Pos: pass.Files[0].Package, Message: fmt.Sprint(cause)}}
		}
	}()
	r.native = analyse(summary.NewSource(summary.Declare(pass)), site.NewSyntax(pass))
	r.native.pkg.Export(r.native.isReported)
	return r, nil
}

// analyse begins with the functions that the facts depend on, whether or not it is for the facts: the order of walking can matter.
func analyse(source *summary.Source, syntax *site.Syntax) *checker {
	c := newChecker(source.Analyse(summary.WordBits(source.Pass)), syntax)
	for _, demand := range c.pkg.ExportedDemands() {
		c.isReported(demand)
	}
	return c
}

// A Result answers for one package. Its methods are safe for concurrent use and remember their answers.
type Result struct {
	mu        sync.Mutex
	native    *checker
	whole     *checker // native, or its like with the generated code too; nil until that is asked for
	explainer *checker
	failure   []site.Note // of the package as a whole

	sites, handWritten, explained, narrow []site.Site
}

// fullest gives the checker that has judged the most. r must be locked.
func (r *Result) fullest() *checker { return cmp.Or(r.whole, r.native) }

func (r *Result) remember(answer *[]site.Site, compute func() []site.Site) []site.Site {
	r.mu.Lock()
	defer r.mu.Unlock()
	if *answer == nil && r.native != nil {
		if *answer = compute(); *answer == nil {
			*answer = []site.Site{}
		}
	}
	return *answer
}

// Sites lists the package's operations in source order.
func (r *Result) Sites() []site.Site {
	return r.remember(&r.sites, func() []site.Site {
		r.whole = r.native
		if source := r.native.pkg.WithAllCode(); source != r.native.pkg.Source {
			r.whole = analyse(source, r.native.syntax)
		}
		return r.whole.sites()
	})
}

// SitesIn lists at least the operations of some files. It spares generated code if none of them is.
func (r *Result) SitesIn(files []*ast.File) []site.Site {
	if slices.ContainsFunc(files, summary.IsGenerated) {
		return r.Sites()
	}
	return r.remember(&r.handWritten, r.native.handWrittenSites)
}

// ExplainedSites is Sites with reasons and operands, at several times the cost.
func (r *Result) ExplainedSites() []site.Site {
	r.Sites()
	return r.remember(&r.explained, func() []site.Site {
		r.explainer = r.whole.explaining()
		return r.explainer.sites()
	})
}

// SitesWithout is ExplainedSites as it would be if one row of the policy, or one form, were
// switched off in this package. It reports false if that had no say here.
func (r *Result) SitesWithout(name string) ([]site.Site, bool) {
	if r.ExplainedSites(); r.native == nil {
		return nil, false
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	lacking := r.explainer.switchingOff(name)
	if len(lacking.walks) == len(r.explainer.walks) {
		return nil, false
	}
	return lacking.sites(), true
}

// NarrowSites lists the operations that are worse off where int has 32 bits.
// Their faults belong to Portability.
func (r *Result) NarrowSites() []site.Site {
	native := r.Sites()
	return r.remember(&r.narrow, func() []site.Site { return r.whole.narrowSites(native) })
}

// Exhausted names the functions that ran out of steps.
func (r *Result) Exhausted() []site.Note {
	return r.notes(func(f *summary.Function) string {
		if f.Exhausted {
			return "the step budget ran out, so nothing in it is proven"
		}
		return ""
	})
}

// Crashes names the functions whose analysis panicked.
func (r *Result) Crashes() []site.Note {
	return append(r.notes(func(f *summary.Function) string { return f.Crash }), r.failure...)
}

func (r *Result) notes(remark func(*summary.Function) string) []site.Note {
	if r.SitesIn(nil); r.native == nil {
		return nil
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	var notes []site.Note
	for _, f := range r.fullest().pkg.Funcs {
		if message := remark(f); message != "" {
			pos := f.SSA.Pos()
			if !pos.IsValid() {
				pos = r.native.pkg.Pass.Files[0].Package
			}
			notes = append(notes, site.Note{Pos: pos, Func: r.native.funcName(f, pos), Message: message})
		}
	}
	return notes
}

// BadContracts lists the range directives that parse but cannot be applied.
func (r *Result) BadContracts() []site.Note {
	var notes []site.Note
	if r.native != nil {
		for _, problem := range r.native.pkg.Problems {
			notes = append(notes, site.Note{Pos: problem.Pos, Message: problem.Message})
		}
	}
	return notes
}
