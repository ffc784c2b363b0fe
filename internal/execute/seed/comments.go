package seed

import (
	"go/ast"
	"go/doc/comment"
	"regexp"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/execute"
)

// maxCommentTexts keeps comments, where most blocks are code or diagrams, from crowding out borrowed tests.
const maxCommentTexts = 60

var quoted = regexp.MustCompile("\"(\\\\.|[^\"\\\\\n])+\"|`[^`\n]+`")

// commentTexts lists the quoted examples and the code blocks in the documentation of the package and its functions.
func commentTexts(pkg *execute.Package) []Text {
	var lists [][]Text
	for _, file := range pkg.Files {
		lists = append(lists, textsFor(nil, examples(file.Doc)))
		for _, decl := range file.Decls {
			if f, ok := decl.(*ast.FuncDecl); ok {
				var targets []string
				if f.Name.IsExported() {
					targets = []string{f.Name.Name}
				}
				lists = append(lists, textsFor(targets, examples(f.Doc)))
			}
		}
	}
	return first(merge(interleave(lists)), maxCommentTexts)
}

func examples(doc *ast.CommentGroup) []string {
	var found []string
	text := doc.Text()
	for _, literal := range quoted.FindAllString(text, -1) {
		if example, err := strconv.Unquote(literal); err == nil {
			found = append(found, example)
		}
	}
	for _, block := range new(comment.Parser).Parse(text).Content {
		if code, ok := block.(*comment.Code); ok {
			found = append(found, strings.TrimSuffix(code.Text, "\n"))
		}
	}
	return found
}
