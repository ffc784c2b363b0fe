// Package probe checks verdicts against executions. It rewrites each site into
// a call of package watch, and compares what the program then reports with
// what the analysis predicted.
package probe

import (
	"fmt"
	"go/ast"
	"go/token"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/overlay"
	"github.com/intlint/intlint/internal/eval/watch"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard"
)

// WatchPath is the import path of package watch in this module.
const WatchPath = "github.com/intlint/intlint/internal/eval/watch"

// A Build is a set of instrumented packages that are linked together.
type Build struct {
	WatchPath string // where the instrumented packages find package watch
	Fuel      bool   // whether loops and calls count towards the limit of watch.Refuel

	Probes []Probe // by site number
	files  overlay.Files
}

// A Probe is an instrumented site.
type Probe struct {
	Site     hazard.Site
	Position token.Position
	Text     string

	predicted [watch.Slots]*hazard.Operand
	events    map[int]string // the operands with which each event first happened
}

// Instrument adds a package with probes at the given sites. It leaves out test files, and the few sites that cannot be rewritten.
func (b *Build) Instrument(pkg analysed.Package, sites []hazard.Site) error {
	if err := pkg.Crashes(); err != nil {
		return err
	}
	byNode := map[ast.Node]hazard.Site{}
	for _, site := range sites {
		if site.Kind != hazard.Call && site.Kind != hazard.Contract {
			byNode[site.Node] = site
		}
	}
	if b.files == nil {
		b.files = overlay.Files{}
	}
	for _, file := range pkg.Syntax {
		if pkg.IsTest(file) {
			continue
		}
		name, source, err := pkg.Source(file)
		if err != nil {
			return err
		}
		r := rewriter{build: b, pkg: pkg, file: file, source: source, sites: byNode}
		b.files[name] = r.rewriteFile()
	}
	return nil
}

// Files returns the instrumented sources, with a copy of package watch in dir.
func (b *Build) Files(dir string) (overlay.Files, error) {
	original, err := overlay.Dir(WatchPath)
	if err != nil {
		return nil, err
	}
	for _, name := range []string{"watch.go", "operations.go"} {
		if b.files[filepath.Join(dir, name)], err = os.ReadFile(filepath.Join(original, name)); err != nil {
			return nil, err
		}
	}
	var table []byte
	for _, p := range b.Probes {
		for _, operand := range p.predicted {
			r := predictedRange(operand)
			table = appendBound(appendBound(table, r.Lo), r.Hi)
		}
	}
	b.files[filepath.Join(dir, "table.go")] = fmt.Appendf(nil, "package watch\n\nvar table = %q\n", table)
	return b.files, nil
}

func predictedRange(operand *hazard.Operand) interval.Range {
	if operand == nil {
		return interval.Everything
	}
	return interval.Range{Lo: parseBound(operand.Lo), Hi: parseBound(operand.Hi)}
}

func parseBound(text string) interval.Int {
	for _, inf := range []interval.Int{interval.NegInf, interval.PosInf} {
		if text == inf.String() {
			return inf
		}
	}
	bound, ok := interval.Parse(text)
	if !ok {
		panic(fmt.Sprintf("the bound %q of an integer operand is not a number", text))
	}
	return bound
}

func appendBound(table []byte, bound interval.Int) []byte {
	bound = interval.Max(interval.Of(math.MinInt64), interval.Min(bound, interval.OfUint(math.MaxUint64)))
	low, _ := interval.Type{Bits: 64, Signed: true}.WrapInt(bound).Int64()
	return watch.AppendBound(table, bound.Sign() < 0, uint64(low))
}

var reportLine = regexp.MustCompile(watch.Marker + ` (\d+) (\d+) ?(.*)`)

// Record reads the reports in the output of an instrumented program.
func (b *Build) Record(output []byte) error {
	for _, match := range reportLine.FindAllStringSubmatch(string(output), -1) {
		id, idErr := strconv.ParseUint(match[1], 10, 0)
		event, eventErr := strconv.Atoi(match[2])
		if idErr != nil || eventErr != nil || id >= uint64(len(b.Probes)) {
			return fmt.Errorf("malformed report %q", match[0])
		}
		if b.Probes[id].events == nil {
			b.Probes[id].events = map[int]string{}
		}
		b.Probes[id].events[event] = match[3]
	}
	return nil
}

// Saw reports whether one of the events of package watch happened at the site.
func (p Probe) Saw(event int) bool {
	_, ok := p.events[event]
	return ok
}

// Predictions counts the operands whose range is checked.
func (p Probe) Predictions() int {
	n := 0
	for _, operand := range p.predicted {
		if operand != nil {
			n++
		}
	}
	return n
}

// Contradiction says how an execution refuted the analysis of the site, or is empty.
func (p Probe) Contradiction() string {
	switch {
	case p.Site.Verdict == verdict.Safe && p.Saw(watch.Failed):
		return fmt.Sprintf("%s is safe, but failed on (%s)", p.Text, p.events[watch.Failed])
	case p.mustFail() && p.Saw(watch.Succeeded):
		return fmt.Sprintf("%s is certain to fail, but succeeded on (%s)", p.Text, p.events[watch.Succeeded])
	case p.Saw(watch.Strayed):
		var claims []string
		for _, operand := range p.predicted {
			if operand != nil {
				claims = append(claims, fmt.Sprintf("%s in %s..%s", operand.Text, operand.Lo, operand.Hi))
			}
		}
		return fmt.Sprintf("%s has %s, but ran on (%s)", p.Text, strings.Join(claims, " and "), p.events[watch.Strayed])
	}
	return ""
}

// mustFail reports whether the verdict says that the operation itself goes
// wrong. A signed byte's fault is about what the bits were meant to be.
func (p Probe) mustFail() bool {
	for _, fault := range p.Site.Faults {
		if fault.Verdict == verdict.Certain && fault.Rule != hazard.SignedByte {
			return true
		}
	}
	return p.Site.Verdict == verdict.Certain && len(p.Site.Faults) == 0
}
