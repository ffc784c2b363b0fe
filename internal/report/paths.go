package report

import (
	"cmp"
	"path/filepath"

	"github.com/intlint/intlint/internal/finding"
)

// Shorten names file relative to the working directory when it lies below it.
func (o Options) Shorten(file string) string {
	rel, _ := below(o.Dir, file)
	return rel
}

// fromRoot names file as the repository knows it, with forward slashes. A file
// outside the repository keeps its absolute name.
func (o Options) fromRoot(file string) (name string, inside bool) {
	root := cmp.Or(o.Root, o.Dir)
	name, inside = below(resolved(root), resolved(file))
	if !inside {
		name, inside = below(root, file)
	}
	return filepath.ToSlash(name), inside
}

// place is pos as people read it.
func (o Options) place(pos finding.Position) string {
	pos.File = o.Shorten(pos.File)
	return printable(pos.String())
}

func below(dir, file string) (string, bool) {
	if rel, err := filepath.Rel(dir, file); err == nil && filepath.IsLocal(rel) {
		return rel, true
	}
	return file, false
}

// resolved follows symbolic links as far as the path exists: a //line directive
// may name a file that does not.
func resolved(path string) string {
	if target, err := filepath.EvalSymlinks(path); err == nil {
		return target
	}
	if dir := filepath.Dir(path); dir != path {
		return filepath.Join(resolved(dir), filepath.Base(path))
	}
	return path
}
