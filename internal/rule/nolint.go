package rule

import (
	"go/token"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/engine/directive"
)

// NeededNoLints gives the positions of the //nolint comments that silence a finding under some
// setting. The analyzer of the pass must require what the analyzers of the rules do.
func NeededNoLints(pass *analysis.Pass) ([]token.Pos, error) {
	for _, result := range pass.ResultOf {
		if lazy, ok := result.(*lazySelection); ok {
			s, err := lazy.get()
			if err != nil {
				return nil, err
			}
			return s.neededNoLints(), nil
		}
	}
	return nil, nil
}

func (s *selection) neededNoLints() []token.Pos {
	var needed []token.Pos
	for _, file := range s.files {
		for _, sup := range file.suppressions {
			if sup.Verb == directive.NoLint && (s.isUsed(file, sup) || s.mayHideSites(file, sup.Directive)) {
				needed = append(needed, sup.Pos)
			}
		}
	}
	return needed
}
