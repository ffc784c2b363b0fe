package accuracy

import (
	"errors"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"slices"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/guards"
	"github.com/intlint/intlint/internal/eval/revisions"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
	"github.com/intlint/intlint/internal/review/proofs"
	"github.com/intlint/intlint/internal/rule"
)

const (
	leastGuards         = 200
	leastNoticedPercent = 38

	// With lost proofs: of all guards, and of those that a proof needs.
	leastGatedPercent, leastNeededPercent = 65, 95
)

// A removal is one guard that is disabled in one round.
type removal struct {
	kind     guards.Kind
	test     string
	position token.Position
	lastLine int // of its function

	operations []operation // that it protects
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

// A tally counts removed guards.
type tally struct {
	removed, noticed int
	gated            int // noticed, or reported as a lost proof
}

func (t *tally) add(noticed, gated bool) {
	t.removed++
	if noticed {
		t.noticed++
	}
	if gated {
		t.gated++
	}
}

func (t tally) String() string {
	return fmt.Sprintf("of %3d, %3d noticed (%.0f%%), and %3d with lost proofs (%.0f%%)",
		t.removed, t.noticed, percent(t.noticed, t.removed), t.gated, percent(t.gated, t.removed))
}

func TestRemovedGuards(t *testing.T) {
	skipUnlessMeasuring(t)
	pkgs := load(t, nil, "std")
	before, rounds := findings(pkgs), plan(t, pkgs)
	provenBefore, cache := provenOperations(pkgs), t.TempDir()

	byKind := map[guards.Kind]*tally{guards.NotFound: {}, guards.Empty: {}, guards.Order: {}}
	var all, proven, needed tally
	var missed []string
	for _, r := range rounds {
		paths := slices.Sorted(maps.Keys(r.packages))
		changed := load(t, r.files, paths...)
		after, provenAfter := findings(changed), provenOperations(changed)
		lost := lostProofs(t, &revisions.Pair{CacheDir: cache, New: r.files}, paths)
		for _, guard := range r.removals {
			noticed := guard.isNoticed(before, after)
			gated := noticed || guard.isNoticed(nil, lost)
			all.add(noticed, gated)
			byKind[guard.kind].add(noticed, gated)
			remark := "its operation was not proven"
			if slices.ContainsFunc(guard.operations, func(o operation) bool { return provenBefore[o] > 0 }) {
				proven.add(noticed, gated)
				remark = "its operation is proven without it"
			}
			if slices.ContainsFunc(guard.operations, func(o operation) bool { return provenBefore[o] > provenAfter[o] }) {
				needed.add(noticed, gated)
				remark = "its operation is no longer proven"
			}
			if !gated {
				missed = append(missed, fmt.Sprintf("%s: %s (%s): %s\n", guard.position, guard.test, guard.kind, remark))
			}
		}
	}
	for _, kind := range slices.Sorted(maps.Keys(byKind)) {
		t.Logf("%v: %s", *byKind[kind], kind)
	}
	t.Logf("%v: in all, in %d rounds", all, len(rounds))
	t.Logf("%v: the operation was proven", proven)
	t.Logf("%v: the operation was proven, and is not without the guard", needed)
	saveList(t, "guards-missed.txt", missed)
	if all.removed < leastGuards || percent(all.noticed, all.removed) < leastNoticedPercent {
		t.Errorf("want at least %d guards, and %d%% noticed", leastGuards, leastNoticedPercent)
	}
	if percent(all.gated, all.removed) < leastGatedPercent || percent(needed.gated, needed.removed) < leastNeededPercent {
		t.Errorf("with lost proofs, want %d%% of all guards, and %d%% of those that a proof needs", leastGatedPercent, leastNeededPercent)
	}
}

// lostProofs counts, line by line, what the comparison of --lost-proofs finds.
func lostProofs(t *testing.T, pair *revisions.Pair, paths []string) map[finding]int {
	t.Setenv("CGO_ENABLED", "0") // as for the other analyses
	before, errBefore := pair.Before(paths, rule.Inquiry{})
	after, errAfter := pair.After(paths, rule.Inquiry{}, nil)
	comparison, err := proofs.Compare(before, after, pair)
	if err := errors.Join(errBefore, errAfter, err); err != nil {
		t.Fatal(err)
	}
	counts := map[finding]int{}
	for _, at := range comparison.Places() {
		counts[finding{file: at.File, line: at.Line}]++
	}
	return counts
}

// An operation is located by line too.
type operation struct {
	file string
	line int
	kind site.Kind
	text string
}

func operationAt(pkg analysed.Package, at site.Site) operation {
	position := pkg.Position(at.Node.Pos())
	o := operation{file: position.Filename, line: position.Line, kind: at.Kind}
	if expr, ok := at.Node.(ast.Expr); ok {
		o.text = types.ExprString(expr)
	}
	return o
}

func provenOperations(pkgs []analysed.Package) map[operation]int {
	counts := map[operation]int{}
	for _, pkg := range pkgs {
		for _, at := range pkg.Result.Sites() {
			if at.Verdict == verdict.Safe {
				counts[operationAt(pkg, at)]++
			}
		}
	}
	return counts
}

// protectedBy lists a guard's operations: the unsigned subtractions, or the indexes, slices and sizes that hold one of its uses.
func protectedBy(pkg analysed.Package, guard guards.Guard) []operation {
	var protected []operation
	for _, at := range pkg.Result.Sites() {
		if slices.ContainsFunc(guard.Uses, func(use ast.Node) bool {
			if guard.Kind == guards.Order {
				return at.Node == use
			}
			return slices.Contains([]site.Kind{site.Index, site.Slice, site.Make}, at.Kind) && at.Node.Pos() <= use.Pos() && use.End() <= at.Node.End()
		}) {
			protected = append(protected, operationAt(pkg, at))
		}
	}
	return protected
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
					r.removals = append(r.removals, removal{
						guard.Kind, types.ExprString(guard.Test), pkg.Position(guard.Test.Pos()), pkg.Position(decl.End()).Line, protectedBy(pkg, guard),
					})
				}
			}
			for r, list := range disabled {
				r.files[name], r.packages[pkg.PkgPath] = guards.Disable(file, source, list), true
			}
		}
	}
	return rounds
}
