package cli

import (
	"context"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review"
	"github.com/intlint/intlint/internal/review/revision"
	"github.com/intlint/intlint/internal/review/setup"
)

// A mergeBase is the commit that --new-from-rev compares with.
type mergeBase struct {
	commit string
}

var (
	affectsBuild = revision.AffectsBuild
	allFindings  = review.AllFindings
)

// narrowToOneBuild prepares a command that runs code, which it builds in one module or workspace.
func (l *linter) narrowToOneBuild() error {
	a := &l.analysis
	a.AllModules = false
	a.scope = a.Scope(l.patterns)
	switch loads := a.scope.Loads; {
	case len(loads) == 0:
		return fmt.Errorf("%s: no such package or Go file", strings.Join(l.patterns, " "))
	case len(loads) > 1:
		return errors.New("these packages are in several modules: run the command in each, or join them in a go.work")
	}
	load := a.scope.Loads[0]
	l.patterns, a.resolver.Only = load.Patterns, a.scope.Files
	for _, entry := range load.Env {
		name, value, _ := strings.Cut(entry, "=")
		if err := os.Setenv(name, value); err != nil {
			return err
		}
	}
	return nil
}

// runWith has drive analyse the scope of narrowToOneBuild.
func (a *analysis) runWith(ctx context.Context, _ []string, _ map[string][]byte, drive setup.DriverFunc) (_ *driver.Result, err error) {
	a.Drive = drive
	if a.driven, err = a.runScope(ctx, a.scope); err != nil {
		return nil, err
	}
	return a.driven.Result, nil
}

// known is compare for the result of runWith.
func (l *linter) known(ctx context.Context, _ *driver.Result, wanted []finding.Finding) (map[string]bool, error) {
	return l.compare(ctx, l.analysis.driven, wanted)
}
