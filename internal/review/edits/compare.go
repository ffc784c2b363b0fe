package edits

import (
	"cmp"
	"go/ast"
	"go/token"
	"reflect"
	"slices"
	"strings"
)

// A comparison gathers the edits that lead from one version of a declaration to another.
type comparison struct {
	was, now *declaration
	edits    []*Edit
}

func compare(was, now *declaration) []*Edit {
	c := &comparison{was: was, now: now}
	if !token.IsExported(Identifier(was.name.Name)) && token.IsExported(Identifier(now.name.Name)) && now.noun == "function" {
		name := Span{now.body.source, now.head.end, now.body.start}
		c.add(Exported, Span{}, name, name.replacedBy(name.text())) // its callers would have to follow
	}
	c.replace(was.head, now.head)
	c.pieces(piece{was.body, was.node}, piece{now.body, now.node})
	return c.joinMoves()
}

// A piece is a statement or a declaration.
type piece struct {
	Span
	node ast.Node
}

// A list is the inside of a block or a case.
type list struct {
	Span
	items []piece
}

// lists gives the outermost lists of statements in p.
func (p piece) lists() []list {
	var lists []list
	add := func(inside Span, statements []ast.Stmt) {
		l := list{Span: inside}
		for _, stmt := range statements {
			l.items = append(l.items, piece{p.source.span(stmt.Pos(), stmt.End()), stmt})
		}
		lists = append(lists, l)
	}
	ast.Inspect(p.node, func(node ast.Node) bool {
		switch node := node.(type) {
		case *ast.BlockStmt:
			add(p.source.span(node.Lbrace+1, node.Rbrace), node.List)
		case *ast.CaseClause:
			add(p.source.span(node.Colon+1, node.End()), node.Body)
		case *ast.CommClause:
			add(p.source.span(node.Colon+1, node.End()), node.Body)
		default:
			return true
		}
		return false
	})
	return lists
}

// pieces compares two of the same build part by part, and others as a whole.
func (c *comparison) pieces(was, now piece) {
	if was.equals(now.Span) {
		return
	}
	oldLists, newLists := was.lists(), now.lists()
	if len(oldLists) != len(newLists) {
		c.replace(was.Span, now.Span)
		return
	}
	for i, old := range oldLists {
		c.replace(Span{was.source, was.start, old.start}, Span{now.source, now.start, newLists[i].start})
		c.lists(old, newLists[i])
		was.start, now.start = old.end, newLists[i].end
	}
	c.replace(was.Span, now.Span)
}

func (c *comparison) lists(was, now list) {
	var i, j int
	for _, pair := range align(was.items, now.items) {
		c.gap(was.items[i:pair.old], now.items[j:pair.current], now.items[pair.current].start)
		c.pieces(was.items[pair.old], now.items[pair.current])
		i, j = pair.old+1, pair.current+1
	}
	c.gap(was.items[i:], now.items[j:], now.end)
}

// gap makes edits of the statements that have no counterpart. next is the offset of what follows them in the new file.
func (c *comparison) gap(gone, come []piece, next int) {
	all := func(pieces []piece) Span { return Span{pieces[0].source, pieces[0].start, pieces[len(pieces)-1].end} }
	remove := func(pieces []piece, at int) {
		here := Span{c.now.body.source, at, at}
		for _, p := range pieces {
			c.add(Removed, p.Span, here, here.replacedBy("\n"+p.restored()+"\n"))
		}
	}
	// A guard at either end is an edit of its own. The rest may be one statement rewritten as several.
	first, limit := 0, len(gone)
	for limit > 0 && (len(come) == 0 || gone[limit-1].isDroppedGuard(come)) {
		limit--
	}
	for first < limit && gone[first].isDroppedGuard(come) {
		first++
	}
	if limit > 0 {
		remove(gone[:first], come[0].start)
		c.replace(all(gone[first:limit]), all(come))
	} else {
		for _, p := range come {
			c.add(Added, Span{}, p.Span, p.replacedBy(""))
		}
	}
	remove(gone[limit:], next)
}

// isDroppedGuard reports whether p is an if statement of which none of the new statements was a part.
func (p piece) isDroppedGuard(come []piece) bool {
	_, isIf := p.node.(*ast.IfStmt)
	words := " " + strings.Join(p.words(), " ") + " "
	return isIf && !slices.ContainsFunc(come, func(q piece) bool { return strings.Contains(words, " "+strings.Join(q.words(), " ")+" ") })
}

func (c *comparison) replace(was, now Span) {
	if was.equals(now) {
		return
	}
	undo, kind := now.replacedBy(was.restored()), Replaced
	switch was, now = withoutCommonLines(was, now); {
	case len(now.words()) == 0:
		kind = Removed
	case len(was.words()) == 0:
		kind = Added
	}
	c.add(kind, was, now, undo)
}

func (c *comparison) add(kind Kind, was, now Span, undo splice) {
	c.edits = append(c.edits, &Edit{
		Kind: kind, Before: c.was.name, After: c.now.name, Noun: c.now.noun,
		Position: now.Position(), Old: was, New: now, undo: []splice{undo},
	})
}

// joinMoves makes one edit of a statement that goes from one place and comes to another.
func (c *comparison) joinMoves() []*Edit {
	for i := 0; i < len(c.edits); i++ {
		gone := c.edits[i]
		j := slices.IndexFunc(c.edits, func(e *Edit) bool { return gone.Kind == Removed && e.Kind == Added && gone.Old.equals(e.New) })
		if j >= 0 {
			come := c.edits[j]
			come.Kind, come.Old, come.undo = Moved, gone.Old, append(come.undo, gone.undo...)
			c.edits, i = slices.Delete(c.edits, i, i+1), i-1
		}
	}
	return c.edits
}

// withoutCommonLines narrows two spans to the lines that differ, as in a long table.
func withoutCommonLines(was, now Span) (_, _ Span) {
	old, current := was.text(), now.text()
	var head, tail int
	for i := 0; i < min(len(old), len(current)) && old[i] == current[i]; i++ {
		if old[i] == '\n' {
			head = i + 1
		}
	}
	for i := 1; i <= min(len(old), len(current))-head && old[len(old)-i] == current[len(current)-i]; i++ {
		if old[len(old)-i] == '\n' {
			tail = i
		}
	}
	return Span{was.source, was.start + head, was.end - tail}, Span{now.source, now.start + head, now.end - tail}
}

type pair struct{ old, current int }

// maxAligned bounds the table of an alignment. Beyond it, all between the first and the last difference is one edit.
const maxAligned = 250_000

// align pairs statements that are equal or alike, keeping their order.
func align(old, current []piece) []pair {
	var head, tail []pair
	from, n, m := 0, len(old), len(current)
	for ; from < min(n, m) && old[from].equals(current[from].Span); from++ {
		head = append(head, pair{from, from})
	}
	for ; from < min(n, m) && old[n-1].equals(current[m-1].Span); n, m = n-1, m-1 {
		tail = append(tail, pair{n - 1, m - 1})
	}
	slices.Reverse(tail)
	if (n-from)*(m-from) <= maxAligned {
		for _, p := range bestPairs(old[from:n], current[from:m]) {
			head = append(head, pair{from + p.old, from + p.current})
		}
	}
	return append(head, tail...)
}

func bestPairs(old, current []piece) []pair {
	oldWords, newWords := sortedWords(old), sortedWords(current)
	oldHeads, newHeads := heads(old), heads(current)
	// best[i][j] is the greatest total likeness of old[i:] and current[j:].
	best := make([][]float64, len(old)+1)
	for i := range best {
		best[i] = make([]float64, len(current)+1)
	}
	for i, was := range slices.Backward(old) {
		for j, now := range slices.Backward(current) {
			best[i][j] = max(best[i+1][j], best[i][j+1])
			like := Likeness(oldWords[i], newWords[j])
			if like == 1 {
				like = 2 // an unchanged statement is worth two that are only alike
			} else if oldHeads[i].source != nil && oldHeads[i].equals(newHeads[j]) {
				like++
			}
			if like >= 0.5 && reflect.TypeOf(was.node) == reflect.TypeOf(now.node) {
				best[i][j] = max(best[i][j], like+best[i+1][j+1])
			}
		}
	}
	var pairs []pair
	for i, j := 0, 0; i < len(old) && j < len(current); {
		switch best[i][j] {
		case best[i+1][j]:
			i++
		case best[i][j+1]:
			j++
		default:
			pairs, i, j = append(pairs, pair{i, j}), i+1, j+1
		}
	}
	return pairs
}

// heads gives what stands before the first block of each statement that has one, such as the values of a case.
func heads(pieces []piece) []Span {
	spans := make([]Span, len(pieces))
	for i, p := range pieces {
		if lists := p.lists(); len(lists) > 0 {
			spans[i] = Span{p.source, p.start, lists[0].start}
		}
	}
	return spans
}

func sortedWords(pieces []piece) [][]string {
	words := make([][]string, len(pieces))
	for i, p := range pieces {
		words[i] = slices.Sorted(slices.Values(p.words()))
	}
	return words
}

// Likeness is the share of two sorted lists that they have in common, from 0 to 1.
func Likeness[T cmp.Ordered](a, b []T) float64 {
	common := 0
	for i, j := 0, 0; i < len(a) && j < len(b); {
		switch {
		case a[i] < b[j]:
			i++
		case a[i] > b[j]:
			j++
		default:
			common, i, j = common+1, i+1, j+1
		}
	}
	return float64(2*common) / float64(max(1, len(a)+len(b)))
}
