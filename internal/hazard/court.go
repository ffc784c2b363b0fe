package hazard

import (
	"cmp"
	"go/ast"
	"go/token"
	"go/types"
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/trace"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A court judges the functions of one package, callers first, each once.
type court struct {
	pkg     *summary.Package
	syntax  *syntax
	explain bool
	narrow  bool // int has 32 bits, which is not so on the target

	judged   map[*summary.Function]*judge
	excludes map[types.Type]contract // the contract, if any, that the zero value of a type breaks
}

func newCourt(pkg *summary.Package, syntax *syntax) *court {
	return &court{pkg: pkg, syntax: syntax, judged: map[*summary.Function]*judge{}, excludes: map[types.Type]contract{}}
}

func (c *court) explaining() *court {
	again := newCourt(c.pkg, c.syntax)
	again.explain = true
	return again
}

func (c *court) judge(f *summary.Function) *judge {
	j, begun := c.judged[f]
	if begun {
		return j
	}
	c.judged[f] = nil
	for _, caller := range f.Callers {
		if f.SetAside || !caller.SetAside {
			c.judge(caller)
		}
	}
	if f.SetAside {
		f.TakeUp()
	}
	if f.Known() {
		f.Guard(func() {
			f.Walk(func() ranges.Visitor {
				j = newJudge(c, f)
				return j.visit
			})
		})
	}
	if !f.Known() {
		j = &judge{court: c, fn: f}
	}
	if f.Graph != nil {
		f.Guard(j.addUnvisited)
	}
	c.judged[f] = j
	return j
}

// isReported reports whether one of the operations behind a requirement is itself a finding, or an idiom.
func (c *court) isReported(demand summary.Demand) bool {
	return slices.ContainsFunc(demand, func(op summary.Operation) bool {
		j := c.judge(op.Func)
		return j != nil && slices.ContainsFunc(j.rulings, func(r ruling) bool {
			return r.instr == op.Instr && (r.excused || r.Verdict != verdict.Safe && r.Verdict != verdict.Unproven)
		})
	})
}

// sites lists the operations of all functions. The order of judging can matter,
// so the hand-written ones go first, and get the same verdicts as they do alone.
func (c *court) sites() []Site {
	if slices.ContainsFunc(c.pkg.Pass.Files, summary.IsGenerated) {
		c.handWrittenSites()
	}
	return c.sitesOf(c.pkg.Pass.Files, c.pkg.Funcs)
}

func (c *court) handWrittenSites() []Site {
	return c.sitesOf(
		slices.DeleteFunc(slices.Clone(c.pkg.Pass.Files), summary.IsGenerated),
		slices.DeleteFunc(slices.Clone(c.pkg.Funcs), func(f *summary.Function) bool { return f.Generated }))
}

func (c *court) sitesOf(files []*ast.File, funcs []*summary.Function) []Site {
	var rulings []ruling
	for _, f := range funcs {
		rulings = append(rulings, c.judge(f).rulings...)
	}
	for i := range rulings {
		// A fault that was reported in the callee is not reported again at its call.
		if r := &rulings[i]; r.Verdict >= verdict.Likely && c.isReported(r.demand) {
			r.Verdict, r.Faults = verdict.Unproven, nil
		}
	}
	sites := c.syntax.identityConversions(files)
	for _, r := range rulings {
		sites = append(sites, r.Site)
	}
	sites = append(sites, c.uncomputedBreaches(files, funcs)...)
	for i := range sites {
		sites[i].Func = c.funcName(nil, sites[i].Node.Pos())
	}
	slices.SortStableFunc(sites, func(a, b Site) int {
		return cmp.Or(cmp.Compare(a.Node.Pos(), b.Node.Pos()), cmp.Compare(a.Node.End(), b.Node.End()), cmp.Compare(a.Kind, b.Kind), cmp.Compare(b.Verdict, a.Verdict))
	})
	// One operation in the source may be several instructions; the worst stands for it.
	return slices.CompactFunc(sites, func(a, b Site) bool { return a.Node == b.Node && a.Kind == b.Kind })
}

// funcName names the declaration around a position.
func (c *court) funcName(f *summary.Function, pos token.Pos) string {
	switch decl := c.pkg.EnclosingDecl(pos).(type) {
	case *ast.FuncDecl:
		return c.syntax.declName(decl)
	case *ast.GenDecl:
		for _, spec := range decl.Specs {
			if values, ok := spec.(*ast.ValueSpec); ok && pos < values.End() {
				return values.Names[0].Name
			}
		}
	}
	if f != nil {
		return f.SSA.Name()
	}
	return ""
}

// A ruling is the verdict on one instruction.
type ruling struct {
	Site
	instr   ssa.Instruction
	excused bool           // it is unproven, but of a shape that is never reported
	demand  summary.Demand // behind the requirement that it breaks
}

func (s *syntax) declName(decl *ast.FuncDecl) string {
	if s.named != decl {
		s.named, s.name = decl, trace.DeclName(decl)
	}
	return s.name
}
