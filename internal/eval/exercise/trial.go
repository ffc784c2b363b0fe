package exercise

import (
	"fmt"
	"math/rand/v2"
	"reflect"
	"strconv"

	"github.com/intlint/intlint/internal/eval/watch"
)

// A Trial asks what happens at one site when some arguments are given.
type Trial struct {
	Site      int
	Functions []any // the instances of the function that holds it
	Given     []Argument
}

// An Argument is the value of an integer parameter, or the length of another, in decimal.
type Argument struct {
	Index int
	Value string
}

// TrialMarker starts a line with the number of a trial and what it saw.
const TrialMarker = "@trial"

// What a trial can see.
const (
	Passed    = "passed"    // the operation went right
	Failed    = "failed"    // it went wrong, with the operands that follow
	CutShort  = "cut-short" // many calls needed too many steps or too much memory
	Reachable = "reachable" // other arguments than those given reach it
)

const (
	callsPerTrial    = 2000
	failuresPerTrial = 100
	ticksPerTrial    = 1200 // enough for a few passes over 256 elements
)

// Try searches over the remaining arguments of each trial, and prints each different thing that it sees.
func Try(trials []Trial) {
	for number, trial := range trials {
		seen := map[string]bool{}
		trial.search(func(what string) {
			if !seen[what] {
				seen[what] = true
				fmt.Println(TrialMarker, number, what)
			}
		})
	}
}

func (trial Trial) search(see func(string)) {
	in := inputs{Rand: rand.New(rand.NewPCG(1, 0)), shared: map[reflect.Type]reflect.Value{}}
	call := func(given []Argument) {
		in.callWith(reflect.ValueOf(trial.Functions[in.IntN(len(trial.Functions))]), given)
	}
	reached, failures, abandoned := false, 0, 0
	watch.Listener = func(id int, event uint8, operands func() string) {
		switch {
		case id != trial.Site:
		case event == watch.Failed:
			reached, failures = true, failures+1
			see(Failed + operands())
		default:
			reached = true
			see(Passed)
		}
	}
	for calls := 0; calls < callsPerTrial && failures < failuresPerTrial; calls++ {
		if call(trial.Given); watch.Abandoned() {
			abandoned++
		}
		if abandoned > callsPerTrial/10 {
			see(CutShort)
			return
		}
	}
	watch.Listener = func(id int, _ uint8, _ func() string) {
		if id == trial.Site {
			reached = true
			see(Reachable)
		}
	}
	for calls := 0; calls < callsPerTrial && !reached; calls++ {
		call(nil)
	}
}

func (in *inputs) callWith(function reflect.Value, given []Argument) {
	Begin()
	var args []reflect.Value
	for param := range function.Type().Ins() {
		// Guards mostly compare the given values with the others, so those gather around them.
		if len(given) > 0 && in.IntN(3) == 0 {
			in.latest, _ = strconv.ParseInt(given[in.IntN(len(given))].Value, 10, 64)
		}
		args = append(args, in.value(param))
	}
	for _, arg := range given {
		if !in.impose(args[arg.Index], arg.Value) {
			return
		}
	}
	watch.Refuel(ticksPerTrial)
	defer func() { _ = recover() }()
	function.Call(args)
}

// impose gives v a value or a length, and reports whether its type allows that.
func (in *inputs) impose(v reflect.Value, text string) bool {
	number, err := strconv.ParseInt(text, 10, 64)
	switch {
	case v.CanUint():
		number, err := strconv.ParseUint(text, 10, 64)
		v.SetUint(number)
		return err == nil && v.Uint() == number
	case err != nil:
		return false
	case v.CanInt():
		v.SetInt(number)
		return v.Int() == number
	case number < 0:
		return false
	case v.Kind() == reflect.String:
		bytes := make([]byte, number)
		copy(bytes, v.String())
		v.SetString(string(bytes))
	case v.Kind() == reflect.Slice:
		s := reflect.MakeSlice(v.Type(), int(number), int(number)+in.IntN(2)*in.IntN(5))
		reflect.Copy(s, v)
		v.Set(s)
	case v.Kind() == reflect.Array:
		return v.Len() == int(number)
	default:
		return false
	}
	return true
}
