package accuracy

import (
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/guards"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/hazard/site"
)

const (
	leastGuards         = 200
	leastNoticedPercent = 38
)

// A removal is one guard that is disabled in one round.
type removal struct {
	kind     guards.Kind
	test     string
	position token.Position
	lastLine int // of its function
}

// A round disables at most one guard in each function, so that the library is analysed a few times and not once a guard.
type round struct {
	files    overlay.Files
	packages map[string]bool
	removals []removal
}

// A finding is located by line, because disabling a guard moves columns.
type finding struct {
	file string
	line int
	rule site.Rule
}

func TestRemovedGuards(t *testing.T) {
	skipUnlessMeasuring(t)
	pkgs := load(t, nil, "std")
	before, rounds := findings(pkgs), plan(t, pkgs)

	removed, noticed := map[guards.Kind]int{}, map[guards.Kind]int{}
	var missed []string
	total := 0
	for _, r := range rounds {
		after := findings(load(t, r.files, slices.Sorted(maps.Keys(r.packages))...))
		for _, guard := range r.removals {
			total++
			removed[guard.kind]++
			if guard.isNoticed(before, after) {
				noticed[guard.kind]++
			} else {
				missed = append(missed, fmt.Sprintf("%s: %s (%s)\n", guard.position, guard.test, guard.kind))
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(removed)) {
		t.Logf("%3d of %3d noticed (%.0f%%): %s", noticed[kind], removed[kind], percent(noticed[kind], removed[kind]), kind)
	}
	share := percent(total-len(missed), total)
	t.Logf("%3d of %3d noticed (%.0f%%) in all, in %d rounds", total-len(missed), total, share, len(rounds))
	saveList(t, "guards-missed.txt", missed)
	if total < leastGuards || share < leastNoticedPercent {
		t.Errorf("want at least %d guards, and %d%% noticed", leastGuards, leastNoticedPercent)
	}
}

// isNoticed reports whether the function has a new finding at or below the guard.
func (r removal) isNoticed(before, after map[finding]int) bool {
	for f, count := range after {
		if f.file == r.position.Filename && r.position.Line <= f.line && f.line <= r.lastLine && count > before[f] {
			return true
		}
	}
	return false
}

func findings(pkgs []analysed.Package) map[finding]int {
	counts := map[finding]int{}
	for _, pkg := range pkgs {
		for _, site := range pkg.Result.Sites() {
			if isReported(site) {
				position := pkg.Position(site.Node.Pos())
				counts[finding{position.Filename, position.Line, site.Faults[0].Rule}]++
			}
		}
	}
	return counts
}

// plan puts the nth guard of every function into the nth round.
func plan(t *testing.T, pkgs []analysed.Package) []*round {
	var rounds []*round
	for _, pkg := range pkgs {
		for _, file := range pkg.Syntax {
			if !pkg.HandWritten(file) {
				continue
			}
			name, source, err := pkg.Source(file)
			if err != nil {
				t.Fatal(err)
			}
			disabled := map[*round][]guards.Guard{}
			for _, decl := range file.Decls {
				function, ok := decl.(*ast.FuncDecl)
				if !ok {
					continue
				}
				for n, guard := range guards.Find(pkg.TypesInfo, function) {
					if n == len(rounds) {
						rounds = append(rounds, &round{files: overlay.Files{}, packages: map[string]bool{}})
					}
					r := rounds[n]
					disabled[r] = append(disabled[r], guard)
					r.removals = append(r.removals, removal{guard.Kind, types.ExprString(guard.Test), pkg.Position(guard.Test.Pos()), pkg.Position(decl.End()).Line})
				}
			}
			for r, list := range disabled {
				r.files[name], r.packages[pkg.PkgPath] = guards.Disable(file, source, list), true
			}
		}
	}
	return rounds
}
