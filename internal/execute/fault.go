package execute

import (
	"go/ast"
	"go/types"
	"math"
	"slices"
	"strconv"
	"strings"

	"golang.org/x/tools/go/types/typeutil"

	"github.com/intlint/intlint/internal/execute/check"
	"github.com/intlint/intlint/internal/execute/instrument"
	"github.com/intlint/intlint/internal/hazard/site"
)

// describe spells an operand for a message. It is empty for a constant, whose value is no news.
func describe(file instrument.File, operand ast.Expr) string {
	if operand == nil || file.IsConstant(operand) {
		return ""
	}
	return types.ExprString(ast.Unparen(operand))
}

//intlint:wraps
func format(v check.Value) string {
	switch v.Sort {
	case check.Signed:
		return strconv.FormatInt(int64(v.Bits), 10)
	case check.Unsigned:
		return strconv.FormatUint(v.Bits, 10)
	case check.Float:
		return strconv.FormatFloat(math.Float64frombits(v.Bits), 'g', -1, 64)
	}
	return ""
}

// A quantity is an operand, or a length, with the value that it had.
type quantity struct {
	name  string
	value check.Value
}

// fault says in the terms of the rules what a failed check saw.
func (op *Operation) fault(e check.Event) site.Fault {
	f := site.Fault{Outcome: format(e.Result)}
	f.Rule, f.Failure = op.classify(e)

	quantities := op.quantities(e)
	var facts []string
	for _, q := range quantities {
		if q.name != "" && q.value.Sort != check.Absent {
			facts = append(facts, q.name+" is "+format(q.value))
		}
	}
	f.When = strings.Join(slices.Compact(facts), " and ")

	culprit := quantities[op.culprit(e, quantities)]
	f.Subject, f.Value = culprit.name, format(culprit.value)
	switch node := op.Site.Node.(type) {
	case *ast.IndexExpr, *ast.SliceExpr:
		f.Limit = quantities[len(quantities)-1].name
	case *ast.CallExpr:
		callee := typeutil.Callee(op.Package.TypesInfo, node)
		switch {
		case op.Site.Kind == site.Conversion:
			f.Limit = types.ExprString(ast.Unparen(node.Fun))
		case e.Fault == check.PastEnd:
			f.Subject, f.Value, f.Limit = "", format(e.Operands[1]), culprit.name
		}
		if op.Site.Kind == site.Call && callee != nil {
			f.Callee = callee.Name()
		}
	}
	return f
}

// quantities names the operands of an event. There is at least one.
func (op *Operation) quantities(e check.Event) []quantity {
	names := op.operands
	measure := func(builtin string, x ast.Expr) string {
		if _, isString := op.Package.TypesInfo.TypeOf(x).Underlying().(*types.Basic); isString {
			builtin = "len"
		}
		return builtin + "(" + types.ExprString(x) + ")"
	}
	switch node := op.Site.Node.(type) {
	case *ast.IndexExpr:
		names = []string{names[0], measure("len", node.X)}
	case *ast.SliceExpr:
		switch {
		case node.High == nil:
			names = []string{names[0], measure("len", node.X)}
		case node.Max == nil:
			names = []string{names[0], names[1], measure("cap", node.X)}
		default:
			names = []string{names[0], names[1], names[2], measure("cap", node.X)}
		}
	case *ast.CallExpr:
		if e.Fault == check.PastEnd && len(names) > 0 {
			names = []string{"len(" + names[0] + ")"}
		} else if e.Fault == check.PastEnd {
			names = []string{measure("len", node.Args[0])}
		}
	}
	quantities := make([]quantity, max(len(names), 1))
	for i, name := range names {
		quantities[i] = quantity{name, e.Operands[i]}
	}
	return quantities
}

// culprit picks the quantity that was wrong.
func (op *Operation) culprit(e check.Event, quantities []quantity) int {
	for i, q := range quantities {
		isBad := e.Fault == check.Negative && q.value.IsNegative() && (op.Site.Kind != site.Shift || i == 1)
		if isBad || e.Fault == check.ZeroDivisor && i == 1 || e.Fault == check.PastEnd && i == len(quantities)-2 {
			return i
		}
	}
	if len(quantities) > 1 && quantities[0].name == "" {
		return 1
	}
	return 0
}

func (op *Operation) classify(e check.Event) (site.Rule, site.Failure) {
	kind := op.Site.Kind
	switch {
	case e.Fault == check.ZeroDivisor:
		return site.DivZero, site.DividesByZero
	case e.Fault == check.PastEnd:
		return site.Bounds, site.PastEnd
	case e.Fault == check.OutOfOrder:
		return site.Bounds, site.LowAboveHigh
	case e.Fault == check.Negative && kind == site.Shift:
		return site.NegIndex, site.NegativeShift
	case e.Fault == check.Negative && (kind == site.Make || kind == site.Call):
		return site.NegIndex, site.NegativeSize
	case e.Fault == check.Negative:
		return site.NegIndex, site.NegativeIndex
	case e.Fault == check.NotAnInteger:
		return site.LossyCast, site.FloatOutOfRange
	case e.Fault == check.ShiftedOut:
		return site.BadShift, site.ShiftsOut
	case kind == site.Shift:
		return site.BadShift, site.Wraps
	case kind == site.Conversion && e.Operands[0].IsNegative() != e.Result.IsNegative():
		return site.LossyCast, site.ChangesSign
	case kind == site.Conversion:
		return site.LossyCast, site.Truncates
	case kind == site.Subtraction && e.Result.Sort == check.Unsigned:
		return site.Underflow, site.WrapsBelowZero
	}
	return site.Overflow, site.Wraps
}
