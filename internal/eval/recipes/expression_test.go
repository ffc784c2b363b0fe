package recipes

import (
	"regexp"
	"strings"
	"testing"
)

// A scope holds the values that the expressions of a workflow may name, under keys such as "inputs.format".
type scope struct {
	t      *testing.T
	values variables
}

var (
	placeholder = regexp.MustCompile(`\$\{\{ (.*?) \}\}`)

	// These are null where the event or the step lacks them. Any other unknown name is a mistake.
	mayBeUnset = regexp.MustCompile(`^(github\.event|steps)(\.[\w-]+)+$`)
)

func (s scope) expand(text string) string {
	return placeholder.ReplaceAllStringFunc(text, func(match string) string {
		return s.evaluate(placeholder.FindStringSubmatch(match)[1])
	})
}

func (s scope) expandAll(texts variables) variables {
	expanded := variables{}
	for name, text := range texts {
		expanded[name] = s.expand(text)
	}
	return expanded
}

// evaluate knows names, strings, comparisons and conjunctions. False is the empty string.
func (s scope) evaluate(expression string) string {
	truth := map[bool]string{true: "true"}
	if left, right, ok := strings.Cut(expression, " && "); ok {
		return truth[s.evaluate(left) != "" && s.evaluate(right) != ""]
	}
	if left, right, ok := strings.Cut(expression, " == "); ok {
		return truth[s.evaluate(left) == s.evaluate(right)]
	}
	if left, right, ok := strings.Cut(expression, " != "); ok {
		return truth[s.evaluate(left) != s.evaluate(right)]
	}
	if expression == "!cancelled()" {
		return "true"
	}
	if strings.HasPrefix(expression, "'") && strings.Count(expression, "'") == 2 && strings.HasSuffix(expression, "'") {
		return strings.Trim(expression, "'")
	}
	value, ok := s.values[expression]
	if !ok && !mayBeUnset.MatchString(expression) {
		s.t.Fatalf("the runner cannot evaluate %q", expression)
	}
	return value
}

// admits evaluates the condition of a step. Unless that asks for the job's status, a failure before it skips the step.
func (s scope) admits(condition string, failed bool) bool {
	if failed && !strings.Contains(condition, "cancelled()") {
		return false
	}
	return condition == "" || s.evaluate(placeholder.ReplaceAllString(condition, "$1")) != ""
}
