package instrument

import (
	"go/build/constraint"
	"go/version"
	"strings"
)

// genericVersion is the oldest version that a file can ask for. Code for an older one means the same in it.
const genericVersion = "go1.21"

// header returns the file up to the end of its package clause. The checks are generic, so in
// a module from before generics it gains a build constraint, which raises the version of this file alone.
func (f File) header() string {
	header := f.Between(f.Syntax.FileStart, f.Syntax.Name.End())
	if v := f.Info.FileVersions[f.Syntax]; v == "" || version.Compare(v, "go1.18") >= 0 {
		return header
	}
	var modern, legacy constraint.Expr = nil, &constraint.TagExpr{Tag: genericVersion}
	lines := strings.SplitAfter(strings.TrimPrefix(header, "\ufeff"), "\n")
	for i, line := range lines {
		expr, err := constraint.Parse(strings.TrimSpace(line))
		switch {
		case err != nil:
			continue
		case constraint.IsGoBuild(strings.TrimSpace(line)):
			modern = &constraint.AndExpr{X: expr, Y: &constraint.TagExpr{Tag: genericVersion}}
		default:
			legacy = &constraint.AndExpr{X: expr, Y: legacy}
		}
		lines[i] = "\n"
	}
	if modern == nil {
		modern = legacy
	}
	// Without its name, the directive would hide that of the file from the runtime.
	name := f.Fset.File(f.Syntax.FileStart).Name()
	return "//go:build " + modern.String() + "\n\n//line " + name + ":1:1\n" + strings.Join(lines, "")
}
