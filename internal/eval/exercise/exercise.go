// Package exercise calls instrumented functions on boundary and random inputs.
package exercise

import (
	"math"
	"math/rand/v2"
	"reflect"
	"strconv"
	"sync"

	"github.com/intlint/intlint/internal/eval/memlimit"
	"github.com/intlint/intlint/internal/eval/watch"
)

// Landmarks are the constants of generated programs. Inputs gather around them.
var Landmarks = []int64{0, 1, 2, 3, 4, 5, 7, 8, 10, 16, 31, 63, 100, 127, 128, 255, 256, 1000}

const (
	callsPerFunction = 150
	ticksPerCall     = 300 // enough for an 8-bit counter to wrap
	maxMemory        = 1 << 30
)

// limitMemory stops an allocation that the analysis overlooked, which has no probe to limit it.
// It is no init function, because the generator imports this package too.
var limitMemory = sync.OnceFunc(func() {
	_ = memlimit.Set(maxMemory) // Where there is no limit, the checks are still valid.
})

// A Group is functions that share state, and the seed of their inputs.
type Group struct {
	Seed      uint64
	Functions []any
}

// Run calls the functions of each group many times and in random order.
// Structs live on between calls, so one function sees what another stored.
// It reports the panics that arise in the given packages without a probe.
func Run(groups []Group, packages []string) {
	log := &panicLog{packages, map[string]bool{}}
	for _, group := range groups {
		in := inputs{Rand: rand.New(rand.NewPCG(group.Seed, 0)), shared: map[reflect.Type]reflect.Value{}}
		for range callsPerFunction * len(group.Functions) {
			in.call(reflect.ValueOf(group.Functions[in.IntN(len(group.Functions))]), log)
		}
	}
}

// Begin starts a run, for code that Run does not call.
func Begin() {
	limitMemory()
	watch.Refuel(ticksPerCall)
}

// End lifts the limit of Begin, since nothing could recover from it in an initialiser.
func End() { watch.Refuel(watch.Unlimited) }

type inputs struct {
	*rand.Rand
	shared map[reflect.Type]reflect.Value // the latest pointer or slice of each type
	latest int64                          // the latest integer or length
}

func (in *inputs) call(function reflect.Value, log *panicLog) {
	var args []reflect.Value
	for param := range function.Type().Ins() {
		args = append(args, in.value(param))
	}
	Begin()
	defer func() { log.record(recover()) }()
	function.Call(args)
}

func (in *inputs) value(t reflect.Type) reflect.Value {
	v := reflect.New(t).Elem()
	in.fill(v)
	return v
}

// fill sets v as code outside its package could.
func (in *inputs) fill(v reflect.Value) {
	switch t := v.Type(); {
	case !v.CanSet():
	case v.CanInt():
		v.SetInt(in.integer(t.Bits()))
	case v.CanUint():
		v.SetUint(uint64(in.integer(t.Bits())))
	case v.CanFloat():
		v.SetFloat(in.float())
	case t.Kind() == reflect.Bool:
		v.SetBool(in.IntN(2) == 0)
	case t.Kind() == reflect.String && in.IntN(4) == 0:
		v.SetString(in.text())
	case t.Kind() == reflect.String:
		v.SetString(string(in.value(reflect.TypeFor[[]byte]()).Bytes()))
	case t.Kind() == reflect.Struct:
		for _, field := range v.Fields() {
			in.fill(field)
		}
	case t.Kind() == reflect.Array:
		for i := range v.Len() {
			in.fill(v.Index(i))
		}
	case t.Kind() == reflect.Chan:
		v.Set(reflect.MakeChan(t, in.IntN(9)))
		for range in.IntN(v.Cap() + 1) {
			v.Send(in.value(t.Elem()))
		}
	case t.Kind() == reflect.Map:
		v.Set(reflect.MakeMap(t))
		for range in.IntN(5) {
			v.SetMapIndex(in.value(t.Key()), in.value(t.Elem()))
		}
	case t.Kind() == reflect.Pointer:
		if !in.shared[t].IsValid() || in.IntN(4) == 0 {
			in.shared[t] = reflect.New(t.Elem())
		}
		v.Set(in.shared[t])
		in.fill(v.Elem())
	case t.Kind() == reflect.Slice:
		if !in.shared[t].IsValid() || in.IntN(4) > 0 {
			in.shared[t] = in.slice(t)
		}
		v.Set(in.shared[t])
	}
}

func (in *inputs) slice(t reflect.Type) reflect.Value {
	length := in.IntN(1 + in.IntN(12))
	if in.IntN(24) == 0 {
		length = int(in.landmark()) + in.IntN(2)
	}
	capacity := length + in.IntN(2)*in.IntN(4)
	s := reflect.MakeSlice(t, capacity, capacity)
	for i := range min(capacity, 20) {
		in.fill(s.Index(i))
	}
	in.latest = int64(length)
	return s.Slice(0, length)
}

// text is what parsers and searches make something of.
func (in *inputs) text() string {
	pieces := []string{"", " ", ",", "é", "İ", "\xff", "\U0010FFFF", `"a"`, "0x", strconv.FormatInt(in.integer(64), 10)}
	return pieces[in.IntN(len(pieces))] + pieces[in.IntN(len(pieces))]
}

func (in *inputs) landmark() int64 { return Landmarks[in.IntN(len(Landmarks))] }

// integer returns a number whose low bits make an interesting value of that width.
func (in *inputs) integer(bits int) int64 {
	nudge := in.Int64N(3) - 1
	switch in.IntN(12) {
	case 0, 1:
		in.latest += nudge
	case 2, 3:
		in.latest = in.landmark() + nudge
	case 4:
		in.latest = nudge - in.landmark()
	case 5:
		in.latest = 1<<(bits-1) + nudge - in.Int64N(2)*in.landmark()
	case 6:
		in.latest = (1-2*in.Int64N(2))<<(8<<in.IntN(3)-in.IntN(2)) + nudge
	case 7:
		in.latest = in.Int64() >> in.IntN(64)
	default:
		in.latest = in.Int64N(8) + nudge
	}
	return in.latest
}

func (in *inputs) float() float64 {
	if in.IntN(4) == 0 {
		special := []float64{math.NaN(), math.Inf(1), math.Inf(-1), 1 << 63, 1 << 64, -(1 << 63)}
		return special[in.IntN(len(special))]
	}
	return float64(in.integer(64)) + float64(in.IntN(3)-1)/2
}
