package rule

import (
	"go/ast"
	"go/token"
	"slices"
	"sort"

	"github.com/intlint/intlint/internal/engine/directive"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/config"
)

// A suppression is a directive that silences findings.
type suppression struct {
	directive.Directive
	rules config.RuleSet

	// silencedDirective is set when it has hidden a finding of the directive rule, which has no site.
	silencedDirective bool
}

func (f *sourceFile) readSuppressions() {
	for _, d := range f.directives {
		if d.Verb != directive.Ignore && d.Verb != directive.NoLint && d.Verb != directive.Gosec {
			continue
		}
		sup := &suppression{Directive: d, rules: config.AllRules}
		if d.Verb == directive.Ignore {
			sup.rules = 0
			for _, name := range d.Rules {
				rule, err := config.ParseRule(name)
				if err != nil {
					sup.Problem = "//intlint:ignore names an " + err.Error()
					break
				}
				sup.rules |= config.SetOf(rule)
			}
		}
		f.suppressions = append(f.suppressions, sup)
	}
}

func (f *sourceFile) suppresses(at site.Site, fault site.Fault) bool {
	if f.settings.ForbidSuppressions {
		return false
	}
	for _, sup := range f.suppressions {
		// No comment excuses itself.
		if sup.Covers(at.Node.Pos()) && sup.Pos != at.Node.Pos() && sup.silences(at, fault) {
			sup.silencedDirective = sup.silencedDirective || fault.Rule == site.Directive
			return true
		}
	}
	return false
}

func (s *suppression) silences(at site.Site, fault site.Fault) bool {
	switch {
	case s.Problem != "":
		return false
	case s.Verb != directive.Gosec:
		return s.rules.Has(fault.Rule)
	case fault.Rule == site.Directive || fault.Rule == site.ContractRule:
		return false
	case at.Kind == site.Conversion:
		return s.namesGosec(directive.GosecConversion) || s.namesGosec(directive.GosecAtoi) && fault.Evidence == evidence.Parsed
	}
	return s.concerns(at)
}

func (s *suppression) namesGosec(id string) bool {
	return len(s.Rules) == 0 || slices.Contains(s.Rules, id)
}

// ruleKinds lists the operations that each rule is about, for the rules that are not about all.
var ruleKinds = map[site.Rule][]site.Kind{
	site.Underflow:    {site.Subtraction},
	site.LossyCast:    {site.Conversion},
	site.NegIndex:     {site.Index, site.Slice, site.Make, site.Shift, site.Call},
	site.Bounds:       {site.Index, site.Slice, site.Call},
	site.Overflow:     {site.Addition, site.Subtraction, site.Multiplication, site.Negation},
	site.IntCompare:   {site.Comparison},
	site.BadShift:     {site.Shift},
	site.DivZero:      {site.Division},
	site.ContractRule: {site.Contract},
	site.Directive:    {},
}

// concerns reports whether site is the kind of operation that s was written for.
func (s *suppression) concerns(at site.Site) bool {
	switch {
	case s.Verb == directive.NoLint:
		return true
	case s.Verb == directive.Ignore:
		return slices.ContainsFunc(s.Rules, func(name string) bool {
			rule, err := config.ParseRule(name)
			kinds, limited := ruleKinds[rule]
			return err == nil && (!limited || slices.Contains(kinds, at.Kind))
		})
	case at.Kind == site.Conversion:
		return s.namesGosec(directive.GosecConversion) || s.namesGosec(directive.GosecAtoi)
	case at.Kind == site.Index || at.Kind == site.Slice:
		return s.namesGosec(directive.GosecBounds)
	}
	return false
}

// covered gives those of a file's sorted sites that start in what d covers.
func covered(sites []site.Site, d directive.Directive) []site.Site {
	return startingIn(sites, d.From, d.To)
}

func startingIn(sites []site.Site, from, to token.Pos) []site.Site {
	sites = sites[sort.Search(len(sites), func(i int) bool { return sites[i].Node.Pos() >= from }):]
	return sites[:sort.Search(len(sites), func(i int) bool { return sites[i].Node.Pos() >= to })]
}

// isUsed reports whether sup silences a finding under some setting, on this target or a 32-bit one.
func (s *selection) isUsed(file *sourceFile, sup *suppression) bool {
	silenced := func(at site.Site) bool {
		return slices.ContainsFunc(at.OpenFaults(), func(fault site.Fault) bool { return sup.silences(at, fault) })
	}
	if sup.silencedDirective || slices.ContainsFunc(covered(s.sites[file], sup.Directive), silenced) {
		return true
	}
	// On a 32-bit target the fault of a narrow site belongs to some other rule.
	return slices.ContainsFunc(covered(s.narrowSites()[file], sup.Directive), func(at site.Site) bool {
		return silenced(at) || sup.Verb == directive.Ignore && sup.Problem == ""
	})
}

// isProven reports whether sup is about some operations, all of them safe.
func (s *selection) isProven(file *sourceFile, sup *suppression) bool {
	proven := false
	for _, site := range covered(s.sites[file], sup.Directive) {
		if sup.concerns(site) {
			if site.Verdict != verdict.Safe {
				return false
			}
			// A comment for all of gosec was not written for a conversion that gosec accepts too.
			proven = proven || !(sup.Blanket && site.Lossless)
		}
	}
	return proven && !s.isUsed(file, sup) && !s.mayHideSites(file, sup.Directive)
}

// mayHideSites reports whether d covers code that was not analysed, of which
// nothing can be said: a function that was given up, or a branch that is dead
// on this target and may live on another.
func (s *selection) mayHideSites(file *sourceFile, d directive.Directive) bool {
	overlaps := func(node ast.Node) bool { return node != nil && node.Pos() < d.To && d.From < node.End() }
	for _, note := range slices.Concat(s.result.Crashes(), s.result.Exhausted()) {
		if overlaps(file.declarationAt(note.Pos)) {
			return true
		}
	}
	for _, decl := range file.syntax.Decls {
		if overlaps(decl) && s.branchesOnConstant(decl) && hasStatementWithoutSites(decl, d, covered(s.sites[file], d)) {
			return true
		}
	}
	return false
}

func (s *selection) isConstant(expr ast.Expr) bool { return s.pass.TypesInfo.Types[expr].Value != nil }

func (s *selection) branchesOnConstant(decl ast.Decl) bool {
	for node := range ast.Preorder(decl) {
		switch node := node.(type) {
		case *ast.IfStmt:
			if s.isConstant(node.Cond) {
				return true
			}
		case *ast.SwitchStmt:
			if s.isConstant(node.Tag) || node.Tag == nil && slices.ContainsFunc(node.Body.List, func(clause ast.Stmt) bool {
				return slices.ContainsFunc(clause.(*ast.CaseClause).List, s.isConstant)
			}) {
				return true
			}
		case *ast.BinaryExpr:
			if (node.Op == token.LAND || node.Op == token.LOR) && (s.isConstant(node.X) || s.isConstant(node.Y)) {
				return true
			}
		}
	}
	return false
}

// hasStatementWithoutSites reports whether d covers a simple statement in decl
// that has none of these sites, as a dead one has not.
func hasStatementWithoutSites(decl ast.Decl, d directive.Directive, sites []site.Site) bool {
	if len(sites) == 0 {
		return true
	}
	for node := range ast.Preorder(decl) {
		switch node.(type) {
		case *ast.AssignStmt, *ast.ReturnStmt, *ast.ExprStmt, *ast.IncDecStmt:
			if d.Covers(node.Pos()) && len(startingIn(sites, node.Pos(), node.End())) == 0 {
				return true
			}
		}
	}
	return false
}
