package seed

import (
	"fmt"
	"os"
	"path/filepath"
	"reflect"
	"slices"
	"strings"
	"testing"

	_ "github.com/intlint/intlint/analyzers" // registers the rules
	"github.com/intlint/intlint/internal/driver"
	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/hazard"
	"github.com/intlint/intlint/internal/rule/config"
)

func prepare(t *testing.T, dir string) *execute.Plan {
	t.Helper()
	cfg := driver.Config{Dir: dir, Patterns: []string{"./..."}, Facts: hazard.Analyzer}
	plan, err := execute.Prepare(t.Context(), cfg, new(config.Resolver))
	if err != nil {
		t.Fatal(err)
	}
	if len(plan.Static.Errors) > 0 {
		t.Fatal(plan.Static.Errors)
	}
	return plan
}

func byContent(m Material) map[string]string {
	texts := map[string]string{}
	for _, text := range m.Texts {
		texts[string(text.Bytes)] = strings.Join(text.For, " ")
	}
	return texts
}

func TestGather(t *testing.T) {
	plan := prepare(t, "testdata/wire")
	m := Gather(plan, plan.Packages[0])

	want := map[string]string{
		"a=": "Last", "a=1;": "Last", "c0ffee01": "Last", "\xc0\xff\xee\x01": "Last",
		"\x07x\x00\x10": "Parse", "\x07x\x00\x10end": "Parse", "\x124": "Parse", "hi?": "Parse", "\x09\x08": "Parse",
		"\x00corpus": "Parse", "doc: 1": "Parse", "from a file": "",
	}
	if got := byContent(m); !reflect.DeepEqual(got, want) {
		t.Errorf("texts:\n got %q\nwant %q", got, want)
	}
	words := []string{"\x01\x00\xfe\xca", "-", "-alpha", "-beta", ";", "=", "KiB", "alpha", "begin", "beta", "v", "v0", "\x89W", "\xca\xfe\x00\x01"}
	if got := slices.Sorted(slices.Values(m.Words)); !slices.Equal(got, words) {
		t.Errorf("words:\n got %q\nwant %q", got, words)
	}
	if got := slices.Sorted(slices.Values(m.Numbers)); !slices.Equal(got, []int64{-1, 7, 12, 48, ';', 77, 0xcafe0001}) || m.Numbers[0] != -1 {
		t.Errorf("numbers: %d, of which the failed search's -1 should be first", m.Numbers)
	}
	if !reflect.DeepEqual(m, Gather(plan, plan.Packages[0])) {
		t.Error("a second call gave other material")
	}
	if targets, ok := byContent(Gather(plan, plan.Packages[1]))["a=1;"]; !ok || targets != "" {
		t.Errorf("a package without tests borrowed its parent's: %t, for %q", ok, targets)
	}
}

func TestLargeAndBrokenFiles(t *testing.T) {
	var table, cases strings.Builder
	for i := range 2 * maxTexts {
		fmt.Fprintf(&table, "\"row %d\",\n", i)
		fmt.Fprintf(&cases, "case %d\n\n", i)
	}
	outside := t.TempDir()
	dir := filepath.Join(outside, "m")
	for name, content := range map[string]string{
		"../private.txt":     "outside",
		"../outer_test.go":   `package m; var s = "outside"`,
		"go.mod":             "module m\n",
		"m.go":               "package m\n",
		"a_test.go":          "package m\nvar rows = []string{\n" + table.String() + "}\n",
		"z_test.go":          "package m\nvar a, b = b, a\nvar s = \"before the error\"\nfunc (\n",
		"testdata/cases.txt": cases.String(),
		"testdata/big.bin":   strings.Repeat("\x00", 2*maxTextSize),
	} {
		path := filepath.Join(dir, name)
		if err := os.MkdirAll(filepath.Dir(path), 0o777); err != nil {
			t.Fatal(err)
		}
		if err := os.WriteFile(path, []byte(content), 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for link, target := range map[string]string{"testdata/link.txt": "private.txt", "fixtures": ".", "link_test.go": "outer_test.go"} {
		if err := os.Symlink(filepath.Join(outside, target), filepath.Join(dir, link)); err != nil {
			t.Log(err) // not every system has links
		}
	}
	plan := prepare(t, dir)
	texts := byContent(Gather(plan, plan.Packages[0]))
	if _, ok := texts["outside"]; ok || len(texts) != maxTexts {
		t.Errorf("%d texts; one from outside the module: %t", len(texts), ok)
	}
	for _, want := range []string{"before the error", "row 1024", "case 1024\n", strings.Repeat("\x00", maxTextSize)} {
		if _, ok := texts[want]; !ok {
			t.Errorf("%.20q is missing", want)
		}
	}
}
