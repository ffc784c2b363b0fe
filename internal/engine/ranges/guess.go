package ranges

import (
	"go/token"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

// A guess is a sum that may be at least zero on every pass of a loop. It is read
// off the loop's shape as if nothing wrapped; only checking makes it an invariant.
type guess struct {
	terms    []guessTerm
	constant interval.Int
}

type guessTerm struct {
	cell
	coef int64
}

func (g guess) plus(coef int64, h guess) guess {
	sum := guess{slices.Clone(g.terms), g.constant.Add(h.constant.Times(coef))}
	for _, t := range h.terms {
		if i := slices.IndexFunc(sum.terms, func(u guessTerm) bool { return u.cell == t.cell }); i < 0 {
			sum.terms = append(sum.terms, guessTerm{t.cell, coef * t.coef})
		} else if sum.terms[i].coef += coef * t.coef; sum.terms[i].coef == 0 {
			sum.terms = slices.Delete(sum.terms, i, i+1)
		}
	}
	return sum
}

func (g guess) offset(n int64) guess { return guess{g.terms, g.constant.Plus(n)} }

func (g guess) coef(c cell) int64 {
	for _, t := range g.terms {
		if t.cell == c {
			return t.coef
		}
	}
	return 0
}

func just(c cell) guess { return guess{terms: []guessTerm{{c, 1}}} }

// A motion is how a cell appears to change in one pass.
type motion struct {
	up, down bool
	jumps    bool           // to values unrelated to the last
	resets   interval.Range // the constants that it is set to
	step     int64          // if it always moves by this much
	stride   int64          // what all of its steps are multiples of
	paths    int
}

type guesser struct {
	header  *graph.Block
	entry   int // the one edge into the loop, or -1
	motions map[cell]motion
	guesses []guess
}

const (
	maxGuesses     = 24
	maxGuessDepth  = 6
	maxMotionPaths = 40
	maxLoopBlocks  = 200 // searched for conditions and indexes
)

func (s *State) guessBeliefs(header *graph.Block, cells []cell, edges []edge) *beliefs {
	g := &guesser{header: header, entry: -1, motions: make(map[cell]motion, len(cells))}
	if pred := edges[0].pred; len(edges) == 1 && header.Preds[pred].Dominates(header) {
		g.entry = pred
	}
	loop := &beliefs{bounds: make([]bound, len(cells))}
	var counters []cell
	for i, c := range cells {
		if c.node.Class.Sort == graph.Float {
			continue
		}
		m := motion{resets: interval.Nothing}
		for pred, arg := range c.node.Args {
			if header.IsBackEdge(header.Preds[pred]) {
				g.trace(&m, c, g.read(cell{arg, c.measure}, maxGuessDepth), nil)
			}
		}
		g.motions[c] = m
		loop.bounds[i] = firstBound(m, merged(edges, i), c.node.Class.Limits(c.measure))
		if c.node.Class.Sort != graph.Bool && c.measure != spec.Cap {
			counters = append(counters, c)
		}
	}
	g.fromBody()
	for _, c := range counters {
		if c.measure == spec.Value {
			g.fromUses(c, s.Func.Uses(c.node))
		}
	}
	if g.entry >= 0 {
		g.fromMotions(counters, s)
	}
	loop.guesses = g.guesses
	return loop
}

func firstBound(m motion, entry arrival, limits interval.Range) bound {
	b := bound{within: entry.within.Join(m.resets), stride: interval.AnyStride}
	if m.up || m.jumps {
		b.within.Hi = limits.Hi
	}
	if m.down || m.jumps {
		// Most counters that move both ways stay natural numbers; a countdown has its own condition.
		if b.within.Lo = interval.Min(b.within.Lo, interval.Int{}); b.within.Lo.Less(interval.Of(-1)) || m.step < 0 {
			b.within.Lo = limits.Lo
		}
	}
	if m.stride > 1 && !m.jumps && m.resets.IsEmpty() {
		b.stride = entry.stride.Add(interval.Stride{Mod: m.stride})
	}
	b.within = b.within.Meet(limits)
	return b
}

// read spells a number as a sum of the loop's phis and of values from outside or inside it.
func (g *guesser) read(c cell, depth int) guess {
	n := c.node
	if n.Op == graph.Const {
		return guess{constant: n.Int}
	}
	if depth == 0 || g.isOutside(n) && n.Op != graph.Len {
		return just(c)
	}
	arg := func(i int, m spec.Measure) guess { return g.read(cell{n.Args[i], m}, depth-1) }
	switch {
	case c.measure == spec.Cap:
	case c.measure == spec.Len && n.Op == graph.Slice:
		high := arg(0, spec.Len)
		if n.Args[2] != nil {
			high = arg(2, spec.Value)
		}
		if n.Args[1] != nil {
			return high.plus(-1, arg(1, spec.Value))
		}
		return high
	case c.measure == spec.Len && (n.Op == graph.Append || n.Op == graph.Concat) && len(n.Args) == 2:
		return arg(0, spec.Len).plus(1, arg(1, spec.Len))
	case c.measure == spec.Len:
		if n.Class.Range.IsPoint() {
			return guess{constant: n.Class.Range.Lo}
		}
	case n.Op == graph.Len:
		return arg(0, spec.Len)
	case n.Op == graph.Convert && n.Args[0].IsInt():
		return arg(0, spec.Value)
	case n.Is(token.ADD):
		return arg(0, spec.Value).plus(1, arg(1, spec.Value))
	case n.Is(token.SUB):
		return arg(0, spec.Value).plus(-1, arg(1, spec.Value))
	}
	return just(c)
}

func (g *guesser) isOutside(n *graph.Node) bool {
	return n.Block != g.header && n.Block.Dominates(g.header)
}

func (g *guesser) isCarried(n *graph.Node) bool { return n.Op == graph.Phi && n.Block == g.header }

// trace follows a cell's next value back through the joins of the loop's body.
func (g *guesser) trace(m *motion, c cell, next guess, within []*graph.Node) {
	if m.paths++; m.paths > maxMotionPaths {
		m.jumps, m.step = true, 0
		return
	}
	for _, t := range next.terms {
		if phi := t.node; next.coef(c) == 0 && t.coef == 1 && phi.Op == graph.Phi && !g.isCarried(phi) && !g.isOutside(phi) {
			rest := next.plus(-1, just(t.cell))
			if slices.Contains(within, phi) {
				// An inner loop moves it by the same step any number of times.
				m.paths++
				g.move(m, rest)
				m.step = 0
				return
			}
			for _, arg := range phi.Args {
				g.trace(m, c, rest.plus(1, g.read(cell{arg, t.measure}, maxGuessDepth)), append(within, phi))
			}
			return
		}
	}
	switch {
	case next.coef(c) == 1:
		g.move(m, next.plus(-1, just(c)))
		return
	case len(next.terms) == 0:
		m.resets = m.resets.Join(interval.Point(next.constant))
	default:
		m.jumps = true
	}
	m.step, m.stride = 0, 1
}

func (g *guesser) move(m *motion, by guess) {
	step, _ := by.constant.Int64()
	first := !m.up && !m.down && m.stride == 0 && m.step == 0 && m.paths <= 2 && !m.jumps
	m.up, m.down = m.up || step > 0, m.down || step < 0
	for _, t := range by.terms {
		m.up, m.down, step = m.up || t.coef > 0, m.down || t.coef < 0, 0
		m.stride = 1
	}
	if abs(step) > maxCoef {
		step, m.stride = 0, 1
	}
	m.stride = interval.GCD(m.stride, step)
	if first && m.paths == 1 || m.step == step {
		m.step = step
	} else {
		m.step = 0
	}
}

func (g *guesser) add(h guess) {
	carried := false
	for _, t := range h.terms {
		if !g.isCarried(t.node) && !g.isOutside(t.node) {
			return
		}
		carried = carried || g.isCarried(t.node)
	}
	same := func(other guess) bool {
		rest := other.plus(-1, h)
		return len(rest.terms) == 0 && rest.constant.IsZero()
	}
	if carried && len(g.guesses) < maxGuesses && !slices.ContainsFunc(g.guesses, same) {
		g.guesses = append(g.guesses, h)
	}
}

// shrinks reports whether a sum may get smaller from one pass to the next, and by how much if that is fixed.
func (g *guesser) shrinks(h guess) (may bool, by int64) {
	for _, t := range h.terms {
		if m, carried := g.motions[t.cell]; carried {
			may = may || m.jumps || !m.resets.IsEmpty() || m.up && t.coef < 0 || m.down && t.coef > 0
			by -= t.coef * m.step
		}
	}
	return may, by
}

// fromBody guesses that the loop stays within its exit conditions.
func (g *guesser) fromBody() {
	loop := g.header.Loop
	for _, b := range loop.Blocks[:min(len(loop.Blocks), maxLoopBlocks)] {
		if cond := b.Cond; cond != nil && cond.Op == graph.Compare && cond.Args[0].IsInt() {
			g.fromCondition(b)
		}
	}
}

// fromUses guesses that a cell stays within what it indexes or slices, unless the loop's condition sees to that.
func (g *guesser) fromUses(c cell, uses []graph.Use) {
	for _, u := range uses[:min(len(uses), maxGuesses)] {
		n := u.User
		isIndex := n.Op == graph.ElemAddr || n.Op == graph.Element
		if u.Arg == 0 || !isIndex && n.Op != graph.Slice {
			continue
		}
		room := g.read(cell{n.Args[0], spec.Len}, maxGuessDepth).plus(-1, just(c))
		switch m := g.motions[c]; {
		case isIndex && (m.jumps || !m.resets.IsEmpty()):
			g.add(room.offset(-1))
		case !isIndex && (m.up || m.jumps):
			g.add(room)
		}
	}
}

func (g *guesser) fromCondition(b *graph.Block) {
	difference := g.read(cell{b.Cond.Args[0], spec.Value}, maxGuessDepth).plus(-1, g.read(cell{b.Cond.Args[1], spec.Value}, maxGuessDepth))
	op := b.Cond.Token
	switch stays := g.header.Loop.Contains(b.Succs[0]); {
	case stays && g.header.Loop.Contains(b.Succs[1]):
		// A counter that is reset at a limit stays on its side of it.
		if !slices.ContainsFunc(difference.terms, func(t guessTerm) bool {
			m, carried := g.motions[t.cell]
			return carried && !m.resets.IsEmpty() && (m.up || m.down)
		}) {
			return
		}
		op = token.NEQ
	case !stays:
		op = Opposite(op)
	}
	var margins []guess // each is at least zero while the loop goes on
	if op == token.GTR || op == token.GEQ || op == token.NEQ {
		margins = append(margins, difference)
	}
	if op == token.LSS || op == token.LEQ || op == token.NEQ {
		margins = append(margins, guess{}.plus(-1, difference))
	}
	for _, margin := range margins {
		if op != token.GEQ && op != token.LEQ {
			margin = margin.offset(-1)
		}
		// The margin was at least zero a pass ago, so it is at most one step below zero now.
		if may, by := g.shrinks(margin); may && by <= 1 {
			g.add(margin.offset(1))
		} else if may && len(margin.terms) == 1 {
			g.add(margin.offset(by))
		}
	}
}

// fromMotions guesses that a cell never passes its first value, and that cells keep pace with a counter.
func (g *guesser) fromMotions(cells []cell, s *State) {
	moved := func(c cell) guess { return just(c).plus(-1, just(cell{c.node.Args[g.entry], c.measure})) }
	for _, c := range cells {
		m := g.motions[c]
		if !m.resets.IsEmpty() || s.Measure(c.node.Args[g.entry], c.measure).IsConst() {
			continue // its bound says as much
		}
		converges := m.jumps && slices.ContainsFunc(g.guesses, func(h guess) bool { return h.coef(c) != 0 })
		if !m.down && !m.jumps || converges && slices.ContainsFunc(g.guesses, func(h guess) bool { return h.coef(c) < 0 }) {
			g.add(moved(c))
		}
		if !m.up && !m.jumps || converges && slices.ContainsFunc(g.guesses, func(h guess) bool { return h.coef(c) > 0 }) {
			g.add(guess{}.plus(-1, moved(c)))
		}
	}
	at := slices.IndexFunc(cells, func(c cell) bool { return g.motions[c].step != 0 })
	if at < 0 {
		at = slices.IndexFunc(cells, func(c cell) bool {
			m := g.motions[c]
			return m.up && !m.down && slices.ContainsFunc(g.guesses, func(h guess) bool { return h.coef(c) < 0 })
		})
	}
	if at < 0 {
		return
	}
	counter, step := cells[at], g.motions[cells[at]].step
	passes := moved(counter)
	if step < 0 {
		passes = guess{}.plus(-1, passes)
	}
	pace := max(abs(step), 1)
	for _, c := range cells {
		switch m := g.motions[c]; {
		case c == counter:
		case m.step != 0:
			lead := guess{}.plus(pace, moved(c)).plus(-m.step, passes)
			g.add(lead)
			g.add(guess{}.plus(-1, lead))
		case m.up && !m.down && m.stride == 1 && c.measure == spec.Value || m.jumps && g.copies(c, counter):
			g.add(passes.plus(-pace, moved(c)))
		}
	}
}

// copies reports whether a cell is ever set from the counter, as the start of the current piece is.
func (g *guesser) copies(c, counter cell) bool {
	seen := map[*graph.Node]bool{}
	var from func(n *graph.Node) bool
	from = func(n *graph.Node) bool {
		if seen[n] || len(seen) > maxMotionPaths {
			return false
		}
		seen[n] = true
		return g.read(cell{n, c.measure}, maxGuessDepth).coef(counter) == 1 || n.Op == graph.Phi && !g.isOutside(n) && slices.ContainsFunc(n.Args, from)
	}
	return from(c.node)
}
