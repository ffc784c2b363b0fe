package review

import (
	"context"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/rule"
	"github.com/intlint/intlint/internal/rule/config"
)

// stale gives those of the unused entries that no run would need, whatever its flags.
func (c *comparer) stale(ctx context.Context, unused []baseline.Entry) []baseline.Entry {
	unused = slices.DeleteFunc(unused, c.mayBeNeeded)
	var paths []string
	for _, e := range unused {
		paths = append(paths, e.Package)
	}
	folders := c.result.Dirs(paths...)
	if len(folders) == 0 {
		return unused
	}
	// An entry does not say whether it was written under --strict or --generated.
	wide := c.analysis
	wide.Resolver, wide.Detail = wide.Resolver.ForFiles(nil), rule.Findings
	wide.Resolver.Flags.Strict, wide.Resolver.Flags.Generated = new(config.AllRules), new(true)
	if strict := c.analysis.Resolver.Flags.Strict; strict != nil && *strict != config.AllRules {
		wide.Resolver.Flags.Enable |= *strict
	}
	result, err := wide.Run(ctx, patternsOf(wide.Tree, c.result, folders)...)
	if err != nil {
		return nil // what cannot be analysed shows no entry to be stale
	}
	unmatched := slices.DeleteFunc(AllFindings(result.Result), func(f finding.Finding) bool { return c.Known[f.Fingerprint] })
	_, unused = baseline.OfEntries(unused).Match(unmatched, func(baseline.Entry) bool { return true })
	return unused
}

// mayBeNeeded reports whether another run could match an entry that this one did not.
func (c *comparer) mayBeNeeded(e baseline.Entry) bool {
	switch {
	case e.FoundBy != "":
		return true
	case c.result.IsWhole(e.Package):
		dir := c.result.Dirs(e.Package)[0]
		return c.isRuleOff(e, dir) || c.isInUnloadedFile(e, dir)
	}
	inModule := func(root string) bool { return strings.HasPrefix(e.Package+"/", c.analysis.Tree.ModulePath(root)+"/") }
	coversProject := c.analysis.AllModules && len(c.result.Scope.Modules) > 0 && c.analysis.Dir == c.analysis.Project()
	wouldBeLinted := coversProject || slices.ContainsFunc(c.result.Scope.Modules, inModule)
	return !wouldBeLinted || c.dirOf(e.Package) != ""
}

func (c *comparer) isRuleOff(e baseline.Entry, dir string) bool {
	named, err := config.ParseRule(e.Rule)
	return err == nil && !slices.ContainsFunc(c.analysis.Tree.GoFiles(dir), func(name string) bool {
		settings, err := c.analysis.Resolver.For(name)
		return err == nil && settings.Enabled.Has(named)
	})
}

// isInUnloadedFile reports whether the entry may be for a test file, or for one of another target or other tags.
func (c *comparer) isInUnloadedFile(e baseline.Entry, dir string) bool {
	squeeze := func(text string) string { return strings.Join(strings.Fields(text), "") }
	start, _, _ := strings.Cut(squeeze(e.Code), "…") // long code is quoted with a gap
	name := e.Function[strings.LastIndex(e.Function, ".")+1:]
	loaded := c.result.Files()
	return slices.ContainsFunc(c.analysis.Tree.GoFiles(dir), func(file string) bool {
		if slices.Contains(loaded, file) {
			return false
		}
		text := squeeze(string(c.analysis.Tree.Read(file)))
		return strings.Contains(text, start) && strings.Contains(text, name)
	})
}
