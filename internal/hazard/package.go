package hazard

import (
	"cmp"
	"go/ast"
	"go/token"
	"maps"
	"slices"

	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/contract"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A checker walks the functions of one package, callers first, each once.
type checker struct {
	pkg       *summary.Package
	syntax    *site.Syntax
	contracts *contract.Checker
	walks     map[*summary.Function]*walk

	explain bool
	narrow  bool   // int has 32 bits, which is not so on the target
	without string // the row or form that is switched off, for a measurement
}

func newChecker(pkg *summary.Package, syntax *site.Syntax) *checker {
	return &checker{pkg: pkg, syntax: syntax, contracts: contract.NewChecker(pkg, syntax), walks: map[*summary.Function]*walk{}}
}

// explaining returns a checker that walks the package again, and gives reasons.
func (c *checker) explaining() *checker {
	again := newChecker(c.pkg, c.syntax)
	again.explain, again.narrow = true, c.narrow
	return again
}

// switchingOff returns a checker that lacks one row or form. It shares the walks in which that had no say.
func (c *checker) switchingOff(name string) *checker {
	again := c.explaining()
	again.without, again.walks = name, maps.Clone(c.walks)
	maps.DeleteFunc(again.walks, func(_ *summary.Function, w *walk) bool { return w.consulted[name] })
	return again
}

func (c *checker) function(f *summary.Function) *site.Function {
	return &site.Function{Func: f, Tracer: f.Tracer(), Package: c.pkg, Syntax: c.syntax, Narrow: c.narrow}
}

// walkOf returns nil for a function whose walk is still waiting for those of its callers.
func (c *checker) walkOf(f *summary.Function) *walk {
	w, begun := c.walks[f]
	if begun {
		return w
	}
	c.walks[f] = nil
	for _, caller := range f.Predecessors() {
		if f.SetAside || !caller.SetAside {
			c.walkOf(caller)
		}
	}
	if f.SetAside {
		f.TakeUp()
	}
	if f.Known() {
		f.Guard(func() {
			f.Walk(func() ranges.Visitor {
				w = c.newWalk(f)
				return w.visit
			})
		})
	}
	if !f.Known() {
		w = &walk{checker: c, fn: c.function(f)}
	}
	if f.Graph != nil {
		f.Guard(w.addUnvisited)
	}
	c.walks[f] = w
	return w
}

// isReported reports whether one of the operations behind a requirement is itself a finding, or an idiom.
func (c *checker) isReported(demand summary.Demand) bool {
	return slices.ContainsFunc(demand, func(op summary.Operation) bool {
		w := c.walkOf(op.Func)
		return w != nil && slices.ContainsFunc(w.results, func(r result) bool {
			return r.instr == op.Instr && (r.excused || r.Verdict != verdict.Safe && r.Verdict != verdict.Unproven)
		})
	})
}

// sites lists the operations of all functions. The order of walking can matter,
// so the hand-written ones go first, and get the same verdicts as they do alone.
func (c *checker) sites() []site.Site {
	if slices.ContainsFunc(c.pkg.Pass.Files, summary.IsGenerated) {
		c.handWrittenSites()
	}
	return c.sitesOf(c.pkg.Pass.Files, c.pkg.Funcs)
}

func (c *checker) handWrittenSites() []site.Site {
	return c.sitesOf(
		slices.DeleteFunc(slices.Clone(c.pkg.Pass.Files), summary.IsGenerated),
		slices.DeleteFunc(slices.Clone(c.pkg.Funcs), func(f *summary.Function) bool { return f.Generated }))
}

func (c *checker) sitesOf(files []*ast.File, funcs []*summary.Function) []site.Site {
	for _, f := range funcs {
		c.walkOf(f)
	}
	count := 0
	for _, f := range funcs {
		count += len(c.walks[f].results)
	}
	sites := slices.Grow(c.syntax.IdentityConversions(files), count)
	for _, f := range funcs {
		for _, r := range c.walks[f].results {
			// A fault that was reported in the callee is not reported again at its call.
			if r.Verdict >= verdict.Likely && c.isReported(r.demand) {
				r.Verdict, r.Faults = verdict.Unproven, nil
				r.Reason, r.Row, r.Attributes = "the fault is reported in the callee", "", nil
			}
			sites = append(sites, r.Site)
		}
	}
	sites = append(sites, c.contracts.UncomputedBreaches(files, funcs)...)
	for i := range sites {
		sites[i].Func = c.funcName(nil, sites[i].Node.Pos())
	}
	return worstInOrder(sites)
}

// worstInOrder sorts sites by position. One operation in the source may be several instructions; the worst stands for it.
func worstInOrder(sites []site.Site) []site.Site {
	type key struct {
		pos, end token.Pos
		index    int
	}
	keys := make([]key, len(sites)) // a site is too large to move about
	for i := range sites {
		keys[i] = key{sites[i].Node.Pos(), sites[i].Node.End(), i}
	}
	slices.SortFunc(keys, func(a, b key) int {
		if a.pos != b.pos {
			return cmp.Compare(a.pos, b.pos)
		}
		x, y := &sites[a.index], &sites[b.index]
		return cmp.Or(cmp.Compare(a.end, b.end), cmp.Compare(x.Kind, y.Kind), cmp.Compare(y.Verdict, x.Verdict), a.index-b.index)
	})
	sorted := make([]site.Site, 0, len(sites))
	for _, k := range keys {
		if s, last := &sites[k.index], len(sorted)-1; last < 0 || sorted[last].Node != s.Node || sorted[last].Kind != s.Kind {
			sorted = append(sorted, *s)
		}
	}
	return sorted
}

// funcName names the declaration around a position.
func (c *checker) funcName(f *summary.Function, pos token.Pos) string {
	switch decl := c.pkg.EnclosingDecl(pos).(type) {
	case *ast.FuncDecl:
		return c.syntax.DeclName(decl)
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
