package instrument

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"slices"
	"strings"
)

// A postponed check is made where the result of its operation is first used. In
//
//	d := a - b
//	if a < b {
//		return errShort
//	}
//	use(d)
//
// the definition keeps copies of a and b, and the check stands before the last line.
type postponed struct {
	variable  *ast.Ident
	operation ast.Expr
	operands  []ast.Expr
	function  string
	id        int
}

// Postpone moves the check of each wrap that a definition stores to the first uses of the variable.
// A path that discards the result, or tests it and then leaves or replaces it, so sees no failure.
func (r *Rewriter) Postpone(wanted func(ast.Node) bool) {
	r.postponed, r.firstUses = map[ast.Node]*postponed{}, map[ast.Node][]*postponed{}
	consider := func(stmt ast.Stmt, find func(*useFinder)) {
		definition, ok := stmt.(*ast.AssignStmt)
		if !ok || definition.Tok != token.DEFINE || len(definition.Lhs) != 1 {
			return
		}
		p := r.postponable(definition)
		if p == nil || !wanted(p.operation) {
			return
		}
		finder := &useFinder{File: r.File, variable: r.Info.Defs[p.variable]}
		if find(finder); finder.inHeader || !finder.branched {
			return
		}
		delete(r.Sites, p.operation)
		if len(finder.uses) > 0 {
			p.id, r.postponed[definition] = r.Number(p.operation, p.operands...), p
		}
		for _, use := range finder.uses {
			r.firstUses[use] = append(r.firstUses[use], p)
		}
	}
	for node := range ast.Preorder(r.Syntax) {
		if branch, ok := node.(*ast.IfStmt); ok {
			consider(branch.Init, func(f *useFinder) { f.inHeader = !f.branches(branch) })
		}
		list := statementsOf(node)
		for i, stmt := range list {
			consider(stmt, func(f *useFinder) { f.scan(list[i+1:]) })
		}
	}
}

func statementsOf(node ast.Node) []ast.Stmt {
	switch node := node.(type) {
	case *ast.BlockStmt:
		return node.List
	case *ast.CaseClause:
		return node.Body
	case *ast.CommClause:
		return node.Body
	}
	return nil
}

func (r *Rewriter) postponable(definition *ast.AssignStmt) *postponed {
	variable, isName := definition.Lhs[0].(*ast.Ident)
	p := &postponed{variable: variable, operation: ast.Unparen(definition.Rhs[0])}
	if _, isSite := r.Sites[p.operation]; !isSite || !isName || !r.Repeatable(p.operation) {
		return nil
	}
	switch operation := p.operation.(type) {
	case *ast.BinaryExpr:
		if operation.Op != token.SHL && r.Is(operation, Integers) {
			p.function, p.operands = standIns[operation.Op], []ast.Expr{operation.X, operation.Y}
		}
	case *ast.CallExpr:
		if _, ok := r.converter(operation); ok && r.Is(operation, Integers) {
			p.function, p.operands = "Converted", operation.Args
		}
	}
	isUntyped := func(x ast.Expr) bool { return r.TakesTypeFromContext(x) && !r.IsConstant(x) }
	if p.function == "" || slices.ContainsFunc(p.operands, isUntyped) {
		return nil
	}
	return p
}

// copyName names the copy of an operand, or for -1 that of the result.
func (p *postponed) copyName(operand int) string {
	return fmt.Sprintf("_intlint%d_%d", p.id, operand+1)
}

// postponement returns the new text of a definition whose check is postponed, or of a statement that such checks precede.
func (r *Rewriter) postponement(node ast.Node) string {
	if checks := r.firstUses[node]; checks != nil {
		delete(r.firstUses, node)
		var text strings.Builder
		for _, p := range checks {
			text.WriteString(r.postponedCheck(p))
		}
		return text.String() + r.Checked(node)
	}
	p := r.postponed[node]
	if p == nil {
		return ""
	}
	names, values := []string{p.variable.Name, p.copyName(-1)}, []string{r.operand(node, p.operation), r.Original(p.operation)}
	for i, operand := range p.operands {
		if !r.IsConstant(operand) {
			names, values = append(names, p.copyName(i)), append(values, r.Original(operand))
		}
	}
	return strings.Join(names, ", ") + " := " + strings.Join(values, ", ")
}

// postponedCheck spells no type and no name of the program but the variable's, since another may be hidden by now.
func (r *Rewriter) postponedCheck(p *postponed) string {
	var args []string
	for i, operand := range p.operands {
		if r.IsConstant(operand) {
			args = append(args, r.Info.Types[operand].Value.ExactString())
		} else {
			args = append(args, p.copyName(i))
		}
	}
	if _, isConversion := p.operation.(*ast.CallExpr); isConversion {
		args = append(args, p.copyName(-1))
	}
	check := call(p.function, p.id, args...)
	return fmt.Sprintf("if %s == %s { %s }; ", p.variable.Name, p.copyName(-1), check)
}

// A useFinder finds the statements that are the first, on some path, to use a variable.
type useFinder struct {
	File
	variable types.Object

	uses     []ast.Stmt
	branched bool // some path may not get to a use
	inHeader bool // a use has no statement of its own that a check could precede
}

func (f *useFinder) scan(list []ast.Stmt) {
	for i, stmt := range list {
		switch stmt := stmt.(type) {
		case *ast.IfStmt:
			if !f.isIn(stmt.Init) && f.branches(stmt) {
				// To get past a test of the value is to rely on it.
				if f.isIn(stmt.Cond) && i+1 < len(list) && !f.isTest(list[i+1]) {
					f.add(list[i+1])
					return
				}
				continue
			}
		case *ast.SwitchStmt:
			if f.cases(stmt) {
				continue
			}
		}
		if f.replaces(stmt) {
			return
		}
		if f.isIn(stmt) {
			f.add(stmt)
			return
		}
	}
}

func (f *useFinder) add(use ast.Stmt) {
	// A jump to the label would pass the check by.
	_, isLabelled := use.(*ast.LabeledStmt)
	f.uses, f.inHeader = append(f.uses, use), f.inHeader || isLabelled
}

func (f *useFinder) isTest(stmt ast.Stmt) bool {
	branch, ok := stmt.(*ast.IfStmt)
	return ok && f.isIn(branch.Cond)
}

// branches looks into an if statement, and reports false if its condition is itself a use.
func (f *useFinder) branches(stmt *ast.IfStmt) bool {
	rejects := slices.ContainsFunc(stmt.Body.List, func(s ast.Stmt) bool { return f.leaves(s) || f.replaces(s) })
	switch {
	case !f.isIn(stmt.Cond):
		f.scan(stmt.Body.List)
	case !rejects || !isComparison(stmt.Cond):
		return false
	}
	f.branched = true
	switch other := stmt.Else.(type) {
	case *ast.BlockStmt:
		f.scan(other.List)
	case *ast.IfStmt:
		return !f.isIn(other.Init) && f.branches(other)
	}
	return true
}

func isComparison(cond ast.Expr) bool {
	_, ok := ast.Unparen(cond).(*ast.BinaryExpr)
	return ok
}

// cases looks into a switch statement, and reports false if it chooses by the variable.
func (f *useFinder) cases(stmt *ast.SwitchStmt) bool {
	choosesByIt := slices.ContainsFunc(stmt.Body.List, func(clause ast.Stmt) bool {
		return slices.ContainsFunc(clause.(*ast.CaseClause).List, func(x ast.Expr) bool { return f.isIn(x) })
	})
	if choosesByIt || f.isIn(stmt.Init) || f.isIn(stmt.Tag) {
		return false
	}
	f.branched = true
	for _, clause := range stmt.Body.List {
		f.scan(statementsOf(clause))
	}
	return true
}

func (f *useFinder) leaves(stmt ast.Stmt) bool {
	switch stmt := stmt.(type) {
	case *ast.ReturnStmt, *ast.BranchStmt:
		return true
	case *ast.ExprStmt:
		call, ok := stmt.X.(*ast.CallExpr)
		return ok && f.CallsBuiltin(call, "panic")
	}
	return false
}

func (f *useFinder) replaces(stmt ast.Stmt) bool {
	assign, ok := stmt.(*ast.AssignStmt)
	if !ok || assign.Tok != token.ASSIGN || len(assign.Lhs) != 1 || f.isIn(assign.Rhs[0]) {
		return false
	}
	name, ok := assign.Lhs[0].(*ast.Ident)
	return ok && f.Info.Uses[name] == f.variable
}

func (f *useFinder) isIn(node ast.Node) bool {
	if node == nil {
		return false
	}
	for inner := range ast.Preorder(node) {
		if name, ok := inner.(*ast.Ident); ok && f.Info.Uses[name] == f.variable {
			return true
		}
	}
	return false
}
