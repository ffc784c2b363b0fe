package ranges

import (
	"go/constant"
	"go/token"
	"math"

	"golang.org/x/tools/go/ssa"

	"github.com/intlint/intlint/internal/graph"
	"github.com/intlint/intlint/internal/interval"
	"github.com/intlint/intlint/internal/spec"
)

// A floatGuard confines a float while a branch is in force.
type floatGuard struct {
	node   *graph.Node
	within interval.Float
}

const (
	floatDepth      = 8
	recentFloatTest = 32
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
	for _, guard := range s.floats[max(0, len(s.floats)-recentFloatTest):] {
		if guard.node == n {
			f = f.Meet(guard.within)
		}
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

// guardFloats learns from a test of floats. A comparison with NaN is false, so
// only a true one rules NaN out.
func (s *State) guardFloats(cond *graph.Node, truth bool) {
	number := interval.Float{Lo: math.Inf(-1), Hi: math.Inf(1)}
	if floatOp(cond) == spec.TestsNaN && !truth {
		s.floats = append(s.floats, floatGuard{cond.Args[0], number})
	}
	if cond.Op != graph.Compare || cond.Args[0].Class.Sort != graph.Float {
		return
	}
	x, y, op := cond.Args[0], cond.Args[1], cond.Token
	if !truth {
		op = Opposite(op)
	}
	if op == token.GTR || op == token.GEQ {
		x, y = y, x
	}
	ordered := truth || op == token.EQL
	fx, fy := s.Float(x), s.Float(y)
	below, above := number, number
	switch op {
	case token.NEQ:
		return
	case token.EQL:
		below, above = number.Meet(fy), number.Meet(fx)
	case token.LSS, token.GTR:
		below.Hi, above.Lo = math.Nextafter(fy.Hi, number.Lo), math.Nextafter(fx.Lo, number.Hi)
	default:
		below.Hi, above.Lo = fy.Hi, fx.Lo
	}
	below.NaN, above.NaN = !ordered, !ordered
	if ordered || !fy.NaN {
		s.floats = append(s.floats, floatGuard{x, below})
	}
	if ordered || !fx.NaN {
		s.floats = append(s.floats, floatGuard{y, above})
	}
	if floatOp(x) == spec.Absolute && (ordered || !fy.NaN) {
		s.floats = append(s.floats, floatGuard{x.Args[0], interval.Float{Lo: -below.Hi, Hi: below.Hi, NaN: below.NaN}})
	}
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
