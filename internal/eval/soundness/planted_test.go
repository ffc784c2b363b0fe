package soundness

import (
	"bytes"
	"flag"
	"os"
	"path/filepath"
	"testing"

	"github.com/intlint/intlint/internal/execute/overlay"
)

var planted = flag.Bool("planted", false, "rebuild the analysis with each planted fault and expect the oracle to catch it")

// faults are mistakes that one could make in the analysis. Each replaces one piece of a file under internal.
var faults = []struct{ name, file, right, wrong string }{
	{"at most is taken for less than", "ranges/condition.go", "return y.Sub(x), spec.AtLeast", "return y.Sub(x).Plus(-1), spec.AtLeast"},
	{"a wrapped range has no gaps", "interval/type.go", "wrapped.Hi.Sub(wrapped.Lo) == r.Hi.Sub(r.Lo)", "!wrapped.IsEmpty()"},
	{"remainders are never negative", "ranges/arith.go", "rx.Rem(ry)", "rx.Rem(ry).Max(interval.Range{})"},
	{"guesses about loops are not checked", "ranges/loop.go", "holds := s.holdsOnEdge(g, header, pred, casesPerProof)", "holds := true"},
	{"calls write nothing", "graph/place.go", "return effectsReach(w.effects, pl)", "return false"},
	{"pointers alias nothing", "graph/place.go", "return !b.unaddressed", "return a.step == b.step"},
	{"the last caller speaks for all", "summary/entry.go", "if *shared == nil {", "if true {"},
	{"a field holds only its last store", "summary/fields.go", "held.hull.Join(s.within)", "s.within"},
}

// plantedFunctions is how many functions the oracle gets to catch a fault with.
const plantedFunctions = "2000"

func TestPlantedFaults(t *testing.T) {
	for _, fault := range faults {
		t.Run(fault.name, func(t *testing.T) {
			name, err := filepath.Abs(filepath.Join("..", "..", "engine", fault.file))
			if err != nil {
				t.Fatal(err)
			}
			source, err := os.ReadFile(name)
			if err != nil {
				t.Fatal(err)
			}
			if n := bytes.Count(source, []byte(fault.right)); n != 1 {
				t.Fatalf("%s has %q %d times; bring the fault up to date", fault.file, fault.right, n)
			}
			if !*planted {
				t.Skip("slow; run with -planted")
			}
			faulty := overlay.Files{name: bytes.Replace(source, []byte(fault.right), []byte(fault.wrong), 1)}
			out, _ := faulty.Go(t.Context(), "test", ".", "-vet=off", "-run=^Test(GeneratedPrograms|Traps)$", "-functions="+plantedFunctions)
			_, count, caught := bytes.Cut(out, []byte(refuted))
			if !caught {
				t.Fatalf("the fault went unnoticed:\n%s", out)
			}
			count, _, _ = bytes.Cut(count, []byte(";"))
			count, _, _ = bytes.Cut(count, []byte("\n"))
			t.Logf("caught%s", count)
		})
	}
}
