//go:build unix

package scaling

import (
	"flag"
	"fmt"
	"path/filepath"
	"runtime"
	"runtime/debug"
	"strings"
	"syscall"
	"testing"
	"time"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/execute/overlay"
)

var timed = flag.Bool("timed", false, "also limit CPU time, which needs a quiet machine, and measure the slow shapes")

const (
	smallSize   = 1000
	largeSize   = 10000
	mostGrowth  = 20
	memoryLimit = 4 << 30
)

// A shape is a function with one part that repeats. In that part, %[1]d is the number of the repetition.
type shape struct {
	name, start, repeated, closing, end string

	// slow marks the shapes that go/ssa takes seconds to build.
	slow bool
}

const header = "func F(xs []byte, i int, n uint32) (sum int) {\n"

var shapes = []shape{
	{name: "guarded branches", start: header, repeated: "if len(xs) > %[1]d { sum += int(xs[%[1]d]) }\n", end: "return }"},
	{name: "early returns", start: header, repeated: "if len(xs) <= %[1]d { return }; sum += int(xs[%[1]d])\n", end: "return }"},
	{name: "long switch of returns", start: header + "switch n {\n", repeated: "case %[1]d: return int(uint16(n)) + int(xs[i])\n", end: "}; return }"},
	{name: "long switch", slow: true, start: header + "switch n {\n", repeated: "case %[1]d: sum = int(uint16(n)) + int(xs[i])\n", end: "}; return sum - 1 }"},
	{name: "deep nesting", slow: true, start: header, repeated: "if i < len(xs)-%[1]d { sum += int(xs[i+%[1]d])\n", closing: "}\n", end: "return }"},
	{name: "huge table", start: "var table = [...]uint16{\n", repeated: "%[1]d,\n", end: "}\n" + header + "return int(xs[table[n]]) }"},
}

func (s shape) source(size int) []byte {
	source := []byte("package sample\n" + s.start)
	for i := range size {
		source = fmt.Appendf(source, s.repeated, i)
	}
	return append(source, strings.Repeat(s.closing, size)+s.end...)
}

func TestCostIsNearLinear(t *testing.T) {
	for _, s := range shapes {
		t.Run(s.name, func(t *testing.T) {
			if s.slow && !*timed {
				t.Skip("slow; run with -timed")
			}
			small, large := measure(t, s.source(smallSize)), measure(t, s.source(largeSize))
			bytes, cpu := float64(large.allocated)/float64(small.allocated), float64(large.cpu)/float64(small.cpu)
			t.Logf("%d against %d: %.1f times the allocation (%d MB), %.1f times the CPU (%v)",
				largeSize, smallSize, bytes, large.allocated>>20, cpu, large.cpu.Round(time.Millisecond))
			if bytes > mostGrowth || *timed && cpu > mostGrowth {
				t.Errorf("want at most %d times", mostGrowth)
			}
			if large.reserved > memoryLimit {
				t.Errorf("the process grew to %d MB", large.reserved>>20)
			}
		})
	}
}

// A cost is that of building SSA and judging every site, without parsing and type checking.
type cost struct {
	cpu                 time.Duration
	allocated, reserved uint64
}

func measure(t *testing.T, source []byte) cost {
	dir, err := filepath.Abs("sample")
	if err != nil {
		t.Fatal(err)
	}
	checked, err := analysed.TypeCheck(overlay.Files{filepath.Join(dir, "sample.go"): source}, dir)
	if err != nil {
		t.Fatal(err)
	}
	best := analyse(t, checked)
	if *timed {
		best.cpu = min(best.cpu, analyse(t, checked).cpu, analyse(t, checked).cpu)
	}
	return best
}

func analyse(t *testing.T, checked *analysed.Checked) cost {
	// A small run would end before its first collection, and so look cheaper than it is.
	runtime.GC()
	defer debug.SetGCPercent(debug.SetGCPercent(-1))
	defer debug.SetMemoryLimit(debug.SetMemoryLimit(memoryLimit / 2))
	before := spent(t)
	pkgs, err := checked.Analyse()
	if err != nil {
		t.Fatal(err)
	}
	if len(pkgs[0].Result.Sites()) == 0 {
		t.Fatal("no site was found")
	}
	after := spent(t)
	if err := pkgs[0].Crashes(); err != nil {
		t.Fatal(err)
	}
	return cost{after.cpu - before.cpu, after.allocated - before.allocated, after.reserved}
}

func spent(t *testing.T) cost {
	var usage syscall.Rusage
	if err := syscall.Getrusage(syscall.RUSAGE_SELF, &usage); err != nil {
		t.Fatal(err)
	}
	var memory runtime.MemStats
	runtime.ReadMemStats(&memory)
	return cost{time.Duration(usage.Utime.Nano() + usage.Stime.Nano()), memory.TotalAlloc, memory.Sys}
}
