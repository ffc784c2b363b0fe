package flow

import (
	"go/token"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/graph"
)

// A markSearch follows a text back to where it was given, or shown to hold, what a search looks for.
type markSearch struct {
	node    *graph.Node // the mark
	text    string      // of a constant one
	anyChar bool        // one of its characters is enough

	effort   int
	visiting []*graph.Node
}

// findsKnownMark reports whether a call searches or splits a text at a mark that the text is known to hold.
func (t *Tracer) findsKnownMark(call *graph.Node, v Vantage) bool {
	name := libraryName(call, "strings", "bytes")
	searches := strings.Contains(name, "Index") || strings.HasPrefix(name, "Split") || name == "Cut"
	if !searches || len(call.Args) < 2 || strings.HasSuffix(name, "Func") {
		return false
	}
	m := &markSearch{node: call.Args[1], anyChar: strings.HasSuffix(name, "Any"), effort: maxEffort}
	m.text, _ = m.node.Text()
	return m.isPutIn(Place{t, call.Args[0], v})
}

// isPartOf reports whether a value is the mark, or a constant that holds it.
func (m *markSearch) isPartOf(n *graph.Node) bool {
	text, isFixed := n.Text()
	return n == m.node || isFixed && m.isIn(text)
}

func (m *markSearch) isIn(text string) bool {
	return m.text != "" && (strings.Contains(text, m.text) || m.anyChar && strings.ContainsAny(text, m.text))
}

func (p Place) with(n *graph.Node) Place { return Place{p.Tracer, n, p.At} }

func (m *markSearch) isHeld(p Place) bool {
	return m.isPartOf(p.Node) || m.wasFound(p) || m.isPutIn(p)
}

func (m *markSearch) isHeldByAll(places []Place) bool {
	return len(places) > 0 && !slices.ContainsFunc(places, func(p Place) bool { return !m.isHeld(p) })
}

// wasFound reports whether the text was tested for the mark, or for something longer, on the way.
func (m *markSearch) wasFound(p Place) bool {
	if p.checks == nil {
		effort := p.effort
		p.indexChecks()
		p.effort = effort
	}
	return slices.ContainsFunc(p.checks[subject{p.Node, contents}], func(c check) bool {
		test := c.node
		return test.Op == graph.Call && len(test.Args) == 2 && test.Args[0] == p.Node && m.isPartOf(test.Args[1]) && p.precedes(c, p.At)
	})
}

// isPutIn reports whether a text is made from something that holds the mark, in a way that keeps it.
func (m *markSearch) isPutIn(p Place) bool {
	n := p.Node
	if slices.Contains(m.visiting, n) {
		return true // around a loop or a recursion it keeps what it came in with
	}
	if m.effort--; m.effort < 0 {
		return false
	}
	m.visiting = append(m.visiting, n)
	defer func() { m.visiting = m.visiting[:len(m.visiting)-1] }()
	holds := func(part *graph.Node) bool { return m.isHeld(p.with(part)) }
	switch n.Op {
	case graph.Concat, graph.Append, graph.Recode, graph.Boxed:
		return slices.ContainsFunc(n.Args, holds)
	case graph.Phi:
		return !slices.ContainsFunc(n.Args, func(arg *graph.Node) bool { return !holds(arg) })
	case graph.Slice:
		return slices.ContainsFunc(p.elements(n), holds) || m.isKeptBy(n)
	case graph.Input:
		return n.Index < len(p.Func.SSA.Params) && m.isHeldByAll(p.Expected.Passed(n.Index))
	case graph.Call, graph.Result:
		call := n.Call()
		return call != nil && (m.isWrittenBy(p.with(call)) || m.isHeldByAll(p.Expected.Returned(call, n.Index)))
	}
	return false
}

// isKeptBy recognises a slice that starts where the mark was found, or ends just after it.
func (m *markSearch) isKeptBy(slice *graph.Node) bool {
	finds := func(n *graph.Node) bool {
		return strings.Contains(libraryName(n, "strings", "bytes"), "Index") && n.Args[0] == slice.Args[0] && m.isPartOf(n.Args[1])
	}
	low, high := slice.Args[1], slice.Args[2]
	if high != nil && high.Is(token.ADD) && slices.ContainsFunc(high.Args, finds) {
		return low == nil || finds(low)
	}
	return low != nil && high == nil && finds(low)
}

func (m *markSearch) isWrittenBy(p Place) bool {
	call := p.Node
	holds := func(part *graph.Node) bool { return m.isHeld(p.with(part)) }
	switch libraryName(call, "strings", "bytes") {
	case "Clone", "ToValidUTF8":
		return holds(call.Args[0])
	case "ToLower":
		return m.text == strings.ToLower(m.text) && holds(call.Args[0])
	case "ToUpper":
		return m.text == strings.ToUpper(m.text) && holds(call.Args[0])
	case "TrimSpace":
		return m.text == strings.TrimSpace(m.text) && holds(call.Args[0])
	case "Replace", "ReplaceAll", "Trim", "TrimLeft", "TrimRight", "TrimPrefix", "TrimSuffix":
		removed, _ := call.Args[1].Text()
		return call.Args[1] != m.node && !strings.ContainsAny(removed, m.text) && holds(call.Args[0])
	case "Join":
		return holds(call.Args[0]) || len(p.elements(call.Args[0])) >= 2 && holds(call.Args[1])
	case "Builder.String", "Buffer.String", "Buffer.Bytes":
		return slices.ContainsFunc(p.Func.Uses(call.Args[0]), func(u graph.Use) bool {
			write := u.User
			isWrite := strings.Contains(libraryName(write, "strings", "bytes"), ".Write")
			return isWrite && write.ID < call.ID && write.Block.Dominates(call.Block) && holds(write.Args[1])
		})
	}
	switch libraryName(call, "fmt", "net", "path", "path/filepath") {
	case "Sprintf", "Sprint", "Sprintln", "Appendf":
		return slices.ContainsFunc(call.Args, holds)
	case "JoinHostPort":
		return m.isIn(":")
	case "Join":
		return m.isIn("/") && len(p.elements(call.Args[0])) >= 2
	}
	return false
}

// elements lists the values in a slice that is written out, or that is made for a variadic call.
func (t *Tracer) elements(slice *graph.Node) []*graph.Node {
	if slice.Op == graph.Append {
		var values []*graph.Node
		for _, part := range slice.Args {
			values = append(values, t.elements(part)...)
		}
		return values
	}
	if slice.Op != graph.Slice || slice.Args[0].Op != graph.Alloc || slice.Args[1] != nil || slice.Args[2] != nil {
		return nil
	}
	var values []*graph.Node
	for _, element := range t.Func.Uses(slice.Args[0]) {
		for _, u := range t.Func.Uses(element.User) {
			if element.User.Op == graph.ElemAddr && u.User.Op == graph.Store {
				values = append(values, u.User.Args[1])
			}
		}
	}
	return values
}
