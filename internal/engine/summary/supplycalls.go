package summary

import (
	"go/types"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/engine/flow"
	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/model"
	"github.com/intlint/intlint/internal/engine/spec"
)

// call follows values into the functions of the package that a call may reach, and out again.
func (s *spreader) call(n *graph.Node) {
	callees := s.calleesOf(n)
	for _, callee := range callees {
		for i, arg := range n.Args {
			s.send(route{fn: callee, index: i}, s.leaving(arg, n))
		}
		for i, result := range n.Callee.Results {
			supply := s.read(resultRoute(callee, i))
			if supply&AnyLength != 0 {
				supply &= s.possible(n)
			}
			s.add(result, supply)
		}
	}
	if len(callees) == 0 {
		s.foreignCall(n)
	}
	s.decoderCall(n)
}

// possible is what a result can have from this call, whatever it has from others.
// A callee that is given a number may make its result that long.
func (s *spreader) possible(call *graph.Node) Supply {
	isCount := func(arg *graph.Node) bool {
		return arg.IsInt() && arg.IsPlainInteger() && arg.Class.Word.Bits > 8 && !s.f.tracer.DataDecides(arg)
	}
	isOwn := func(arg *graph.Node) bool {
		return arg.Class.HasLength() && arg.Op != graph.Const && s.leaving(arg, call)&AnyLength == 0
	}
	isInput := func(arg *graph.Node) bool { return arg.Class.HasLength() && !isOwn(arg) && arg.Op != graph.Const }
	hasInput := slices.ContainsFunc(call.Args, isInput)
	if slices.ContainsFunc(call.Args, isCount) || !hasInput && slices.ContainsFunc(call.Args, isOwn) {
		return suppliers
	}
	return suppliers | AnyLength
}

// calleesOf gives the function that is called, or the package's own methods behind an interface.
func (s *spreader) calleesOf(call *graph.Node) []*Function {
	if callee := s.pkg.Callee(call); callee != nil {
		return []*Function{callee}
	}
	method := call.Callee.Object
	if method == nil || call.Callee.Func != nil || method.Pkg() != s.pkg.Pass.Pkg {
		return nil
	}
	differs := func(f *Function) bool { return len(f.SSA.Params) != len(call.Args) }
	return slices.DeleteFunc(slices.Clone(s.pkg.methods[method.Name()]), differs)
}

// foreignCall takes the results of another package's function to be made from its arguments, unless its facts say more.
func (s *spreader) foreignCall(n *graph.Node) {
	supply := s.union(n.Args...) & suppliers
	reads := slices.ContainsFunc(n.Args, s.isStream)
	switch {
	case n.Callee.Object != nil && model.AsksSystem(n.Callee.Object):
		supply, reads = FromSystem, true
	case s.f.forOneSystem && supply&FromSender == 0 && !s.takesStream():
		supply |= FromSystem // what code for one system reads, that system wrote
	case reads && supply&FromSystem == 0:
		supply |= FromSender
	}
	for i, result := range n.Callee.Results {
		s.add(result, supply)
		// Unknown code that makes a text from input, and can fail, decodes or reads it.
		decodes := n.Callee.Spec == nil && result.IsText() && len(n.Callee.Results) == 2
		if supply&FromSender != 0 && (decodes || n.Callee.Spec != nil && n.Callee.Spec.AnyLength>>i&1 != 0) {
			s.add(result, s.possible(n)&AnyLength)
		}
		isPieces := result.Class.HasLength() && s.f.tracer.Origin(result, spec.Len).Source == spec.Pieces
		if isPieces && !s.f.tracer.Clouded(result, spec.Len, flow.Vantage{Block: n.Block, Own: n}) {
			s.add(result, AnyLength)
		}
	}
	for _, arg := range n.Args {
		if reads && (arg.Class.Sort == graph.List || arg.Op == graph.Boxed && arg.Args[0].Op == graph.Alloc) {
			s.fill(arg, supply)
		}
	}
}

// decoderCall recognises a call that is given input and, in an interface, a pointer to a struct: it
// fills that struct by reflection.
func (s *spreader) decoderCall(n *graph.Node) {
	for _, arg := range n.Args {
		if arg.Op != graph.Boxed || arg.Args[0].Op != graph.Alloc || !types.Identical(arg.Class.Type.Underlying(), emptyInterface) {
			continue
		}
		isInput := func(other *graph.Node) bool {
			isSent := s.of[other.ID]&FromSender != 0 && (other.IsText() || other.Class.Sort == graph.Reference)
			return other != arg && (s.isStream(other) || isSent)
		}
		mayWrite := n.Callee.Spec == nil || !n.Callee.Spec.Effects.WritesNothing()
		if slices.ContainsFunc(n.Args, isInput) && n.Callee.Results != nil && mayWrite {
			s.add(arg.Args[0], FromSender)
			s.decode(graph.Pointee(arg.Args[0].Class.Type), maxDecodedDepth)
		}
	}
}

var emptyInterface = types.NewInterfaceType(nil, nil)

const maxDecodedDepth = 4

func (s *spreader) decode(t types.Type, depth int) {
	switch t := t.Underlying().(type) {
	case *types.Slice:
		s.decode(t.Elem(), depth)
	case *types.Struct:
		for field := range t.Fields() {
			if r := (route{field: field.Origin()}); field.Exported() && s.routes[r]&AnyLength == 0 && depth > 0 {
				s.send(r, FromSender|AnyLength)
				s.decode(graph.Pointee(field.Type()), depth-1)
			}
		}
	}
}

// isStream recognises something that bytes can be read from.
func (s *supplies) isStream(n *graph.Node) bool {
	if n.Class.Sort != graph.Reference {
		return false
	}
	is, known := s.streams[n.Class]
	if !known {
		method, _, _ := types.LookupFieldOrMethod(n.Class.Type, true, nil, "Read")
		read, ok := method.(*types.Func)
		is = ok && read.Signature().Params().Len() == 1 && read.Signature().Results().Len() == 2
		s.streams[n.Class] = is
	}
	return is
}

func (s *spreader) takesStream() bool {
	return slices.ContainsFunc(s.f.Graph.Inputs[:len(s.f.SSA.Params)], s.isStream)
}

// isSystemSpecific reports whether the name of a file ties it to one operating system.
func isSystemSpecific(file string) bool {
	suffixes := strings.Split(strings.TrimSuffix(filepath.Base(file), ".go"), "_")[1:]
	return slices.ContainsFunc(suffixes, model.IsSystemName)
}
