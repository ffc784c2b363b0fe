package lsp

import (
	"encoding/json"
	"go/build"
	"os"
	"os/exec"
	"path/filepath"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/review/baseline"
	"github.com/intlint/intlint/internal/review/setup"
	"github.com/intlint/intlint/internal/rule/config"
)

// Most examples import nothing, which keeps the tests quick.
const (
	goMod       = "-- go.mod --\nmodule example.com/m\n\ngo 1.24\n"
	subtracting = "package m\n\nfunc Rest(a, b uint) uint { return a - b }\n"
	subtraction = "2:35-40 underflow"
	oneFile     = goMod + "-- a.go --\n" + subtracting
)

const twoPackages = goMod + `-- lib/lib.go --
package lib

func Find(found bool) int {
	if !found {
		return /* é */ -1
	}
	return 0
}
-- app/app.go --
package app

import "example.com/m/lib"

func First(xs [4]int, found bool) int { return xs[lib.Find(found)] }
`

const negativeIndex = "4:47-66 negindex"

func TestDiagnosticsFollowUnsavedText(t *testing.T) {
	c := startClient(t, oneFile)
	c.open("a.go")
	d := c.expect("a.go", subtraction)[0]
	expectWithin(t, d.Message, "a - b wraps", "\nhelp: ")
	if d.Source != "intlint" || d.Severity != severityWarning || !strings.HasSuffix(d.CodeDescription.Href, "/rules.md#underflow") {
		t.Errorf("got %+v", d)
	}
	c.change("a.go", object{"range": span{position{1, 0}, position{1, 99}}, "text": "\n\n"}, object{"range": span{position{4, 5}, position{4, 9}}, "text": "R"})
	c.expect("a.go", "4:32-37 underflow")
	for _, broken := range []string{"a - ", "a - c", `a - b }; import "`} {
		c.edit("a.go", "a - b", broken)
		c.expect("a.go")
		c.edit("a.go", "", "")
		c.expect("a.go", subtraction)
	}
	c.change("a.go", object{"text": ""})
	c.expect("a.go")
	c.edit("a.go", "", "")
	c.expect("a.go", subtraction)
	c.about("textDocument/didClose", "a.go")
	c.expect("a.go")
	c.expectNo("window/showMessage", "window/logMessage")
}

func TestPositionsInEachEncoding(t *testing.T) {
	for e, want := range map[encoding]struct {
		name       int // where Rest starts
		diagnostic string
	}{inBytes: {16, "3:46-51 underflow"}, inUTF16: {13, "3:43-48 underflow"}, inRunes: {12, "3:42-47 underflow"}} {
		t.Run(string(e), func(t *testing.T) {
			t.Parallel()
			c := newClient(t, Options{}, oneFile)
			result := c.initialize(object{"capabilities": object{"general": object{"positionEncodings": []encoding{"utf-7", e, inUTF16}}}})
			if result.Capabilities.PositionEncoding != e {
				t.Fatalf("the server chose %s", result.Capabilities.PositionEncoding)
			}
			// A carriage return alone ends a line for the editor, but not for Go.
			c.openText("a.go", "package m\r\n\r\r\nfunc /*é😀*/ Rest(a, b uint) uint { return a - b }\r\n")
			c.expect("a.go", want.diagnostic)
			c.change("a.go", object{"range": span{position{3, want.name}, position{3, want.name + 4}}, "text": "Left"})
			c.expect("a.go", want.diagnostic)
			expectWithin(t, c.hover("a.go", 3, want.name+5), "a is 0..")
		})
	}
}

func TestImportersFollowTheirImports(t *testing.T) {
	c := startClient(t, twoPackages)
	c.open("app/app.go")
	source := func(line int) {
		t.Helper()
		related := c.expect("app/app.go", negativeIndex)[0].RelatedInformation
		if len(related) == 0 || related[0].Location.URI != c.uri("lib/lib.go") || related[0].Location.Range.Start.Line != line {
			t.Errorf("got %+v, want line %d of %s first", related, line, c.uri("lib/lib.go"))
		}
	}
	source(4)
	c.open("lib/lib.go")
	c.edit("lib/lib.go", "func", "\nfunc")
	source(5)
	c.edit("lib/lib.go", "-1", "1")
	c.expect("app/app.go")
	c.about("textDocument/didClose", "lib/lib.go")
	source(4)

	text := c.read("lib/lib.go")
	c.write("lib/lib.go", strings.Replace(text, "-1", "+1", 1))
	c.about("textDocument/didSave", "app/app.go")
	c.expect("app/app.go")
	c.write("lib/lib.go", text)
	c.notify("workspace/didChangeWatchedFiles", object{"changes": []object{{"uri": c.uri("lib/lib.go"), "type": 2}}})
	source(4)
}

func TestClientWithoutCapabilities(t *testing.T) {
	t.Parallel()
	c := newClient(t, Options{}, twoPackages)
	c.initialize(object{"capabilities": object{}})
	c.open("app/app.go")
	d := c.expect("app/app.go", negativeIndex)[0]
	if expectWithin(t, d.Message, "lib.go:5:"); d.RelatedInformation != nil || d.CodeDescription != nil {
		t.Errorf("got %+v", d)
	}
	if got := c.hover("app/app.go", 4, 47); got == "" || strings.Contains(got, "```") {
		t.Errorf("got the hover %q", got)
	}
	if actions := c.actions("app/app.go", lines(4, 4)); len(actions) == 0 || len(actions[0].Edit.Changes[c.uri("app/app.go")]) == 0 {
		t.Errorf("got the actions %+v", actions)
	}
	c.expectNo("client/registerCapability", "workspace/inlayHint/refresh")
}

func TestWatchersAreRegistered(t *testing.T) {
	t.Parallel()
	c := newClient(t, Options{}, oneFile)
	c.initialize(object{"capabilities": object{"workspace": object{"didChangeWatchedFiles": object{"dynamicRegistration": true}}}})
	expectWithin(t, string(c.awaitMethod("client/registerCapability").Params), `"**/*.go"`, `"**/go.mod"`, `"**/go.work"`, `"**/.intlint.yaml"`)
	// The server must not wait for the answer.
	c.open("a.go")
	c.expect("a.go", subtraction)
}

func TestKindsOfFile(t *testing.T) {
	renamed := strings.Replace(subtracting, "Rest", "Left", 1)
	for _, test := range []struct {
		name, archive, file, text string
		want                      []string
	}{
		{"not on disk", oneFile, "new.go", renamed, []string{subtraction}},
		{"in a folder that is not on disk", oneFile, "x/y/new.go", renamed, []string{subtraction}},
		{"outside a module", "-- b.go --\npackage other\n", "a.go", subtracting, []string{subtraction}},
		{"in a nested module", oneFile + "-- n/go.mod --\nmodule n\n", "n/n.go", subtracting, []string{subtraction}},
		{"for another target", oneFile, "b_plan9.go", subtracting, []string{subtraction}},
		{"a test", oneFile, "a_test.go", renamed, nil},
		{"a test that is asked for", oneFile + "-- .intlint.yaml --\ntests: true\n", "a_test.go", renamed, []string{subtraction}},
		{"excluded", oneFile + "-- .intlint.yaml --\nexclude: [a.go]\n", "a.go", subtracting, nil},
		{"generated", oneFile, "a.go", "// Code generated by x. DO NOT EDIT.\n" + subtracting, nil},
		{
			"under the tags of the configuration",
			goMod + "-- .intlint.yaml --\ntags: [x]\n-- b.go --\n//go:build x\n\npackage m\n\ntype word = uint\n", "a.go",
			strings.ReplaceAll(subtracting, "uint", "word"), []string{subtraction},
		},
		{"after a line directive", oneFile + "-- a.y --\n", "a.go", strings.Replace(subtracting, "\n\n", "\n//line a.y:70\n", 1), []string{subtraction}},
		{"after one that names the file itself", oneFile, "a.go", strings.Replace(subtracting, "\n\n", "\n//line a.go:70:1\n", 1), []string{subtraction}},
	} {
		t.Run(test.name, func(t *testing.T) {
			c := startClient(t, test.archive)
			c.openText(test.file, test.text)
			c.expect(test.file, test.want...)
			line := strings.Count(test.text, "\n") - 1
			expectWithin(t, c.hover(test.file, line, 35), "a is 0..", "subtraction a - b is ")
		})
	}
}

func TestCgo(t *testing.T) {
	if _, err := exec.LookPath("gcc"); err != nil || !build.Default.CgoEnabled {
		t.Skip("cgo is not available")
	}
	c := startClient(t, goMod+"-- a.go --\npackage m\n\n// static int one(void) { return 1; }\nimport \"C\"\n")
	c.openText("a.go", c.read("a.go")+"\nfunc Rest(a, b uint) uint { C.one(); return a - b }\n")
	c.expect("a.go", "5:44-49 underflow")
	expectWithin(t, c.hover("a.go", 5, 44), "a is 0..", "subtraction a - b is ")
}

func TestSymbolicLinksKeepTheirSpelling(t *testing.T) {
	c := startClient(t, twoPackages)
	link := filepath.Join(filepath.Dir(c.dir), "link+")
	if err := os.Symlink(c.dir, link); err != nil {
		t.Skip(err)
	}
	c.dir = link
	c.open("app/app.go")
	if related := c.expect("app/app.go", negativeIndex)[0].RelatedInformation; related[0].Location.URI != c.uri("lib/lib.go") {
		t.Errorf("got %+v, want %s", related, c.uri("lib/lib.go"))
	}
	c.open("lib/lib.go")
	c.edit("lib/lib.go", "-1", "1")
	c.expect("app/app.go")
}

func TestDependenciesAreLeftAlone(t *testing.T) {
	c := startClient(t, oneFile+"-- x@v1.0.0/go.mod --\nmodule x\n-- x@v1.0.0/vendor/y/y.go --\n-- go/go.mod --\nmodule std\n")
	isAnalysed := func(name string) bool { return c.hover(name, 2, 35) != "" }
	for _, name := range []string{"x@v1.0.0/x.go", "vendor/y/y.go", "go/m/m.go"} {
		if c.openText(name, subtracting); isAnalysed(name) {
			t.Errorf("%s is analysed", name)
		}
	}
	c.expectNo("textDocument/publishDiagnostics")

	// Whoever opens Go's own source as a folder works on it.
	folders := []object{{"uri": c.uri("go"), "name": "go"}}
	c.notify("workspace/didChangeWorkspaceFolders", object{"event": object{"added": folders}})
	c.diagnostics("go/m/m.go")
	c.notify("workspace/didChangeWorkspaceFolders", object{"event": object{"removed": folders}})
	c.expect("go/m/m.go")
}

func TestModuleFilesAreNoticedWithoutBeingTold(t *testing.T) {
	c := startClient(t, strings.Replace(twoPackages, goMod, "-- lib/go.mod --\nmodule example.com/m/lib\n\ngo 1.24\n-- app/go.mod --\nmodule app\n\ngo 1.24\n", 1))
	c.open("app/app.go")
	c.expect("app/app.go")
	c.write("go.work", "go 1.24\n\nuse ./app\nuse ./lib\n")
	c.expect("app/app.go", negativeIndex)
	c.write("lib/go.mod", "module renamed\n\ngo 1.24\n")
	c.about("textDocument/didSave", "lib/go.mod")
	c.expect("app/app.go")
	c.expectNo("window/showMessage")
}

func TestBrokenConfigurationIsShownOnce(t *testing.T) {
	c := startClient(t, oneFile+"-- sub/a.go --\n"+subtracting)
	c.open("a.go")
	c.expect("a.go", subtraction)
	for range 2 {
		c.write(".intlint.yaml", "strikt: true\n")
		var shown messageParams
		must(t, json.Unmarshal(c.awaitMethod("window/showMessage").Params, &shown))
		expectWithin(t, shown.Message, ".intlint.yaml", "strikt")
		c.expect("a.go")
		c.open("sub/a.go")
		c.expect("sub/a.go")
		c.about("textDocument/didClose", "sub/a.go")
		c.expect("sub/a.go")
		c.edit("a.go", "", "")
		c.expect("a.go")
		c.expectNo("window/showMessage")

		c.write(".intlint.yaml", "")
		c.expect("a.go", subtraction)
	}
}

func TestBaselineHidesWhatItKnows(t *testing.T) {
	t.Parallel()
	const archive = oneFile + "-- .intlint.yaml --\nbaseline: known.json\n"
	c := newClient(t, Options{}, archive)
	c.initialize(object{})
	c.open("a.go")
	expectWithin(t, string(c.awaitMethod("window/showMessage").Params), "known.json")
	c.expect("a.go")

	result, err := setup.Analysis{Dir: c.dir, Resolver: new(config.Resolver)}.Run(t.Context())
	must(t, err)
	must(t, baseline.Of(result.Packages).Write(filepath.Join(c.dir, "known.json")))
	c.edit("a.go", "}\n", "}\n\nfunc Cut(a, b uint8) uint8 { return b - a }\n")
	c.expect("a.go", "4:36-41 underflow")
	c.edit("a.go", "Rest", "Left")
	c.expect("a.go")

	c = newClient(t, Options{NoBaseline: true}, archive)
	c.initialize(object{})
	c.open("a.go")
	c.expect("a.go", subtraction)
}
