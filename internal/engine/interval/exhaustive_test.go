package interval

import (
	"flag"
	"math/big"
	"testing"
)

var allPairs = flag.Bool("allpairs", false, "test all 10^9 pairs of 8-bit ranges for each operator")

func TestOperatorsOnEightBits(t *testing.T) {
	t.Run("int8", testEightBits[int8])
	t.Run("uint8", testEightBits[uint8])
}

// testEightBits tries every pair of values, every pair of ranges of small values,
// and every range on either side of a few that lie across the type's landmarks.
func testEightBits[T int8 | uint8](t *testing.T) {
	typ := typeOf[T]()
	all, small := typ.Range(), Type{5, typ.Signed}.Range()
	landmarks := []Range{all, {all.Lo, all.Lo.Plus(1)}, {all.Hi.Plus(-1), all.Hi}}
	for _, r := range []Range{Between(0, 0), Between(-1, 1), Between(-9, 7), Between(3, 3), Between(8, 8), Between(15, 17), Between(85, 170)} {
		landmarks = append(landmarks, r.Meet(all))
	}
	if *allPairs {
		landmarks = subranges(all)
	}
	for _, op := range operators[T]() {
		results := tabulate(op)
		for _, x := range members(all) {
			for _, y := range members(all) {
				results.sweep(t, Point(x), Point(y), false)
			}
		}
		for _, fixed := range subranges(small) {
			results.sweep(t, small, fixed, false)
		}
		for _, fixed := range landmarks {
			results.sweep(t, all, fixed, false)
			if !*allPairs {
				results.sweep(t, all, fixed, true)
			}
		}
	}
}

// An outcome bounds the results of an operation, on unlimited integers and on the machine.
type outcome struct{ ideal, machine Range }

var noOutcome = outcome{Nothing, Nothing}

func (o outcome) join(p outcome) outcome {
	return outcome{o.ideal.Join(p.ideal), o.machine.Join(p.machine)}
}

type resultTable[T int8 | uint8] struct {
	op      operator[T]
	typ     Type
	results [256][256]outcome
}

func tabulate[T int8 | uint8](op operator[T]) *resultTable[T] {
	table := &resultTable[T]{op: op, typ: typeOf[T]()}
	for i := range 256 {
		for j := range 256 {
			x, y := big.NewInt(int64(T(i))), big.NewInt(int64(T(j)))
			table.results[i][j] = noOutcome
			if op.refuses == nil || !op.refuses(y) {
				table.results[i][j] = outcome{Point(fromBig(op.ideal(new(big.Int), x, y))), Point(intOf(op.machine(T(i), T(j))))}
			}
		}
	}
	return table
}

// sweep checks every subrange of within as the left operand, or as the right
// if swapped. Growing a range by one member at a time makes each check O(1).
func (table *resultTable[T]) sweep(t *testing.T, within, fixed Range, swapped bool) {
	values, others := members(within), members(fixed)
	byValue := make([]outcome, len(values))
	for i, v := range values {
		byValue[i] = noOutcome
		for _, w := range others {
			byValue[i] = byValue[i].join(table.results[uint8(pick(swapped, w, v).lo)][uint8(pick(swapped, v, w).lo)])
		}
	}
	for i, lo := range values {
		want := noOutcome
		for j := i; j < len(values); j++ {
			want = want.join(byValue[j])
			x, y := Range{lo, values[j]}, fixed
			if swapped {
				x, y = y, x
			}
			got := table.op.transfer(x, y)
			if !want.ideal.Within(got) || !table.op.loose && !got.Within(want.ideal) {
				t.Fatalf("%v %s %v = %v, want %v", x, table.op.name, y, got, want.ideal)
			}
			if wrapped := table.typ.Wrap(got); !want.machine.Within(wrapped) {
				t.Fatalf("%v %s %v wraps to %v, but Go gives %v", x, table.op.name, y, wrapped, want.machine)
			}
		}
	}
}

func TestUnaryOnEightBits(t *testing.T) {
	t.Run("int8", testUnary[int8])
	t.Run("uint8", testUnary[uint8])
}

func testUnary[T int8 | uint8](t *testing.T) {
	typ := typeOf[T]()
	functions := []struct {
		name     string
		transfer func(Range) Range
		machine  func(T) Int
	}{
		{"-x", func(r Range) Range { return typ.Wrap(r.Neg()) }, func(x T) Int { return intOf(-x) }},
		{"x*-3", func(r Range) Range { return r.Scale(-3) }, func(x T) Int { return intOf(int16(x) * -3) }},
		{"x*0", func(r Range) Range { return r.Scale(0) }, func(T) Int { return Int{} }},
		{"x*7", func(r Range) Range { return r.Scale(7) }, func(x T) Int { return intOf(int16(x) * 7) }},
		{"int8(x)", typeOf[int8]().Wrap, func(x T) Int { return intOf(int8(x)) }},
		{"uint8(x)", typeOf[uint8]().Wrap, func(x T) Int { return intOf(uint8(x)) }},
		{"int32(x)", typeOf[int32]().Wrap, func(x T) Int { return intOf(int32(x)) }},
		{"uint64(x)", typeOf[uint64]().Wrap, func(x T) Int { return intOf(uint64(x)) }},
	}
	values := members(typ.Range())
	for _, f := range functions {
		for i, lo := range values {
			want := Nothing
			for _, hi := range values[i:] {
				want = want.Join(Point(f.machine(T(hi.lo))))
				if got := f.transfer(Range{lo, hi}); got != want {
					t.Fatalf("%s for x in %v..%v = %v, want %v", f.name, lo, hi, got, want)
				}
			}
		}
	}
}
