package review

import (
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/rule/config"
)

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
	rule, err := config.ParseRule(e.Rule)
	return err == nil && !slices.ContainsFunc(c.analysis.Tree.GoFiles(dir), func(name string) bool {
		settings, err := c.analysis.Resolver.For(name)
		return err == nil && settings.Enabled.Has(rule)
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
