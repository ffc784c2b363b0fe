// Package probe checks verdicts against executions. It gives every site the check that
// intlint test gives an unproven one, has package watch listen, and compares what the
// program then reports with what the analysis predicted.
package probe

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/token"
	"go/types"
	"maps"
	"math"
	"path/filepath"
	"regexp"
	"strconv"
	"sync"

	"github.com/intlint/intlint/internal/engine/interval"
	"github.com/intlint/intlint/internal/eval/analysed"
	"github.com/intlint/intlint/internal/eval/watch"
	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/instrument"
	"github.com/intlint/intlint/internal/execute/overlay"
	"github.com/intlint/intlint/internal/hazard/site"
)

// The import paths, in this module, of the packages that instrumented code calls.
const (
	WatchPath = "github.com/intlint/intlint/internal/eval/watch"
	CheckPath = "github.com/intlint/intlint/internal/execute/check"
)

// A Build is a set of instrumented packages that are linked together.
type Build struct {
	WatchPath string // where the instrumented packages find package watch
	CheckPath string // and package check
	Fuel      bool   // whether loops and calls count towards the limit of watch.Refuel

	Probes       []Probe       // by site number
	Instrumented overlay.Files // the sources with their probes

	// UnwatchedContracts are the contract findings that have no probe. Once one is broken, no verdict need hold.
	UnwatchedContracts []token.Position

	instrumented map[*types.Package]bool
	panicSources map[line][]panicSource
	panics       []strayPanic
}

// A Probe is an instrumented site.
type Probe struct {
	Site     site.Site
	Position token.Position
	Text     string

	form      watch.Form
	callee    types.Object // of a call
	predicted [watch.Slots]*site.Operand
	events    map[int]string // the operands with which each event first happened
}

// Instrument adds a package with probes at the given sites. It leaves out test files, and the few sites that cannot be rewritten.
func (b *Build) Instrument(pkg analysed.Package, sites []site.Site) error {
	if b.Instrumented == nil {
		b.Instrumented, b.instrumented, b.panicSources = overlay.Files{}, map[*types.Package]bool{}, map[line][]panicSource{}
	}
	b.instrumented[pkg.Types] = true
	r := rewriter{build: b, pkg: pkg, findings: map[ast.Node]site.Site{}, contracts: map[ast.Node]site.Site{}}
	r.File = instrument.File{Fset: pkg.Fset, Types: pkg.Types, Info: pkg.TypesInfo}
	r.Sites, r.wrappers = map[ast.Node]site.Site{}, map[ast.Node]func(string) string{}
	for _, at := range sites {
		r.add(at)
	}
	for _, file := range pkg.Syntax {
		if pkg.IsTest(file) {
			continue
		}
		name, source, err := pkg.Source(file)
		if err != nil {
			return err
		}
		b.Instrumented[name] = r.rewriteFile(file, source)
	}
	for _, at := range r.contracts {
		b.UnwatchedContracts = append(b.UnwatchedContracts, pkg.Position(at.Node.Pos()))
	}
	return nil
}

// Files returns the instrumented sources, with copies of packages watch and check at their import paths below root.
func (b *Build) Files(root string) (overlay.Files, error) {
	files := maps.Clone(b.Instrumented)
	for path, source := range map[string]func() (overlay.Files, error){b.WatchPath: b.Watch, b.CheckPath: b.Check} {
		copied, err := source()
		if err != nil {
			return nil, err
		}
		for name, text := range copied {
			files[filepath.Join(root, path, name)] = text
		}
	}
	return files, nil
}

// Check returns the files of package check, by their base names, with room for the probes of this build.
func (b *Build) Check() (overlay.Files, error) { return execute.CheckFiles(len(b.Probes)) }

var watchFiles = sync.OnceValues(func() (overlay.Files, error) { return overlay.Read(WatchPath) })

// Watch returns the files of package watch, by their base names, with the predictions of this build.
func (b *Build) Watch() (overlay.Files, error) {
	original, err := watchFiles()
	if err != nil {
		return nil, err
	}
	files := overlay.Files{}
	for name, text := range original {
		files[filepath.Base(name)] = bytes.ReplaceAll(text, []byte(CheckPath), []byte(b.CheckPath))
	}
	var table []byte
	for _, p := range b.Probes {
		table = watch.AppendForm(table, p.form)
		for _, operand := range p.predicted {
			r := predictedRange(operand)
			table = appendBound(appendBound(table, r.Lo), r.Hi)
		}
	}
	files["table.go"] = fmt.Appendf(nil, "package watch\n\nvar table = %q\n", table)
	return files, nil
}

func predictedRange(operand *site.Operand) interval.Range {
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

var (
	reportLine = regexp.MustCompile(watch.Marker + ` (\d+) (\d+) ?(.*)`)
	panicLine  = regexp.MustCompile(watch.PanicMarker + ` (true|false) (\d+) (".*?") (.*)`)
)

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
	for _, match := range panicLine.FindAllStringSubmatch(string(output), -1) {
		number, numberErr := strconv.Atoi(match[2])
		file, fileErr := strconv.Unquote(match[3])
		if numberErr != nil || fileErr != nil {
			return fmt.Errorf("malformed report %q", match[0])
		}
		b.panics = append(b.panics, strayPanic{line{file, number}, match[1] == "true", match[4]})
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
