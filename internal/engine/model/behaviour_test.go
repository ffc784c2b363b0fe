package model

import (
	"fmt"
	"math"
	"math/bits"
	"reflect"
	"slices"
	"testing"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
)

const callsPerFunction = 600

// panicsBeyondModel lists the functions that can panic although their models have no requirement, so that their calls get no verdict.
var panicsBeyondModel = []string{
	"encoding/binary.PutUvarint", "encoding/binary.PutVarint", "unicode/utf8.EncodeRune", "io.CopyBuffer",
	"strconv.FormatInt", "strconv.FormatUint", "strconv.FormatFloat", "strconv.AppendInt", "strconv.AppendUint", "strconv.AppendFloat",
}

// TestModelsDescribeTheRealFunctions calls each function on boundary and random arguments.
func TestModelsDescribeTheRealFunctions(t *testing.T) {
	for q, e := range modelled() {
		// "May do anything" cannot be wrong, and a call that never returns would end the test.
		if e.writes == neverReturns || e.writes == anything && e.ensures == "" && e.requires == "" {
			continue
		}
		t.Run(q.String(), func(t *testing.T) {
			real := reflect.ValueOf(realFunctions[q.String()])
			if !real.IsValid() {
				t.Fatal("add it to realFunctions")
			}
			declared := declaration(t, q)
			returned := 0
			for seed := range uint64(callsPerFunction) {
				c := call{args: newInputs(t, q, seed).arguments(real.Type())}
				before := fmt.Sprintf("%v", c)
				described := OfCall(declared, bits.UintSize, func(arg int) (int64, bool) { return c.args[arg].Int(), true })
				allowed := !slices.ContainsFunc(described.Requires, func(r spec.Requirement) bool { return !c.holds(t, r.Holds) })
				excused := e.panics == alsoOtherwise || e.requires == "" && slices.Contains(panicsBeyondModel, q.String())
				cause := c.run(real)
				switch {
				case cause == nil && !allowed:
					t.Fatalf("%v breaks %q, yet returns", c, e.requires)
				case cause != nil && allowed && !excused:
					t.Fatalf("%s meets %q, yet panics: %v", before, e.requires, cause)
				case cause != nil:
					continue
				}
				returned++
				fits := func(way spec.Case) bool {
					return !slices.ContainsFunc(way.Holds, func(r spec.Relation) bool { return !c.holds(t, r) })
				}
				if len(described.Cases) > 0 && !slices.ContainsFunc(described.Cases, fits) || !c.computes(e.float) {
					t.Fatalf("%v contradicts the model %q", c, e.ensures)
				}
				if after := fmt.Sprintf("%v", call{args: c.args}); e.writes <= nothingButVaries && after != before {
					t.Fatalf("it changes its arguments from %s to %s", before, after)
				}
				if again := (call{args: c.args}); e.writes == nothing && (again.run(real) != nil || again.String() != c.String()) {
					t.Fatalf("%v and then %v", c, again)
				}
			}
			if returned < 10 {
				t.Errorf("only %d calls returned", returned)
			}
		})
	}
}

type call struct{ args, results []reflect.Value }

func (c call) String() string {
	show := func(values []reflect.Value) (text string) {
		for _, v := range values {
			if v.Kind() != reflect.Func {
				text += fmt.Sprintf(" %+v", v)
			}
		}
		return text
	}
	return "(" + show(c.args) + " ) ->" + show(c.results)
}

// run returns the cause of the call's panic, or nil.
func (c *call) run(fn reflect.Value) (cause any) {
	defer func() { cause = recover() }()
	if fn.Type().IsVariadic() {
		c.results = fn.CallSlice(c.args)
	} else {
		c.results = fn.Call(c.args)
	}
	return nil
}

func (c call) holds(t *testing.T, r spec.Relation) bool {
	sum := r.Const
	for _, term := range r.Terms {
		values := c.args
		if term.Var.Result {
			values = c.results
		}
		sum = sum.Add(measure(t, values[term.Var.Index], term.Var.Measure).Times(term.Coef))
	}
	return sum.IsZero() || r.Is == spec.AtLeast && sum.Sign() > 0
}

func measure(t *testing.T, v reflect.Value, m spec.Measure) interval.Int {
	switch {
	case m == spec.Len:
		return interval.Of(int64(v.Len()))
	case m == spec.Cap:
		return interval.Of(int64(v.Cap()))
	case v.CanInt() || v.CanUint():
		n, ok := interval.Parse(fmt.Sprintf("%d", v.Interface()))
		if !ok {
			t.Fatalf("%v is not a number", v)
		}
		return n
	case v.IsZero():
		return interval.Of(0)
	}
	return interval.Of(1)
}

// computes reports whether the call did the operation on floats that its model names.
func (c call) computes(op spec.FloatOp) bool {
	switch op {
	case spec.NoFloatOp, spec.FromBits:
		return true
	case spec.Fraction:
		return 0 <= c.results[0].Float() && c.results[0].Float() < 1
	case spec.TestsNaN:
		return c.results[0].Bool() == math.IsNaN(c.args[0].Float())
	}
	x, y, got := c.args[0].Float(), c.args[len(c.args)-1].Float(), c.results[0].Float()
	switch {
	case math.IsNaN(x) || math.IsNaN(y):
		// math.Min and math.Max let an infinity win over NaN.
		return math.IsNaN(got) || math.IsInf(got, 0) && (got == x || got == y)
	case op == spec.Rounds:
		return got == math.Floor(x) || got == math.Ceil(x)
	case op == spec.Absolute:
		return got == max(x, -x)
	case op == spec.Smaller:
		return got == min(x, y)
	}
	return got == max(x, y)
}
