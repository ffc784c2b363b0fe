package config

import (
	"fmt"
	"slices"
	"strings"

	"github.com/agnivade/levenshtein"

	"github.com/intlint/intlint/internal/hazard/site"
)

var rules = []site.Rule{
	site.Underflow, site.LossyCast, site.SignedByte, site.NegIndex, site.Bounds, site.Overflow,
	site.IntCompare, site.BadShift, site.DivZero, site.Portability, site.ContractRule, site.Directive,
}

// A RuleSet is a set of rules, one bit each.
type RuleSet uint32

// AllRules is the set of every rule.
var AllRules = SetOf(rules...)

// SetOf gives the set of the listed rules.
func SetOf(members ...site.Rule) RuleSet {
	var set RuleSet
	for i, rule := range rules {
		if slices.Contains(members, rule) {
			set |= 1 << i
		}
	}
	return set
}

// Has reports whether rule is in the set.
func (s RuleSet) Has(rule site.Rule) bool {
	i := slices.Index(rules, rule)
	return i >= 0 && s&(1<<i) != 0
}

func (s RuleSet) names() []string {
	var names []string
	for _, rule := range rules {
		if s.Has(rule) {
			names = append(names, string(rule))
		}
	}
	return names
}

func (s RuleSet) String() string { return strings.Join(s.names(), ",") }

// ParseRule finds a rule by its name in any letter case.
func ParseRule(name string) (site.Rule, error) {
	if rule := site.Rule(strings.ToLower(name)); AllRules.Has(rule) {
		return rule, nil
	}
	return "", unknownName("rule", name, AllRules.names())
}

// ParseRules reads rule names, or "all", separated by commas or spaces.
func ParseRules(list string) (RuleSet, error) {
	var set RuleSet
	for _, name := range strings.Fields(strings.ReplaceAll(list, ",", " ")) {
		if strings.EqualFold(name, "all") {
			set = AllRules
			continue
		}
		rule, err := ParseRule(name)
		if err != nil {
			return 0, err
		}
		set |= SetOf(rule)
	}
	return set, nil
}

func unknownName(what, name string, known []string) error {
	// Comparing costs the product of the lengths, and a longer name is no typo.
	name = fmt.Sprintf("%.40s", name)
	distance := func(candidate string) int { return levenshtein.ComputeDistance(strings.ToLower(name), candidate) }
	nearest := slices.MinFunc(known, func(a, b string) int { return distance(a) - distance(b) })
	return fmt.Errorf("unknown %s %q: did you mean %q? The %ss are %s", what, name, nearest, what, strings.Join(known, ", "))
}
