// Package use says what is done with a value. Idioms and witnesses are both recognised by that.
package use

import (
	"go/token"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
)

// Directly looks through nothing.
func Directly(graph.Use) bool { return false }

// Conversion recognises a conversion to an integer.
func Conversion(u graph.Use) bool { return u.User.Op == graph.Convert && u.User.IsInt() }

// ConversionOrJoin recognises a use that hands the value on as it is.
func ConversionOrJoin(u graph.Use) bool { return Conversion(u) || u.User.Op == graph.Phi }

// Offsetting also recognises a sum or a difference.
func Offsetting(u graph.Use) bool { return ConversionOrJoin(u) || u.User.Is(token.ADD, token.SUB) }

// Addition recognises a sum.
func Addition(u graph.Use) bool { return u.User.Is(token.ADD) }

// Widening recognises a conversion to more bits.
func Widening(u graph.Use) bool {
	return Conversion(u) && u.User.Class.Uniform && u.User.Class.Word.Bits > u.User.Args[0].Class.Word.Bits
}

// FloatConversion recognises a conversion to a float.
func FloatConversion(u graph.Use) bool {
	return u.User.Op == graph.Convert && u.User.Class.Sort == graph.Float
}

// Comparison recognises any comparison.
func Comparison(u graph.Use) bool { return u.User.Op == graph.Compare }

// Ordering recognises a comparison other than == and !=.
func Ordering(u graph.Use) bool {
	return Comparison(u) && u.User.Token != token.EQL && u.User.Token != token.NEQ
}

// Relation gives a comparison's operator as read from the use: "use op other".
func Relation(u graph.Use) token.Token {
	if u.Arg == 0 {
		return u.User.Token
	}
	return ranges.Mirrored(u.User.Token)
}

// SignTest recognises a comparison that separates the negative numbers from the rest.
func SignTest(u graph.Use) bool {
	return Ordering(u) && u.Other().IsConst() && u.Other().Int.Sign() <= 0
}

// Key recognises a lookup in a map, for which distinct values only have to stay distinct.
func Key(u graph.Use) bool {
	return u.Arg == 1 && (u.User.Op == graph.MapSlot || u.User.Op == graph.Opaque && u.User.Args[0].Class.Sort == graph.Map)
}

// ShiftCount recognises the right operand of a shift.
func ShiftCount(u graph.Use) bool { return u.User.Is(token.SHL, token.SHR) && u.Arg == 1 }

// Position recognises a use as an index, a bound or a size.
func Position(u graph.Use) bool {
	switch u.User.Op {
	case graph.ElemAddr, graph.Element, graph.Slice:
		return u.Arg > 0
	case graph.MakeSlice:
		return true
	}
	return false
}

// Required recognises an argument of which the callee requires something.
func Required(u graph.Use) bool {
	if u.User.Op != graph.Call || u.User.Callee.Spec == nil {
		return false
	}
	described := u.User.Callee.Spec
	for _, r := range described.Requires {
		for _, term := range r.Holds.Terms {
			if input := described.Inputs[term.Var.Index]; input.Param == u.Arg && len(input.Path) == 0 {
				return true
			}
		}
	}
	return false
}

// CheckedByCallee recognises an argument that the callee compares with another variable, to decide its
// boolean or error result.
func CheckedByCallee(u graph.Use) bool {
	return calleeChecks(u, func(r spec.Relation, _ spec.Term) bool { return len(r.Terms) > 1 })
}

// SignTestedByCallee recognises an argument that the callee accepts only if it is not negative.
func SignTestedByCallee(u graph.Use) bool {
	return calleeChecks(u, func(r spec.Relation, term spec.Term) bool {
		return len(r.Terms) == 1 && term.Coef > 0 && r.Const.IsZero()
	})
}

func calleeChecks(u graph.Use, matches func(spec.Relation, spec.Term) bool) bool {
	if u.User.Op != graph.Call || u.User.Callee.Spec == nil {
		return false
	}
	described := u.User.Callee.Spec
	for _, c := range described.Cases {
		for _, r := range c.Holds {
			for _, term := range r.Terms {
				if !r.Checked || term.Var.Result {
					continue
				}
				if input := described.Inputs[term.Var.Index]; input.Param == u.Arg && len(input.Path) == 0 && matches(r, term) {
					return true
				}
			}
		}
	}
	return false
}

// Masking recognises a use that keeps only low bits, on which wrapping has no effect.
func Masking(u graph.Use) bool {
	return u.User.Is(token.AND, token.AND_NOT) ||
		u.User.Is(token.REM) && u.Arg == 0 && u.User.Class.Unsigned() && u.Other().IsPowerOfTwo()
}

// KeepingLowBits recognises a use whose low bits depend only on those of its operand.
func KeepingLowBits(u graph.Use) bool {
	return Conversion(u) || u.User.Is(token.ADD, token.SUB, token.MUL, token.OR) || u.User.Is(token.SHL) && u.Arg == 0 ||
		u.User.Op == graph.Complement || u.User.Op == graph.Negate
}

// ZeroTest recognises an ordering against zero.
func ZeroTest(u graph.Use) bool { return Ordering(u) && u.Other().IsZero() }

// Argument recognises an argument of a call.
func Argument(u graph.Use) bool { return u.User.Op == graph.Call }

// Return recognises a result of the function.
func Return(u graph.Use) bool { return u.User.Op == graph.Return }

// Shifted recognises the left operand of a shift in one direction.
func Shifted(u graph.Use, direction token.Token) bool { return u.User.Is(direction) && u.Arg == 0 }

// AsksIfBelow reports whether a comparison is "use < other" or its negation.
func AsksIfBelow(u graph.Use) bool { return Relation(u) == token.LSS || Relation(u) == token.GEQ }
