package summary

import (
	"go/ast"
	"strings"
)

// Generated code can be most of a package, and is seldom reported on. An
// unexported function of it that nothing else calls, such as one of a table of
// handlers, is therefore set aside: the others assume nothing of what it stores
// or passes. That depends on the source alone, so facts and verdicts are the
// same whether or not its own operations are asked for later.

// IsGenerated reports whether a program wrote a file. What cgo writes is mostly the user's own code.
func IsGenerated(file *ast.File) bool {
	return ast.IsGenerated(file) && !strings.Contains(file.Comments[0].Text(), "cmd/cgo")
}

// summariseWhatIsNeeded summarises all functions but those that it sets aside.
func (p *Package) summariseWhatIsNeeded() {
	for progress := true; progress; {
		progress = false
		for _, f := range p.Funcs {
			if !f.started && len(f.SSA.Blocks) > 0 && f.isNeeded() {
				f.summarise()
				progress = true
			}
		}
	}
	for _, f := range p.Funcs {
		if !f.started && len(f.SSA.Blocks) > 0 {
			f.SetAside = true
			p.forgetFields(f)
		}
	}
}

// isNeeded leaves out calls, since a caller's summary asks for those of its callees.
func (f *Function) isNeeded() bool {
	if !f.Generated {
		return true
	}
	if parent := f.pkg.bySSA[f.SSA.Parent()]; parent != nil {
		return parent.started
	}
	return f.SSA.Object() == nil || f.SSA.Object().Exported()
}

// TakeUp summarises a function that was set aside, so that its own operations can be judged.
func (f *Function) TakeUp() { f.summarise() }

// informsPackage reports whether what the function does with fields counts for the other functions.
func (f *Function) informsPackage() bool { return !f.inTest && !f.SetAside }
