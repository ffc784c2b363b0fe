package hazard

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A contract is a declared range and the name of what it is declared on.
type contract struct {
	within interval.Range
	owner  string
}

func (c *court) typeContract(t types.Type) (contract, bool) {
	r, ok := c.pkg.TypeRange(t)
	if !ok {
		return contract{}, false
	}
	return contract{r, types.Unalias(t).(*types.Named).Obj().Name()}, true
}

func (c *court) fieldContract(field *types.Var) (contract, bool) {
	r, ok := c.pkg.FieldRange(field)
	return contract{r, field.Name()}, ok
}

// uncomputedBreaches lists the ways of breaking a contract that the walk of a function does not meet.
func (c *court) uncomputedBreaches(files []*ast.File, funcs []*summary.Function) []Site {
	if !c.pkg.SeesContracts() {
		return nil
	}
	var sites []Site
	for _, f := range funcs {
		var decls []ast.Node
		if decl, ok := f.SSA.Syntax().(*ast.FuncDecl); ok {
			decls = append(decls, decl)
		} else if f.SSA == c.pkg.Graphs.Init {
			for _, file := range files {
				for _, decl := range file.Decls {
					if _, ok := decl.(*ast.GenDecl); ok {
						decls = append(decls, decl)
					}
				}
			}
		}
		if f.Graph == nil || f.Crash != "" {
			continue
		}
		f.Guard(func() {
			sites = append(append(sites, c.missingValues(f)...), c.hiddenMethods(f)...)
			for _, decl := range decls {
				sites = append(append(sites, c.zeroValues(decl)...), c.bypasses(decl)...)
			}
		})
	}
	return sites
}

// A breach is a value that was reported for not meeting a range, and where.
type breach struct {
	value  *graph.Node
	within interval.Range
	block  *graph.Block
}

// checkContracts checks each value that a step converts, assigns, stores, passes or returns.
// Other arithmetic needs no check: its result is not assumed to meet anything.
func (j *judge) checkContracts(s *ranges.State, step graph.Step) {
	n := step.Node
	check := func(arg int, c contract) {
		if arg < len(n.Args) && n.Args[arg] != nil {
			j.checkContract(s, step, n.Args[arg], j.contractSyntax(step, arg), c)
		}
	}
	checkPromises := func(described *spec.Func, results bool) {
		for _, promise := range described.Promises {
			if promise.Result == results {
				check(promise.Index, contract{promise.Range, promise.Name})
			}
		}
	}
	switch n.Op {
	case graph.Convert, graph.Arith, graph.Negate, graph.Complement:
		if !n.IsInt() {
			return
		}
		if c, declared := j.typeContract(n.Class.Type); declared && n.Op == graph.Convert {
			check(0, c)
		} else if declared {
			j.checkContract(s, step, n, j.assignment(n), c)
		}
		return
	case graph.Store:
		if field, _ := n.FieldRead(); field != nil && n.Args[1].IsInt() {
			if c, declared := j.fieldContract(field); declared {
				check(1, c)
			}
		}
	case graph.Call:
		if n.Callee.Spec != nil {
			checkPromises(n.Callee.Spec, false)
		}
	case graph.Return:
		checkPromises(j.fn.Spec, true)
	case graph.Boxed, graph.Escape:
	default:
		return
	}
	for i, arg := range n.Args {
		switch {
		case arg.IsInt():
			// A conversion that changes only the name of the type leaves the node as it was.
			if c, declared := j.typeContract(arg.Class.Type); declared && handsOver(step.Instr, arg.Class.Type) && !j.isCheckedAtSource(arg, arg.Class.Type, map[*graph.Node]bool{}) {
				check(i, c)
			}
		case arg.Op == graph.FieldAddr && (n.Op != graph.Store || i == 1):
			// Whoever gets a plain pointer to the field can store anything.
			if c, declared := j.fieldContract(arg.Var); declared {
				check(i, c)
			}
		}
	}
}

// handsOver reports whether an instruction has an operand of the type.
func handsOver(instr ssa.Instruction, t types.Type) bool {
	return slices.ContainsFunc(instr.Operands(nil), func(operand *ssa.Value) bool {
		return *operand != nil && types.Identical((*operand).Type(), t)
	})
}

// assignment returns the syntax of arithmetic whose result is assigned, or nil.
func (j *judge) assignment(arithmetic *graph.Node) ast.Node {
	node := j.syntax.at(arithmetic.Pos())
	if _, isExpr := node.(ast.Expr); !isExpr {
		return node // x++ or x += y
	}
	switch j.syntax.parent(node).(type) {
	case *ast.AssignStmt, *ast.ValueSpec:
		return node
	}
	return nil
}

// parent returns the node around an expression and its parentheses.
func (s *syntax) parent(node ast.Node) ast.Node {
	path, _ := astutil.PathEnclosingInterval(s.fileOf(node.Pos()), node.Pos(), node.End())
	for _, outer := range path[slices.Index(path, node)+1:] {
		if _, isParen := outer.(*ast.ParenExpr); !isParen {
			return outer
		}
	}
	return nil
}

// isCheckedAtSource reports whether a value had to meet the contract of its type where it was made.
func (j *judge) isCheckedAtSource(n *graph.Node, t types.Type, seen map[*graph.Node]bool) bool {
	if seen[n] || n.Op == graph.Convert || !types.Identical(n.Class.Type, t) {
		return true
	}
	seen[n] = true
	switch n.Op {
	case graph.Const:
		// A named result is zero without any source saying so.
		return !n.Int.IsZero() || !slices.ContainsFunc(slices.Collect(j.fn.SSA.Signature.Results().Variables()), func(result *types.Var) bool {
			return result.Name() != "" && types.Identical(result.Type(), t)
		})
	case graph.Arith, graph.Negate, graph.Complement:
		return j.assignment(n) != nil
	case graph.Phi:
		return !slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return !j.isCheckedAtSource(arg, t, seen) })
	}
	return n.Op != graph.Min && n.Op != graph.Max && !summary.IsGenericResult(n)
}

func (j *judge) checkContract(s *ranges.State, step graph.Step, value *graph.Node, node ast.Node, c contract) {
	if node == nil {
		return
	}
	t := &trial{judge: j, state: s, node: step.Node, ruling: ruling{Site: Site{Kind: Contract, Node: node}, instr: step.Instr}}
	fault := Fault{Rule: ContractRule, Verdict: verdict.Unproven, Failure: OutsideContract, Evidence: NoEvidence, Limit: c.within.String(), Callee: c.owner, Subject: t.name(value, spec.Value)}
	known := interval.Everything
	switch {
	case value.Class.Sort == graph.Float && !s.Float(value).NaN:
		known = s.Float(value).Truncated()
	case value.IsInt():
		known = s.RangeOf(value)
		if s.Prove(s.Value(value).Sub(ranges.Number(c.within.Lo))) {
			known.Lo = interval.Max(known.Lo, c.within.Lo)
		}
		if s.Prove(ranges.Number(c.within.Hi).Sub(s.Value(value))) {
			known.Hi = interval.Min(known.Hi, c.within.Hi)
		}
	}
	if t.Reason = "it meets the declared range " + fault.Limit; !known.Within(c.within) {
		example := interval.Min(known.Hi, c.within.Lo.Plus(-1))
		if c.within.Hi.Less(known.Hi) {
			example = interval.Max(known.Lo, c.within.Hi.Plus(1))
		}
		if value.IsInt() {
			fault.Value = example.String()
		}
		if known.Meet(c.within).IsEmpty() {
			fault.Verdict, fault.Evidence = verdict.Certain, Constant
		}
		t.Verdict, t.Reason = verdict.Unproven, "it is not shown to meet the declared range "+fault.Limit
		if !slices.ContainsFunc(j.breaches, func(b breach) bool {
			return b.value == value && value.Op != graph.Const && b.within.Within(c.within) && b.block.Dominates(s.Block())
		}) {
			t.Verdict, t.Faults = fault.Verdict, []Fault{fault}
			j.breaches = append(j.breaches, breach{value, c.within, s.Block()})
			if step.Node.Op == graph.Convert {
				j.breaches = append(j.breaches, breach{step.Node, c.within, s.Block()})
			}
		}
	}
	j.rulings = append(j.rulings, t.ruling)
}

// contractSyntax finds the expression or statement by which a value is handed over.
func (j *judge) contractSyntax(step graph.Step, arg int) ast.Node {
	n := step.Node
	if call, ok := j.syntax.nodeOf(step.Instr).(*ast.CallExpr); ok && (n.Op == graph.Convert || n.Op == graph.Call) {
		if spelt := j.syntax.operands(call, n); n.Op == graph.Call && len(spelt) == len(n.Args) {
			return spelt[arg]
		}
		return call
	}
	pos := step.Instr.Pos()
	instrs := step.Instr.Block().Instrs
	for _, next := range instrs[max(slices.Index(instrs, step.Instr), 0):] {
		// An implicit step has the position of the next explicit one.
		if _, debug := next.(*ssa.DebugRef); !pos.IsValid() && !debug {
			pos = next.Pos()
		}
	}
	if !pos.IsValid() {
		pos = j.fn.SSA.Pos()
	}
	file := j.syntax.fileOf(pos)
	if file == nil {
		return nil
	}
	path, _ := astutil.PathEnclosingInterval(file, pos, pos+1)
	for i, node := range path {
		switch node := node.(type) {
		case *ast.ReturnStmt:
			if n.Op == graph.Return && len(node.Results) == len(n.Args) {
				return node.Results[arg]
			}
			return node
		case *ast.CompositeLit:
			return path[max(i-1, 0)]
		case *ast.BlockStmt, *ast.FuncDecl:
			return path[0]
		case ast.Stmt, *ast.ValueSpec:
			return node
		}
	}
	return path[0]
}
