package hazard_test

import (
	"go/token"
	"os/exec"
	"path"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

var loadExamples = sync.OnceValues(func() ([]analysed.Package, error) { return analysed.Load(nil, "./...") })

// examples is a module of its own, since exported functions below internal/ are not open.
var examples, _ = filepath.Abs("testdata/proofs")

func example(t *testing.T, name string) analysed.Package {
	t.Helper()
	t.Chdir(examples)
	packages, err := loadExamples()
	if err != nil {
		t.Fatal(err)
	}
	pkg := packages[slices.IndexFunc(packages, func(p analysed.Package) bool { return path.Base(p.PkgPath) == name })]
	if err := pkg.Crashes(); err != nil {
		t.Fatal(err)
	}
	if len(pkg.Result.Sites()) == 0 {
		t.Fatalf("package %s has no sites", name)
	}
	return pkg
}

// A line is a position without its column.
type line struct {
	file   string
	number int
}

func lineOf(pkg analysed.Package, pos token.Pos) line {
	position := pkg.Position(pos)
	return line{path.Base(position.Filename), position.Line}
}

// marks finds the comments that start with a prefix, and gives the rest of each.
func marks(pkg analysed.Package, prefix string) map[line]string {
	found := map[line]string{}
	for _, file := range pkg.Syntax {
		for _, group := range file.Comments {
			for _, comment := range group.List {
				if rest, ok := strings.CutPrefix(comment.Text, prefix); ok {
					found[lineOf(pkg, comment.Pos())] = rest
				}
			}
		}
	}
	return found
}

func TestGuardedOperationsAreProven(t *testing.T) {
	for _, name := range []string{"proven", "cast", "library"} {
		pkg := example(t, name)
		for _, at := range pkg.Result.Sites() {
			// Even --strict lists no unproven division or size.
			panics := at.Kind == site.Division || at.Kind == site.Make
			if len(at.Faults) > 0 || panics && at.Verdict != verdict.Safe {
				t.Errorf("%s: the %s in %s is %s", pkg.Position(at.Node.Pos()), at.Kind, at.Func, at.Verdict)
			}
		}
	}
}

func TestTrapsAreNotProven(t *testing.T) {
	for _, name := range []string{"traps", "language", "early"} {
		pkg := example(t, name)
		open := marks(pkg, "// not safe")
		if len(open) == 0 {
			t.Fatalf("no line of %s is marked", name)
		}
		for _, site := range pkg.Result.Sites() {
			if len(site.Faults) > 0 {
				delete(open, lineOf(pkg, site.Node.Pos()))
			}
		}
		for at := range open {
			t.Errorf("%s:%d can fail, but --strict reports nothing", at.file, at.number)
		}
	}
}

func TestOnlyWhatAlwaysFailsIsCertain(t *testing.T) {
	pkg := example(t, "language")
	always := marks(pkg, "// certain")
	for _, site := range pkg.Result.Sites() {
		at := lineOf(pkg, site.Node.Pos())
		if _, marked := always[at]; site.Verdict == verdict.Certain && !marked {
			t.Errorf("%s:%d can succeed, but is called certain", at.file, at.number)
		} else if site.Verdict == verdict.Certain {
			delete(always, at)
		}
	}
	for at := range always {
		t.Errorf("%s:%d always fails, but is not called certain", at.file, at.number)
	}
}

// The marks are claims about what programs do, so the programs are run.
func TestTrapsSpring(t *testing.T) {
	run := exec.CommandContext(t.Context(), "go", "test", "-vet=off", "./language", "./early")
	run.Dir = examples
	if output, err := run.CombinedOutput(); err != nil {
		t.Errorf("%v\n%s", err, output)
	}
}
