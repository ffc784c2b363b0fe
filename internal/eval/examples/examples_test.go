package examples

import (
	"context"
	"flag"
	"fmt"
	"go/ast"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/exercise"
	"github.com/intlint/intlint/internal/eval/generate"
	"github.com/intlint/intlint/internal/eval/probe"
	"github.com/intlint/intlint/internal/eval/program"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/rule"
)

var (
	units     = flag.Int("units", 200, "how many units to generate")
	firstSeed = flag.Int("seed", 1, "the seed of the first generated unit")
	show      = flag.Bool("show", false, "print each example that seems false, with its function")
)

const (
	unitsPerProgram = 1200
	// leastConfirmed is a little below what is measured, in percent.
	leastConfirmed = 92
)

// An outcome is the best that the search saw of an example.
type outcome int

const (
	neverReached outcome = iota
	notReached
	harmless
	tooLarge
	otherHarm
	confirmed
)

func (o outcome) String() string {
	return [...]string{
		"reached with no input", "reached only with other inputs", "reached without harm", "too large to run", "went wrong in another way", "confirmed",
	}[o]
}

func (o outcome) isFalse() bool { return o == notReached || o == harmless || o == otherHarm }

// A claim is a finding whose example can be run.
type claim struct {
	probe   probe.Probe
	entry   string // its function
	source  string // of that function, up to the site
	trial   string // an exercise.Trial, in Go
	outcome outcome
}

func TestExamplesGoWrongAsWorded(t *testing.T) {
	var counts [confirmed + 1]int
	total := 0
	for seed, end := *firstSeed, *firstSeed+*units; seed < end; seed += unitsPerProgram {
		claims, err := try(t.Context(), seed, min(seed+unitsPerProgram, end))
		if err != nil {
			t.Fatal(err)
		}
		for _, c := range claims {
			counts[c.outcome]++
			total++
			if fault := c.probe.Site.Faults[0]; *show && c.outcome.isFalse() {
				t.Logf("%v: %s (%s, row %s)%s\n%s", c.outcome, c.probe.Text, fault.Rule, c.probe.Site.Row, rule.Case{Fault: fault}.Condition(), c.source)
			}
		}
	}
	for o, count := range counts {
		t.Logf("%v: %d of %d", outcome(o), count, total)
	}
	total -= counts[neverReached] + counts[tooLarge]
	if total < *units/40 {
		t.Fatalf("%d examples are too few for the run to mean anything", total)
	}
	if 100*counts[confirmed] < leastConfirmed*total {
		t.Errorf("fewer than %d%% of the examples were confirmed; -show prints the others", leastConfirmed)
	}
}

var sightings = map[string]outcome{
	exercise.Reachable: notReached, exercise.Passed: harmless, exercise.CutShort: tooLarge, exercise.Failed: otherHarm,
}

var trialLine = regexp.MustCompile(exercise.TrialMarker + ` (\d+) (\S+)(.*)`)

// try runs the examples of the units with seeds from first up to end.
func try(ctx context.Context, first, end int) ([]claim, error) {
	var batch []generate.Unit
	for seed := first; seed < end; seed++ {
		// Code that runs during initialisation would cost the others their proofs.
		if unit := generate.New(seed); !unit.Features.Initialises() {
			batch = append(batch, unit)
		}
	}
	_, claims, err := analyse(batch)
	if err != nil {
		return nil, err
	}
	// Compiling costs far more than analysing twice, and few units have an example to run.
	p, claims, err := analyse(slices.DeleteFunc(batch, func(unit generate.Unit) bool {
		return !slices.ContainsFunc(claims, func(c claim) bool { return slices.Contains(unit.Entries, c.entry) })
	}))
	if err != nil {
		return nil, err
	}
	main := []byte("func main() { exercise.Try(trials) }\nvar trials = []exercise.Trial{\n")
	for _, c := range claims {
		main = append(main, c.trial+",\n"...)
	}
	out, err := p.Run(ctx, append(main, "}\n"...))
	for _, match := range trialLine.FindAllStringSubmatch(string(out), -1) {
		number, _ := strconv.Atoi(match[1])
		c, seen := &claims[number], sightings[match[2]]
		if seen == otherHarm && isAsWorded(c.probe.Site, match[3]) {
			seen = confirmed
		}
		c.outcome = max(c.outcome, seen)
	}
	return claims, err
}

func analyse(units []generate.Unit) (program.Program, []claim, error) {
	var entries []string
	for _, unit := range units {
		entries = append(entries, unit.Entries...)
	}
	p, err := program.Instrument([][]byte{generate.File(0, units), generate.File(1, units)})
	if err != nil {
		return p, nil, err
	}
	return p, claimsIn(p, entries), nil
}

func claimsIn(p program.Program, entries []string) []claim {
	var claims []claim
	for id, at := range p.Probes {
		if at.Site.Verdict <= verdict.Unproven || !canBeJudged(at.Site) {
			continue
		}
		pkg, fn := functionAt(p, at.Site.Node)
		if fn == nil {
			continue
		}
		instances := slices.DeleteFunc(slices.Clone(entries), func(entry string) bool {
			name, _, _ := strings.Cut(entry, "[")
			return name != pkg.PkgPath+"."+fn.Name.Name
		})
		if args := argumentsOf(pkg, fn, at.Site); args != nil && len(instances) > 0 {
			trial := fmt.Sprintf("{Site: %d, Functions: []any{%s}, Given: %#v}", id, strings.Join(instances, ", "), args)
			upToSite := text(pkg, fn)[:at.Site.Node.End()-fn.Pos()]
			claims = append(claims, claim{probe: at, entry: instances[0], source: upToSite, trial: trial})
		}
	}
	return claims
}

// functionAt returns the declared function that holds a node, or nil.
func functionAt(p program.Program, node ast.Node) (analysed.Package, *ast.FuncDecl) {
	for _, pkg := range p.Packages {
		for _, file := range pkg.Syntax {
			for _, decl := range file.Decls {
				if fn, ok := decl.(*ast.FuncDecl); ok && fn.Pos() <= node.Pos() && node.End() <= fn.End() {
					return pkg, fn
				}
			}
		}
	}
	return analysed.Package{}, nil
}
