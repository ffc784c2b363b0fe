package seed

import (
	"go/ast"
	"go/constant"
	"go/token"
	"go/types"
	"regexp"
	"slices"

	"github.com/intlint/intlint/internal/execute"
)

// numeral matches a number in the words of a fault, but not the digits of a name such as int32.
var numeral = regexp.MustCompile(`(^|\W)(-?(0x[[:xdigit:]]+|\d+))\b`)

func numbers(plan *execute.Plan, pkg *execute.Package) []int64 {
	var tested, declared [][]int64
	for _, file := range pkg.Files {
		for _, decl := range file.Decls {
			t, d := numbersIn(pkg, decl)
			tested, declared = append(tested, t), append(declared, d)
		}
	}
	return first(distinct(slices.Concat(faultNumbers(plan, pkg), interleave(tested), interleave(declared))), maxNumbers)
}

func faultNumbers(plan *execute.Plan, pkg *execute.Package) []int64 {
	var found []int64
	for _, op := range plan.Operations {
		if op.Package != pkg {
			continue
		}
		for _, fault := range op.Site.Faults {
			for _, match := range numeral.FindAllStringSubmatch(fault.Value+" "+fault.When+" "+fault.Limit, -1) {
				if n, ok := integer(constant.MakeFromLiteral(match[2], token.INT, 0)); ok {
					found = append(found, n)
				}
			}
		}
	}
	return found
}

// numbersIn lists the constants that a declaration compares with, and those that it names or uses as lengths.
func numbersIn(pkg *execute.Package, decl ast.Decl) (tested, declared []int64) {
	add := func(list *[]int64, expr ast.Expr) {
		if n, ok := integer(pkg.TypesInfo.Types[expr].Value); ok {
			*list = append(*list, n)
		}
	}
	ast.Inspect(decl, func(node ast.Node) bool {
		for _, operand := range compared(node) {
			add(&tested, operand)
		}
		switch node := node.(type) {
		case *ast.ArrayType:
			add(&declared, node.Len)
		case *ast.Ident:
			if c, ok := pkg.TypesInfo.Defs[node].(*types.Const); ok {
				if n, ok := integer(c.Val()); ok {
					declared = append(declared, n)
				}
			}
		}
		return true
	})
	return distinct(tested), distinct(declared)
}

// integer gives a constant that only a uint64 holds as the int64 with the same bits.
func integer(c constant.Value) (int64, bool) {
	if c == nil {
		return 0, false
	}
	if c = constant.ToInt(c); c.Kind() != constant.Int {
		return 0, false
	}
	if constant.Sign(c) > 0 && constant.BitLen(c) == 64 {
		c = constant.BinaryOp(c, token.SUB, constant.Shift(constant.MakeInt64(1), token.SHL, 64))
	}
	return constant.Int64Val(c)
}
