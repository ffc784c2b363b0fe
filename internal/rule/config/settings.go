// Package config works out the settings for each source file: the defaults,
// then the nearest .intlint.yaml, its matching overrides, and last the flags.
package config

import (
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
}

// Defaults are the settings without a file or a flag.
func Defaults() Settings { return Settings{Enabled: AllRules &^ SetOf(site.Portability)} }

// A Layer is a change to the settings beneath it. A nil field changes nothing.
type Layer struct {
	Enable, Disable    RuleSet
	Strict             *RuleSet
	Tests              *bool
	Generated          *bool
	ForbidSuppressions *bool
}

func (l Layer) apply(s *Settings) {
	if l.Strict != nil {
		s.Strict = *l.Strict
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

func override(setting, with *bool) {
	if with != nil {
		*setting = *with
	}
}
