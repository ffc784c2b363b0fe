package soundness

import (
	"bytes"
	"cmp"
	"flag"
	"fmt"
	"go/format"
	"go/token"
	"slices"
	"strings"
	"testing"

	"github.com/intlint/intlint/internal/eval/generate"
	"github.com/intlint/intlint/internal/eval/program"
)

var shown = flag.Int("show", 1, "how many units to print in full for each group of offenders, smallest first")

// The faults that are not a refuted claim.
const (
	crashed = "the analysis crashed"
	notRun  = "the program could not be built or run"
)

// An offence is one kind of fault in a generated unit.
type offence struct {
	unit     generate.Unit
	fault    string
	messages []string
}

// A layout finds the units in the files of a program.
type layout struct {
	units      []generate.Unit
	firstLines [len(generate.Packages)][]int
}

func layoutOf(units []generate.Unit) layout {
	l := layout{units: units}
	for pkg := range l.firstLines {
		line := 1 + bytes.Count(generate.File(pkg, nil), []byte("\n"))
		for _, unit := range units {
			l.firstLines[pkg] = append(l.firstLines[pkg], line)
			line += strings.Count(unit.Sources[pkg], "\n")
		}
	}
	return l
}

// locate returns the index of the unit at a position, and the text of the line. The first unit stands for the shared code.
func (l layout) locate(position token.Position) (unit int, text string) {
	for pkg, firstLines := range l.firstLines {
		if next, _ := slices.BinarySearch(firstLines, position.Line+1); position.Filename == program.FileOf(pkg) && next > 0 {
			return next - 1, strings.Split(l.units[next-1].Sources[pkg], "\n")[position.Line-firstLines[next-1]]
		}
	}
	return 0, position.String()
}

// excused finds the units with a contract finding that has no probe.
// Proofs assume every contract, so they say nothing where one may have been broken unseen.
func (l layout) excused(e program.Program) map[int]bool {
	units := map[int]bool{}
	for _, position := range e.UnwatchedContracts {
		unit, _ := l.locate(position)
		units[unit] = true
	}
	return units
}

func (l layout) offences(e program.Program) []offence {
	units := l.units
	var offences []offence
	add := func(position token.Position, fault, message string) {
		unit, text := l.locate(position)
		at := slices.IndexFunc(offences, func(o offence) bool { return o.unit.Seed == units[unit].Seed && o.fault == fault })
		if at < 0 {
			at, offences = len(offences), append(offences, offence{unit: units[unit], fault: fault})
		}
		offences[at].messages = append(offences[at].messages, message+"\n\tin: "+text)
	}
	for _, pkg := range e.Packages {
		for _, note := range pkg.Result.Crashes() {
			add(pkg.Position(note.Pos), crashed, note.Func+": "+note.Message)
		}
	}
	excused := l.excused(e)
	for _, r := range e.Refutations() {
		if unit, _ := l.locate(r.Position); !excused[unit] {
			add(r.Position, string(r.Claim), fmt.Sprintf("(%s) %s", r.Kind, r.Message))
		}
	}
	return offences
}

func (o offence) source() string { return strings.Join(o.unit.Sources[:], "// The importer:\n") }

// groupOffences gathers those with the same fault. An offence joins one that needs only some of its features.
func groupOffences(offences []offence) [][]offence {
	slices.SortFunc(offences, func(a, b offence) int {
		return cmp.Or(
			cmp.Compare(a.unit.Features.Count(), b.unit.Features.Count()),
			cmp.Compare(len(a.source()), len(b.source())),
			cmp.Compare(a.unit.Seed, b.unit.Seed),
			cmp.Compare(a.fault, b.fault))
	})
	var groups [][]offence
	for _, o := range offences {
		at := slices.IndexFunc(groups, func(group []offence) bool {
			// Every unit has the core grammar, so that group would swallow all others.
			first := group[0].unit.Features
			return group[0].fault == o.fault && o.unit.Features.Includes(first) && (first != 0 || o.unit.Features == 0)
		})
		if at < 0 {
			at, groups = len(groups), append(groups, nil)
		}
		groups[at] = append(groups[at], o)
	}
	return groups
}

func reportOffences(t *testing.T, offences []offence) {
	t.Helper()
	seeds := map[int]bool{}
	for _, o := range offences {
		if o.fault != notRun {
			seeds[o.unit.Seed] = true
		}
	}
	if len(seeds) > 0 {
		t.Errorf("%s in %d units; repeat one with -seed=N -functions=1", refuted, len(seeds))
	}
	for _, group := range groupOffences(offences) {
		var report strings.Builder
		for i, o := range group {
			fmt.Fprintf(&report, "seed %d: %s\n", o.unit.Seed, o.messages[0])
			if i < *shown {
				fmt.Fprintf(&report, "%s\n%s\n", strings.Join(o.messages[1:], "\n"), formatted(o.source()))
			}
		}
		t.Errorf("%s, with %v: %d units\n%s", group[0].fault, group[0].unit.Features, len(group), &report)
	}
}

func formatted(source string) string {
	if tidy, err := format.Source([]byte(source)); err == nil {
		return string(tidy)
	}
	return source
}
