package entry

import (
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"os"
	"slices"

	"github.com/intlint/intlint/internal/execute/overlay"
)

// An Opening is a call in the user's own source that reads a file of a name that an input could choose.
// A parser with an include directive can be run once that name is blanked, so that the file never exists.
type Opening struct {
	File string

	// Its place among the file's calls that are spelled like it. Checks change offsets, but neither add nor move such calls.
	index, count int
}

// openers take the name first. They are in package os, and some in io/ioutil too.
var openers = []string{"Open", "OpenFile", "ReadFile", "ReadDir"}

func openerCalls(file *ast.File) []*ast.CallExpr {
	var calls []*ast.CallExpr
	for syntax := range ast.Preorder(file) {
		if call, ok := syntax.(*ast.CallExpr); ok && len(call.Args) > 0 {
			if name, ok := calledPart(call.Fun).(*ast.Ident); ok && slices.Contains(openers, name.Name) {
				calls = append(calls, call)
			}
		}
	}
	return calls
}

// openingsIn gives the Opening for each call of a file that may be one.
func openingsIn(name string, file *ast.File) map[*ast.CallExpr]*Opening {
	openings, calls := map[*ast.CallExpr]*Opening{}, openerCalls(file)
	for i, call := range calls {
		openings[call] = &Opening{name, i, len(calls)}
	}
	return openings
}

// Blank gives the files of the openings with os.Open(name) turned into os.Open((name)[:0]). It starts from the text in checked, if any.
func Blank(openings []Opening, checked overlay.Files) (overlay.Files, error) {
	byFile := map[string][]Opening{}
	for _, o := range openings {
		if !slices.Contains(byFile[o.File], o) {
			byFile[o.File] = append(byFile[o.File], o)
		}
	}
	blanked := overlay.Files{}
	for name, openings := range byFile {
		var err error
		source, ok := checked[name]
		if !ok {
			if source, err = os.ReadFile(name); err != nil {
				return nil, err
			}
		}
		if blanked[name], err = blank(name, source, openings); err != nil {
			return nil, err
		}
	}
	return blanked, nil
}

func blank(name string, source []byte, openings []Opening) ([]byte, error) {
	fset := token.NewFileSet()
	file, err := parser.ParseFile(fset, name, source, parser.SkipObjectResolution)
	if err != nil {
		return nil, err
	}
	calls, offset := openerCalls(file), fset.File(file.FileStart).Offset
	insertions := map[int]string{}
	for _, o := range openings {
		if o.count != len(calls) {
			return nil, fmt.Errorf("%s has changed since its effects were read", name)
		}
		argument := calls[o.index].Args[0]
		insertions[offset(argument.Pos())] += "("
		insertions[offset(argument.End())] += ")[:0]"
	}
	var text []byte
	for i, b := range source {
		text = append(append(text, insertions[i]...), b)
	}
	return text, nil
}
