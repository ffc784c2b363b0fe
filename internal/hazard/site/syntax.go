package site

import (
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/analysis"
	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// Syntax finds the source of instructions.
type Syntax struct {
	pass       *analysis.Pass
	byPos      map[token.Pos]ast.Node // at the position that go/ssa gives the operation
	cases      map[token.Pos]caseTest
	indexed    map[*ast.File]bool
	identities []*ast.CallExpr

	named *ast.FuncDecl
	name  string
}

// NewSyntax indexes a file only when it is first asked about.
func NewSyntax(pass *analysis.Pass) *Syntax {
	return &Syntax{pass: pass, byPos: map[token.Pos]ast.Node{}, cases: map[token.Pos]caseTest{}, indexed: map[*ast.File]bool{}}
}

func (s *Syntax) index(file *ast.File) {
	if s.indexed[file] {
		return
	}
	s.indexed[file] = true
	ast.Inspect(file, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.IndexExpr:
			s.byPos[node.Lbrack] = node
		case *ast.SliceExpr:
			s.byPos[node.Lbrack] = node
		case *ast.BinaryExpr:
			s.byPos[node.OpPos] = node
		case *ast.UnaryExpr:
			s.byPos[node.OpPos] = node
		case *ast.CallExpr:
			if s.byPos[node.Lparen] = node; len(node.Args) == 1 && s.isIdentity(node) {
				s.identities = append(s.identities, node)
			}
		case *ast.SwitchStmt:
			s.indexCases(node)
		case *ast.IncDecStmt:
			s.byPos[node.Pos()] = node
		case *ast.AssignStmt:
			if node.Tok != token.ASSIGN && node.Tok != token.DEFINE {
				s.byPos[node.Pos()] = node
			}
		}
		return true
	})
}

// A caseTest is the comparison that one expression of a switch case stands for.
type caseTest struct{ tag, value ast.Expr }

func (s *Syntax) indexCases(stmt *ast.SwitchStmt) {
	if stmt.Tag == nil {
		return
	}
	for _, clause := range stmt.Body.List {
		for _, value := range clause.(*ast.CaseClause).List {
			s.cases[value.Pos()] = caseTest{stmt.Tag, value}
		}
	}
}

// isIdentity recognises the conversion of an integer to its own type, which leaves no instruction.
func (s *Syntax) isIdentity(call *ast.CallExpr) bool {
	info := s.pass.TypesInfo
	target := info.Types[call.Fun]
	if !target.IsType() {
		return false
	}
	basic, ok := target.Type.Underlying().(*types.Basic)
	operand := info.Types[call.Args[0]]
	return ok && basic.Info()&types.IsInteger != 0 && operand.Value == nil && types.Identical(operand.Type, target.Type)
}

// IdentityConversions lists the conversions of integers to their own type.
func (s *Syntax) IdentityConversions(files []*ast.File) []Site {
	for _, file := range files {
		s.index(file)
	}
	sites := make([]Site, len(s.identities))
	for i, call := range s.identities {
		sites[i] = Site{Kind: Conversion, Node: call, Verdict: verdict.Safe, Lossless: true, Reason: LosslessReason}
	}
	return sites
}

// FileOf returns the file around a position, or nil.
func (s *Syntax) FileOf(pos token.Pos) *ast.File {
	at := slices.IndexFunc(s.pass.Files, func(file *ast.File) bool { return file.FileStart <= pos && pos <= file.FileEnd })
	if at < 0 {
		return nil
	}
	return s.pass.Files[at]
}

// At returns the operation whose operator is at a position, or nil.
func (s *Syntax) At(pos token.Pos) ast.Node {
	if !pos.IsValid() {
		return nil
	}
	node := s.byPos[pos]
	if node == nil {
		if file := s.FileOf(pos); file != nil && !s.indexed[file] {
			s.index(file)
			node = s.byPos[pos]
		}
	}
	return node
}

// Of says which operation in the source a step performs, if it is one that can go wrong.
func (s *Syntax) Of(step graph.Step) (Kind, ast.Node) {
	n := step.Node
	var kind Kind
	switch n.Op {
	case graph.ElemAddr, graph.Element:
		kind = Index
	case graph.Slice, graph.ToArray:
		kind = Slice
	case graph.MakeSlice, graph.MakeOther, graph.View:
		kind = Make
	case graph.Convert:
		kind = Conversion
	case graph.Negate:
		kind = Negation
	case graph.Arith:
		kind = kindOfOperator(n.Token)
	case graph.Compare:
		if n.Args[0].IsInt() {
			kind = Comparison
		}
	case graph.Call:
		if n.Callee.Spec != nil && len(n.Callee.Spec.Requires) > 0 {
			kind = Call
		}
	}
	isFloatOrOther := !n.IsInt() && (n.Op == graph.Convert || n.Op == graph.Negate || n.Op == graph.Arith)
	if kind == "" || len(n.Args) == 0 && kind != Call || isFloatOrOther {
		return "", nil
	}
	node := s.NodeOf(step.Instr)
	if test, ok := s.cases[step.Instr.Pos()]; ok && kind == Comparison {
		return kind, test.value
	}
	var fits bool
	switch node := node.(type) {
	case *ast.IndexExpr:
		sort := n.Args[0].Class.Sort
		fits = kind == Index && (sort != graph.Array && sort != graph.ArrayPointer || s.pass.TypesInfo.Types[node.Index].Value == nil)
	case *ast.SliceExpr:
		fits = kind == Slice
	case *ast.CallExpr:
		if n.Op == graph.Slice {
			kind = Make // with a constant capacity, make slices an array
		}
		fits = kind == Make || kind == Conversion || kind == Call || kind == Slice
	case *ast.UnaryExpr:
		fits = kind == Negation
	case *ast.BinaryExpr:
		fits = (n.Op == graph.Arith || n.Op == graph.Compare) && node.Op == n.Token
	case *ast.AssignStmt, *ast.IncDecStmt:
		fits = n.Op == graph.Arith
	}
	if !fits {
		return "", nil
	}
	return kind, node
}

func kindOfOperator(op token.Token) Kind {
	switch op {
	case token.ADD:
		return Addition
	case token.SUB:
		return Subtraction
	case token.MUL:
		return Multiplication
	case token.QUO, token.REM:
		return Division
	case token.SHL, token.SHR:
		return Shift
	}
	return ""
}

// NodeOf returns the syntax of an instruction, or nil.
func (s *Syntax) NodeOf(instr ssa.Instruction) ast.Node {
	if call, ok := instr.(ssa.CallInstruction); ok {
		return s.At(call.Common().Pos())
	}
	return s.At(graph.PosOf(instr))
}

// Operands lists the expressions of an operation in the order of its node's arguments; nil where none is written.
func (s *Syntax) Operands(node ast.Node, n *graph.Node) []ast.Expr {
	if test, ok := s.cases[node.Pos()]; ok && n.Op == graph.Compare && test.value == node {
		return []ast.Expr{test.tag, test.value}
	}
	switch node := node.(type) {
	case *ast.IndexExpr:
		return []ast.Expr{node.X, node.Index}
	case *ast.SliceExpr:
		return []ast.Expr{node.X, node.Low, node.High, node.Max}
	case *ast.BinaryExpr:
		return []ast.Expr{node.X, node.Y}
	case *ast.UnaryExpr:
		return []ast.Expr{node.X}
	case *ast.AssignStmt:
		return []ast.Expr{node.Lhs[0], node.Rhs[0]}
	case *ast.IncDecStmt:
		return []ast.Expr{node.X, nil}
	case *ast.CallExpr:
		switch selector, isMethod := ast.Unparen(node.Fun).(*ast.SelectorExpr); {
		case n.Op == graph.Slice:
			return []ast.Expr{nil, nil, node.Args[1], nil}
		case n.Op == graph.MakeSlice || n.Op == graph.MakeOther || n.Op == graph.View:
			return node.Args[1:]
		case n.Op == graph.Call && isMethod && n.Callee.Object != nil && n.Callee.Object.Signature().Recv() != nil:
			return append([]ast.Expr{selector.X}, node.Args...)
		}
		return node.Args
	}
	return nil
}

// Parent returns the node around an expression and its parentheses.
func (s *Syntax) Parent(node ast.Node) ast.Node {
	path, _ := astutil.PathEnclosingInterval(s.FileOf(node.Pos()), node.Pos(), node.End())
	for _, outer := range path[slices.Index(path, node)+1:] {
		if _, isParen := outer.(*ast.ParenExpr); !isParen {
			return outer
		}
	}
	return nil
}

// DeclName is trace.DeclName, remembering the last answer.
func (s *Syntax) DeclName(decl *ast.FuncDecl) string {
	if s.named != decl {
		s.named, s.name = decl, trace.DeclName(decl)
	}
	return s.name
}
