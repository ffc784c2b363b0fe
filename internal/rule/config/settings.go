// Package config works out the settings for each source file: the defaults,
// then the nearest .intlint.yaml, its matching overrides, and last the flags.
package config

import (
	"github.com/intlint/intlint/internal/finding/verdict"
	"github.com/intlint/intlint/internal/hazard/site"
)

// Settings say what is reported in one source file.
type Settings struct {
	Enabled            RuleSet
	Strict             RuleSet // the rules that also report what is merely unproven
	Tests              bool
	Generated          bool
	Excluded           bool
	ForbidSuppressions bool

	Confidence           verdict.Confidence // the lowest to report
	ConfidenceOverStrict bool               // a later layer set Confidence than Strict
}

// Shows reports whether a finding is confident enough. To make a rule strict is to ask for its
// least confident findings, so the two settings conflict: the later layer wins, and Strict within one.
func (s Settings) Shows(rule site.Rule, confidence verdict.Confidence) bool {
	return confidence >= s.Confidence || s.Strict.Has(rule) && !s.ConfidenceOverStrict
}

// Defaults are the settings without a file or a flag.
func Defaults() Settings { return Settings{Enabled: AllRules &^ SetOf(site.Portability)} }

// A Layer is a change to the settings beneath it. A nil field changes nothing.
type Layer struct {
	Enable, Disable    RuleSet
	Strict             *RuleSet
	Confidence         *verdict.Confidence
	Tests              *bool
	Generated          *bool
	ForbidSuppressions *bool
}

func (l Layer) apply(s *Settings) {
	if l.Confidence != nil {
		s.Confidence, s.ConfidenceOverStrict = *l.Confidence, true
	}
	if l.Strict != nil {
		s.Strict, s.ConfidenceOverStrict = *l.Strict, false
	}
	// A rule's name counts for more than "all", so that disabling all and enabling one leaves that one.
	if l.Disable == AllRules {
		s.Enabled = 0
	}
	s.Enabled |= l.Enable
	if l.Strict != nil && *l.Strict != AllRules {
		s.Enabled |= *l.Strict
	}
	if l.Disable != AllRules {
		s.Enabled &^= l.Disable
	}
	override(&s.Tests, l.Tests)
	override(&s.Generated, l.Generated)
	override(&s.ForbidSuppressions, l.ForbidSuppressions)
}

func override[T any](setting, with *T) {
	if with != nil {
		*setting = *with
	}
}
