//go:build bench

package main

import (
	"errors"

	"golang.org/x/tools/go/packages"
	"golang.org/x/tools/go/ssa/ssautil"
)

// buildSSA is the floor: it loads and type-checks packages from source, builds their SSA, and does nothing else.
func buildSSA(pattern string) error {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.LoadAllSyntax}, pattern)
	if err != nil {
		return err
	}
	if packages.PrintErrors(pkgs) > 0 {
		return errors.New("some packages have errors")
	}
	program, _ := ssautil.AllPackages(pkgs, 0)
	program.Build()
	return nil
}
