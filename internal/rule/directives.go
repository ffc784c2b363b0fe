package rule

import (
	"go/ast"
	"go/token"

	"github.com/intlint/intlint/internal/engine/directive"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// checkDirectives reports the faults of a file's directives.
func (s *selection) checkDirectives(file *sourceFile) {
	if !file.settings.Enabled.Has(site.Directive) {
		return
	}
	const mend = "mend the directive; until then it has no effect"
	for _, d := range file.directives {
		switch {
		case d.Verb == directive.Ignore:
		case d.Problem != "":
			s.complain(file, d.Pos, d.Problem, mend)
		case d.Verb == directive.Wraps && s.coversNoOperation(file, d):
			s.complain(file, d.Pos, "//intlint:wraps covers no operation", "move it to the line, function or type that wraps, or delete it")
		}
	}
	for _, note := range s.result.BadContracts() {
		if s.fileAt(note.Pos) == file {
			s.complain(file, note.Pos, note.Message, mend)
		}
	}

	// Those that excuse directives come last, when it is known whether they were needed.
	for _, excuses := range []bool{false, true} {
		for _, sup := range file.suppressions {
			switch {
			case sup.rules.Has(site.Directive) != excuses || sup.Verb == directive.Gosec || sup.Blanket:
			case file.settings.ForbidSuppressions:
				s.complain(file, sup.Pos, "//"+sup.Form+" is forbidden by the setting forbid-suppressions", "delete it and fix what it hides")
			case sup.Problem != "":
				s.complain(file, sup.Pos, sup.Problem, mend)
			case sup.Verb == directive.Ignore && !s.isUsed(file, sup) && !s.mayHideSites(file, sup.Directive):
				s.complain(file, sup.Pos, "//intlint:ignore "+sup.rules.String()+" suppresses nothing", "delete it, or name the rule that reports here")
			}
		}
	}
}

func (s *selection) coversNoOperation(file *sourceFile, d directive.Directive) bool {
	switch d.Node.(type) {
	case *ast.TypeSpec, *ast.Field:
		return false
	}
	return len(covered(s.sites[file], d)) == 0 && !s.mayHideSites(file, d)
}

// complain reports the directive at pos.
func (s *selection) complain(file *sourceFile, pos token.Pos, message, help string) {
	comment := &ast.Comment{Slash: pos}
	at := site.Site{Node: comment}
	for _, d := range file.directives {
		if d.Pos <= pos && pos < d.End {
			comment.Slash, comment.Text = d.Pos, d.Text
			if decl, ok := file.declarationAt(d.From).(*ast.FuncDecl); ok {
				at.Func = trace.DeclName(decl)
			}
		}
	}
	s.add(report{
		file:  file,
		site:  at,
		fault: site.Fault{Rule: site.Directive, Verdict: verdict.Certain},
		words: &Words{Message: message, Help: help},
	})
}
