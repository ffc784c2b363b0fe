package rule

import (
	"go/ast"
	"go/token"
	"slices"
	"sort"

	"github.com/intlint/intlint/internal/engine/directive"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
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

func (f *sourceFile) suppresses(site hazard.Site, fault hazard.Fault) bool {
	if f.settings.ForbidSuppressions {
		return false
	}
	for _, sup := range f.suppressions {
		// No comment excuses itself.
		if sup.Covers(site.Node.Pos()) && sup.Pos != site.Node.Pos() && sup.silences(site, fault) {
			sup.silencedDirective = sup.silencedDirective || fault.Rule == hazard.Directive
			return true
		}
	}
	return false
}

func (s *suppression) silences(site hazard.Site, fault hazard.Fault) bool {
	switch {
	case s.Problem != "":
		return false
	case s.Verb != directive.Gosec:
		return s.rules.Has(fault.Rule)
	case fault.Rule == hazard.Directive || fault.Rule == hazard.ContractRule:
		return false
	case site.Kind == hazard.Conversion:
		return s.namesGosec(directive.GosecConversion) || s.namesGosec(directive.GosecAtoi) && fault.Evidence == hazard.Parsed
	}
	return s.concerns(site)
}

func (s *suppression) namesGosec(id string) bool {
	return len(s.Rules) == 0 || slices.Contains(s.Rules, id)
}

// ruleKinds lists the operations that each rule is about, for the rules that are not about all.
var ruleKinds = map[hazard.Rule][]hazard.Kind{
	hazard.Underflow:    {hazard.Subtraction},
	hazard.LossyCast:    {hazard.Conversion},
	hazard.NegIndex:     {hazard.Index, hazard.Slice, hazard.Make, hazard.Shift, hazard.Call},
	hazard.Bounds:       {hazard.Index, hazard.Slice, hazard.Call},
	hazard.Overflow:     {hazard.Addition, hazard.Subtraction, hazard.Multiplication, hazard.Negation},
	hazard.IntCompare:   {hazard.Comparison},
	hazard.BadShift:     {hazard.Shift},
	hazard.DivZero:      {hazard.Division},
	hazard.ContractRule: {hazard.Contract},
	hazard.Directive:    {},
}

// concerns reports whether site is the kind of operation that s was written for.
func (s *suppression) concerns(site hazard.Site) bool {
	switch {
	case s.Verb == directive.NoLint:
		return true
	case s.Verb == directive.Ignore:
		return slices.ContainsFunc(s.Rules, func(name string) bool {
			rule, err := config.ParseRule(name)
			kinds, limited := ruleKinds[rule]
			return err == nil && (!limited || slices.Contains(kinds, site.Kind))
		})
	case site.Kind == hazard.Conversion:
		return s.namesGosec(directive.GosecConversion) || s.namesGosec(directive.GosecAtoi)
	case site.Kind == hazard.Index || site.Kind == hazard.Slice:
		return s.namesGosec(directive.GosecBounds)
	}
	return false
}

// covered gives those of a file's sorted sites that start in what d covers.
func covered(sites []hazard.Site, d directive.Directive) []hazard.Site {
	return startingIn(sites, d.From, d.To)
}

func startingIn(sites []hazard.Site, from, to token.Pos) []hazard.Site {
	sites = sites[sort.Search(len(sites), func(i int) bool { return sites[i].Node.Pos() >= from }):]
	return sites[:sort.Search(len(sites), func(i int) bool { return sites[i].Node.Pos() >= to })]
}

// isUsed reports whether sup silences a finding under some setting, on this target or a 32-bit one.
func (s *selection) isUsed(file *sourceFile, sup *suppression) bool {
	silenced := func(site hazard.Site) bool {
		return slices.ContainsFunc(site.Faults, func(fault hazard.Fault) bool { return sup.silences(site, fault) })
	}
	if sup.silencedDirective || slices.ContainsFunc(covered(s.sites[file], sup.Directive), silenced) {
		return true
	}
	// On a 32-bit target the fault of a narrow site belongs to some other rule.
	return slices.ContainsFunc(covered(s.narrowSites()[file], sup.Directive), func(site hazard.Site) bool {
		return silenced(site) || sup.Verb == directive.Ignore && sup.Problem == ""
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
func hasStatementWithoutSites(decl ast.Decl, d directive.Directive, sites []hazard.Site) bool {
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
