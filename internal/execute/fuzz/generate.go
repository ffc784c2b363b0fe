package fuzz

import (
	"bytes"
	"fmt"
	"maps"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/execute/seed"
	"github.com/intlint/intlint/internal/hazard/site"
)

// generatedName is the test file that describes a package to its harness. It exists only in the overlay.
const generatedName = "intlint_harness_test.go"

// absentFile stands for a file that does not exist, which is more than an overlay of texts can say.
var absentFile = []byte("//go:build absent && !absent\n\npackage absent\n")

// maxSignals limits the loops in a generated file. Beyond it, operations share them.
const maxSignals = 1 << 10

// addHarness puts the generated file in place of the package's tests, which may have effects or not build.
func (t *Target) addHarness(plan *execute.Plan, files overlay.Files) {
	for _, name := range testFiles(t.Package.Dir) {
		files[name] = absentFile
	}
	var body bytes.Buffer
	aliases := map[string]string{}
	t.writeCalls(&body, aliases)
	writeMaterial(&body, seed.Gather(plan, t.Package))
	writeOperations(&body, plan, t.isEvident)

	var file bytes.Buffer
	fmt.Fprintf(&file, "//go:build go1.21\n\npackage %s_test\n\nimport (\n\"reflect\"\n\"testing\"\nharness %q\n", t.Package.Pkg.Name(), plan.HarnessPath)
	// A package is wanted for its methods even if nothing in it can be named.
	fmt.Fprintf(&file, "_ %q\n", t.Package.Path)
	for _, path := range slices.Sorted(maps.Keys(aliases)) {
		fmt.Fprintf(&file, "%s %q\n", aliases[path], path)
	}
	fmt.Fprintf(&file, `)

var _ reflect.Type

func TestSift(*testing.T)     { harness.Sift(target()) }
func FuzzTarget(f *testing.F) { harness.Fuzz(f, target()) }
func TestShrink(*testing.T)   { harness.Shrink(target()) }
func TestReplay(*testing.T)   { harness.Replay(target()) }

func target() *harness.Target {
	return &harness.Target{
%s}
}
`, &body)
	files[filepath.Join(t.Package.Dir, generatedName)] = file.Bytes()
}

func testFiles(dir string) []string {
	var names []string
	entries, _ := os.ReadDir(dir) // The analysis has just read it.
	for _, e := range entries {
		if strings.HasSuffix(e.Name(), "_test.go") && !e.IsDir() {
			names = append(names, filepath.Join(dir, e.Name()))
		}
	}
	return names
}

// generated lists the entry points that the generated harness runs.
func (t *Target) generated() []Entry {
	return slices.DeleteFunc(slices.Clone(t.Entries), func(e Entry) bool { return e.LeftOut != "" || e.IsOwn })
}

// calls lists all that the harness may call, the entry points first.
func (t *Target) calls() []call {
	var calls []call
	for _, e := range t.generated() {
		calls = append(calls, e.call)
	}
	return append(calls, t.others...)
}

func (t *Target) writeCalls(w *bytes.Buffer, aliases map[string]string) {
	alias := func(c call) string {
		path := c.object.Pkg().Path()
		if aliases[path] == "" {
			aliases[path] = fmt.Sprint("p", len(aliases))
		}
		return aliases[path]
	}
	w.WriteString("Calls: []harness.Call{\n")
	for _, c := range t.calls() {
		fmt.Fprintf(w, "{Name: %q, Path: %q, Conditional: %t, Output: %d, Measured: %t, Predicted: %t, Large: %t, Tested: %#v, ",
			c.name(), c.object.Pkg().Path(), c.isConditional, c.output, c.isMeasured, c.isPredicted, c.isLarge, c.tested)
		switch {
		case c.isVariable():
			fmt.Fprintf(w, "Variable: reflect.ValueOf(&%s.%s).Elem()", alias(c), c.object.Name())
		case c.receiver == nil:
			fmt.Fprintf(w, "Func: reflect.ValueOf(%s.%s%s)", alias(c), c.object.Name(), c.typeArguments)
		case c.receiver.Exported():
			fmt.Fprintf(w, "Receiver: %[2]q, ReceiverType: reflect.TypeOf((*%[1]s.%[2]s%[3]s)(nil)).Elem()", alias(c), c.receiver.Name(), c.typeArguments)
		default:
			fmt.Fprintf(w, "Receiver: %q", c.receiver.Name())
		}
		w.WriteString("},\n")
	}
	fmt.Fprintf(w, "},\nEntries: %#v,\n", t.slots())
}

// slots repeats the index of each entry point by its weight.
// That goes round by round, so that each has a place among the first, which a single byte can choose.
func (t *Target) slots() []int {
	var indexes []int
	entries := t.generated()
	for round, added := 0, true; added && len(indexes) < 1<<15; round++ {
		added = false
		for i, e := range entries {
			if round < e.weight {
				indexes, added = append(indexes, i), true
			}
		}
	}
	return indexes
}

func writeMaterial(w *bytes.Buffer, m seed.Material) {
	w.WriteString("Texts: []harness.Text{\n")
	for _, text := range m.Texts {
		fmt.Fprintf(w, "{Bytes: %+q, For: %#v},\n", text.Bytes, text.For)
	}
	w.WriteString("},\nWords: []string{")
	for _, word := range m.Words {
		fmt.Fprintf(w, "%+q, ", word)
	}
	fmt.Fprintf(w, "},\nNumbers: %#v,\n", m.Numbers)
}

func writeOperations(w *bytes.Buffer, plan *execute.Plan, isEvident map[*execute.Operation]bool) {
	w.WriteString("Operations: []harness.Operation{\n")
	for _, op := range plan.Operations {
		fmt.Fprintf(w, "{Evident: %t, Spoils: %t, Makes: %t},\n", isEvident[op], spoilsNumber(op), op.Site.Kind == site.Make)
	}
	w.WriteString("},\nSignals: []func(int){\n")
	w.WriteString(strings.Repeat("func(n int) { for ; n > 0; n-- {} },\n", min(len(plan.Operations), maxSignals)))
	w.WriteString("},\n")
}
