// Package contract checks values against their //intlint:range. Here alone
// the lack of a proof is a finding, so no idiom or witness is looked for.
package contract

import (
	"go/ast"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A Checker checks the contracts that concern one package.
type Checker struct {
	pkg      *summary.Package
	syntax   *site.Syntax
	excludes map[types.Type]contract // the contract, if any, that the zero value of a type breaks
}

// NewChecker returns the checker of a package.
func NewChecker(pkg *summary.Package, syntax *site.Syntax) *Checker {
	return &Checker{pkg: pkg, syntax: syntax, excludes: map[types.Type]contract{}}
}

// A Walk checks one function, during one walk of it.
type Walk struct {
	*Checker
	fn       *site.Function
	breaches []breach
	sites    []site.Site
}

// Begin starts on a function.
func (c *Checker) Begin(fn *site.Function) *Walk { return &Walk{Checker: c, fn: fn} }

// Step gives a site for each contract that a step has to meet.
func (w *Walk) Step(s *ranges.State, step graph.Step) []site.Site {
	if w.sites = nil; w.pkg.SeesContracts() {
		w.checkContracts(s, step)
	}
	return w.sites
}

// A contract is a declared range and the name of what it is declared on.
type contract struct {
	within interval.Range
	owner  string
}

func (c contract) fault(v verdict.Verdict, subject string) site.Fault {
	return site.Fault{
		Rule: site.ContractRule, Verdict: v, Failure: site.OutsideContract, Evidence: evidence.None,
		Limit: c.within.String(), Callee: c.owner, Subject: subject,
	}
}

func (c *Checker) typeContract(t types.Type) (contract, bool) {
	r, ok := c.pkg.TypeRange(t)
	if !ok {
		return contract{}, false
	}
	return contract{r, types.Unalias(t).(*types.Named).Obj().Name()}, true
}

func (c *Checker) fieldContract(field *types.Var) (contract, bool) {
	r, ok := c.pkg.FieldRange(field)
	return contract{r, field.Name()}, ok
}

// UncomputedBreaches lists the ways of breaking a contract that the walk of a function does not meet.
func (c *Checker) UncomputedBreaches(files []*ast.File, funcs []*summary.Function) []site.Site {
	if !c.pkg.SeesContracts() {
		return nil
	}
	var sites []site.Site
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
			sites = slices.Concat(sites, c.missingValues(f), c.recoveredResults(f), c.hiddenMethods(f))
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
func (w *Walk) checkContracts(s *ranges.State, step graph.Step) {
	n := step.Node
	check := func(arg int, c contract) {
		if arg < len(n.Args) && n.Args[arg] != nil {
			w.checkContract(s, step, n.Args[arg], w.contractSyntax(w.fn.Func, step, arg), c)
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
		if c, declared := w.typeContract(n.Class.Type); declared && n.Op == graph.Convert {
			check(0, c)
		} else if declared {
			w.checkContract(s, step, n, w.assignment(n), c)
		}
		return
	case graph.Store:
		if field, _ := n.FieldRead(); field != nil && n.Args[1].IsInt() {
			if c, declared := w.fieldContract(field); declared {
				check(1, c)
			}
		}
	case graph.Call:
		if n.Callee.Spec != nil {
			checkPromises(n.Callee.Spec, false)
		}
	case graph.Return:
		checkPromises(w.fn.Func.Spec, true)
	case graph.Boxed, graph.Escape:
	default:
		return
	}
	for i, arg := range n.Args {
		switch {
		case arg.IsInt():
			// A conversion that changes only the name of the type leaves the node as it was.
			c, declared := w.typeContract(arg.Class.Type)
			isHandedOver := declared && handsOver(step.Instr, arg.Class.Type)
			if isHandedOver && !w.isCheckedAtSource(arg, arg.Class.Type, map[*graph.Node]bool{}) {
				check(i, c)
			}
		case arg.Op == graph.FieldAddr && (n.Op != graph.Store || i == 1):
			// Whoever gets a plain pointer to the field can store anything.
			if c, declared := w.fieldContract(arg.Var); declared {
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
func (w *Walk) assignment(arithmetic *graph.Node) ast.Node {
	node := w.syntax.At(arithmetic.Pos())
	if _, isExpr := node.(ast.Expr); !isExpr {
		return node // x++ or x += y
	}
	switch w.syntax.Parent(node).(type) {
	case *ast.AssignStmt, *ast.ValueSpec:
		return node
	}
	return nil
}

// isCheckedAtSource reports whether a value had to meet the contract of its type where it was made.
func (w *Walk) isCheckedAtSource(n *graph.Node, t types.Type, seen map[*graph.Node]bool) bool {
	if seen[n] || n.Op == graph.Convert || !types.Identical(n.Class.Type, t) {
		return true
	}
	seen[n] = true
	switch n.Op {
	case graph.Const:
		// A named result is zero without any source saying so.
		results := slices.Collect(w.fn.Func.SSA.Signature.Results().Variables())
		return !n.Int.IsZero() || !slices.ContainsFunc(results, func(result *types.Var) bool {
			return result.Name() != "" && types.Identical(result.Type(), t)
		})
	case graph.Arith, graph.Negate, graph.Complement:
		return w.assignment(n) != nil
	case graph.Phi:
		return !slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return !w.isCheckedAtSource(arg, t, seen) })
	}
	return n.Op != graph.Min && n.Op != graph.Max && !summary.IsGenericResult(n)
}

func (w *Walk) checkContract(s *ranges.State, step graph.Step, value *graph.Node, node ast.Node, c contract) {
	if node == nil {
		return
	}
	op := site.Operation{Function: w.fn, Step: step, Source: node, State: s}
	checked := site.Site{Kind: site.Contract, Node: node}
	fault := c.fault(verdict.Unproven, op.Name(value, spec.Value))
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
	if checked.Reason = "it meets the declared range " + fault.Limit; !known.Within(c.within) {
		example := interval.Min(known.Hi, c.within.Lo.Plus(-1))
		if c.within.Hi.Less(known.Hi) {
			example = interval.Max(known.Lo, c.within.Hi.Plus(1))
		}
		if value.IsInt() {
			fault.Value = example.String()
		}
		if known.Meet(c.within).IsEmpty() {
			fault.Verdict, fault.Evidence = verdict.Certain, evidence.Constant
		}
		checked.Verdict, checked.Reason = verdict.Unproven, "it is not shown to meet the declared range "+fault.Limit
		if !slices.ContainsFunc(w.breaches, func(b breach) bool {
			return b.value == value && value.Op != graph.Const && b.within.Within(c.within) && b.block.Dominates(s.Block())
		}) {
			checked.Verdict, checked.Faults = fault.Verdict, []site.Fault{fault}
			w.breaches = append(w.breaches, breach{value, c.within, s.Block()})
			if step.Node.Op == graph.Convert {
				w.breaches = append(w.breaches, breach{step.Node, c.within, s.Block()})
			}
		}
	}
	w.sites = append(w.sites, checked)
}

// brokenAt is the site of a contract that is broken, or cannot be kept, by something other than a computed value.
func brokenAt(node ast.Node, broken contract, v verdict.Verdict, subject, value, when string) site.Site {
	fault := broken.fault(v, subject)
	fault.Value, fault.When = value, when
	if v == verdict.Certain {
		fault.Evidence = evidence.Constant
	}
	reason := "nothing keeps " + subject + " within the declared range " + fault.Limit
	return site.Site{Kind: site.Contract, Node: node, Verdict: v, Faults: []site.Fault{fault}, Reason: reason}
}
