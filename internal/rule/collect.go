package rule

import (
	"go/ast"
	"reflect"
	"slices"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/hazard/cgonames"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/config"
)

// Detail says how much a collector gathers.
type Detail uint8

const (
	Findings   Detail = iota // what the rules report
	Everything               // also every site, with its reason, and every suppression
	Candidates               // also what an execution could confirm; see CandidateCollector
	Proofs                   // also the ledger of what is proven; see LedgerCollector
	Values                   // Everything, and what is known of each integer expression
)

// Collector gives an analyzer whose result is a *finding.Package: what the
// analyzers of the rules would report, with all that a diagnostic has no room for.
func Collector(resolver *config.Resolver, detail Detail) *analysis.Analyzer {
	switch detail {
	case Candidates:
		return CandidateCollector(resolver, nil)
	case Values:
		return valueCollector(resolver)
	case Proofs:
		return LedgerCollector(resolver, Inquiry{})
	}
	name := "collect"
	if detail == Everything {
		name = "explain" // a driver's session keeps the last results under each name
	}
	return &analysis.Analyzer{
		Name:       name,
		Doc:        "gather the findings of all rules",
		Requires:   []*analysis.Analyzer{hazard.Analyzer},
		ResultType: reflect.TypeFor[*finding.Package](),
		Run: func(pass *analysis.Pass) (any, error) {
			result := pass.ResultOf[hazard.Analyzer].(*hazard.Result)
			sites := result.SitesIn
			if detail == Everything {
				sites = func([]*ast.File) []site.Site { return result.ExplainedSites() }
			}
			s, err := newSelection(pass, result, resolver, sites)
			if err != nil {
				return nil, err
			}
			pkg := s.collect()
			if detail == Everything && len(s.files) > 0 {
				s.collectAudit(pkg)
			}
			return pkg, nil
		},
	}
}

func (s *selection) collect() *finding.Package {
	pkg := &finding.Package{Path: s.pass.Pkg.Path(), Counts: s.counts}
	fingerprints := newFingerprinter(pkg.Path)
	for _, r := range s.reports {
		f := s.finding(r)
		f.Fingerprint, f.Shape = fingerprints.next(r)
		if r.isHidden() {
			pkg.Hidden = append(pkg.Hidden, f)
			continue
		}
		for _, fix := range r.fixes(s.pass) {
			f.Fixes = append(f.Fixes, s.fix(fix))
		}
		pkg.Findings = append(pkg.Findings, f)
	}
	slices.SortFunc(pkg.Findings, finding.Compare)
	for _, crash := range s.crashes {
		where := finding.PositionOf(s.pass.Fset, crash.Pos)
		pkg.Errors = append(pkg.Errors, finding.Error{Package: pkg.Path, Message: where.String() + ": " + crashMessage(crash)})
	}
	return pkg
}

func (s *selection) finding(r report) finding.Finding {
	f := r.summary()
	end := finding.PositionOf(s.pass.Fset, r.site.Node.End())
	f.Position, f.EndLine, f.EndColumn = finding.PositionOf(s.pass.Fset, r.site.Node.Pos()), end.Line, end.Column
	for _, step := range r.fault.Trace {
		step.Message = cgonames.Text(step.Message)
		located := finding.Step{Message: step.Message, Anchor: step.Anchor}
		if step.Pos.IsValid() {
			located = finding.Step{Message: step.Message, Position: finding.PositionOf(s.pass.Fset, step.Pos)}
		}
		f.Trace = append(f.Trace, located)
	}
	return f
}

func (s *selection) fix(suggested analysis.SuggestedFix) finding.Fix {
	fix := finding.Fix{Message: suggested.Message}
	for _, edit := range suggested.TextEdits {
		file := s.pass.Fset.File(edit.Pos)
		fix.Edits = append(fix.Edits, finding.Edit{
			File:    file.Name(),
			Start:   file.Offset(edit.Pos),
			End:     file.Offset(max(edit.Pos, edit.End)), // an insertion may leave End out
			NewText: string(edit.NewText),
		})
	}
	return fix
}

func (s *selection) collectAudit(pkg *finding.Package) {
	for _, file := range s.files {
		for _, site := range s.sites[file] {
			pkg.Sites = append(pkg.Sites, s.auditSite(file, site))
		}
		for _, sup := range file.suppressions {
			// A comment for other linters too is listed only where it could concern intlint.
			if sup.Blanket && !slices.ContainsFunc(covered(s.sites[file], sup.Directive), sup.concerns) {
				continue
			}
			pkg.Suppressions = append(pkg.Suppressions, finding.Suppression{
				Position: finding.PositionOf(s.pass.Fset, sup.Pos),
				Form:     sup.Form,
				Rules:    sup.Rules,
				Reason:   sup.Reason,
				Used:     s.isUsed(file, sup) || s.mayHideSites(file, sup.Directive),
				Proven:   s.isProven(file, sup),
			})
		}
	}
	for _, note := range s.inCheckedFiles(s.result.Exhausted()) {
		pkg.Exhausted = append(pkg.Exhausted, finding.Note{Position: finding.PositionOf(s.pass.Fset, note.Pos), Func: note.Func, Message: note.Message})
	}
}

func (s *selection) auditSite(file *sourceFile, at site.Site) finding.Site {
	end := finding.PositionOf(s.pass.Fset, at.Node.End())
	audited := finding.Site{
		Kind:       string(at.Kind),
		Verdict:    at.Verdict,
		Position:   finding.PositionOf(s.pass.Fset, at.Node.Pos()),
		EndLine:    end.Line,
		EndColumn:  end.Column,
		Lossless:   at.Lossless,
		Reason:     cgonames.Text(at.Reason),
		Row:        at.Row,
		Attributes: at.Attributes,
		Suppressed: len(at.Faults) > 0 && file.suppresses(at, at.Faults[0]),
		RowReason:  at.RowReason,
		Func:       at.Func,
		Text:       file.quote(at.Node),
	}
	for _, operand := range at.Operands {
		shown := finding.Operand{Text: cgonames.Text(operand.Text), Lo: operand.Lo, Hi: operand.Hi}
		for _, relation := range operand.Relations {
			shown.Relations = append(shown.Relations, cgonames.Text(relation))
		}
		audited.Operands = append(audited.Operands, shown)
	}
	for _, fault := range at.Faults {
		audited.Faults = append(audited.Faults, s.finding(report{file: file, site: at, fault: fault}))
	}
	if file.settings.Enabled.Has(site.Portability) {
		for _, narrow := range startingIn(s.narrowSites()[file], at.Node.Pos(), at.Node.Pos()+1) {
			if narrow.Node == at.Node && len(narrow.Faults) > 0 {
				audited.Faults = append(audited.Faults, s.finding(report{file: file, site: narrow, fault: narrow.Faults[0]}))
			}
		}
	}
	return audited
}
