package driver_test

import (
	"errors"
	"fmt"
	"go/ast"
	"go/constant"
	"go/types"
	"reflect"
	"strings"
	"sync"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/trace"
)

// The tests use a small linter with the shape of the real one. It reports calls
// of functions that return a negative constant, in any package and through any
// number of other functions.

// negative is the fact that a function may return Value, which is written at Origin.
type negative struct {
	Value  string
	Origin trace.Anchor
}

func (*negative) AFact() {}

// A negativeCall is a call of a function that has the fact.
type negativeCall struct {
	call *ast.CallExpr
	negative
}

var negatives = &analysis.Analyzer{
	Name:       "negatives",
	Doc:        "find the functions that return a negative constant",
	FactTypes:  []analysis.Fact{new(negative)},
	ResultType: reflect.TypeFor[[]negativeCall](),
	Run:        findNegatives,
}

// analyses holds, by module, a channel that is told of each package that is analysed.
var analyses sync.Map

func findNegatives(pass *analysis.Pass) (any, error) {
	if log, ok := analyses.Load(pass.Module.Path); ok {
		log.(chan string) <- pass.Pkg.Path()
	}
	var calls []negativeCall
	for _, file := range pass.Files {
		for _, decl := range file.Decls {
			fn, ok := decl.(*ast.FuncDecl)
			if !ok {
				continue
			}
			switch fn.Name.Name {
			case "panicInAnalyzer":
				panic("planted panic")
			case "failInAnalyzer":
				return nil, errors.New("planted failure")
			}
			for node := range ast.Preorder(fn) {
				switch node := node.(type) {
				case *ast.CallExpr:
					if fact := factOfCall(pass, node); fact != nil {
						calls = append(calls, negativeCall{node, *fact})
					}
				case *ast.ReturnStmt:
					if fact := factOfReturn(pass, fn, node); fact != nil {
						pass.ExportObjectFact(pass.TypesInfo.Defs[fn.Name], fact)
					}
				}
			}
		}
	}
	return calls, nil
}

func factOfCall(pass *analysis.Pass, call *ast.CallExpr) *negative {
	fact := new(negative)
	if callee := typeutil.StaticCallee(pass.TypesInfo, call); callee != nil && pass.ImportObjectFact(callee.Origin(), fact) {
		return fact
	}
	return nil
}

func factOfReturn(pass *analysis.Pass, fn *ast.FuncDecl, ret *ast.ReturnStmt) *negative {
	if len(ret.Results) != 1 {
		return nil
	}
	if call, ok := ret.Results[0].(*ast.CallExpr); ok {
		return factOfCall(pass, call)
	}
	value := pass.TypesInfo.Types[ret.Results[0]].Value
	if value == nil || value.Kind() != constant.Int || constant.Sign(value) >= 0 {
		return nil
	}
	at := pass.Fset.Position(ret.Results[0].Pos())
	return &negative{value.String(), trace.Anchor{
		Package: pass.Pkg.Path(),
		Func:    trace.DeclName(fn),
		Lines:   at.Line - pass.Fset.Position(fn.Name.Pos()).Line,
		Column:  at.Column,
	}}
}

// newCollector returns an analyzer that reports those calls, except on lines
// that end in "//quiet". Its one setting is a suffix for the messages.
func newCollector(suffix string) *analysis.Analyzer {
	return &analysis.Analyzer{
		Name:       "calls",
		Doc:        "report calls that return a negative constant",
		Requires:   []*analysis.Analyzer{negatives},
		ResultType: reflect.TypeFor[*finding.Package](),
		Run: func(pass *analysis.Pass) (any, error) {
			found := &finding.Package{Path: pass.Pkg.Path()}
			for _, c := range pass.ResultOf[negatives].([]negativeCall) {
				raw := pass.Fset.PositionFor(c.call.Pos(), false)
				text, err := pass.ReadFile(raw.Filename)
				if err != nil {
					return nil, err
				}
				if line, _, _ := strings.Cut(string(text[raw.Offset:]), "\n"); strings.HasSuffix(line, "//quiet") {
					continue
				}
				message := fmt.Sprintf("%s is %s%s", types.ExprString(c.call), c.Value, suffix)
				pass.Reportf(c.call.Pos(), "%s", message)
				found.Findings = append(found.Findings, finding.Finding{
					Position: finding.PositionOf(pass.Fset, c.call.Pos()),
					Message:  message,
					Trace:    []finding.Step{{Anchor: c.Origin}},
				})
			}
			return found, nil
		},
	}
}
