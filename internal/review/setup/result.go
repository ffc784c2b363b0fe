package setup

import (
	"cmp"
	"crypto/sha256"
	"encoding/hex"
	"slices"

	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/review/modules"
)

// A Result is the outcome of all the loads of a scope.
type Result struct {
	*driver.Result
	Scope *modules.Scope
	Roots []driver.Root // the packages that were analysed, by import path

	named []namedFile
}

// Files lists the Go files of the roots.
func (r *Result) Files() []string {
	var files []string
	for _, root := range r.Roots {
		files = append(files, root.Files...)
	}
	return files
}

// Dirs gives the folders of the packages with these import paths.
func (r *Result) Dirs(paths ...string) []string {
	var dirs []string
	for _, root := range r.Roots {
		if slices.Contains(paths, root.Path) && !slices.Contains(dirs, root.Dir) {
			dirs = append(dirs, root.Dir)
		}
	}
	return dirs
}

// failed reports whether the package with this import path has errors.
func (r *Result) failed(path string) bool {
	return slices.ContainsFunc(r.Errors, func(e finding.Error) bool { return e.Package == path })
}

// IsWhole reports whether r has all the findings of the package with this import path.
func (r *Result) IsWhole(path string) bool {
	i, ok := slices.BinarySearchFunc(r.Roots, path, func(root driver.Root, path string) int { return cmp.Compare(root.Path, path) })
	return ok && r.Scope.Files[r.Roots[i].Dir] == nil && !r.failed(path)
}

func (r *Result) add(part *Result) {
	if r.Target == (driver.Target{}) {
		// The first result stays the same value, for a DriverFunc that keeps it.
		part.Errors = append(r.Errors, part.Errors...)
		r.Result, r.Roots = part.Result, part.Roots
		return
	}
	for _, pkg := range part.Packages {
		r.keepApart(pkg)
	}
	r.Packages = append(r.Packages, part.Packages...)
	r.Errors = append(r.Errors, part.Errors...)
	r.Roots = append(r.Roots, part.Roots...)
	r.CacheErr = cmp.Or(r.CacheErr, part.CacheErr)
}

// keepApart keeps fingerprints unique where two modules declare one path, as copies of an example do.
func (r *Result) keepApart(pkg *finding.Package) {
	taken := make(map[string]bool)
	for _, other := range r.Packages {
		if other.Path == pkg.Path {
			for _, f := range other.AllFindings() {
				taken[f.Fingerprint] = true
			}
		}
	}
	for _, findings := range [][]finding.Finding{pkg.Findings, pkg.Hidden} {
		for i := range findings {
			for f := &findings[i]; taken[f.Fingerprint]; {
				sum := sha256.Sum256([]byte(f.Fingerprint))
				f.Fingerprint = hex.EncodeToString(sum[:len(f.Fingerprint)/2])
			}
		}
	}
}
