package summary

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
)

// A field that every construction sets is expected to be as long as the package makes it. That
// is no proof: a zero value can come from a map, a list, a type argument or another package.

// noteLength records the least length that a store or a construction leaves in a field.
func (d *deriver) noteLength(s *ranges.State, n *graph.Node) {
	note := func(key string, least interval.Int) {
		if d.shortest == nil {
			d.shortest = map[string]interval.Int{}
		}
		lower(d.shortest, key, least)
	}
	if n.Op == graph.Store {
		if field, key := n.FieldRead(); field != nil && n.Args[1].Class.HasLength() && !extends(n.Args[1], key) {
			note(key, s.Range(s.Len(n.Args[1])).Lo)
		}
		return
	}
	fields := graph.StructOf(n.Class.Type)
	if fields == nil {
		return
	}
	for i := range fields.NumFields() {
		field := fields.Field(i)
		if field.Exported() || field.Pkg() != d.pkg.Pass.Pkg || !d.pkg.Graphs.Classes.Of(field.Type()).HasLength() {
			continue
		}
		key := d.pkg.Graphs.FieldKey(fields, i)
		sets := func(u graph.Use) bool {
			return u.User.Op == graph.Store && u.Arg == 0 || u.User.Op == graph.FieldAddr && u.User.Index == i && d.isStoredTo(u.User)
		}
		if !d.Spec.Effects.Assigns(key) && !slices.ContainsFunc(d.Graph.Uses(n), sets) {
			note(key, interval.Int{})
		}
	}
}

func (d *deriver) isStoredTo(address *graph.Node) bool {
	return slices.ContainsFunc(d.Graph.Uses(address), func(u graph.Use) bool { return u.User.Op == graph.Store && u.Arg == 0 })
}

// extends reports whether a value is what a field held, with or without more at its end.
func extends(n *graph.Node, key string) bool {
	for n.Op == graph.Append || n.Op == graph.Concat {
		n = n.Args[0]
	}
	_, read := n.FieldRead()
	return read == key
}

func lower(shortest map[string]interval.Int, key string, least interval.Int) {
	if earlier, seen := shortest[key]; !seen || least.Less(earlier) {
		shortest[key] = least
	}
}

func (d *deriver) commitLengths() {
	if !d.informsPackage() {
		return
	}
	for key, least := range d.shortest {
		lower(d.pkg.shortest, key, least)
	}
}

// constructedLength gives the lengths that a field is expected to have, or nil.
func (p *Package) constructedLength(n *graph.Node) *interval.Range {
	field, key := n.FieldRead()
	if least := p.shortest[key]; p.summarised && least.Sign() > 0 && p.ownField(field, key) != nil {
		return &interval.Range{Lo: least, Hi: interval.PosInf}
	}
	return nil
}
