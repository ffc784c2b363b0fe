package seed

import (
	"regexp/syntax"
	"slices"
	"strings"
)

// patternWords lists a shortest match of a regular expression, and its literal parts.
func patternWords(pattern string) []string {
	re, err := syntax.Parse(pattern, syntax.Perl)
	if err != nil {
		return nil
	}
	return append([]string{shortestMatch(re)}, literalParts(re)...)
}

func literalParts(re *syntax.Regexp) []string {
	var parts []string
	// The parser takes common prefixes out of alternatives, so "get|goto" needs putting together again.
	if re.Op == syntax.OpConcat && len(re.Sub) == 2 && re.Sub[0].Op == syntax.OpLiteral && re.Sub[1].Op == syntax.OpAlternate {
		for _, rest := range literalParts(re.Sub[1]) {
			parts = append(parts, string(re.Sub[0].Rune)+rest)
		}
	}
	if re.Op == syntax.OpLiteral {
		parts = append(parts, string(re.Rune))
	}
	for _, sub := range re.Sub {
		parts = append(parts, literalParts(sub)...)
	}
	return parts
}

// shortestMatch takes no account of anchors and word boundaries.
func shortestMatch(re *syntax.Regexp) string {
	var parts []string
	for _, sub := range re.Sub {
		parts = append(parts, shortestMatch(sub))
	}
	switch re.Op {
	case syntax.OpLiteral:
		return string(re.Rune)
	case syntax.OpAnyChar, syntax.OpAnyCharNotNL:
		return "a"
	case syntax.OpCharClass:
		return member(re.Rune)
	case syntax.OpConcat, syntax.OpCapture, syntax.OpPlus:
		return strings.Join(parts, "")
	case syntax.OpRepeat:
		return strings.Repeat(strings.Join(parts, ""), max(re.Min, 0))
	case syntax.OpAlternate:
		return slices.MinFunc(parts, func(a, b string) int { return len(a) - len(b) })
	}
	return ""
}

// member picks a character from pairs of bounds, and one that is no control character if it can.
func member(bounds []rune) string {
	var found string
	for i := 0; i+1 < len(bounds); i += 2 {
		if bounds[i+1] >= ' ' {
			return string(max(bounds[i], min(bounds[i+1], '0')))
		}
		found = string(bounds[i])
	}
	return found
}
