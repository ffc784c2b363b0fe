package rule

import (
	"go/ast"
	"go/token"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/config"
)

// results is what a selection needs of a *hazard.Result besides its sites.
type results interface {
	NarrowSites() []site.Site
	Exhausted() []site.Note
	Crashes() []site.Note
	BadContracts() []site.Note
}

// A selection is what one package reports under the settings.
type selection struct {
	pass    *analysis.Pass
	result  results
	files   []*sourceFile
	byToken map[*token.File]*sourceFile

	sites       map[*sourceFile][]site.Site
	narrowSites func() map[*sourceFile][]site.Site // costs a second analysis

	reports []report // the hidden ones too, since they take part in the numbering of fingerprints
	crashes []site.Note
	counts  finding.Counts
}

// A report is a fault at a site. A fault of a directive has its words ready.
type report struct {
	file  *sourceFile
	site  site.Site
	fault site.Fault
	words *Words
}

func newSelection(pass *analysis.Pass, result results, resolver *config.Resolver, sites func([]*ast.File) []site.Site) (*selection, error) {
	var checked []*ast.File
	s := &selection{pass: pass, result: result, byToken: make(map[*token.File]*sourceFile)}
	for _, syntax := range pass.Files {
		file, err := newSourceFile(pass, syntax, resolver)
		if err != nil {
			return nil, err
		}
		if file != nil {
			s.files, checked = append(s.files, file), append(checked, syntax)
			s.byToken[pass.Fset.File(syntax.FileStart)] = file
		}
	}
	if len(s.files) == 0 {
		return s, nil
	}
	s.sites = s.byFile(sites(checked))
	s.narrowSites = sync.OnceValue(func() map[*sourceFile][]site.Site { return s.byFile(result.NarrowSites()) })
	for _, file := range s.files {
		file.readSuppressions()
		s.selectFaults(file)
		s.checkDirectives(file)
	}
	s.crashes = s.inCheckedFiles(result.Crashes())
	return s, nil
}

// fileAt gives the file that holds pos, or nil if it is left out.
func (s *selection) fileAt(pos token.Pos) *sourceFile { return s.byToken[s.pass.Fset.File(pos)] }

func (s *selection) inCheckedFiles(notes []site.Note) []site.Note {
	var kept []site.Note
	for _, note := range notes {
		if !note.Pos.IsValid() {
			note.Pos = s.files[0].syntax.Package
		}
		if s.fileAt(note.Pos) != nil {
			kept = append(kept, note)
		}
	}
	return kept
}

// byFile groups sites, which are in order of position, by file.
func (s *selection) byFile(sites []site.Site) map[*sourceFile][]site.Site {
	groups := make(map[*sourceFile][]site.Site)
	for len(sites) > 0 {
		file, run := s.fileAt(sites[0].Node.Pos()), 1
		for run < len(sites) && s.fileAt(sites[run].Node.Pos()) == file {
			run++
		}
		if file != nil {
			groups[file] = sites[:run:run]
		}
		sites = sites[run:]
	}
	return groups
}

func (s *selection) selectFaults(file *sourceFile) {
	var chosen []report
	index := make(map[ast.Node]int)
	strict := file.settings
	strict.Strict = config.AllRules
	for _, at := range s.sites[file] {
		s.counts.Operations++
		if at.Verdict == verdict.Safe {
			s.counts.Proven++
		}
		if fault, ok := firstWanted(at, file.settings); ok {
			index[at.Node] = len(chosen)
			chosen = append(chosen, report{file: file, site: at, fault: fault})
		} else if fault, ok := firstWanted(at, strict); ok && !file.suppresses(at, fault) {
			s.counts.Strict++
		}
	}
	if file.settings.Enabled.Has(site.Portability) {
		for _, at := range s.narrowSites()[file] {
			fault, ok := firstWanted(at, file.settings)
			if !ok {
				continue
			}
			// An operation is reported once, for the worse of its two faults.
			r := report{file: file, site: at, fault: fault}
			if i, taken := index[at.Node]; !taken {
				chosen = append(chosen, r)
			} else if fault.Verdict > chosen[i].fault.Verdict {
				chosen[i] = r
			}
		}
	}
	for _, r := range chosen {
		s.add(r)
	}
}

func firstWanted(at site.Site, settings config.Settings) (site.Fault, bool) {
	for _, fault := range at.Faults {
		evident := fault.Verdict >= verdict.Likely || fault.Rule == site.ContractRule
		if settings.Enabled.Has(fault.Rule) && (evident || settings.Strict.Has(fault.Rule)) {
			return fault, true
		}
	}
	return site.Fault{}, false
}

func (s *selection) add(r report) {
	if r.file.suppresses(r.site, r.fault) {
		s.counts.Suppressed++
		return
	}
	s.reports = append(s.reports, r)
	if r.isHidden() {
		s.counts.Hidden++
		s.counts.Strict++
	}
}

// summary gives the parts of the finding that need no positions.
func (r report) summary() finding.Finding {
	f := finding.Finding{
		Rule:       string(r.fault.Rule),
		Level:      r.fault.Verdict,
		Evidence:   string(r.fault.Evidence),
		Confidence: r.confidence(),
		Func:       r.site.Func,
	}
	if f.Evidence == "" {
		f.Evidence = string(evidence.None)
	}
	if r.words != nil {
		f.Message, f.Help = r.words.Message, r.words.Help
	} else {
		f.Text = r.file.quote(r.site.Node)
		f.Message, f.Help = word(Case{Fault: r.fault, Kind: r.site.Kind, Node: r.site.Node, Expr: f.Text})
	}
	return f
}

func (r report) fixes(pass *analysis.Pass) []analysis.SuggestedFix {
	if fix := specs[r.fault.Rule].Fix; fix != nil && r.file.editable {
		return fix(pass, r.site, r.fault)
	}
	return nil
}
