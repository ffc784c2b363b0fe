package rule

import (
	"go/ast"
	"reflect"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/hazard/cgonames"
	"github.com/intlint/intlint/internal/rule/config"
)

// valueCollector adds to the detail Everything the integer expressions of the files that are checked.
func valueCollector(resolver *config.Resolver) *analysis.Analyzer {
	everything := Collector(resolver, Everything)
	return &analysis.Analyzer{
		Name:       "values",
		Doc:        "gather what is known of every operation and integer expression",
		Requires:   []*analysis.Analyzer{hazard.Analyzer, everything},
		ResultType: reflect.TypeFor[*finding.Package](),
		Run: func(pass *analysis.Pass) (any, error) {
			pkg := *pass.ResultOf[everything].(*finding.Package)
			var files []*ast.File
			sources := make(map[*ast.File]*sourceFile)
			for _, syntax := range pass.Files {
				file, err := newSourceFile(pass, syntax, resolver)
				if err != nil {
					return nil, err
				}
				if file != nil {
					files, sources[syntax] = append(files, syntax), file
				}
			}
			quote := func(file *ast.File, expr ast.Expr) string { return sources[file].quote(expr) }
			for _, v := range pass.ResultOf[hazard.Analyzer].(*hazard.Result).Values(files, quote) {
				for i, relation := range v.Relations {
					v.Relations[i] = cgonames.Text(relation)
				}
				start, end := finding.PositionOf(pass.Fset, v.Expr.Pos()), finding.PositionOf(pass.Fset, v.Expr.End())
				known := finding.Operand{Text: v.Text, Lo: v.Lo, Hi: v.Hi, Relations: v.Relations}
				pkg.Values = append(pkg.Values, finding.Value{Position: start, EndLine: end.Line, EndColumn: end.Column, Operand: known})
			}
			return &pkg, nil
		},
	}
}
