package site

import (
	"slices"

	"github.com/intlint/intlint/internal/engine/spec"
	"github.com/intlint/intlint/internal/finding/verdict"
)

// A Doubt says what could not be proven of an operation.
type Doubt struct {
	needs   uint16 // a bit for each spec.Need that is unmet
	mayWrap bool

	// Callee is set for a call of a function that may need more than it is known to require. Such a call is never safe.
	Callee *spec.Func

	// Remote is set if all that can go wrong is that a sum or difference passes the end of 64 bits.
	Remote bool

	// CutShort is set if a budget ended the search for a proof.
	CutShort bool
}

// Doubt sums up what Prove found.
func (op *Operation) Doubt() Doubt {
	doubt := Doubt{mayWrap: op.MayWrap, CutShort: op.cutShort}
	for _, o := range op.Unmet {
		doubt.needs |= 1 << o.Need
	}
	isSum := op.Kind == Addition || op.Kind == Subtraction || op.Kind == Negation
	doubt.Remote = isSum && doubt.needs == 0 && op.Node.Class.Word.Bits >= 64
	if op.Kind == Call && !op.Node.Callee.Spec.Complete {
		doubt.Callee = op.Node.Callee.Spec
	}
	return doubt
}

// HasProof reports whether the site is safe, or is a call that meets all that its callee is known to require.
func (s Site) HasProof() bool {
	return s.Verdict == verdict.Safe || s.Verdict == verdict.Unproven && s.Doubt.Callee != nil && s.Doubt.needs == 0
}

// IsDisproven reports whether a fault is one that --strict=bounds lists of any unproven index, though this one is within its length.
func (s Site) IsDisproven(fault Fault) bool {
	const aboutBounds = 1<<spec.WithinLength | 1<<spec.BoundsInOrder
	return fault.Verdict == verdict.Unproven && fault.Rule == Bounds && s.Doubt.needs != 0 && s.Doubt.needs&aboutBounds == 0
}

// OpenFaults are the site's Faults or, for an operation of a kind that --strict
// does not list, the ways of failing that were not disproven. A lost proof is reported as one of these.
func (s Site) OpenFaults() []Fault {
	if len(s.Faults) > 0 || s.Verdict != verdict.Unproven {
		return s.Faults
	}
	var faults []Fault
	add := func(rule Rule, failure Failure) {
		if !slices.ContainsFunc(faults, func(f Fault) bool { return f.Rule == rule }) {
			faults = append(faults, Fault{Rule: rule, Verdict: verdict.Unproven, Failure: failure})
		}
	}
	for need := range owners {
		if s.Doubt.needs>>need&1 != 0 {
			add(Owner(spec.Need(need)))
		}
	}
	switch {
	case !s.Doubt.mayWrap:
	case s.Kind == Shift:
		add(BadShift, Wraps)
	default:
		add(Overflow, Wraps)
	}
	return faults
}
