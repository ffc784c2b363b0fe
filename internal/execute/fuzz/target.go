package fuzz

import (
	"context"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/entry"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A Target is a package with its entry points.
type Target struct {
	Package *execute.Package
	Entries []Entry

	// others are the calls that only make arguments, or ask something of results. Of an imported root they are
	// only methods: the effects of an entry point were judged without the values that its functions make.
	others []call

	isEvident map[*execute.Operation]bool
}

// An Entry is a function or method that an input may start with.
type Entry struct {
	Name       string // "wire.Parse", "Reader.Next" or "FuzzParse"
	Operations int    // that it may reach
	LeftOut    string // why it is not run; empty if it is
	IsOwn      bool   // it is one of the project's Fuzz functions

	call   call
	weight int
}

// A Choice says where the time should go.
type Choice struct {
	Changed func(file string) bool
	Skip    *regexp.Regexp // matches the names of what must not be called; may be nil
}

// Targets lists the entry points of each root that reach a checked operation. It runs none of their code.
func Targets(ctx context.Context, plan *execute.Plan, choice Choice) ([]*Target, error) {
	points, err := entry.Find(ctx, plan)
	if err != nil {
		return nil, err
	}
	var targets []*Target
	isEvident := evidentOperations(plan)
	for _, pkg := range plan.Packages {
		if pkg.Unchecked != "" || strings.HasSuffix(pkg.Pkg.Name(), "_test") {
			continue
		}
		t := &Target{Package: pkg, isEvident: isEvident}
		for _, point := range points[pkg] {
			c, obstacle := choice.callOf(pkg, point)
			c.isPredicted = slices.ContainsFunc(point.Reaches, func(id int) bool { return isEvident[plan.Operations[id]] })
			if len(point.Reaches) > 0 {
				t.Entries = append(t.Entries, Entry{
					Name: c.label(), Operations: len(point.Reaches), LeftOut: obstacle, call: c, weight: choice.weigh(plan, point, c),
				})
			} else if obstacle == "" {
				t.others = append(t.others, c)
			}
		}
		for _, imported := range plan.Packages {
			if slices.ContainsFunc(pkg.Pkg.Imports(), func(p *types.Package) bool { return p.Path() == imported.Path }) {
				for _, point := range points[imported] {
					if c, obstacle := choice.callOf(imported, point); obstacle == "" && c.receiver != nil {
						t.others = append(t.others, c)
					}
				}
			}
		}
		if t.Entries = append(t.Entries, choice.ownEntries(plan, pkg)...); len(t.Entries) > 0 {
			targets = append(targets, t)
		}
	}
	return targets, nil
}

const skipped = "--skip matches it"

func (choice Choice) skips(name string) bool {
	return choice.Skip != nil && choice.Skip.MatchString(name)
}

// callOf describes a point to the harness, and says why it must not be called, if so.
func (choice Choice) callOf(pkg *execute.Package, point entry.Point) (c call, obstacle string) {
	c, ok := newCall(point.Func)
	if decl := declarationOf(pkg, point.Func); decl != nil {
		c.isConditional = asksOfCaller(point.Func, decl)
		c.tested = testedNumbers(pkg.TypesInfo, point.Func, decl)
		c.output, c.isMeasured = outputOf(pkg.TypesInfo, point.Func, decl)
	}
	switch {
	case point.Effect != "":
		return c, point.Effect
	case choice.skips(c.label()):
		return c, skipped
	case !ok:
		return c, "no plain type satisfies its type parameters"
	}
	return c, ""
}

// What an entry point's share of the time is multiplied by.
const (
	textFactor     = 4 // with a text, any failure counts; with other arguments, only a predicted one
	evidenceFactor = 2
	changeFactor   = 3
)

func (choice Choice) weigh(plan *execute.Plan, point entry.Point, c call) int {
	weight := 1
	if slices.ContainsFunc(slices.Collect(point.Func.Signature().Params().Variables()), holdsText) {
		weight *= textFactor
	}
	if c.isPredicted {
		weight *= evidenceFactor
	}
	if slices.ContainsFunc(point.Reaches, func(id int) bool { return choice.Changed(plan.Operations[id].Position.File) }) {
		weight *= changeFactor
	}
	// A large parser needs more runs than a small one.
	for n := len(point.Reaches); n >= 8; n /= 4 {
		weight += weight/2 + 1
	}
	return weight
}

// evidentOperations finds those whose failure a static finding predicts. One about a call
// or a loop's condition stands apart from the operation, and has it on its line or last in its trace.
func evidentOperations(plan *execute.Plan) map[*execute.Operation]bool {
	type line struct {
		file   string
		number int
	}
	isEvident, isChecked := map[*execute.Operation]bool{}, map[string]bool{}
	for _, op := range plan.Operations {
		if op.Static != nil && op.Static.Level >= verdict.Likely {
			isEvident[op], isChecked[op.Static.Fingerprint] = true, true
		}
	}
	predicted := map[line]bool{}
	for _, pkg := range plan.Static.Packages {
		for _, f := range pkg.AllFindings() {
			if f.IsBlank() || f.Level < verdict.Likely || isChecked[f.Fingerprint] {
				continue
			}
			predicted[line{f.File, f.Line}] = true
			if last := len(f.Trace) - 1; last >= 0 {
				predicted[line{f.Trace[last].File, f.Trace[last].Line}] = true
			}
		}
	}
	for _, op := range plan.Operations {
		isEvident[op] = isEvident[op] || predicted[line{op.Position.File, op.Position.Line}]
	}
	return isEvident
}

func holdsText(param *types.Var) bool {
	switch t := param.Type().Underlying().(type) {
	case *types.Basic:
		return t.Info()&types.IsString != 0
	case *types.Slice:
		return types.Identical(t.Elem(), types.Typ[types.Byte])
	}
	read, _, _ := types.LookupFieldOrMethod(param.Type(), true, nil, "Read")
	return read != nil
}
