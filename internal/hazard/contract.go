package hazard

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ast/astutil"
	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/graph"
	"github.com/intlint/intlint/internal/interval"
	"github.com/intlint/intlint/internal/ranges"
	"github.com/intlint/intlint/internal/spec"
	"github.com/intlint/intlint/internal/verdict"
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

// checkContracts checks each value that a step converts, stores, passes or returns.
// Arithmetic needs no check of its own: its result is not assumed to meet anything.
func (j *judge) checkContracts(s *ranges.State, step graph.Step) {
	n := step.Node
	check := func(arg int, c contract, declared bool) {
		if declared && arg < len(n.Args) && n.Args[arg] != nil {
			j.checkContract(s, step, arg, c)
		}
	}
	checkPromises := func(described *spec.Func, results bool) {
		for _, promise := range described.Promises {
			check(promise.Index, contract{promise.Range, promise.Name}, promise.Result == results)
		}
	}
	switch n.Op {
	case graph.Convert:
		if n.IsInt() {
			c, declared := j.typeContract(n.Class.Type)
			check(0, c, declared)
		}
		return
	case graph.Store:
		if field, _ := n.FieldRead(); field != nil && n.Args[1].IsInt() {
			r, declared := j.pkg.FieldRange(field)
			check(1, contract{r, field.Name()}, declared)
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
		case arg.IsInt() && arg.Op != graph.Convert:
			c, declared := j.typeContract(arg.Class.Type)
			check(i, c, declared)
		case arg.Op == graph.FieldAddr && (n.Op != graph.Store || i == 1):
			// Whoever gets a plain pointer to the field can store anything.
			r, declared := j.pkg.FieldRange(arg.Var)
			check(i, contract{r, arg.Var.Name()}, declared)
		}
	}
}

func (j *judge) checkContract(s *ranges.State, step graph.Step, arg int, c contract) {
	value := step.Node.Args[arg]
	node := j.contractSyntax(step, arg)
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
		t.Verdict, t.Faults, t.Reason = fault.Verdict, []Fault{fault}, "it is not shown to meet the declared range "+fault.Limit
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
	for _, next := range step.Instr.Block().Instrs[slices.Index(step.Instr.Block().Instrs, step.Instr):] {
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
