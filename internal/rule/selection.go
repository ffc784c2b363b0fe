package rule

import (
	"go/ast"
	"go/token"
	"slices"
	"sync"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule/config"
)

// results is what a selection needs of a *hazard.Result besides its sites.
type results interface {
	NarrowSites() []hazard.Site
	Exhausted() []hazard.Note
	Crashes() []hazard.Note
	BadContracts() []hazard.Note
}

// A selection is what one package reports under the settings.
type selection struct {
	pass    *analysis.Pass
	result  results
	files   []*sourceFile
	byToken map[*token.File]*sourceFile

	sites       map[*sourceFile][]hazard.Site
	narrowSites func() map[*sourceFile][]hazard.Site // costs a second analysis

	reports []report
	crashes []hazard.Note
	counts  finding.Counts
}

// A report is a fault at a site. A fault of a directive has its words ready.
type report struct {
	file  *sourceFile
	site  hazard.Site
	fault hazard.Fault
	words *Words
}

func newSelection(pass *analysis.Pass, result results, resolver *config.Resolver, sites func([]*ast.File) []hazard.Site) (*selection, error) {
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
	s.narrowSites = sync.OnceValue(func() map[*sourceFile][]hazard.Site { return s.byFile(result.NarrowSites()) })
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

func (s *selection) inCheckedFiles(notes []hazard.Note) []hazard.Note {
	var kept []hazard.Note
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

// byFile groups sites by file, each group sorted by position.
func (s *selection) byFile(sites []hazard.Site) map[*sourceFile][]hazard.Site {
	groups := make(map[*sourceFile][]hazard.Site)
	for _, site := range sites {
		if file := s.fileAt(site.Node.Pos()); file != nil {
			groups[file] = append(groups[file], site)
		}
	}
	for _, group := range groups {
		slices.SortStableFunc(group, func(a, b hazard.Site) int { return int(a.Node.Pos() - b.Node.Pos()) })
	}
	return groups
}

func (s *selection) selectFaults(file *sourceFile) {
	var chosen []report
	index := make(map[ast.Node]int)
	strict := file.settings
	strict.Strict = config.AllRules
	for _, site := range s.sites[file] {
		s.counts.Operations++
		if site.Verdict == verdict.Safe {
			s.counts.Proven++
		}
		if fault, ok := firstWanted(site, file.settings); ok {
			index[site.Node] = len(chosen)
			chosen = append(chosen, report{file: file, site: site, fault: fault})
		} else if fault, ok := firstWanted(site, strict); ok && !file.suppresses(site, fault) {
			s.counts.Strict++
		}
	}
	if file.settings.Enabled.Has(hazard.Portability) {
		for _, site := range s.narrowSites()[file] {
			fault, ok := firstWanted(site, file.settings)
			if !ok {
				continue
			}
			// An operation is reported once, for the worse of its two faults.
			r := report{file: file, site: site, fault: fault}
			if i, taken := index[site.Node]; !taken {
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

func firstWanted(site hazard.Site, settings config.Settings) (hazard.Fault, bool) {
	for _, fault := range site.Faults {
		evident := fault.Verdict >= verdict.Likely || fault.Rule == hazard.ContractRule
		if settings.Enabled.Has(fault.Rule) && (evident || settings.Strict.Has(fault.Rule)) {
			return fault, true
		}
	}
	return hazard.Fault{}, false
}

func (s *selection) add(r report) {
	if r.file.suppresses(r.site, r.fault) {
		s.counts.Suppressed++
	} else {
		s.reports = append(s.reports, r)
	}
}

// summary gives the parts of the finding that need no positions.
func (r report) summary() finding.Finding {
	f := finding.Finding{Rule: string(r.fault.Rule), Level: r.fault.Verdict, Evidence: string(r.fault.Evidence), Func: r.site.Func}
	if f.Evidence == "" {
		f.Evidence = string(hazard.NoEvidence)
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
