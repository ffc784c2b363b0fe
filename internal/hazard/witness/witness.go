// Package witness looks for a way in which a bad value really arrives.
//
// A failed proof shows nothing. A witness is a path on which every number that
// has to be extreme is free to be, with example values, and on which no check
// that the analysis could not follow mentions them. This package describes such
// paths as attributes; whether one is worth reporting is for the policy to say.
//
// Most come from the search in search.go, on behalf of condition.go and
// overflow.go. The rest are forms: ways of writing code that show the mistake.
package witness

import (
	"cmp"
	"slices"

	"github.com/intlint/intlint/internal/engine/graph"
	"github.com/intlint/intlint/internal/engine/ranges"
	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/engine/summary"
	"github.com/intlint/intlint/internal/hazard/idiom"
	"github.com/intlint/intlint/internal/hazard/policy"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A Witness is a fault with the attributes that the policy accepted.
type Witness struct {
	site.Fault
	Attributes policy.Attributes
	Demand     summary.Demand // behind the requirement that a call breaks

	culprits []*graph.Node // not to be reported again
}

// A detector looks for one kind of witness.
type detector struct {
	form    string // its name, unless it is the general search
	kinds   []site.Kind
	despite idiom.Strength // the strongest idiom that does not stop it
	find    func(*operation) *Witness
}

func on(kinds ...site.Kind) []site.Kind { return kinds }

var withConditions = on(site.Index, site.Slice, site.Make, site.Call, site.Division, site.Conversion, site.Subtraction)

// detectors are tried in this order, the more specific first.
var detectors = []detector{
	{"fixed-outcome", on(site.Comparison), idiom.Firm, findFixedOutcome},
	{"narrow-counter", on(site.Comparison), idiom.Firm, findNarrowCounter},
	{"sign-extension", on(site.Conversion), idiom.Firm, findSignExtension},
	{"offset-sentinel", on(site.Addition), idiom.Firm, findOffsetSentinel},
	{"upper-only-check", on(site.Conversion), idiom.Plain, findUpperOnlyCheck},
	{"tested-difference", on(site.Subtraction), idiom.Plain, findTestedDifference},
	{"late-check", on(site.Conversion), idiom.Customary, findLateCheck},
	{"", withConditions, idiom.Customary, findBrokenCondition},
	{"", on(site.Shift), idiom.Firm, findBrokenCondition},
	{"counter-delta", on(site.Subtraction), idiom.None, findCounterDelta},
	{"unguarded-alternative", on(site.Index), idiom.None, findUnguardedAlternative},
	{"sibling-check", on(site.Conversion), idiom.Customary, findSiblingCheck},
	{"endless-power", on(site.Conversion), idiom.None, findEndlessPower},
	{"float-from-outside", on(site.Conversion), idiom.None, findFloatFromOutside},
	{"rounded-limit", on(site.Conversion), idiom.None, findRoundedLimit},
	{"signed-bits", on(site.Shift, site.Division), idiom.Firm, findSignedBits},
	{"shift-out", on(site.Shift), idiom.Firm, findShiftOut},
	{"endless-doubling", on(site.Shift), idiom.Firm, findEndlessDoubling},
	{"unlimited-shift", on(site.Shift), idiom.Firm, findUnlimitedShift},
	{"bytes-into-sign", on(site.Shift), idiom.None, findBytesIntoSign},
	{"accumulation", on(site.Multiplication, site.Shift), idiom.Plain, findAccumulation},
	{"", on(site.Addition, site.Subtraction, site.Multiplication, site.Shift), idiom.None, findOverflow},
}

// Forms names all the form detectors.
func Forms() []string {
	var names []string
	for _, d := range detectors {
		if d.form != "" {
			names = append(names, d.form)
		}
	}
	for _, f := range leadForms {
		names = append(names, f.name)
	}
	for _, f := range conditionForms {
		names = append(names, f.name)
	}
	return names
}

// A Finder searches the operations of one function, during one walk.
type Finder struct {
	judge    func(policy.Attributes) *policy.Row
	without  string
	reported map[*graph.Node]*graph.Block
}

// NewFinder returns a finder that searches until judge reports a witness.
// It leaves out the form that is named by without.
func NewFinder(judge func(policy.Attributes) *policy.Row, without string) *Finder {
	return &Finder{judge: judge, without: without, reported: map[*graph.Node]*graph.Block{}}
}

// An operation is what a detector is given.
type operation struct {
	*site.Operation
	*Finder
	latest *example // that the detector at hand has found
}

// Find returns a witness that is to be reported, or nil.
func (f *Finder) Find(o *site.Operation, meant idiom.Strength) *Witness {
	op := &operation{Operation: o, Finder: f}
	for i := range detectors {
		d := &detectors[i]
		if d.despite < meant || !slices.Contains(d.kinds, op.Kind) || d.form != "" && d.form == f.without {
			continue
		}
		op.latest = nil
		w := d.find(op)
		if w == nil {
			continue
		}
		w.Attributes.Form = cmp.Or(w.Attributes.Form, d.form)
		if addWorth(op, w); f.judge(w.Attributes).Reports() {
			for _, n := range w.culprits {
				f.noteReported(n, op.State.Block())
			}
			return w
		}
	}
	return nil
}

func found(fault site.Fault, culprits ...*graph.Node) *Witness {
	return &Witness{Fault: fault, culprits: culprits}
}

// unmet returns the operation's unproven condition of one kind, or nil.
func (op *operation) unmet(need spec.Need) *ranges.Obligation {
	if at := slices.IndexFunc(op.Unmet, func(o ranges.Obligation) bool { return o.Need == need }); at >= 0 {
		return &op.Unmet[at]
	}
	return nil
}
