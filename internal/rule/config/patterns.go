package config

import (
	"fmt"
	"path"
	"slices"
	"strings"

	"github.com/bmatcuk/doublestar/v4"
	"golang.org/x/text/unicode/norm"
)

// patterns are globs in the manner of .gitignore: one without a slash matches
// at any depth, and one that matches a directory matches all below it.
type patterns []string

func (p *patterns) add(written string) error {
	glob := norm.NFC.String(strings.ReplaceAll(strings.TrimSpace(written), `\`, "/"))
	if glob == "" || glob[0] == '!' || !doublestar.ValidatePattern(glob) {
		return fmt.Errorf("%q is not a valid path pattern", written)
	}
	if dir, ok := strings.CutSuffix(glob, "/..."); ok {
		glob = dir + "/**"
	}
	if glob = strings.TrimSuffix(glob, "/"); !strings.Contains(glob, "/") {
		glob = "**/" + glob
	}
	*p = append(*p, strings.TrimPrefix(path.Join(glob, "**"), "/"))
	return nil
}

func (p patterns) match(file string) bool {
	// File systems disagree on how to store accents.
	file = norm.NFC.String(file)
	return slices.ContainsFunc(p, func(glob string) bool { return doublestar.MatchUnvalidated(glob, file) })
}
