// Package caller is the body of the program that stdsummary generates. It runs
// in a process of its own, because only ending that stops a runaway call.
package caller

import (
	"encoding/gob"
	"encoding/json"
	"hash/fnv"
	"log"
	"math/rand/v2"
	"os"
	"reflect"
	"time"

	"github.com/intlint/intlint/internal/engine/spec"

	"github.com/intlint/intlint/internal/eval/memlimit"
)

// A Claim is the summary of one function.
type Claim struct {
	Name    string
	Value   int // the function's index in the library
	Summary spec.Func
}

// A Plan is the program's input.
type Plan struct {
	Claims        []Claim
	Sources       []int // the indexes of the objects and constructors in the library
	Seed          uint64
	CallsPerRound int
	RoundsDone    int // by earlier processes
}

// An Outcome is the program's output for one round.
type Outcome struct {
	Calls, Returns int
	Refutation     string
	CutShort       bool
}

// Rounds is how many each claim gets: one with small integers and constructed objects, and one with
// any integers and zero objects too, which is more often cut short.
const Rounds = 2

// The runtime exits with 2 when it lacks memory.
const (
	StatusBroken  = 1 // as log.Fatal exits
	statusTooSlow = 3
)

const (
	maxMemory    = 512 << 20
	maxRoundTime = 2 * time.Second
)

// Main reads a Plan from standard input and writes an Outcome for each round.
// The library holds functions, and objects that can serve as arguments.
func Main(library []reflect.Value) {
	var plan Plan
	if err := gob.NewDecoder(os.Stdin).Decode(&plan); err != nil {
		log.Fatal(err)
	}
	if err := memlimit.Set(maxMemory); err != nil {
		log.Fatal(err)
	}
	// A panic outside a call is the harness's own, and must not pass for a lack of memory.
	defer func() {
		if cause := recover(); cause != nil {
			log.Fatal(cause)
		}
	}()
	supply := newSupply(library, plan.Sources)
	for round := plan.RoundsDone; round < len(plan.Claims)*Rounds; round++ {
		claim := &plan.Claims[round/Rounds]
		name := fnv.New64()
		name.Write([]byte(claim.Name))
		in := inputs{Rand: rand.New(rand.NewPCG(plan.Seed, name.Sum64())), supply: supply, small: round%Rounds == 0}
		watchdog := time.AfterFunc(maxRoundTime, func() { os.Exit(statusTooSlow) })
		outcome := try(library[claim.Value], &claim.Summary, in, plan.CallsPerRound)
		if !watchdog.Stop() {
			os.Exit(statusTooSlow)
		}
		if err := json.NewEncoder(os.Stdout).Encode(outcome); err != nil {
			log.Fatal(err)
		}
	}
}

func try(fn reflect.Value, summary *spec.Func, in inputs, calls int) Outcome {
	var o Outcome
	for o.Calls < calls && o.Refutation == "" {
		args := in.arguments(fn.Type(), maxDepth)
		// The call may change what its arguments point to.
		seen := observe(summary, args)
		o.Calls++
		if results, returned := call(fn, args); returned {
			o.Returns++
			o.Refutation = seen.refutation(results)
		}
	}
	return o
}

func call(fn reflect.Value, args []reflect.Value) (results []reflect.Value, returned bool) {
	defer func() { _ = recover() }()
	if fn.Type().IsVariadic() {
		return fn.CallSlice(args), true
	}
	return fn.Call(args), true
}
