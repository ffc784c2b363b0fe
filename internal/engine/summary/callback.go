package summary

import (
	"slices"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// noteCallback adds what a library function that is a closure's only user promises to pass it.
func (f *Function) noteCallback(a *arrival, s *ranges.State, closure *graph.Node) {
	described, subject := f.callbackOf(closure)
	if described == nil {
		return
	}
	params := len(a.callee.SSA.Params)
	if subject.Op == graph.Boxed {
		subject = subject.Args[0]
	}
	if described.Element && params > described.Indexes && !f.tracer.Examined(subject, flow.At(s)) {
		if o := f.tracer.Origin(subject, spec.Len); o.Source == spec.Open {
			a.origins[params-1] = flow.Origin{Origin: o.Origin, Indirect: true}
			if element := a.callee.Graph.Inputs[params-1]; element.IsInt() && element.Class.Word == (interval.Type{Bits: 8}) {
				a.origins[params-1] = flow.Origin{Origin: spec.Origin{Source: spec.Decoded}}
			}
		}
	}
	if subject.Class.Measures() == nil || subject.Class.Sort == graph.Reference {
		return
	}
	limit := s.Measure(subject, subject.Class.Measures()[0])
	for i := range min(described.Indexes, params) {
		index := spec.Var{Index: i}
		a.known.Holds = append(a.known.Holds, spec.Within(index, interval.Range{Hi: s.Range(limit).Hi.Plus(-1)}, interval.Everything)...)
		for j, captured := range closure.Args {
			if captured == nil || a.callee.Graph.Inputs[params+j] == nil || !captured.Class.HasLength() || !s.Follows(s.Len(captured).Sub(limit)) {
				continue
			}
			length := spec.Var{Index: params + j, Measure: spec.Len}
			a.known.Holds = append(a.known.Holds, spec.Relation{Terms: []spec.Term{{Var: index, Coef: -1}, {Var: length, Coef: 1}}, Const: interval.Of(-1)})
		}
	}
}

// rangesOver reports whether a closure is the body of a loop over an iterator that is made from a value, which is then not empty.
func (f *Function) rangesOver(closure, value *graph.Node) bool {
	return slices.ContainsFunc(f.Graph.Uses(closure), func(u graph.Use) bool {
		if !u.User.IsRangeOverFunc() {
			return false
		}
		iterator := u.User.Callee.Value
		return iterator != nil && slices.Contains(iterator.Args, value)
	})
}

// callbackOf returns the description of the one call that a closure is made for, and that call's first argument.
func (f *Function) callbackOf(closure *graph.Node) (*spec.Callback, *graph.Node) {
	uses := f.Graph.Uses(closure)
	referrers := slices.DeleteFunc(slices.Clone(*closure.Value.Referrers()), func(use ssa.Instruction) bool {
		_, debug := use.(*ssa.DebugRef)
		return debug
	})
	if len(uses) != 1 || len(referrers) != 1 || uses[0].User.Op != graph.Call {
		return nil, nil
	}
	if _, immediate := referrers[0].(*ssa.Call); !immediate {
		return nil, nil
	}
	call, param := uses[0].User, uses[0].Arg
	if iterator := call.Callee.Value; iterator != nil && iterator.Op == graph.Call {
		call, param = iterator, spec.Yield
	}
	// The first argument must be known where the closure is made.
	if described := call.Callee.Spec; described != nil && described.Callback != nil && described.Callback.Param == param && call.Args[0].ID < closure.ID {
		return described.Callback, call.Args[0]
	}
	return nil, nil
}
