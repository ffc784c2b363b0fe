// Package internal has no code of its own. Its test holds the direction of the imports between the stages.
package internal

import (
	"slices"
	"strings"
	"testing"

	"golang.org/x/tools/go/packages"
)

const module = "github.com/intlint/intlint/"

// stages lists folders from the first stage to the last. A package belongs to the longest
// entry that it lies in, and may import only from that entry and from earlier ones.
var stages = []string{
	"internal/finding",
	"internal/engine",
	"internal/hazard/cgonames",
	"internal/hazard/site",
	"internal/hazard/use",
	"internal/hazard/contract",
	"internal/hazard/idiom",
	"internal/hazard/policy", // a witness is described in its vocabulary
	"internal/hazard/witness",
	"internal/hazard",
	"internal/rule",
	"analyzers",
	"internal/driver",
	"internal/report",
	"internal/review",
	"internal/scaffold",
	"internal/execute",
	"internal/lsp",
	"internal/cli",
	"cmd",
	"internal/eval",
}

func within(path, folder string) bool { return strings.HasPrefix(path+"/", module+folder+"/") }

func stageOf(path string) int {
	best := -1
	for i, folder := range stages {
		if within(path, folder) && (best < 0 || len(folder) > len(stages[best])) {
			best = i
		}
	}
	return best
}

func TestImportsPointOneWay(t *testing.T) {
	pkgs, err := packages.Load(&packages.Config{Mode: packages.NeedName | packages.NeedImports | packages.NeedFiles}, module+"...")
	if err != nil || !slices.ContainsFunc(pkgs, func(p *packages.Package) bool { return within(p.PkgPath, "internal/hazard/policy") }) {
		t.Fatalf("the policy is not among %d packages (error: %v)", len(pkgs), err)
	}
	for _, pkg := range pkgs {
		if len(pkg.GoFiles) > 0 && stageOf(pkg.PkgPath) < 0 {
			t.Errorf("%s belongs to no stage", pkg.PkgPath)
		}
		for path := range pkg.Imports {
			switch {
			case !strings.HasPrefix(path, module):
			case stageOf(path) > stageOf(pkg.PkgPath):
				t.Errorf("%s imports %s, which is a later stage", pkg.PkgPath, path)
			case within(pkg.PkgPath, "internal/hazard/policy") && !within(path, "internal/finding"):
				t.Errorf("the policy imports %s, but must see attributes alone", path)
			}
		}
	}
}
