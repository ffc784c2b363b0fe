package directive

import (
	"fmt"
	"go/constant"
	"go/token"
	"regexp"
	"slices"
	"strings"
	"unicode"
)

// parse reads one comment, markers included, and reports whether it addresses intlint.
func parse(comment string) (Directive, bool) {
	if body, ok := strings.CutPrefix(comment, "//intlint:"); ok {
		return parseOwn(body), true
	}
	if body, ok := strings.CutPrefix(comment, "//gosec:disable"); ok && startsWord(body) {
		return parseGosec("gosec:disable", body)
	}
	text, isLine := strings.CutPrefix(comment, "//")
	if !isLine {
		text = strings.TrimSuffix(strings.TrimPrefix(comment, "/*"), "*/")
	}
	text = strings.TrimSpace(text)
	if body, ok := strings.CutPrefix(text, "intlint:"); ok {
		// Silently doing nothing would be worse than a complaint.
		if d := parseOwn(body); d.Verb != Unknown {
			return Directive{Form: d.Form, Problem: fmt.Sprintf("write //%s as a line comment with no space after the slashes", d.Form)}, true
		}
	}
	if body, ok := strings.CutPrefix(text, "nolint"); ok && isLine {
		return parseNoLint(body)
	}
	for line := range strings.Lines(text) {
		if body, ok := strings.CutPrefix(strings.TrimSpace(line), "#nosec"); ok {
			return parseGosec("#nosec", body)
		}
	}
	return Directive{}, false
}

func parseOwn(body string) Directive {
	verb, rest := cutWord(body)
	d := Directive{Form: "intlint:" + verb}
	switch verb {
	case "ignore":
		d.Verb = Ignore
		d.Rules, d.Reason, d.Problem = parseIgnore(rest)
	case "wraps":
		d.Verb, d.Reason = Wraps, trimReason(rest)
	case "range":
		d.Verb = Range
		d.Name, d.Lo, d.Hi, d.Problem = parseRange(rest)
	default:
		d.Problem = fmt.Sprintf("unknown directive %q: the directives are //intlint:ignore, //intlint:wraps and //intlint:range", "//"+d.Form)
	}
	return d
}

func parseIgnore(text string) (rules []string, reason, problem string) {
	const usage = "//intlint:ignore RULE[,RULE] reason"
	for more := true; more; {
		var word string
		word, text = cutWord(text)
		more = strings.HasSuffix(word, ",")
		if word == "//" || word == "--" {
			break
		}
		rules = append(rules, strings.FieldsFunc(word, func(r rune) bool { return r == ',' })...)
	}
	reason = trimReason(text)
	switch {
	case len(rules) == 0:
		problem = "//intlint:ignore names no rule: " + usage
	case reason == "":
		problem = "//intlint:ignore lacks a reason: " + usage
	}
	return rules, reason, problem
}

func parseRange(text string) (name, lo, hi, problem string) {
	text, _, _ = strings.Cut(text, "//")
	words := strings.Fields(text)
	if len(words) == 2 && token.IsIdentifier(words[0]) {
		name, words = words[0], words[1:]
	}
	if len(words) != 1 || !strings.Contains(words[0], "..") {
		return "", "", "", fmt.Sprintf("//intlint:range takes [NAME] LO..HI with no space around the dots, not %q", strings.TrimSpace(text))
	}
	lo, hi, _ = strings.Cut(words[0], "..")
	if lo == "" && hi == "" {
		return "", "", "", "//intlint:range needs at least one end, as in 0.. or ..255"
	}
	for _, end := range []string{lo, hi} {
		if end != "" && literal(end) == nil && !isConstantName(end) {
			return "", "", "", fmt.Sprintf("//intlint:range: %q is neither an integer nor the name of a constant", end)
		}
	}
	if low, high := literal(lo), literal(hi); low != nil && high != nil && constant.Compare(low, token.GTR, high) {
		return "", "", "", fmt.Sprintf("//intlint:range %s..%s is empty: its low end is above its high end", lo, hi)
	}
	return name, lo, hi, ""
}

// literal gives the value of an integer literal with an optional minus, or nil.
func literal(text string) constant.Value {
	digits := strings.TrimPrefix(text, "-")
	if digits == "" || digits[0] < '0' || digits[0] > '9' {
		return nil
	}
	if value := constant.MakeFromLiteral(text, token.INT, 0); value.Kind() == constant.Int {
		return value
	}
	return nil
}

func isConstantName(text string) bool {
	first, second, qualified := strings.Cut(strings.TrimPrefix(text, "-"), ".")
	return token.IsIdentifier(first) && (!qualified || token.IsIdentifier(second))
}

// parseNoLint reads what follows "nolint" as golangci-lint does.
func parseNoLint(body string) (Directive, bool) {
	list, reason, _ := strings.Cut(body, "//")
	d := Directive{Verb: NoLint, Form: "nolint", Reason: strings.TrimSpace(reason), Blanket: true}
	list, named := strings.CutPrefix(list, ":")
	if !named {
		// Prose that happens to start with the word silences nothing.
		return d, strings.TrimSpace(list) == ""
	}
	linters := strings.Split(strings.ToLower(list), ",")
	for i, name := range linters {
		linters[i] = strings.TrimSpace(name)
	}
	switch {
	case slices.Contains(linters, "intlint"):
		d.Form, d.Blanket = "nolint:intlint", false
	case slices.Contains(linters, "all"):
	case slices.Contains(linters, "gosec"):
		d.Verb, d.Form = Gosec, "nolint:gosec"
	default:
		return Directive{}, false
	}
	return d, true
}

// The rules of gosec whose suppressions intlint honours.
const (
	GosecAtoi       = "G109"
	GosecConversion = "G115"
	GosecBounds     = "G602"
)

var gosecRule = regexp.MustCompile(`G\d{3}`)

func parseGosec(form, body string) (Directive, bool) {
	list, reason, dashed := strings.Cut(body, "--")
	named := gosecRule.FindAllString(list, -1)
	if !dashed {
		reason = strings.TrimLeft(gosecRule.ReplaceAllString(list, ""), " \t,:-/")
	}
	d := Directive{Verb: Gosec, Form: form, Reason: strings.TrimSpace(reason)}
	for _, id := range named {
		if id == GosecAtoi || id == GosecConversion || id == GosecBounds {
			d.Rules = append(d.Rules, id)
		}
	}
	d.Blanket = len(named) == 0
	return d, d.Blanket || len(d.Rules) > 0
}

// cutWord splits text at its first run of white space.
func cutWord(text string) (word, rest string) {
	i := strings.IndexFunc(text, unicode.IsSpace)
	if i < 0 {
		return text, ""
	}
	return text[:i], strings.TrimSpace(text[i:])
}

func startsWord(text string) bool {
	word, _ := cutWord(text)
	return word == ""
}

// trimReason drops the separators that other linters put before a reason.
func trimReason(text string) string {
	return strings.TrimSpace(strings.TrimPrefix(strings.TrimPrefix(text, "--"), "//"))
}
