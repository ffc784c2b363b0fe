package stdsummary

import (
	"flag"
	"os"
	"runtime"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/stdsummary/caller"
)

var (
	all   = flag.Bool("all", false, "check all of std, not a few packages")
	seed  = flag.Uint64("seed", 1, "seed of the arguments")
	calls = flag.Int("calls", 300, "calls of each function with small integers, and again with any")
)

var load = sync.OnceValues(func() ([]analysed.Package, error) {
	if *all {
		return analysed.Load(nil, "std")
	}
	return analysed.Load(nil, "bytes", "crypto/hmac", "crypto/sha256", "crypto/subtle", "hash/maphash", "math/bits", "slices", "strconv", "strings", "sync/atomic", "unicode/utf16")
})

func needLinux(t *testing.T) {
	if runtime.GOOS != "linux" {
		t.Skip("the program's memory can be limited only on Linux")
	}
}

func library(t *testing.T) []analysed.Package {
	t.Helper()
	packages, err := load()
	if err != nil {
		t.Fatal(err)
	}
	return packages
}

func TestSummariesFitExecution(t *testing.T) {
	needLinux(t)
	report, err := Check(t.Context(), library(t), *seed, *calls)
	if err != nil {
		t.Fatal(err)
	}
	t.Logf("%d functions, %d calls, of which %d returned", report.Functions, report.Calls, report.Returns)
	t.Logf("%d never returned: %s", len(report.Untried), report.Untried)
	t.Logf("%d ran out of time or memory on some input: %s", len(report.CutShort), report.CutShort)
	for _, refutation := range report.Refuted {
		t.Error(refutation)
	}
	if report.Functions == 0 || len(report.Untried) > report.Functions/10 {
		t.Error("too few functions returned for the check to mean much")
	}
}

func TestOnlyListedFunctionsNeverReturn(t *testing.T) {
	if !*all {
		t.Skip("needs -all")
	}
	needLinux(t) // each system has its own stubs
	text, err := os.ReadFile("testdata/noreturn.txt")
	if err != nil {
		t.Fatal(err)
	}
	var listed []string
	for line := range strings.Lines(string(text)) {
		names, _, _ := strings.Cut(line, "#")
		listed = append(listed, strings.Fields(names)...)
	}
	summarised := NeverReturning(library(t))
	t.Logf("%d functions are summarised as never returning", len(summarised))
	for _, name := range summarised {
		if !slices.Contains(listed, name) {
			t.Errorf("%s is summarised as never returning; if its source agrees and is what runs, list it", name)
		}
	}
	if !slices.Contains(summarised, "log.Fatal") {
		t.Error("log.Fatal is not among them")
	}
}

func TestFalseClaimsAreRefutedAndRunawayCallsStopped(t *testing.T) {
	needLinux(t)
	result, input := spec.Var{Result: true}, spec.Var{Measure: spec.Len}
	ensures := func(r spec.Relation) spec.Func {
		return spec.Func{Inputs: []spec.Input{{}}, Cases: []spec.Case{{Holds: []spec.Relation{r}}}}
	}
	equalsLength := ensures(spec.Relation{Terms: []spec.Term{{Var: result, Coef: 1}, {Var: input, Coef: -1}}, Is: spec.Equal})
	positive := ensures(spec.Relation{Terms: []spec.Term{{Var: result, Coef: 1}}, Const: interval.Of(-1)})
	p := &program{
		values: []string{"func(s string) int { return len(s) }", "func(n uint8) []byte { return make([]byte, 1<<30+int(n)) }", "func() { for {} }"},
		claims: []caller.Claim{
			{Name: "true", Summary: equalsLength},
			{Name: "greedy", Value: 1},
			{Name: "positive", Summary: positive},
			{Name: "endless", Value: 2, Summary: spec.Func{Effects: spec.Effects{NoReturn: true}}},
			{Name: "returns", Summary: spec.Func{Effects: spec.Effects{NoReturn: true}}},
		},
	}
	report, err := p.check(t.Context(), 1, 300)
	if err != nil {
		t.Fatal(err)
	}
	var refuted []string
	for _, refutation := range report.Refuted {
		name, _, _ := strings.Cut(refutation, "(")
		refuted = append(refuted, name)
	}
	if !slices.Equal(refuted, []string{"positive", "returns"}) || !slices.Equal(report.CutShort, []string{"greedy", "endless"}) {
		t.Errorf("got %+v", report)
	}
}
