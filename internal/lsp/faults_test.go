package lsp

import (
	"fmt"
	"go/types"
	"math"
	"os"
	"runtime"
	"strings"
	"testing"
	"time"

	"golang.org/x/tools/go/analysis"

	"github.com/intlint/intlint/internal/engine/halt"
	"github.com/intlint/intlint/internal/hazard"
)

// stalls is told of each look into a type named Stalling, which then lasts until the analysis is stopped.
var stalls = make(chan struct{}, 100)

// TestMain plants that in the analysis, and a panic in any package named cursed.
func TestMain(m *testing.M) {
	run := hazard.Analyzer.Run
	hazard.Analyzer.Run = func(pass *analysis.Pass) (any, error) {
		if pass.Pkg.Name() == "cursed" {
			panic("planted fault")
		}
		faulty := *pass
		faulty.ImportObjectFact = func(object types.Object, fact analysis.Fact) bool {
			if object.Name() == "Stalling" {
				for stalls <- (struct{}{}); halt.Of(pass)() == nil; {
					time.Sleep(time.Millisecond)
				}
			}
			return pass.ImportObjectFact(object, fact)
		}
		return run(&faulty)
	}
	os.Exit(m.Run())
}

func TestPanicCostsOnePackage(t *testing.T) {
	c := startClient(t, oneFile)
	c.open("a.go")
	c.openText("cursed/a.go", strings.Replace(subtracting, "package m", "package cursed", 1))
	c.expect("cursed/a.go")
	expectWithin(t, string(c.awaitMethod("window/logMessage").Params), "example.com/m/cursed: internal error: planted fault")
	c.expect("a.go", subtraction)
}

func TestEditCancelsTheAnalysisAndItsRequests(t *testing.T) {
	c := startClient(t, oneFile+"-- lib/lib.go --\npackage lib\n\ntype Stalling uint\n")
	c.openText("a.go", "package m\n\nimport \"example.com/m/lib\"\n\nfunc Rest(a, b lib.Stalling) lib.Stalling { return a - b }\n")
	<-stalls
	cancelled, overtaken := c.askHover("a.go", 4, 51), c.askHover("a.go", 4, 51)
	c.notify("$/cancelRequest", object{"id": cancelled})
	c.expectError(cancelled, codeRequestCancelled)
	c.edit("a.go", "", "")
	c.expectError(overtaken, codeContentModified)
	c.expect("a.go", subtraction)
	c.expectNo("textDocument/publishDiagnostics", "window/logMessage", "window/showMessage")
}

// This one runs alone, as it weighs the whole process.
func TestEditsLeaveNothingBehind(t *testing.T) {
	c := newClient(t, Options{CacheDir: t.TempDir()}, twoPackages)
	c.initialize(object{})
	c.open("app/app.go")
	c.open("lib/lib.go")
	objectsAfter := func(first, last int) int {
		for i := first; i <= last; i++ {
			c.edit("lib/lib.go", "-1", fmt.Sprint(-i))
			c.diagnostics("lib/lib.go")
			expectWithin(t, c.hover("app/app.go", 4, 52), fmt.Sprintf("is %d..0", -i))
			c.unread = nil
		}
		// The importer may still be being checked.
		fewest := math.MaxInt
		for range 10 {
			time.Sleep(20 * time.Millisecond)
			runtime.GC()
			var stats runtime.MemStats
			runtime.ReadMemStats(&stats)
			fewest = min(fewest, int(stats.HeapObjects))
		}
		return fewest
	}
	const edits = 100
	if before, after := objectsAfter(2, 20), objectsAfter(21, 20+edits); after-before > 3*edits {
		t.Errorf("%d edits took the heap from %d objects to %d", edits, before, after)
	}
}
