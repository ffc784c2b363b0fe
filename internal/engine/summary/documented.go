package summary

import (
	"go/ast"
	"go/types"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// A doc comment that sets a condition on a value is a check that the analysis
// cannot read. It proves nothing, but callers are no longer free to pass anything.

var conditionWording = regexp.MustCompile(`\b(must|panics? (if|unless|when)|assume[sd]?|non-?(empty|negative|zero))\b| [<>]=? `)

// setsCondition looks for the plain words first, which few comments have and are far cheaper to find.
func setsCondition(text string) bool {
	return slices.ContainsFunc([]string{"must", "panic", "assume", "non", "<", ">"}, func(word string) bool { return strings.Contains(text, word) }) &&
		conditionWording.MatchString(text)
}

// documentedParameters lists the parameters on which a function's doc comment sets a condition.
func (f *Function) documentedParameters() []int {
	decl, ok := f.SSA.Syntax().(*ast.FuncDecl)
	if !ok || decl.Doc == nil {
		return nil
	}
	var limited []int
	for sentence := range strings.SplitSeq(strings.Join(strings.Fields(decl.Doc.Text()), " "), ". ") {
		if !setsCondition(sentence) {
			continue
		}
		words := strings.FieldsFunc(sentence, func(r rune) bool { return !unicode.IsLetter(r) && !unicode.IsDigit(r) && r != '_' && r != '\'' })
		for i, param := range f.SSA.Params {
			// "a" is mostly the article, and a receiver is mostly named for its state, not for a limit.
			if isReceiver := i == 0 && decl.Recv != nil; !isReceiver && param.Name() != "a" && slices.Contains(words, param.Name()) {
				limited = append(limited, i)
			}
		}
	}
	return limited
}

// isDocumented reports whether the comment on a field of this package sets a condition.
func (src *Source) isDocumented(field *types.Var) bool {
	if src.documentedFields == nil {
		src.documentedFields = map[*types.Var]bool{}
		for _, file := range src.Pass.Files {
			for _, decl := range file.Decls {
				if decl, ok := decl.(*ast.GenDecl); ok {
					src.noteDocumentedFields(decl)
				}
			}
		}
	}
	return src.documentedFields[field.Origin()]
}

func (src *Source) noteDocumentedFields(decl *ast.GenDecl) {
	for _, declared := range decl.Specs {
		declared, ok := declared.(*ast.TypeSpec)
		if !ok {
			return
		}
		fields, ok := declared.Type.(*ast.StructType)
		if !ok {
			continue
		}
		for _, field := range fields.Fields.List {
			if field.Doc == nil && field.Comment == nil || !setsCondition(field.Doc.Text()+field.Comment.Text()) {
				continue
			}
			for _, name := range field.Names {
				if object, ok := src.Pass.TypesInfo.Defs[name].(*types.Var); ok {
					src.documentedFields[object] = true
				}
			}
		}
	}
}
