package flow

import (
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
)

// isPadded reports whether a buffer is made here to widen a shorter field, as
// when three bytes are read as a uint32. Only part of the word's range occurs then.
func (t *Tracer) isPadded(buffer *graph.Node) bool {
	if buffer.Op == graph.Append {
		return slices.ContainsFunc(buffer.Args, func(part *graph.Node) bool { return t.isPadded(Unsliced(part)) })
	}
	if buffer.Op != graph.Alloc && buffer.Op != graph.MakeSlice {
		return false
	}
	var filling filling
	t.noteFilling(&filling, buffer, false)
	return !filling.whole && (filling.zero || filling.parts == 1)
}

// A filling says how a local buffer gets its contents.
type filling struct {
	whole bool // something may write all of it
	parts int  // how many writers are given a fixed part
	zero  bool // an element is set to zero
}

func (t *Tracer) noteFilling(f *filling, view *graph.Node, isPart bool) {
	for _, u := range t.Func.Uses(view) {
		switch user := u.User; {
		case user.Op == graph.Slice:
			t.noteFilling(f, user, isPart || isFixedPart(user))
		case user.Op == graph.ElemAddr:
			f.zero = f.zero || slices.ContainsFunc(t.Func.Uses(user), storesZero)
		case isReadOnly(u):
		case isPart:
			f.parts++
		default:
			f.whole = true
		}
	}
}

// isFixedPart recognises a slice that leaves out a constant number of elements at one end of a buffer of a constant length.
func isFixedPart(slice *graph.Node) bool {
	low, high := slice.Args[1], slice.Args[2]
	size, isFixed := fixedLength(slice.Args[0])
	return isFixed && size <= 8 && (low != nil && low.IsConst() && low.Int.Sign() > 0 || high != nil && high.IsConst() && high.Int.Less(interval.Of(size)))
}

func fixedLength(buffer *graph.Node) (int64, bool) {
	switch {
	case buffer.Op == graph.Slice && buffer.Args[1] == nil && buffer.Args[2] == nil:
		return fixedLength(buffer.Args[0])
	case buffer.Op == graph.Slice && buffer.Args[1] == nil && buffer.Args[2].IsConst():
		return buffer.Args[2].Int.Int64()
	case buffer.Op == graph.MakeSlice && buffer.Args[0].IsConst():
		return buffer.Args[0].Int.Int64()
	case buffer.Op == graph.Alloc:
		if array, ok := buffer.Value.Type().Underlying().(*types.Pointer).Elem().Underlying().(*types.Array); ok {
			return array.Len(), true
		}
	}
	return 0, false
}

func storesZero(u graph.Use) bool {
	return u.User.Op == graph.Store && u.User.Args[1].IsConst() && u.User.Args[1].Int.IsZero()
}

func isReadOnly(u graph.Use) bool {
	switch user := u.User; user.Op {
	case graph.Len, graph.Cap, graph.Append, graph.Recode:
		return true
	case graph.Copy:
		return u.Arg == 1
	case graph.Call:
		return user.Callee.Spec != nil && user.Callee.Spec.Effects.WritesNothing()
	}
	return false
}
