package summary

import (
	"go/types"
	"slices"
	"strings"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A match is the result of one of a regular expression's Find methods, or a part of that.
type match struct {
	pattern
	all, groups, offsets bool // whether it is a list of matches, has the groups, and holds their offsets

	first, last int  // the groups that it may be, or hold
	mayFail     bool // it is empty if nothing matches
}

func (m match) isText() bool { return !m.all && !m.groups && !m.offsets }

// size is the number of elements in one match.
func (m match) size() int64 {
	size := int64(m.last - m.first + 1)
	if m.offsets {
		size *= 2
	}
	return size
}

func (m match) text(base int64) model.Text {
	text := m.Group(m.first, base)
	for i := m.first + 1; i <= m.last; i++ {
		text = text.Or(m.Group(i, base))
	}
	if m.mayFail {
		return text.OrEmpty()
	}
	return text
}

func (p *Package) matchBy(call *ssa.CallCommon) (match, bool) {
	form, ok := strings.CutPrefix(libraryCall(call, "regexp"), "Regexp.Find")
	if !ok {
		return match{}, false
	}
	m := match{pattern: p.patternOf(call.Args[0]), mayFail: true}
	m.all, m.groups, m.offsets = strings.HasPrefix(form, "All"), strings.Contains(form, "Submatch"), strings.HasSuffix(form, "Index")
	if m.groups && m.Pattern != nil {
		m.last = len(m.Names) - 1
	}
	return m, m.Pattern != nil
}

// matchOf traces a value to the search that it is a result of.
func (p *Package) matchOf(v ssa.Value) (match, bool) {
	switch v := v.(type) {
	case *ssa.Call:
		return p.matchBy(&v.Call)
	case *ssa.Convert:
		// The bytes of a group are those of the subject, and can be changed through it.
		m, ok := p.matchOf(v.X)
		m.sure = false
		return m, ok && m.isText() && p.Graphs.Classes.Of(v.Type()).Sort == graph.String
	case *ssa.Slice:
		m, ok := p.matchOf(v.X)
		low, isFixed := constantInt(v.Low)
		if !ok || m.all || m.offsets || !m.groups || !isFixed || v.High != nil || low > int64(m.last-m.first) {
			return match{}, false
		}
		m.first, m.sure = m.first+int(low), m.sure && isOnlyRead(v.X)
		return m, true
	case *ssa.UnOp:
		if element, ok := v.X.(*ssa.IndexAddr); ok {
			return p.elementOfMatch(element)
		}
	}
	return match{}, false
}

func (p *Package) elementOfMatch(element *ssa.IndexAddr) (match, bool) {
	m, ok := p.matchOf(element.X)
	if !ok || !m.all && (m.offsets || !m.groups) {
		return match{}, false
	}
	m.sure, m.mayFail = m.sure && isOnlyRead(element.X), false
	if m.all {
		// Another read of the list may yield the same match, and write to it.
		m.all, m.sure = false, m.sure && (!m.groups || elementsAreOnlyRead(element.X))
		return m, true
	}
	m.groups = false
	index, isFixed := constantInt(element.Index)
	if lookup, ok := element.Index.(*ssa.Call); ok {
		named, found, by := p.groupNamed(&lookup.Call)
		index, isFixed, m.sure = named, found, m.sure && (by.sure || !found)
	}
	if isFixed && 0 <= index && index <= int64(m.last-m.first) {
		m.first += int(index)
		m.last = m.first
	}
	return m, true
}

// groupNamed gives the result of a call of SubexpIndex that finds its group.
func (p *Package) groupNamed(call *ssa.CallCommon) (index int64, found bool, by pattern) {
	if libraryCall(call, "regexp") != "Regexp.SubexpIndex" {
		return 0, false, by
	}
	name, _ := constantText(call.Args[1])
	if by = p.patternOf(call.Args[0]); by.Pattern == nil || name == "" {
		return 0, false, by
	}
	at := slices.Index(by.Names, name)
	return int64(at), at >= 0, by
}

// isOnlyRead reports whether no element of a list is ever replaced.
func isOnlyRead(list ssa.Value) bool {
	return !slices.ContainsFunc(*list.Referrers(), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.DebugRef, *ssa.BinOp, *ssa.UnOp:
			return false
		case *ssa.IndexAddr:
			return !isOnlyRead(use)
		case *ssa.Slice:
			return !isOnlyRead(use)
		case *ssa.Call:
			builtin, ok := use.Call.Value.(*ssa.Builtin)
			return !ok || builtin.Name() != "len"
		}
		return true
	})
}

func elementsAreOnlyRead(lists ssa.Value) bool {
	return !slices.ContainsFunc(*lists.Referrers(), func(use ssa.Instruction) bool {
		switch use := use.(type) {
		case *ssa.IndexAddr:
			return !elementsAreOnlyRead(use)
		case *ssa.Slice:
			return !elementsAreOnlyRead(use)
		case *ssa.UnOp:
			return !isOnlyRead(use)
		}
		return false
	})
}

// matchedLength bounds the length of a group, or of one match in a list.
func (p *Package) matchedLength(n *graph.Node) (length interval.Range, expected, sure bool) {
	if p.patterns.compiled == nil || n.Op != graph.Load || n.Value == nil {
		return length, false, false
	}
	m, ok := p.matchOf(n.Value)
	switch {
	case !ok:
		return length, false, false
	case m.isText():
		return m.text(10).Length.Meet(n.Class.Range), true, m.sure
	}
	return interval.Between(m.size(), m.size()), true, m.sure
}

// isFixedByPattern reports whether a length is settled by a pattern of which no proof may make use.
func (p *Package) isFixedByPattern(n *graph.Node) bool {
	_, expected, sure := p.matchedLength(n)
	return expected && !sure && n.Class.Sort == graph.List
}

var firstResult = spec.Var{Result: true}

func exactly(v spec.Var, n int64) spec.Relation {
	return spec.Relation{Terms: []spec.Term{{Var: v, Coef: 1}}, Const: interval.Of(-n), Is: spec.Equal}
}

// withPatterns adds to the description of a call what a constant regular expression says of it.
func (p *Package) withPatterns(call *ssa.CallCommon, described *spec.Func) *spec.Func {
	if described == nil || p.patterns.compiled == nil {
		return described
	}
	if m, ok := p.matchBy(call); ok && m.sure && m.groups && !m.all && len(described.Cases) == 2 {
		refined := *described
		found := []spec.Relation{exactly(firstResult, 1), exactly(spec.Var{Result: true, Measure: spec.Len}, m.size())}
		refined.Cases, refined.Settled = []spec.Case{described.Cases[0], {Holds: found}}, false
		return &refined
	}
	if index, found, by := p.groupNamed(call); found {
		refined := *described
		if refined.Cases = nil; by.sure {
			refined.Cases = []spec.Case{{Holds: []spec.Relation{exactly(firstResult, index)}}}
		}
		return &refined
	}
	for _, arg := range call.Args {
		if m, ok := p.matchOf(arg); ok && m.isText() && slices.ContainsFunc(described.Cases, yieldsParsed) {
			return p.parsing(call, described, m)
		}
	}
	return described
}

func yieldsParsed(c spec.Case) bool {
	return slices.ContainsFunc(c.Origins, func(o spec.ResultOrigin) bool { return o.Origin.Source == spec.Parsed })
}

// parsing describes a call that reads a number from a group.
func (p *Package) parsing(call *ssa.CallCommon, described *spec.Func, m match) *spec.Func {
	base, bits := p.numberFormat(call)
	refined := *described
	if base < 2 || base > 36 || bits < 2 || bits > 64 || !m.sure {
		text := m.text(16)
		if text.Minus && text.Number.Hi.BitLen() > 64 {
			return described // the pattern rules nothing out
		}
		refined.Cases = slices.Clone(described.Cases)
		for i := range refined.Cases {
			refined.Cases[i].Origins = nil
		}
		refined.Vouched = true
		return &refined
	}
	result := call.Signature().Results().At(0).Type()
	limits := interval.Type{Bits: uint8(bits), Signed: !types.Identical(result, types.Typ[types.Uint64])}.Range()
	within := spec.Within(firstResult, m.text(base).Parsed(limits), interval.Everything)
	refined.Cases = []spec.Case{{Holds: within, Origins: described.Cases[0].Origins}}
	return &refined
}

// numberFormat gives the base and the size of the integer that strconv is asked for, or zeros.
func (p *Package) numberFormat(call *ssa.CallCommon) (base, bits int64) {
	word := int64(p.Graphs.Classes.WordBits())
	switch libraryCall(call, "strconv") {
	case "Atoi":
		return 10, word
	case "ParseInt", "ParseUint":
		base, _ = constantInt(call.Args[1])
		size, isFixed := constantInt(call.Args[2])
		if isFixed && size == 0 {
			size = word
		}
		return base, size
	}
	return 0, 0
}
