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
type patterns []pattern

type pattern struct{ written, glob string }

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
	*p = append(*p, pattern{written, strings.TrimPrefix(path.Join(glob, "**"), "/")})
	return nil
}

func (p patterns) match(file string) bool {
	// File systems disagree on how to store accents.
	file = norm.NFC.String(file)
	return slices.ContainsFunc(p, func(p pattern) bool { return doublestar.MatchUnvalidated(p.glob, file) })
}
