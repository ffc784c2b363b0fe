package rule

import (
	"cmp"
	"go/ast"
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/config"
)

// A Candidate is an operation whose failure in an execution would be reported.
type Candidate struct {
	Site site.Site
	File *ast.File
	finding.Position

	// Static is what the analysis reports here, at any confidence, or nil.
	Static *finding.Finding

	text   string
	blanks map[site.Rule]finding.Finding // without words, for each rule that is enabled and not suppressed
}

// runRules lists the rules that can own the failure of each kind of operation.
var runRules = map[site.Kind][]site.Rule{
	site.Index:          {site.Bounds, site.NegIndex},
	site.Slice:          {site.Bounds, site.NegIndex},
	site.Make:           {site.Bounds, site.NegIndex},
	site.Call:           {site.Bounds, site.NegIndex},
	site.Conversion:     {site.LossyCast},
	site.Subtraction:    {site.Underflow, site.Overflow},
	site.Addition:       {site.Overflow},
	site.Multiplication: {site.Overflow},
	site.Negation:       {site.Overflow},
	site.Shift:          {site.BadShift, site.NegIndex},
	site.Division:       {site.DivZero},
}

// CandidateCollector is Collector for a run that executes the code. Its hidden findings include all that
// the run could report, so that baselines and revisions can account for them. It hands
// each package to keep, which may be nil and is called concurrently.
func CandidateCollector(resolver *config.Resolver, keep func(*analysis.Pass, []Candidate)) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "candidates",
		Doc:        "gather the findings of all rules, and the operations that could become one",
		Requires:   []*analysis.Analyzer{hazard.Analyzer},
		ResultType: reflect.TypeFor[*finding.Package](),
		Run: func(pass *analysis.Pass) (any, error) {
			result := pass.ResultOf[hazard.Analyzer].(*hazard.Result)
			s, err := newSelection(pass, result, resolver, result.SitesIn)
			if err != nil {
				return nil, err
			}
			pkg := s.collect()
			candidates := s.candidates(pkg)
			if keep != nil && len(pass.Files) > 0 {
				// The results of the analyzers are far larger than the syntax.
				keep(&analysis.Pass{
					Fset: pass.Fset, Files: pass.Files, Pkg: pass.Pkg, TypesInfo: pass.TypesInfo,
					TypesSizes: pass.TypesSizes, Module: pass.Module, ReadFile: pass.ReadFile,
				}, candidates)
			}
			return pkg, nil
		},
	}
}

func (s *selection) candidates(pkg *finding.Package) []Candidate {
	// The static findings are numbered first, as they are without an execution.
	fingerprints := newFingerprinter(pkg.Path)
	static := map[ast.Node]*finding.Finding{}
	for _, r := range s.reports {
		f := s.finding(r)
		f.Fingerprint, f.Shape = fingerprints.next(r)
		if r.site.Kind != site.Contract {
			static[r.site.Node] = &f
		}
	}
	var candidates []Candidate
	for _, file := range s.files {
		for _, at := range s.sites[file] {
			if at.Verdict < verdict.Unproven || runRules[at.Kind] == nil || file.silences(at) {
				continue
			}
			c := Candidate{Site: at, File: file.syntax, Position: finding.PositionOf(s.pass.Fset, at.Node.Pos()), Static: static[at.Node]}
			c.text, c.blanks = file.quote(at.Node), map[site.Rule]finding.Finding{}
			for _, rule := range runRules[at.Kind] {
				r := report{file: file, site: at, fault: site.Fault{Rule: rule}, words: new(Words)}
				if c.Static != nil && c.Static.Rule == string(rule) {
					c.blanks[rule] = *c.Static
				} else if file.settings.Enabled.Has(rule) && !file.suppresses(at, r.fault) {
					blank := s.finding(r)
					blank.Text = c.text
					blank.Fingerprint, blank.Shape = fingerprints.next(r)
					c.blanks[rule], pkg.Hidden = blank, append(pkg.Hidden, blank)
				}
			}
			if c.Static != nil || len(c.blanks) > 0 {
				candidates = append(candidates, c)
			}
		}
	}
	return candidates
}

// silences reports whether the fault for which there is evidence is suppressed, or its rule switched off.
// An execution might put it down to another rule, as it does a negative len(x)-1.
func (f *sourceFile) silences(at site.Site) bool {
	if len(at.Faults) == 0 || at.Faults[0].Verdict < verdict.Likely {
		return false
	}
	return !f.settings.Enabled.Has(at.Faults[0].Rule) || f.suppresses(at, at.Faults[0])
}

// Confirm words a fault that happened, unless it is not to be reported. The finding
// takes the place of a static one, with its rule, fingerprint and advice.
func (c Candidate) Confirm(fault site.Fault) (finding.Finding, bool) {
	fault.Verdict = verdict.Confirmed
	message, help := word(Case{Fault: fault, Kind: c.Site.Kind, Node: c.Site.Node, Expr: c.text})
	f, ok := c.blanks[fault.Rule]
	if c.Static != nil && c.Static.Level >= verdict.Likely {
		f, ok = *c.Static, true
	}
	// A static trace may tell of another value than the one that arrived.
	f.Message, f.Help, f.Trace = message, cmp.Or(f.Help, help), nil
	return f, ok
}
