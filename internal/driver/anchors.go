package driver

import (
	"go/ast"

	"github.com/intlint/intlint/internal/finding"
	"github.com/intlint/intlint/internal/finding/trace"
)

// A functionPlace says where a function's name stands.
type functionPlace struct {
	Name string // as trace.DeclName gives it
	File string // portable
	Line int
}

// encodeFunctions serialises the places of u's functions, against which anchors are resolved.
func (u *unit) encodeFunctions() ([]byte, error) {
	var places []functionPlace
	for _, file := range u.files {
		for _, decl := range file.Decls {
			if decl, ok := decl.(*ast.FuncDecl); ok {
				at := u.fset.Position(decl.Name.Pos())
				places = append(places, functionPlace{trace.DeclName(decl), u.portable(at.Filename), at.Line})
			}
		}
	}
	return encode(&places)
}

// An anchorResolver turns anchors into the positions that they have in this run.
type anchorResolver struct {
	nodes  map[string][]*node // by import path; a package and its test variants
	tables map[*node]map[string][]functionPlace
}

func newAnchorResolver(g graph) *anchorResolver {
	r := &anchorResolver{nodes: make(map[string][]*node), tables: make(map[*node]map[string][]functionPlace)}
	for _, n := range g {
		r.nodes[n.PkgPath] = append(r.nodes[n.PkgPath], n)
	}
	return r
}

// resolveAll gives every step of p's traces a position, and drops those that have none.
func (r *anchorResolver) resolveAll(p *finding.Package) {
	r.resolveTraces(p.Findings)
	r.resolveTraces(p.Hidden)
	for _, site := range p.Sites {
		r.resolveTraces(site.Faults)
	}
}

func (r *anchorResolver) resolveTraces(findings []finding.Finding) {
	for i, f := range findings {
		var steps []finding.Step
		for _, step := range f.Trace {
			if step.File == "" {
				step.Position = r.resolve(step.Anchor)
			}
			if step.File != "" {
				steps = append(steps, step)
			}
		}
		findings[i].Trace = steps
	}
}

// resolve returns the zero Position unless exactly one function has the anchor's name; init may have several.
func (r *anchorResolver) resolve(anchor trace.Anchor) finding.Position {
	for _, n := range r.nodes[anchor.Package] {
		if places := r.table(n)[anchor.Func]; len(places) == 1 {
			return finding.Position{File: n.localName(places[0].File), Line: places[0].Line + anchor.Lines, Column: anchor.Column}
		}
	}
	return finding.Position{}
}

func (r *anchorResolver) table(n *node) map[string][]functionPlace {
	table, ok := r.tables[n]
	if !ok {
		table = make(map[string][]functionPlace)
		if places, err := decode[[]functionPlace](n.functions); err == nil { // a package that failed has none
			for _, place := range *places {
				table[place.Name] = append(table[place.Name], place)
			}
		}
		r.tables[n] = table
	}
	return table
}
