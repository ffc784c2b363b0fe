package fuzz

import (
	"context"
	"go/types"
	"regexp"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/execute"
	"github.com/intlint/intlint/internal/execute/entry"
)

// A Target is a package with its entry points.
type Target struct {
	Package *execute.Package
	Entries []Entry

	others   []call          // that only make arguments, or ask something of results
	openings []entry.Opening // of all its calls

	isEvident map[*execute.Operation]bool
}

// An Entry is a function or method that an input may start with.
type Entry struct {
	Name         string // "wire.Parse", "Reader.Next" or "FuzzParse"
	Operations   int    // that it may reach
	LeftOut      string // why it is not run; empty if it is
	IsOwn        bool   // it is one of the project's Fuzz functions
	FindsNoFiles bool   // where it would open one that its input names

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
		for _, point := range points[pkg].Own {
			t.add(plan, choice, point, len(point.Reaches) > 0)
		}
		for _, point := range points[pkg].Hosts {
			// The host has a harness of its own for the rest.
			point.Reaches = slices.DeleteFunc(slices.Clone(point.Reaches), func(id int) bool { return plan.Operations[id].Package != pkg })
			t.add(plan, choice, point, takesText(point.Object))
		}
		for _, point := range points[pkg].Borrowed {
			t.add(plan, choice, point, false)
		}
		if t.Entries = append(t.Entries, choice.ownEntries(plan, pkg)...); len(t.Entries) > 0 {
			targets = append(targets, t)
		}
	}
	return targets, nil
}

func (t *Target) add(plan *execute.Plan, choice Choice, point entry.Point, isEntry bool) {
	c, obstacle := choice.callOf(point)
	c.isPredicted = slices.ContainsFunc(point.Reaches, func(id int) bool { return t.isEvident[plan.Operations[id]] })
	if obstacle == "" {
		t.openings = append(t.openings, point.Openings...)
	}
	if isEntry {
		t.Entries = append(t.Entries, Entry{
			Name: c.label(), Operations: len(point.Reaches), LeftOut: obstacle, FindsNoFiles: len(point.Openings) > 0,
			call: c, weight: choice.weigh(plan, point, c),
		})
	} else if obstacle == "" {
		t.others = append(t.others, c)
	}
}

// manyOperations is where a helper such as binary.BigEndian.Uint32 ends, and a parser begins.
const manyOperations = 24

const skipped = "--skip matches it"

func (choice Choice) skips(name string) bool {
	return choice.Skip != nil && choice.Skip.MatchString(name)
}

// callOf describes a point to the harness, and says why it must not be called, if so.
func (choice Choice) callOf(point entry.Point) (c call, obstacle string) {
	c, ok := newCall(point.Object)
	if fn, isFunc := point.Object.(*types.Func); isFunc {
		if decl := declarationOf(point.Package, fn); decl != nil {
			c.isConditional = asksOfCaller(fn, decl)
			c.tested = testedNumbers(point.Package.TypesInfo, fn, decl)
			c.output, c.isMeasured = outputOf(point.Package.TypesInfo, fn, decl)
		}
	}
	c.isLarge = len(point.Reaches) >= manyOperations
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
	if takesText(point.Object) {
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

func takesText(object types.Object) bool {
	fn, ok := object.(*types.Func)
	return ok && slices.ContainsFunc(slices.Collect(fn.Signature().Params().Variables()), holdsText)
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
