// Package idiom says whether a wrap or a cut is meant. It goes by structure and data flow, never by names.
package idiom

import (
	"go/token"
	"go/types"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/hazard/use"
)

// An Idiom is a reason to think that an unproven operation does what its author wants.
type Idiom struct {
	Reason   string
	Strength Strength
}

// A Strength says which evidence an idiom stands against.
type Strength uint8

const (
	None      Strength = iota
	Customary          // it yields to any evidence
	Plain              // it yields only to code that shows the wrap to be unexpected
	Firm               // a directive, or code that deals with the wrap
)

// Of recognises the idiom of an operation that is not proven.
func Of(op *site.Operation) Idiom {
	switch {
	case op.Kind == site.Index || op.Kind == site.Slice:
		if servesSortOrHeap(op) {
			return Idiom{"sort.Interface and heap.Interface leave the checks to their callers", Firm}
		}
		return Idiom{}
	case op.Kind == site.Make || op.Kind == site.Call || op.Kind == site.Division || op.Kind == site.Shift && !op.MayWrap:
		return Idiom{}
	case op.DeclaresWrap(op.Node.Class.Type) || op.Package.Wraps(op.Instr.Pos(), op.Node.Args[0].Class.Type):
		return Idiom{"//intlint:wraps says that it wraps", Firm}
	case op.Kind == site.Conversion && op.Node.Args[0].Class.Sort == graph.Float:
		if IsComparedWithSource(op, op.Node) {
			return Idiom{testedAfter, Plain}
		}
		return Idiom{}
	case op.Kind == site.Conversion:
		if reason := conversionIdiom(op); reason != "" {
			return Idiom{reason, Plain}
		}
		return ifAny(customaryConversion(op), Customary)
	case op.MayWrap:
		return ifAny(overflowIdiom(op), Plain)
	case isRefusedAsTooLarge(op):
		return Idiom{rangeTrick, Firm}
	}
	return ifAny(subtractionIdiom(op), Plain)
}

func ifAny(reason string, strength Strength) Idiom {
	if reason == "" {
		return Idiom{}
	}
	return Idiom{reason, strength}
}

// The idioms, as audit words them.
const (
	takenApart     = "the word is taken apart"
	masked         = "the result is masked"
	mixed          = "it mixes bits, as a hash or cipher does"
	reinterpreted  = "it reinterprets the bits as two's complement"
	rangeTrick     = "wrapping folds two checks into one"
	shiftsAway     = "a count that wraps shifts every bit away"
	bitTrick       = "it makes or applies a mask"
	serialOrder    = "the sign of the wrapped difference gives the order"
	testedAfter    = "the result is tested for wrapping afterwards"
	conventionally = "values of this kind are converted by convention"
)

func overflowIdiom(op *site.Operation) string {
	switch n := op.Node; {
	case IsComparedWithSource(op, n),
		n.Is(token.ADD) && n.Class.Word.Signed && op.Reaches(n, use.ConversionOrJoin, use.SignTest):
		return testedAfter
	case IsMasked(op, n):
		return masked
	case IsMixed(op, n):
		return mixed
	}
	return ""
}

// servesSortOrHeap reports whether the function is one of the methods that sort.Interface or heap.Interface calls.
func servesSortOrHeap(op *site.Operation) bool {
	method, ok := op.Func.SSA.Object().(*types.Func)
	if !ok || method.Signature().Recv() == nil || !slices.Contains([]string{"Less", "Swap", "Pop"}, method.Name()) {
		return false
	}
	needed := []string{"Len", "Less", "Swap"}
	if method.Name() == "Pop" {
		needed = append(needed, "Push")
	}
	receiver := method.Signature().Recv().Type()
	return !slices.ContainsFunc(needed, func(name string) bool {
		found, _, _ := types.LookupFieldOrMethod(receiver, true, method.Pkg(), name)
		return found == nil
	})
}
