package config

import (
	"flag"
	"strconv"
	"strings"

	"github.com/intlint/intlint/internal/finding/verdict"
)

// AddFlags defines the flags that fill in l. Every driver has the same ones.
func (l *Layer) AddFlags(flags *flag.FlagSet) {
	flags.Func("enable", "turn these `rules` on, besides the default ones", addRules(&l.Enable))
	flags.Func("disable", "turn these `rules` off", addRules(&l.Disable))
	flags.BoolFunc("strict", "also report what is merely unproven, for all rules or with --strict=RULE,...", l.AddStrict)
	flags.Func("confidence", "the lowest `confidence` to report: high or medium (default medium)", l.setConfidence)
	flags.BoolFunc("tests", "also report in test files", setBool(&l.Tests))
	flags.BoolFunc("generated", "also report in generated files", setBool(&l.Generated))
}

// AddStrict takes true, false, or rules to add to the strict ones.
func (l *Layer) AddStrict(value string) error {
	if l.Strict == nil {
		l.Strict = new(RuleSet)
	}
	on, isBool := parseBool(value)
	switch {
	case !isBool:
		return addRules(l.Strict)(value)
	case on:
		*l.Strict = AllRules
	default:
		*l.Strict = 0
	}
	return nil
}

func (l *Layer) setConfidence(name string) error {
	l.Confidence = new(verdict.Confidence)
	return l.Confidence.UnmarshalText([]byte(strings.ToLower(strings.TrimSpace(name))))
}

func addRules(set *RuleSet) func(string) error {
	return func(list string) error {
		more, err := ParseRules(list)
		*set |= more
		return err
	}
}

func setBool(setting **bool) func(string) error {
	return func(text string) error {
		value, err := strconv.ParseBool(text)
		*setting = &value
		return err
	}
}

func parseBool(text string) (value, ok bool) {
	switch strings.ToLower(strings.TrimSpace(text)) {
	case "true", "yes", "on":
		return true, true
	case "false", "no", "off":
		return false, true
	}
	return false, false
}
