package driver

import (
	"bytes"
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"sync"
	"unicode"

	"golang.org/x/tools/go/analysis"
)

// Shortcuts save work that cannot change a result. Each may be nil.
type Shortcuts struct {
	// Outline lets a dependency go without Facts until a fact of its code is asked for. It runs
	// on the declarations alone, with no type information for function bodies. Its FactTypes are some
	// of those of Facts, and of these types it must export the same facts as Facts does.
	Outline *analysis.Analyzer

	// AsksAbout reports whether Facts wants to know about a function of another package that
	// is called. It helps to foresee what will be asked for, so a wrong answer only costs time.
	AsksAbout func(path, function string) bool

	// Abridge may remove from a package's files what neither the type checker nor an analyzer would miss.
	// It is not called with AlwaysCollect.
	Abridge func([]*ast.File)
}

// foresee gives each node its guess whether the facts of its code will be asked for. One that is
// expected is analysed in its turn, side by side with others. One that is asked for
// unexpectedly is read a second time, and keeps the importer waiting.
func (r *runner) foresee(g graph) {
	for _, n := range g {
		n.callees = sync.OnceValue(func() []*node { return r.calledBy(n) })
		n.isExpected = sync.OnceValue(func() bool {
			return n.root || r.cfg.Shortcuts.Outline == nil || slices.ContainsFunc(n.importers, func(importer *node) bool {
				return importer.isExpected() && slices.Contains(importer.callees(), n)
			})
		})
	}
}

// calledBy lists the imports of which n seems to call a function. It looks at the text, as n
// cannot be type-checked before they have had their turn.
func (r *runner) calledBy(n *node) []*node {
	buffer := readBuffers.Get().(*bytes.Buffer)
	defer readBuffers.Put(buffer)

	var called []*node
	for _, name := range n.GoFiles {
		// What is wrong with a file is reported in n's own turn.
		_ = r.loader.readInto(buffer, name)
		file, _ := parser.ParseFile(token.NewFileSet(), "", buffer.Bytes(), parser.ImportsOnly|parser.SkipObjectResolution)
		for _, spec := range file.Imports {
			path, _ := strconv.Unquote(spec.Path.Value)
			imported := n.imports[path]
			if imported == nil || slices.Contains(called, imported) {
				continue
			}
			qualifier := imported.Name
			if spec.Name != nil {
				qualifier = spec.Name.Name
			}
			if r.calls(buffer.Bytes(), qualifier, imported.PkgPath) {
				called = append(called, imported)
			}
		}
	}
	return called
}

// calls reports whether text has "qualifier.Function(" for a function of path whose facts are asked for.
func (r *runner) calls(text []byte, qualifier, path string) bool {
	prefix, asks := []byte(qualifier+"."), r.cfg.Shortcuts.AsksAbout
	for {
		var found bool
		if _, text, found = bytes.Cut(text, prefix); !found {
			return false
		}
		end := bytes.IndexFunc(text, func(c rune) bool { return !unicode.IsLetter(c) && !unicode.IsDigit(c) && c != '_' })
		if end > 0 && text[end] == '(' && (asks == nil || asks(path, string(text[:end]))) {
			return true
		}
	}
}
