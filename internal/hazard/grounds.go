package hazard

import (
	"go/ast"
	"go/token"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/hazard/cgonames"
	"github.com/intlint/intlint/internal/hazard/site"
)

// Strained gives the places of the functions in which a budget cut a search short.
func (r *Result) Strained() []site.Note {
	return r.notes(func(f *summary.Function) string {
		if f.Strained() {
			return "a budget cut a search short"
		}
		return ""
	})
}

// Generously analyses the package again, with budgets many times the usual ones.
func (r *Result) Generously() *Result {
	if r.native == nil {
		return r
	}
	r.mu.Lock()
	defer r.mu.Unlock()
	pkg := r.native.pkg
	return &Result{native: newChecker(pkg.AnalyseGenerously(pkg.Graphs.Classes.WordBits()), r.native.syntax)}
}

// nodesPerPackage bounds the size of all the walks that are made to find the grounds of one package's proofs.
const nodesPerPackage = 2_000_000

// Grounds gives what the proofs of some sites rest on. It withholds premises
// for as long as a proof stands, so each of those that remain is needed.
func (r *Result) Grounds(sites []site.Site) [][]site.Ground {
	grounds := make([][]site.Ground, len(sites))
	r.mu.Lock()
	defer r.mu.Unlock()
	if r.native == nil {
		return grounds
	}
	nodes := nodesPerPackage
	for _, f := range r.fullest().pkg.Funcs {
		w := r.fullest().walks[f]
		if w == nil || !f.Known() {
			continue
		}
		for i, at := range sites {
			if nodes > 0 && slices.ContainsFunc(w.results, func(r result) bool { return r.Node == at.Node && r.Kind == at.Kind }) {
				t := trial{fn: w.fn, site: at}
				f.Guard(func() { grounds[i] = t.grounds() })
				nodes -= t.walks * len(f.Graph.Nodes)
			}
		}
	}
	return grounds
}

// A trial finds the premises that one proof needs.
type trial struct {
	fn   *site.Function
	site site.Site

	withheld, needed []summary.Premise
	ensured          []string // what callers ensure, of the premises that the last successful walk had
	walks            int
}

func (t *trial) grounds() []site.Ground {
	if !t.standsWithout(nil) {
		return nil
	}
	t.sift(t.fn.Func.Premises())
	var grounds []site.Ground
	for _, p := range slices.Backward(t.needed) {
		if g := t.describe(p); !slices.Contains(grounds, g) {
			grounds = append(grounds, g)
		}
	}
	return grounds
}

// sift withholds as many premises as it can, the last ones first.
func (t *trial) sift(premises []summary.Premise) {
	switch more := slices.Concat(t.withheld, premises); {
	case len(premises) == 0:
	case t.standsWithout(more):
		t.withheld = more
	case len(premises) == 1:
		t.needed = append(t.needed, premises[0])
	default:
		t.sift(premises[len(premises)/2:])
		t.sift(premises[:len(premises)/2])
	}
}

func (t *trial) standsWithout(withheld []summary.Premise) bool {
	var proven bool
	var ensured []string
	t.walks++
	finished := t.fn.Func.WalkWithout(withheld, func() ranges.Visitor {
		proven, ensured = true, nil
		return func(s *ranges.State, step graph.Step) {
			if step.Instr == nil {
				return
			}
			if kind, source := t.fn.Syntax.Of(step); source == t.site.Node && kind == t.site.Kind {
				op := &site.Operation{Function: t.fn, Step: step, Kind: kind, Source: source, State: s}
				proven, ensured = (op.Prove() || op.MayNeedMore && t.site.Doubt.Callee != nil) && proven, ensuredAt(op)
			}
		}
	})
	if finished && proven {
		t.ensured = ensured
	}
	return finished && proven
}

func ensuredAt(op *site.Operation) []string {
	var said []string
	for _, f := range op.State.Facts() {
		if f.Basis != ranges.Given {
			continue
		}
		if text := op.Inequality(f); !strings.Contains(text, site.Unnamed) && !slices.Contains(said, text) {
			said = append(said, text)
		}
	}
	return said
}

func (t *trial) describe(p summary.Premise) site.Ground {
	speller, name := &site.Operation{Function: t.fn}, t.fn.Func.SSA.Name()
	switch p.Kind {
	case summary.Ensured:
		if t.fn.Func.SSA.Parent() != nil {
			name = "the closure"
		}
		words := "what every caller of " + name + " ensured"
		if len(t.ensured) > 0 {
			words += " (" + strings.Join(t.ensured, ", ") + ")"
		}
		return site.Ground{Kind: finding.ByCallers, Words: words}
	case summary.Returned:
		g := site.Ground{Kind: finding.ByCallee, Pos: speller.StartOf(p.Node.Pos()), Words: "what a call returned"}
		if object := p.Node.Callee.Object; object != nil {
			g.Object = object
		}
		if call, ok := t.fn.Syntax.At(p.Node.Pos()).(*ast.CallExpr); ok {
			g.Words = "what " + t.spell(call.Fun) + " returned"
		}
		return g
	case summary.Declared:
		return t.describeDeclared(p, speller.Name(p.Node, p.Measure))
	}
	g := site.Ground{Kind: finding.ByGuard, Pos: speller.StartOf(p.Node.Pos()), Words: "the condition of a loop or a case"}
	expr, isWritten := t.fn.Syntax.At(p.Node.Pos()).(ast.Expr)
	switch {
	case p.Kind == summary.Condition && p.Node.Op != graph.Compare:
		// The place of a boolean is where it was made, not where it is tested.
		g.Pos, g.Words = token.NoPos, "the test of "+speller.Name(p.Node, spec.Value)
	case p.Kind == summary.Survived && isWritten:
		g.Words = t.spell(expr) + " not having panicked"
	case p.Kind == summary.Survived:
		g.Words = "an earlier operation not having panicked"
	case isWritten:
		g.Words = "the guard " + t.spell(expr)
	}
	return g
}

func (t *trial) describeDeclared(p summary.Premise, name string) site.Ground {
	bounds := name + " in " + p.Within.String()
	if p.Within.IsPoint() {
		bounds = name + " == " + p.Within.Lo.String()
	} else if limits := p.Node.Class.Limits(p.Measure); limits.Hi.LessEq(p.Within.Hi) {
		bounds = name + " >= " + p.Within.Lo.String()
	}
	if field, _ := p.Node.FieldRead(); field != nil {
		return site.Ground{Kind: finding.ByStores, Object: field.Origin(), Words: "the invariant of the field " + field.Name() + " (" + bounds + ")"}
	}
	for n := p.Node; len(n.Args) > 0 && n.Args[0] != nil && n.Op != graph.Call; n = n.Args[0] {
		if table := n.Args[0]; table.Op == graph.Global && table.Var != nil {
			return site.Ground{Kind: finding.ByStores, Object: table.Var, Words: "the table " + table.Var.Name() + " (" + bounds + ")"}
		}
		if n.Op == graph.Phi {
			break
		}
	}
	if p.Measure == spec.Len {
		return site.Ground{Kind: finding.ByDeclaration, Words: "a known length (" + bounds + ")"}
	}
	return site.Ground{Kind: finding.ByDeclaration, Words: "a declared range (" + bounds + ")"}
}

func (t *trial) spell(expr ast.Expr) string { return cgonames.Expr(t.fn.Package.Pass.Files, expr) }
