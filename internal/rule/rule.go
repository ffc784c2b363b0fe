// Package rule turns the sites of a package into findings. It applies the
// settings and the suppressions, so that every driver reports the same, and
// leaves the wording and the fixes to the package of each rule.
package rule

import (
	"fmt"
	"reflect"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/config"
)

// A Spec is what is particular to one rule.
type Spec struct {
	Name site.Rule

	// DocFile is the text of the rule's doc.go, whose package comment starts "Package NAME finds".
	DocFile string

	// Word words a fault. It returns no words for a failure that the rule does not know.
	Word func(Case) Words

	// Fix suggests edits that remove a fault, the best first. It may be nil.
	Fix func(*analysis.Pass, site.Site, site.Fault) []analysis.SuggestedFix
}

var (
	// specs is written only while packages are initialised.
	specs = make(map[site.Rule]Spec)

	// unflagged serves the analyzers as their packages export them, which follow .intlint.yaml alone.
	unflagged = newSelector(new(config.Resolver))
)

// New makes the analyzer of a rule.
func New(spec Spec) *analysis.Analyzer {
	specs[spec.Name] = spec
	return newAnalyzer(spec, unflagged)
}

// Configure gives copies of the rules' analyzers that take their settings from resolver.
func Configure(analyzers []*analysis.Analyzer, resolver *config.Resolver) []*analysis.Analyzer {
	selector := newSelector(resolver)
	configured := make([]*analysis.Analyzer, len(analyzers))
	for i, analyzer := range analyzers {
		configured[i] = newAnalyzer(specs[site.Rule(analyzer.Name)], selector)
	}
	return configured
}

// A lazySelection is worked out by the first rule that asks, and by none in a dependency.
type lazySelection struct {
	get     func() (*selection, error)
	crashes sync.Once
}

func newSelector(resolver *config.Resolver) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "selection",
		Doc:        "choose the faults that the settings ask for and no comment suppresses",
		Requires:   []*analysis.Analyzer{hazard.Analyzer},
		ResultType: reflect.TypeFor[*lazySelection](),
		Run: func(pass *analysis.Pass) (any, error) {
			// A driver may dismantle the pass once Run has returned.
			kept := *pass
			result := pass.ResultOf[hazard.Analyzer].(*hazard.Result)
			return &lazySelection{get: sync.OnceValues(func() (*selection, error) {
				return newSelection(&kept, result, resolver, result.SitesIn)
			})}, nil
		},
	}
}

func newAnalyzer(spec Spec, selector *analysis.Analyzer) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:     string(spec.Name),
		Doc:      docOf(spec),
		URL:      "https://github.com/intlint/intlint/blob/main/docs/rules.md#" + string(spec.Name),
		Requires: []*analysis.Analyzer{hazard.Analyzer, selector},
		Run: func(pass *analysis.Pass) (any, error) {
			lazy := pass.ResultOf[selector].(*lazySelection)
			selected, err := lazy.get()
			if err != nil {
				return nil, err
			}
			// go vet forgets an analyzer's error on the next run, but not its
			// diagnostics. Any rule may be the only one that runs, so the first speaks.
			lazy.crashes.Do(func() {
				for _, crash := range selected.crashes {
					pass.Report(analysis.Diagnostic{Pos: crash.Pos, Message: crashMessage(crash)})
				}
			})
			for _, r := range selected.reports {
				if r.fault.Rule == spec.Name && !r.isHidden() {
					pass.Report(diagnostic(pass, r))
				}
			}
			return nil, nil
		},
	}
}

// diagnostic leaves the trace out: go vet would print each step as if it were
// a finding, and golangci-lint would count it as one.
func diagnostic(pass *analysis.Pass, r report) analysis.Diagnostic {
	return analysis.Diagnostic{
		Pos:            r.site.Node.Pos(),
		End:            r.site.Node.End(),
		Message:        r.summary().Headline(),
		SuggestedFixes: r.fixes(pass),
	}
}

func crashMessage(crash site.Note) string {
	return fmt.Sprintf("internal error: intlint could not analyse %s: %s", crash.Func, crash.Message)
}

// docOf gives the package comment of a rule's doc.go, from "finds" on.
func docOf(spec Spec) string {
	var doc strings.Builder
	for line := range strings.Lines(strings.ReplaceAll(spec.DocFile, "\r\n", "\n")) {
		text, isComment := strings.CutPrefix(line, "//")
		if !isComment {
			break
		}
		doc.WriteString(strings.TrimPrefix(text, " "))
	}
	return strings.TrimSpace(strings.TrimPrefix(doc.String(), "Package "+string(spec.Name)))
}
