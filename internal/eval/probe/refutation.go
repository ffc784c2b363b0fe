package probe

import (
	"fmt"
	"go/token"
	"slices"
	"strings"

	"github.com/intlint/intlint/internal/eval/watch"
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// A Claim is something that the analysis says and an execution can refute.
type Claim string

const (
	IsSafe        Claim = "a safe operation failed"
	IsCertain     Claim = "a certain fault did not happen"
	IsUnreachable Claim = "an unreachable operation ran"
	IsInRange     Claim = "an operand left its range"
	IsFixed       Claim = "a fixed comparison went the other way"
	HasSite       Claim = "an operation with no site panicked"
)

// A Refutation is a claim that an execution showed to be false.
type Refutation struct {
	Claim    Claim
	Kind     site.Kind
	Position token.Position
	Message  string
}

// Refutations lists what the recorded executions showed to be false.
func (b *Build) Refutations() []Refutation {
	var found []Refutation
	for _, p := range b.Probes {
		if claim, how := b.refuted(p); claim != "" {
			found = append(found, Refutation{claim, p.Site.Kind, p.Position, p.Site.Func + ": " + p.Text + " " + how})
		}
	}
	for _, p := range b.panics {
		if refutation, ok := b.unexpected(p); ok {
			found = append(found, refutation)
		}
	}
	return found
}

func (b *Build) refuted(p Probe) (claim Claim, how string) {
	switch {
	case isUnreachable(p.Site) && len(p.events) > 0:
		return IsUnreachable, "is never reached, but ran"
	case p.Site.Verdict == verdict.Safe && p.Saw(watch.Failed):
		return IsSafe, fmt.Sprintf("is safe, but failed on (%s)", p.events[watch.Failed])
	case b.mustFail(p) && p.Saw(watch.Succeeded):
		return IsCertain, fmt.Sprintf("is certain to fail, but succeeded on (%s)", p.events[watch.Succeeded])
	case hasFailure(p.Site, site.AlwaysTrue) && p.Saw(watch.WasFalse):
		return IsFixed, "is always true, but was false"
	case hasFailure(p.Site, site.AlwaysFalse) && p.Saw(watch.WasTrue):
		return IsFixed, "is always false, but was true"
	case p.Saw(watch.Strayed):
		var claims []string
		for _, operand := range p.predicted {
			if operand != nil {
				claims = append(claims, fmt.Sprintf("%s in %s..%s", operand.Text, operand.Lo, operand.Hi))
			}
		}
		return IsInRange, fmt.Sprintf("has %s, but ran on (%s)", strings.Join(claims, " and "), p.events[watch.Strayed])
	}
	return "", ""
}

// isUnreachable recognises the proof of a site that no execution is said to reach. Only its reason tells it from others.
func isUnreachable(at site.Site) bool {
	return at.Verdict == verdict.Safe && strings.HasSuffix(at.Reason, "never reached")
}

func hasFailure(at site.Site, failures ...site.Failure) bool {
	return slices.ContainsFunc(at.Faults, func(f site.Fault) bool { return slices.Contains(failures, f.Failure) })
}

// mustFail reports whether the verdict says that the operation goes wrong in a way that the probes see.
func (b *Build) mustFail(p Probe) bool {
	if p.callee != nil && !b.instrumented[p.callee.Pkg()] && hasFailure(p.Site, site.WrapsBelowZero, site.Truncates, site.ChangesSign) {
		return false // A callee without probes wraps in silence.
	}
	for _, fault := range p.Site.Faults {
		// A signed byte's fault is about what the bits were meant to be.
		if fault.Verdict == verdict.Certain && fault.Rule != site.SignedByte {
			return true
		}
	}
	return p.Site.Verdict == verdict.Certain && len(p.Site.Faults) == 0
}
