package flow

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
)

// Expectations are what the rest of the package leads an author to count on. They take evidence away, and prove nothing.
type Expectations struct {
	// Passed lists the arguments for a parameter, and Returned the values of a call's result. Both are empty unless complete.
	Passed   func(param int) []Place
	Returned func(call *graph.Node, result int) []Place

	// Length gives the lengths that the package leaves in a field, or nil.
	Length func(*graph.Node) *interval.Range

	// IsMatch recognises one of the matches of a constant pattern, which fixes its length.
	IsMatch func(*graph.Node) bool
}

// A Place is a value at a point of some function.
type Place struct {
	*Tracer
	Node *graph.Node
	At   Vantage
}

// isVouchedFor reports whether something that the facts leave out settles a value.
func (t *Tracer) isVouchedFor(n *graph.Node, m spec.Measure, v Vantage) bool {
	if m != spec.Value && (t.Expected.IsMatch(n) || t.wasGrown(n, v)) {
		return true
	}
	call := n.Call()
	if call == nil || call.Callee.Spec == nil {
		return false
	}
	described := call.Callee.Spec
	return described.Vouched || described.Settled && len(t.checks[subject{n, length}]) > 0 || t.findsKnownMark(call, v)
}

// wasGrown reports whether a slice was given spare capacity on purpose, so that its length is not its limit.
func (t *Tracer) wasGrown(n *graph.Node, v Vantage) bool {
	if name := libraryName(n, "bytes"); name != "Buffer.Bytes" && name != "Buffer.AvailableBuffer" {
		return false
	}
	return slices.ContainsFunc(t.Func.Uses(n.Args[0]), func(u graph.Use) bool {
		return libraryName(u.User, "bytes") == "Buffer.Grow" && t.leadsTo(u.User.Block, v.Block)
	})
}

// libraryName gives the name of the function that a node calls, if that belongs to one of the packages.
func libraryName(n *graph.Node, paths ...string) string {
	if n.Op != graph.Call {
		return ""
	}
	if object := n.Callee.Object; object != nil && object.Pkg() != nil && slices.Contains(paths, object.Pkg().Path()) {
		return model.Name(object)
	}
	return ""
}

// isAsserted reports whether a call may stop the program because of an argument. A pointer is mostly the object that is worked on.
func isAsserted(call *graph.Node, i int) bool {
	arg := call.Args[i]
	return call.Callee.Spec.AssertsOn(i) && (arg.Class.Sort != graph.Reference || arg.Op == graph.Boxed)
}
