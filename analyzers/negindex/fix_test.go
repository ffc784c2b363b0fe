package negindex

import (
	"testing"

	"github.com/intlint/intlint/internal/finding/evidence"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/rule/rewrite/rewritetest"
)

func TestTheMissingHalf(t *testing.T) {
	s := rewritetest.Suite{Suggest: suggestFix, Fault: site.Fault{Failure: site.NegativeIndex, Evidence: evidence.HalfGuard}, Declarations: `
		type Colour int
		var colour Colour
		var xs, ys []int
		var table [8]int
		var i, n int
		var ok bool
		var r struct{ pos int }`}

	s.Fixes(t, `if i < len(xs) { _ = «xs[i]» }`, `if i >= 0 && i < len(xs) { _ = xs[i] }`)
	s.Fixes(t, `if ok && len(xs) > i { _ = «xs[i]» }`, `if ok && i >= 0 && len(xs) > i { _ = xs[i] }`)
	s.Fixes(t, `if i >= len(xs) { print(i) } else { _ = «xs[i]» }`, `if i < 0 || i >= len(xs) { print(i) } else { _ = xs[i] }`)
	s.Fixes(t, `if i >= len(xs) { return }; _ = «xs[i]»`, `if i < 0 || i >= len(xs) { return }; _ = xs[i]`)
	s.Fixes(t, `i := n; if !ok || i > len(xs)-1 { panic(i) }; print(i); «xs[i]»++`, `i := n; if !ok || i < 0 || i > len(xs)-1 { panic(i) }; print(i); xs[i]++`)
	s.Fixes(t, `if !(i < len(xs)) { return }; _ = «xs[i]»`, `if !(i >= 0 && i < len(xs)) { return }; _ = xs[i]`)
	s.Fixes(t, `for _, i := range ys { if i >= 8 { continue }; _ = «table[i]» }`, `for _, i := range ys { if i < 0 || i >= 8 { continue }; _ = table[i] }`)
	s.Fixes(t, `switch { case ok: if i >= n { break }; _ = «xs[i]» }`, `switch { case ok: if i < 0 || i >= n { break }; _ = xs[i] }`)
	s.Fixes(t, `_ = i < len(xs) && «xs[i]» > 0`, `_ = i >= 0 && i < len(xs) && xs[i] > 0`)
	s.Fixes(t, `_ = i >= len(xs) || «xs[i]» > 0`, `_ = i < 0 || i >= len(xs) || xs[i] > 0`)
	s.Fixes(t, `if int(colour) < len(xs) { _ = «xs[colour]» }`, `if colour >= 0 && int(colour) < len(xs) { _ = xs[colour] }`)
	s.Fixes(t, `if r.pos < len(xs) { _ = «xs[r.pos]» }`, `if r.pos >= 0 && r.pos < len(xs) { _ = xs[r.pos] }`)
	s.Fixes(t, `if i < n { if i < len(xs) { _ = «xs[i]» } }`, `if i < n { if i >= 0 && i < len(xs) { _ = xs[i] } }`)

	// A negative index need not arrive at the element, and may be meant.
	s.Leaves(t, `if i >= len(xs) { return }; if i == -1 { print(); return }; _ = «xs[i]»`)
	s.Leaves(t, `last := i == -1; if i >= len(xs) { return }; if !last { _ = «xs[i]» }; print()`)
	s.Leaves(t, `if i < len(xs) { switch i { case -1: print(); default: _ = «xs[i]» } }`)
	s.Leaves(t, `if i < len(xs) { if ok { print() } else { _ = «xs[i]» } }`)
	s.Leaves(t, `if i >= len(xs) { return }; for range ys { _ = «xs[i]» }; print()`)
	s.Leaves(t, `_ = i < len(xs) && (i == -1 || «xs[i]» > 0)`)
	s.Leaves(t, `handled := func(int) bool { return ok }; if i >= len(xs) || handled(i) { return }; _ = «xs[i]»`)

	// It may be put right on the way.
	s.Leaves(t, `i := n; wrap := func() { i += len(xs) }; if i < len(xs) { wrap(); _ = «xs[i]» }`)
	s.Leaves(t, `i := n; p := &i; if i < len(xs) { *p = 0; _ = «xs[i]» }`)
	s.Leaves(t, `var rewind func(); if r.pos < len(xs) { rewind(); _ = «xs[r.pos]» }`)

	// No check, or none that is plainly the one.
	s.Leaves(t, `_ = «xs[i]»; if i >= len(xs) { return }`)
	s.Leaves(t, `if ok || i < len(xs) { _ = «xs[i]» }`)
	s.Leaves(t, `if ok && i >= len(xs) { return }; _ = «xs[i]»`)
	s.Leaves(t, `if i >= len(xs) { print() }; _ = «xs[i]»`)
	s.Leaves(t, `if i >= len(xs) { goto use }; use: _ = «xs[i]»`)
	s.Leaves(t, `if i < n && i < 8 { _ = «xs[i]» }`)
	s.Leaves(t, `if i < -n || i >= len(xs) { return }; _ = «xs[i]»`)
	s.Leaves(t, `if i <= 0 { _ = «xs[i]» }`)
	s.Leaves(t, `for i < len(xs) { _ = «xs[i]» }`)
	s.Leaves(t, `if i < len(xs) { defer func() { _ = «xs[i]» }() }`)

	// The check is on another value.
	s.Leaves(t, `if i < len(xs) { _ = «xs[i-1]» }`)
	s.Leaves(t, `if i < len(xs) { i := n; _ = «xs[i]» }`)
	s.Leaves(t, `if i >= len(xs) { return }; i--; _ = «xs[i]»`)
	s.Leaves(t, `if i < len(xs) { for { _ = «xs[i]»; i -= n } }`)
	s.Leaves(t, `if r.pos < len(xs) { print(&r); _ = «xs[r.pos]» }`)

	// The other way takes the index for large.
	s.Leaves(t, `if i < len(xs) { _ = «xs[i]» } else { _ = ys[i-len(xs)] }`)
	s.Leaves(t, `if i < len(xs) { _ = «xs[i]»; return }; _ = ys[i]`)
	s.Leaves(t, `if i >= len(xs) { xs = make([]int, i+1); return }; _ = «xs[i]»`)

	s.Fault.Evidence = evidence.Sentinel
	s.Leaves(t, `if i < len(xs) { _ = «xs[i]» }`)
}
