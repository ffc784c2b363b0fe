package cli

import (
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/intlint/intlint/internal/review/modules"
)

// narrowToOneBuild prepares a command that runs code, which it builds in one module or workspace.
func (e *executor) narrowToOneBuild() (*modules.Scope, error) {
	a := &e.analysis
	a.AllModules = false
	scope := a.Scope(e.patterns)
	switch loads := scope.Loads; {
	case len(loads) == 0:
		return nil, fmt.Errorf("%s: no such package or Go file", strings.Join(e.patterns, " "))
	case len(loads) > 1:
		return nil, errors.New("these packages are in several modules: run the command in each, or join them in a go.work")
	}
	load := scope.Loads[0]
	e.patterns, a.resolver.Only = load.Patterns, scope.Files
	for _, entry := range load.Env {
		name, value, _ := strings.Cut(entry, "=")
		if err := os.Setenv(name, value); err != nil {
			return nil, err
		}
	}
	return scope, nil
}
