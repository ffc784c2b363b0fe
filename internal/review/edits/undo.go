package edits

import (
	"cmp"
	"go/ast"
	"go/parser"
	"go/token"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
)

// A splice replaces the bytes [start, end) of a file as it is after the change.
type splice struct {
	file       string
	start, end int
	text       string
}

func (s Span) replacedBy(text string) splice {
	return splice{s.source.file.Name(), s.start, s.end, text}
}

// Without gives the files that differ from the changed tree once some edits are undone; nil for one that
// does not exist then. What the old code needs comes back with it, but the result may still not compile.
func (c *Change) Without(undone []*Edit) map[string][]byte {
	overlay := map[string][]byte{}
	splices, imports := map[string][]splice{}, map[string][]*ast.ImportSpec{}
	for _, e := range c.withRemovedDeclarations(undone) {
		for name, sides := range c.files {
			if e.Kind == Build && filepath.Ext(name) != ".go" {
				overlay[name] = sides.Before
			}
		}
		for _, s := range e.undo {
			splices[s.file] = append(splices[s.file], s)
			if e.Old.source != nil {
				imports[s.file] = append(imports[s.file], e.Old.source.syntax.Imports...)
			}
		}
	}
	for name, list := range splices {
		text := apply(c.files[name].After, list)
		if was := c.before[name]; c.files[name].After == nil {
			text = slices.Concat(was.text[:was.file.Offset(was.syntax.Name.End())], text)
		}
		overlay[name] = mendImports(text, imports[name], c.after[name])
	}
	return overlay
}

// withRemovedDeclarations adds the removals of what the old text of the edits mentions, and puts all in their order.
func (c *Change) withRemovedDeclarations(undone []*Edit) []*Edit {
	all := slices.Clone(undone)
	for i := 0; i < len(all); i++ {
		for _, e := range c.Edits {
			if e.Kind != Removed || !e.IsWhole() || filepath.Dir(e.Before.File) != filepath.Dir(all[i].Before.File) || slices.Contains(all, e) {
				continue
			}
			if _, needed := all[i].Old.Mention(Identifier(e.Before.Name)); needed {
				all = append(all, e)
			}
		}
	}
	return slices.DeleteFunc(slices.Clone(c.Edits), func(e *Edit) bool { return !slices.Contains(all, e) })
}

// Identifier gives the part of a declaration's name by which code mentions it.
func Identifier(name string) string { return name[strings.LastIndex(name, ".")+1:] }

func apply(text []byte, splices []splice) []byte {
	slices.SortStableFunc(splices, func(a, b splice) int { return cmp.Or(cmp.Compare(a.start, b.start), cmp.Compare(a.end, b.end)) })
	var result []byte
	done := 0
	for _, s := range splices {
		result, done = append(append(result, text[done:max(done, s.start)]...), s.text...), max(done, s.end)
	}
	return append(result, text[done:]...)
}

// mendImports adds those of the old imports that text needs, and blanks those that only the undone code used.
func mendImports(text []byte, old []*ast.ImportSpec, changed *source) []byte {
	fset := token.NewFileSet()
	syntax, err := parser.ParseFile(fset, "", text, 0)
	if err != nil {
		return text
	}
	// An identifier that the file does not declare, before a dot, is a package or a variable of another file.
	used := map[string]bool{}
	for node := range ast.Preorder(syntax) {
		if selector, ok := node.(*ast.SelectorExpr); ok {
			if name, ok := selector.X.(*ast.Ident); ok && slices.Contains(syntax.Unresolved, name) {
				used[name.Name] = true
			}
		}
	}
	offset := fset.File(syntax.FileStart).Offset
	var splices []splice
	for _, spec := range syntax.Imports {
		name := importName(spec)
		if !used[name] && changed != nil && name != "." && slices.Contains(changed.words, name) {
			splices = append(splices, splice{start: offset(spec.Pos()), end: offset(spec.Path.Pos()), text: "_ "})
		}
		delete(used, name)
	}
	for _, spec := range old {
		if name, at := importName(spec), offset(syntax.Name.End()); used[name] {
			splices = append(splices, splice{start: at, end: at, text: "; import " + name + " " + spec.Path.Value})
			delete(used, name)
		}
	}
	return apply(text, splices)
}

var decoration = regexp.MustCompile(`^go-|[-.]go$|\.v\d+$`)

var majorVersion = regexp.MustCompile(`/v\d+$`)

// importName guesses from its path what a package is called. A wrong guess gives a file that does not compile.
func importName(spec *ast.ImportSpec) string {
	if spec.Name != nil {
		return spec.Name.Name
	}
	imported, _ := strconv.Unquote(spec.Path.Value) // the parser has checked it
	return decoration.ReplaceAllString(path.Base(majorVersion.ReplaceAllString(imported, "")), "")
}
