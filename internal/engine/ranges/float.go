package ranges

import (
	"go/constant"
	"go/token"
	"math"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

const (
	floatDepth   = 6
	maxFloatUses = 16
)

// Float bounds a floating-point node.
func (s *State) Float(n *graph.Node) interval.Float { return s.float(n, floatDepth) }

func (s *State) float(n *graph.Node, depth int) interval.Float {
	f := interval.AnyFloat
	if known := s.slots[n.ID].float; known != nil {
		f = *known
	} else if depth > 0 {
		f = s.deriveFloat(n, depth-1)
	}
	if n.Op != graph.Const && depth >= 0 {
		f = f.Meet(s.tested(n, depth))
	}
	return f
}

func (s *State) deriveFloat(n *graph.Node, depth int) interval.Float {
	arg := func(i int) interval.Float { return s.float(n.Args[i], depth) }
	f := interval.AnyFloat
	switch op := floatOp(n); {
	case n.Op == graph.Const:
		var value float64
		if c, ok := n.Value.(*ssa.Const); ok {
			value, _ = constant.Float64Val(constant.ToFloat(c.Value))
		}
		f = interval.Float{Lo: value, Hi: value}
	case n.Op == graph.Convert && n.Args[0].IsInt() && !n.Args[0].Class.MixesKinds:
		f = interval.FloatOf(s.RangeOf(n.Args[0]))
	case n.Op == graph.Convert && !n.Args[0].IsInt():
		f = arg(0)
	case n.Op == graph.Negate:
		f = arg(0).Neg()
	case n.Is(token.ADD):
		f = arg(0).Add(arg(1))
	case n.Is(token.SUB):
		f = arg(0).Sub(arg(1))
	case n.Is(token.MUL):
		f = arg(0).Mul(arg(1))
	case n.Is(token.QUO):
		f = arg(0).Quo(arg(1))
	case n.Op == graph.Min || op == spec.Smaller:
		f = arg(0).Min(arg(1))
	case n.Op == graph.Max || op == spec.Larger:
		f = arg(0).Max(arg(1))
	case op == spec.Rounds:
		f = arg(0).Rounded()
	case op == spec.Absolute:
		f = arg(0).Abs()
	case op == spec.Fraction:
		f = interval.Float{Lo: 0, Hi: 1}
	}
	if n.Class.Single {
		return f.Single()
	}
	return f
}

func floatOp(n *graph.Node) spec.FloatOp {
	if n.Op != graph.Call || n.Callee.Spec == nil {
		return spec.NoFloatOp
	}
	return n.Callee.Spec.Float
}

// truth gives the outcome of a test, if it is known here.
func (s *State) truth(test *graph.Node) (truth, known bool) {
	sum := s.slots[test.ID].sums[spec.Value]
	if sum == nil {
		return false, false
	}
	r := s.eval(*sum)
	return r.Lo.Sign() > 0, r.IsPoint()
}

// tested is what the tests of a float whose outcome is known leave of it.
func (s *State) tested(n *graph.Node, depth int) interval.Float {
	f := interval.AnyFloat
	uses := s.Func.Uses(n)
	for _, u := range uses[:min(len(uses), maxFloatUses)] {
		switch truth, known := s.truth(u.User); {
		case floatOp(u.User) == spec.Absolute:
			size := s.tested(u.User, depth)
			f = f.Meet(interval.Float{Lo: -size.Hi, Hi: size.Hi, NaN: size.NaN})
		case !known:
		case floatOp(u.User) == spec.TestsNaN && !truth:
			f.NaN = false
		case u.User.Op == graph.Compare:
			f = f.Meet(compared(u, truth, s.float(u.User.Args[1-u.Arg], min(depth-1, 2))))
		}
	}
	return f
}

// compared is what a comparison with limit leaves of its operand. A comparison
// with NaN is false, so only a true one rules NaN out.
func compared(u graph.Use, truth bool, limit interval.Float) interval.Float {
	op := u.User.Token
	if !truth {
		op = Opposite(op)
	}
	if u.Arg == 1 {
		op = Mirrored(op)
	}
	f := interval.AnyFloat
	ordered := op == token.EQL || truth && op != token.NEQ
	if !ordered && limit.NaN {
		return f
	}
	f.NaN = !ordered
	switch op {
	case token.EQL:
		f.Lo, f.Hi = limit.Lo, limit.Hi
	case token.LSS:
		f.Hi = math.Nextafter(limit.Hi, f.Lo)
	case token.LEQ:
		f.Hi = limit.Hi
	case token.GTR:
		f.Lo = math.Nextafter(limit.Lo, f.Hi)
	case token.GEQ:
		f.Lo = limit.Lo
	}
	return f
}

// FloatFits reports whether the conversion of a float to an integer is defined for every value.
func (s *State) FloatFits(conversion *graph.Node) bool {
	f := s.Float(conversion.Args[0])
	return !f.NaN && f.Truncated().Within(conversion.Class.Fit)
}

func (s *State) truncateFloat(n *graph.Node) {
	if s.FloatFits(n) {
		s.result(n, s.Float(n.Args[0]).Truncated())
	}
}
