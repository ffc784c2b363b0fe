package model

import (
	"go/types"
	"math/rand/v2"
	"reflect"
	"slices"
	"sort"
	"testing"

	"github.com/intlint/intlint/internal/engine/spec"
)

// passesIndexes gives the functions whose models say that their callbacks are passed indexes.
var passesIndexes = map[string]reflect.Value{
	"slices.All":         reflect.ValueOf(slices.All[[]int]),
	"slices.Backward":    reflect.ValueOf(slices.Backward[[]int]),
	"sort.Find":          reflect.ValueOf(sort.Find),
	"sort.Search":        reflect.ValueOf(sort.Search),
	"sort.Slice":         reflect.ValueOf(sort.Slice),
	"sort.SliceIsSorted": reflect.ValueOf(sort.SliceIsSorted),
	"sort.SliceStable":   reflect.ValueOf(sort.SliceStable),
}

func TestCallbacksAreWhereTheModelsSay(t *testing.T) {
	for q, e := range modelled() {
		if e.calls == nil {
			continue
		}
		sig := declaration(t, q).Signature()
		holder, at := sig.Params(), e.calls.Param
		if at == spec.Yield {
			holder, at = sig.Results().At(0).Type().Underlying().(*types.Signature).Params(), 0
		}
		if callback, ok := holder.At(at).Type().Underlying().(*types.Signature); !ok || callback.Params().Len() < e.calls.Indexes {
			t.Errorf("%s takes no callback like %+v", q, *e.calls)
		}
	}
}

// The callbacks answer at random, because a proof must hold for one that is no ordering too.
func TestCallbacksArePassedIndexesInRange(t *testing.T) {
	const longest = 200 // well past the lengths at which sorting changes its method
	for q, e := range modelled() {
		if e.calls == nil || e.calls.Indexes == 0 {
			continue
		}
		t.Run(q.String(), func(t *testing.T) {
			real, ok := passesIndexes[q.String()]
			if !ok {
				t.Fatal("add it to passesIndexes")
			}
			in := inputs{Rand: rand.New(rand.NewPCG(1, 0)), t: t, small: true}
			seen := 0
			for length := range longest {
				callWithCallback(real, e.calls, length, func(result reflect.Type, args []reflect.Value) reflect.Value {
					for _, index := range args[:e.calls.Indexes] {
						if seen++; index.Int() < 0 || index.Int() >= int64(length) {
							t.Fatalf("it passes %d for a length of %d", index.Int(), length)
						}
					}
					return in.value(result)
				})
			}
			if seen == 0 {
				t.Error("it never calls back")
			}
		})
	}
}

// callWithCallback calls fn on a length, or on a slice of that length, and has answer stand for the callback.
func callWithCallback(fn reflect.Value, described *spec.Callback, length int, answer func(result reflect.Type, args []reflect.Value) reflect.Value) {
	args := []reflect.Value{reflect.ValueOf(length)}
	if fn.Type().In(0).Kind() != reflect.Int {
		args[0] = reflect.ValueOf(make([]int, length))
	}
	if described.Param == spec.Yield {
		fn, args = fn.Call(args)[0], nil
	}
	callback := fn.Type().In(len(args))
	fn.Call(append(args, reflect.MakeFunc(callback, func(passed []reflect.Value) []reflect.Value {
		return []reflect.Value{answer(callback.Out(0), passed)}
	})))
}
